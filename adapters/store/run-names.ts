import { basename, dirname, join } from 'node:path';
import { parseObject, readIfPresent } from './files.ts';
import { outputNames, specCopyName } from './previous.ts';

/** Every name that a run may write in its folder. */
export const runNames = [
  ...outputNames,
  specCopyName,
  ...['run.json', 'progress.jsonl', 'report-in-progress.html', 'cache', 'scratch', 'previous'],
];

/** The run folder in which a path is, or lies under, one of the run's own names. */
export async function runFolderOwning(path: string): Promise<string | undefined> {
  const folder = dirname(path);
  if (folder === path) return undefined;
  if (runNames.includes(basename(path).toLowerCase())) {
    const read = async (name: string) => parseObject(await readIfPresent(join(folder, name)).catch(() => undefined));
    if ((await read('run.json'))?.specHash || (await read('outcome.json'))?.spec) return folder;
  }
  return runFolderOwning(folder);
}
