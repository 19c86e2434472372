import { InputError } from '../../src/errors.ts';
import { SPEC_BOUNDS } from '../../src/spec/bounds.ts';
import type { Settings } from '../../src/spec/settings.ts';
import type { Spec, SpecObject } from '../../src/spec/spec.ts';
import { parseSpec } from '../formats/spec.ts';
import { readTextFile } from './text-file.ts';

/** Only a comment may hold bytes that could not be decoded. */
export async function readSpecText(path: string): Promise<string> {
  const text = await readTextFile(path, 'a spec', SPEC_BOUNDS.bytes);
  const line = text.split('\n').findIndex((each) => each.replace(/^\s*#.*|\s#[^'"]*$/, '').includes('\uFFFD'));
  if (line < 0) return text;
  throw new InputError(
    `${path}:${line + 1}  This line has a character, such as µ, in an encoding other than UTF-8. Save the file as UTF-8, or write um for µm.`,
  );
}

export const readSpecFile = async (path: string, settings?: Settings): Promise<Spec> =>
  parseSpec(await readSpecText(path), path, settings);

/** What a job takes for a spec: the path of a file, a spec that has been read, or one as its YAML would parse. */
export type SpecSource = string | Spec | SpecObject;

export const loadSpec = async (source: SpecSource, settings?: Settings): Promise<Spec> =>
  typeof source === 'string' ? readSpecFile(source, settings) : parseSpec(source, undefined, settings);
