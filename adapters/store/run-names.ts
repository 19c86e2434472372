import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Design, Outcome } from '../../src/design/outcome.ts';
import { InputError } from '../../src/errors.ts';
import type { Network } from '../../src/network/network.ts';
import { touchstoneExtension } from '../formats/touchstone/write.ts';
import { parseObject, readIfPresent } from './files.ts';
import type { StoredOutcome } from './migrate.ts';
import { requireKnownFormat } from './versions.ts';

/** result.json is removed first and written last: while it is there, so is all the rest. */
const OUTPUT_NAMES = ['result.json', 'outcome.json', 'model.json', 'report.html'];

const RESPONSE_NAME = /^(response|circuit|lossy|wide)\.s\d+p$/;

/** The names of the files that a run produces, with each Touchstone file that is in the folder, of any number of ports. */
export async function outputNamesIn(directory: string): Promise<string[]> {
  return [...OUTPUT_NAMES, ...(await readdir(directory)).filter((name) => RESPONSE_NAME.test(name))];
}

/** The Touchstone files of a run. */
export function responseFilesOf({ target, design }: Outcome): { name: string; network: Network; about: string[] }[] {
  const { response, lossless, lossy, wide }: Partial<Design> = design?.verified ? design : {};
  const file = (stem: string, network: Network | undefined, title: string, remark?: string) =>
    network
      ? { name: `${stem}.${touchstoneExtension(network)}`, network, about: remark ? [title, remark] : [title] }
      : [];
  return [
    file('circuit', target?.response, 'the target response'),
    file(
      'response',
      response,
      `the verification run, ${lossless ? 'with dielectric and conductor loss' : 'lossless'}`,
      lossless && wide?.endsEarly,
    ),
    file('lossy', lossy?.response, 'with dielectric and conductor loss'),
    file('wide', wide?.response, 'the wide sweep', wide?.endsEarly),
  ].flat();
}

export const exportFolders = { fired: 'fab', green: 'fab-green' };

export const specCopyName = 'spec-as-run.yaml';

/** Takes the snapshots of a run that carries on from a finished result, which stays as it is until the run ends. */
export const interimReport = 'report-in-progress.html';

export const runLedgerName = '.cofire-run-files.json';

export const folderNames = [...Object.values(exportFolders), 'cache', 'scratch', 'previous'];

const OTHER_NAMES = [...folderNames, specCopyName, interimReport, runLedgerName, 'run.json', 'progress.jsonl'];

/** Whether a run may write this name in its folder. Many file systems ignore the case of letters. */
export const isRunName = (name: string): boolean =>
  [...OUTPUT_NAMES, ...OTHER_NAMES].includes(name.toLowerCase()) || RESPONSE_NAME.test(name.toLowerCase());

/** The hash of the spec in run.json. Other tools use that name too, and their files hold none. */
export async function specHashIn(directory: string): Promise<string | undefined> {
  const path = join(directory, 'run.json');
  const { version, specHash } = parseObject(await readIfPresent(path)) ?? {};
  if (!Number.isInteger(version) || !/^[0-9a-f]{32}$/.test(String(specHash))) return undefined;
  requireKnownFormat(Number(version), path);
  return String(specHash);
}

/** The content of outcome.json, unless it is missing, damaged or another tool's. */
export async function storedOutcomeIn(directory: string): Promise<StoredOutcome | undefined> {
  const path = join(directory, 'outcome.json');
  const stored = parseObject(await readIfPresent(path));
  if (typeof stored?.version !== 'number') return undefined;
  requireKnownFormat(stored.version, path);
  const isWhole = stored.spec && stored.status && [stored.notes, stored.checks, stored.history].every(Array.isArray);
  return isWhole ? (stored as unknown as StoredOutcome) : undefined;
}

/** A run folder that lost its run.json, or was copied without it, is still known by its outcome. */
export const isRunFolder = async (directory: string): Promise<boolean> =>
  Boolean((await specHashIn(directory)) ?? (await storedOutcomeIn(directory)));

/** The run folder in which a path is, or lies under, one of the run's own names. */
export async function runFolderOwning(path: string): Promise<string | undefined> {
  const folder = dirname(path);
  if (folder === path) return undefined;
  // A run of a format that is too new to read is still a run.
  const isOwn = isRunName(basename(path)) && (await isRunFolder(folder).catch((error) => error instanceof InputError));
  return isOwn ? folder : runFolderOwning(folder);
}
