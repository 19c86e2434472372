import type { Design } from '../../src/design/outcome.ts';
import { InputError } from '../../src/errors.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { readRun } from '../store/read-run.ts';

/** The verified design of a run folder, with its spec. */
export async function readFinishedRun(directory: string): Promise<{ spec: Spec; design: Design }> {
  const { spec, design, status } = await readRun(directory);
  if (design?.verified) return { spec, design };
  throw new InputError(
    `${directory} has no verified design; its status is "${status}". Run cofire design again to finish it.`,
  );
}
