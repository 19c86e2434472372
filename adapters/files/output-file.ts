import type { Stats } from 'node:fs';
import { access, constants, lstat, mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, format, join, parse } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { exportIdIn, README } from '../fab/formats.ts';
import { fileError } from '../formats/file-error.ts';
import { readIfPresent, realPathOf, writeAtomically } from '../store/files.ts';
import { runFolderOwning } from '../store/run-names.ts';
import { OUTPUT_KINDS, type OutputKind, originOf, withChecksum } from './output-kinds.ts';

export type WriteOutput = (content: string) => Promise<void>;

/** Twice a Touchstone file of the most points that cofire writes. A larger file is somebody else's, and is not read. */
const MOST_BYTES = 40e6;

const entryAt = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

/**
 * The guard of all that one command writes to paths that the user names. `inputs` is what the command reads; those
 * that are not paths are ignored. Reserve every output, one after another, before any work is spent or any is written.
 */
export function outputGuard(...inputs: unknown[]) {
  const reserved: string[] = [];
  return async (path: string | undefined, kind: OutputKind): Promise<WriteOutput | undefined> => {
    if (path === undefined) return undefined;
    if (path === '')
      throw new InputError(`The name of the file for the ${OUTPUT_KINDS[kind].noun} is empty. Give one.`);
    const refuse = (error: unknown): never => {
      throw fileError('write', path, error);
    };
    for (const input of inputs) {
      if (typeof input === 'string' && (await isSameFile(input, path)))
        throw new InputError(`Cannot write ${path}: it is the input ${input}, which would be lost. Name another file.`);
    }
    const existing = await entryAt(path);
    if (existing?.isDirectory() || /[\\/]$/.test(path)) refuse({ code: 'EISDIR' });
    // A pipe or a device, such as /dev/stdout, holds nothing to lose, and must not be replaced by a file.
    if (existing && !existing.isFile()) return (content) => writeFile(path, content).catch(refuse);
    for (const other of reserved) {
      if (await isSameFile(other, path))
        throw new InputError(`${path} is named twice, so one file would overwrite the other. Give each its own name.`);
    }
    reserved.push(path);

    // A link stays a link, and the file that it leads to is written.
    const target = await realPathOf(path).catch(refuse);
    await requireReplaceable(path, target, kind);
    await mkdir(dirname(target), { recursive: true }).catch(refuse);
    await access(existing ? target : dirname(target), constants.W_OK).catch(refuse);
    await access(dirname(target), constants.W_OK).catch(refuse);
    return async (content) => {
      // A solve takes long enough for a file to turn up there.
      await requireReplaceable(path, target, kind);
      await writeAtomically(target, withChecksum(content, kind)).catch(refuse);
    };
  };
}

/** For a file that nobody named: `path` or, when that would lose anything, the first of NAME-2, NAME-3 ... that would not. */
export async function unclaimedPath(path: string, kind: OutputKind): Promise<string> {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? path : format({ dir, name: `${name}-${number}`, ext });
    const entry = await lstat(candidate).catch(() => undefined);
    if (!entry || (entry.isFile() && (await originAt(candidate, entry, kind)) === 'unchanged')) return candidate;
  }
}

async function isSameFile(one: string, other: string): Promise<boolean> {
  const [first, second] = await Promise.all([one, other].map((path) => realPathOf(path).catch(() => path)));
  const [a, b] = await Promise.all([first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (a || b) return a?.dev === b?.dev && a?.ino === b?.ino;
  // Many file systems ignore the case of letters, and a file that is not there yet cannot show whether this one does.
  return first.toLowerCase() === second.toLowerCase();
}

async function originAt(path: string, { size }: Stats, kind: OutputKind): Promise<ReturnType<typeof originOf>> {
  return originOf(size > MOST_BYTES ? '' : await readFile(path, 'utf8').catch(() => ''), kind);
}

async function requireReplaceable(path: string, target: string, kind: OutputKind): Promise<void> {
  const run = await runFolderOwning(target);
  if (run)
    throw new InputError(`Cannot write ${path}: the run in ${run} keeps its own files there. Name another file.`);
  const existing = await entryAt(target);
  if (!existing || existing.size === 0) return;
  const origin = await originAt(target, existing, kind);
  if (origin === 'unchanged') return;
  if (origin === 'unproven') {
    // The drawings of an export look like plots, and have no checksum of their own.
    if (!exportIdIn((await readIfPresent(join(dirname(target), README))) ?? '') || kind !== 'plot') return;
    throw new InputError(`${path} is part of an export. It is left as it is. Name another file.`);
  }
  const { noun } = OUTPUT_KINDS[kind];
  const why =
    origin === 'edited'
      ? 'has been edited since cofire wrote it'
      : `exists already${kind === 'spec' ? '' : `, and is not a ${noun} that cofire wrote`}`;
  throw new InputError(`${path} ${why}. It is left as it is. Name another file, or remove that one.`);
}
