import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { partialSuffix, removeTree } from './files.ts';

/** What a run produces. result.json is removed first and written last: while it is there, so is all the rest. */
export const outputNames = [
  'result.json',
  'outcome.json',
  'report.html',
  'response.s2p',
  'circuit.s2p',
  'lossy.s2p',
  'wide.s2p',
  'model.json',
  'fab',
  'fab-green',
];

export const specCopyName = 'spec-as-run.yaml';

export async function removeOutputs(directory: string, keep: string[] = []): Promise<void> {
  for (const name of outputNames.filter((name) => !keep.includes(name))) await removeTree(join(directory, name));
}

/** Moves a finished result to previous/N. It is copied whole before any of it is removed. */
export async function moveResultAside(directory: string): Promise<string> {
  const previous = join(directory, 'previous');
  await mkdir(previous, { recursive: true });
  const numbers = (await readdir(previous)).map(Number).filter(Number.isInteger);
  const destination = join(previous, String(Math.max(0, ...numbers) + 1));
  const partial = destination + partialSuffix;
  await removeTree(partial);
  for (const name of [...outputNames, specCopyName].filter((name) => existsSync(join(directory, name)))) {
    await cp(join(directory, name), join(partial, name), { recursive: true });
  }
  await rename(partial, destination);
  await removeOutputs(directory);
  return destination;
}
