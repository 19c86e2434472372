import { access, constants, mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeAtomically } from '../store/files.ts';
import { fileError } from './text-file.ts';

/** Refuses a path that cannot be written, before any solve is spent on its content. It returns the path's writer. */
export async function reserveOutput(path: string): Promise<(content: string) => Promise<void>> {
  const refuse = (error: unknown): never => {
    throw fileError('write', path, error);
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) refuse({ code: 'EISDIR' });
  await mkdir(dirname(path), { recursive: true }).catch(refuse);
  await access(dirname(path), constants.W_OK).catch(refuse);
  return (content) => writeAtomically(path, content).catch(refuse);
}
