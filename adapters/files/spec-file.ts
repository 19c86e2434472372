import { SPEC_BOUNDS } from '../../src/spec/bounds.ts';
import type { Spec, SpecObject } from '../../src/spec/spec.ts';
import { parseSpec } from '../formats/spec.ts';
import { readTextFile } from './text-file.ts';

export async function readSpecFile(path: string): Promise<Spec> {
  return parseSpec(await readTextFile(path, 'a spec', SPEC_BOUNDS.bytes), path);
}

/** What a job takes for a spec: the path of a file, a spec that has been read, or one as its YAML would parse. */
export type SpecSource = string | Spec | SpecObject;

export const loadSpec = async (source: SpecSource): Promise<Spec> =>
  typeof source === 'string' ? readSpecFile(source) : parseSpec(source);
