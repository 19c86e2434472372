import { basename, dirname, join } from 'node:path';
import { parseObject, readIfPresent } from './files.ts';

/** What the verdict rests on, or states. */
export const verdictNames = [
  'result.json',
  'outcome.json',
  'response.s2p',
  'circuit.s2p',
  'lossy.s2p',
  'wide.s2p',
  'model.json',
];

/** The files that a run produces. result.json is removed first and written last: while it is there, so is all the rest. */
export const outputNames = [...verdictNames, 'report.html'];

export const exportFolders = { fired: 'fab', green: 'fab-green' };

export const specCopyName = 'spec-as-run.yaml';

/** Takes the snapshots of a run that carries on from a finished result, which stays as it is until the run ends. */
export const interimReport = 'report-in-progress.html';

export const runLedgerName = '.cofire-run-files.json';

export const folderNames = [...Object.values(exportFolders), 'cache', 'scratch', 'previous'];

/** Every name that a run may write in its folder. */
export const runNames = [
  ...outputNames,
  ...folderNames,
  specCopyName,
  interimReport,
  runLedgerName,
  'run.json',
  'progress.jsonl',
];

/** The file that tells a run folder from any other, and what it holds. Other tools use these names too. */
export async function identityOf(directory: string): Promise<[path: string, Record<string, unknown>] | undefined> {
  const [run, outcome] = ['run.json', 'outcome.json'].map((name) => join(directory, name));
  const stated = parseObject(await readIfPresent(run));
  if (stated?.version && /^[0-9a-f]{32}$/.test(String(stated.specHash))) return [run, stated];
  // A run folder that lost its run.json, or was copied without it, is still known by its outcome.
  const { version, spec, checks, history } = parseObject(await readIfPresent(outcome)) ?? {};
  return version && spec && [checks, history].every(Array.isArray) ? [outcome, { version, spec }] : undefined;
}

/** The run folder in which a path is, or lies under, one of the run's own names. */
export async function runFolderOwning(path: string): Promise<string | undefined> {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const isOwn = runNames.includes(basename(path).toLowerCase()) && (await identityOf(folder).catch(() => undefined));
  return isOwn ? folder : runFolderOwning(folder);
}
