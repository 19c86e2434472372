import { InputError } from '../../src/errors.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check who owns it',
  ENOSPC: 'the disk is full. Free some space',
  EEXIST: 'a file is in the way. Choose another path',
};

/** The user's error for a failed read or write of a path that they named. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`, { cause: error });
}
