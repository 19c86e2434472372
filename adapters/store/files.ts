import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, readFile, readlink, realpath, rename, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Ends the name of a file that is still being written. */
export const partialSuffix = '.cofire-partial';

/** By path inside a folder. */
export type Files = Record<string, string | Uint8Array>;

/**
 * Writes so that a reader sees each old file or its new one, even after a kill or a power cut. All are on the disk before
 * the first takes its name, so a full disk leaves everything as it was. They then appear in their order.
 */
export async function writeTogether(directory: string, files: Files): Promise<void> {
  const tag = `.${randomBytes(4).toString('hex')}${partialSuffix}`;
  const paths = Object.keys(files).map((name) => join(directory, name));
  const madeFolders: string[] = [];
  let path = directory;
  try {
    for (const [n, content] of Object.values(files).entries()) {
      path = paths[n];
      if (await mkdir(dirname(path), { recursive: true })) madeFolders.unshift(dirname(path));
      const file = await open(path + tag, 'wx');
      try {
        await file.writeFile(content);
        await file.datasync();
      } finally {
        await file.close();
      }
    }
    for (path of paths) await rename(path + tag, path);
  } catch (error) {
    for (const each of paths) await rm(each + tag, { force: true }).catch(() => {});
    for (const folder of madeFolders) await rmdir(folder).catch(() => {});
    throw Object.assign(error as Error, { path });
  }
}

export const writeAtomically = (path: string, content: Files[string]): Promise<void> =>
  writeTogether(dirname(path), { [basename(path)]: content });

/** Clears away what a kill left half written. */
export async function removePartialFiles(folder: string, isOwn = (_name: string) => true): Promise<void> {
  const names = await readdir(folder).catch(() => []);
  for (const name of names.filter((name) => name.endsWith(partialSuffix) && isOwn(name)))
    await rm(join(folder, name), { force: true });
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Where a path leads, through every link, whether or not anything is there yet. */
export async function realPathOf(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' || dirname(path) === path) throw error;
    const folder = await realPathOf(dirname(path));
    const link = await readlink(path).catch(() => undefined);
    return link === undefined ? join(folder, basename(path)) : realPathOf(resolve(folder, link));
  }
}

/** Undefined unless the text is a whole JSON object. */
export function parseObject(text: string | undefined): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text ?? '');
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Retries, because a solver that was just killed may still be adding files. */
export const removeTree = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 5 });
