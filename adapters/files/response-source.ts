import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Outcome } from '../../src/design/outcome.ts';
import { InputError } from '../../src/errors.ts';
import type { Network } from '../../src/network/network.ts';
import type { Settable } from '../../src/spec/settings.ts';
import type { Spec } from '../../src/spec/spec.ts';
import type { ReadOptions } from '../formats/touchstone/read.ts';
import { readRun } from '../store/read-run.ts';
import { outputNamesIn } from '../store/run-names.ts';
import { readTouchstoneFile } from './touchstone-file.ts';

export type ResponseSource =
  | { kind: 'spec'; path: string; spec: Spec }
  | { kind: 'run' | 'touchstone'; path: string; network: Network; spec?: Spec; run?: Outcome };

/** A run folder, a spec or a Touchstone file, told apart by the path. */
export async function readResponseSource(path: string, options: ReadOptions & Settable = {}): Promise<ResponseSource> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return readRunResponse(path);
  if (!/\.(ya?ml|json)$/i.test(path))
    return { kind: 'touchstone', path, network: await readTouchstoneFile(path, options) };
  const { readSpecFile } = await import('./spec-file.ts');
  return { kind: 'spec', path, spec: await readSpecFile(path, options.set) };
}

async function readRunResponse(path: string): Promise<ResponseSource> {
  const file = (await outputNamesIn(path)).find((name) => name.startsWith('response.'));
  // A result that was kept as a reference may hold the response alone.
  const run = file && !existsSync(join(path, 'outcome.json')) ? undefined : await readRun(path);
  const network = file ? await readTouchstoneFile(join(path, file)) : run?.design?.verified && run.design.response;
  if (network) return { kind: 'run', path, network, spec: run?.spec, run };
  throw new InputError(
    `${path} has no verified response; its status is "${run?.status}". Run cofire design again to finish it.`,
  );
}
