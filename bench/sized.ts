import type { BenchContext } from '../src/design/bench.ts';
import { goalOf } from '../src/design/goal.ts';
import { kindOf, processOf } from '../src/design/kinds.ts';
import type { Solver } from '../src/design/solver.ts';
import type { Spec } from '../src/spec/spec.ts';

/** The structure, starting dimensions and frequencies that a design of this spec tunes from. */
export async function sized(spec: Spec, solver: Solver): Promise<BenchContext> {
  const process = processOf(spec);
  const brief = await kindOf(spec).size(spec, process, solver);
  return { solver, brief, goal: goalOf(spec, brief), rules: process.rules };
}

export const now = (): number => performance.now() / 1000;
