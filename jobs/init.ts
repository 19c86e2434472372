import { mkdir, writeFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { fileError } from '../adapters/formats/file-error.ts';
import { errorCode } from '../adapters/store/files.ts';
import { InputError } from '../src/errors.ts';
import type { Spec } from '../src/spec/spec.ts';
import { starterSpec } from '../src/spec/starter.ts';

/** Writes a commented starter spec. It never replaces a file. */
export async function init(path: string, kind: Spec['kind'] = 'bandpass'): Promise<void> {
  const { dir, name, ext } = parse(path);
  if (!/^\.ya?ml$/i.test(ext)) throw new InputError(`The starter spec is YAML. Name it like ${name || 'filter'}.yaml.`);
  const refuse = (error: unknown): never => {
    throw fileError('write', path, error);
  };
  if (dir) await mkdir(dir, { recursive: true }).catch(refuse);
  await writeFile(path, starterSpec(name, kind), { flag: 'wx' }).catch((error: unknown) => {
    if (errorCode(error) !== 'EEXIST') refuse(error);
    throw new InputError(`${path} already exists, and is left as it is. Name another file.`);
  });
}
