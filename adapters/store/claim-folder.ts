import { mkdir, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../src/errors.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { contentHash } from '../solver/wrap.ts';
import { errorCode, parseObject, readIfPresent, removePartialFiles, writeAtomically } from './files.ts';
import { Ledger } from './ledger.ts';
import { listed, makeRoom, moveResultAside, type Rescue } from './previous.ts';
import {
  folderNames,
  identityOf,
  interimReport,
  outputNames,
  runLedgerName,
  runNames,
  specCopyName,
} from './run-names.ts';
import { formatVersion, requireKnownFormat } from './versions.ts';

export async function createFolder(directory: string): Promise<void> {
  try {
    await mkdir(directory, { recursive: true });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST' && errorCode(error) !== 'ENOTDIR') throw error;
    throw new InputError(`${directory} cannot be a run folder, because a file is in the way. Choose another --out.`);
  }
}

/** Whether a folder holds a result that must not be lost. A damaged result.json counts as one. */
async function holdsFinishedResult(directory: string): Promise<boolean> {
  const text = await readIfPresent(join(directory, 'result.json'));
  return text !== undefined && parseObject(text)?.status !== 'failed';
}

export interface Claim {
  /** Whether the folder was already this spec's. */
  resumed: boolean;
  /** Whether it still holds a finished result, which is then of this spec. */
  finished: boolean;
  /** Where the result of another spec went. */
  movedTo?: string;
  ledger: Ledger;
}

/** Makes a locked folder this spec's, without losing a finished result or touching anybody else's files. */
export async function claimFolder(directory: string, spec: Spec, replace: boolean, rescue: Rescue): Promise<Claim> {
  const specHash = contentHash(spec);
  const resumed = specHash === (await readSpecHash(directory));
  const ledger = await Ledger.open(directory, runLedgerName);
  const fileNames = [...outputNames, specCopyName, interimReport];
  const states = await Promise.all(fileNames.map((name) => ledger.stateOf(name)));
  const unknown = fileNames.filter((_, n) => states[n] === 'foreign');
  if (unknown.length > 0 && !ledger.isNew) {
    throw new InputError(
      `${directory} holds ${listed(unknown)}, which cofire did not write and a run would overwrite. Rename that, or choose another --out.`,
    );
  }
  for (const name of folderNames) {
    if ((await stat(join(directory, name)).catch(() => undefined))?.isFile())
      throw new InputError(`${join(directory, name)} is a file, where a run needs a folder. Rename it.`);
  }
  const finished = await holdsFinishedResult(directory);
  if (finished && !resumed && !replace) {
    throw new InputError(
      `${directory} holds the finished result of a different spec. Choose another --out, or add --replace, ` +
        `which moves that result to ${join(directory, 'previous')}.`,
    );
  }
  if (unknown.length > 0) await ledger.adopt(unknown);

  const stated = await readIfPresent(join(directory, 'run.json'));
  if (stated !== undefined && !/^\{"version":\d+,"specHash":"\w+"\}\s*$/.test(stated))
    await rescue([join(directory, 'run.json')]);
  const movedTo = finished && !resumed ? await moveResultAside(directory, [specCopyName]) : undefined;
  if (!resumed) await makeRoom(ledger, fileNames, rescue);
  await writeAtomically(join(directory, 'run.json'), `${JSON.stringify({ version: formatVersion, specHash })}\n`);
  for (const folder of ['.', 'cache']) await removePartialFiles(join(directory, folder));
  return { resumed, finished: finished && resumed, movedTo, ledger };
}

async function readSpecHash(directory: string): Promise<unknown> {
  const identity = await identityOf(directory);
  if (identity) {
    const [path, { version, specHash, spec }] = identity;
    requireKnownFormat(version, path);
    return specHash ?? contentHash(spec);
  }
  // The ledger is hidden, and so outlives a removal of all that is to be seen.
  const names = (await readdir(directory)).filter((name) => name !== runLedgerName);
  const inTheWay = names.filter((name) => runNames.includes(name.toLowerCase()));
  if (inTheWay.length === 0) return undefined;
  throw new InputError(
    `${directory} is not a run folder, and a run would overwrite ${inTheWay.join(', ')} in it. Choose another --out.`,
  );
}
