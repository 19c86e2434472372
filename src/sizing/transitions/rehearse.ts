import type { Process } from '../../../geometry/process.ts';
import { Bench } from '../../design/bench.ts';
import { goalOf } from '../../design/goal.ts';
import type { Solver } from '../../design/solver.ts';
import type { Brief, Values } from '../../design/structure.ts';
import type { Network } from '../../network/network.ts';
import type { Spec } from '../../spec/spec.ts';
import { responseObjective } from '../../tuning/response-objective.ts';
import { tune } from '../../tuning/tune.ts';

export interface Rehearsal {
  values: Values;
  network: Network;
  met: boolean;
}

/** Tunes a small or coarsely meshed structure for its passband alone, as a step of sizing. */
export async function rehearse(
  brief: Brief,
  { spec, process, solver }: { spec: Spec; process: Process; solver: Solver },
  { refine, maxSolves }: { refine: number; maxSolves: number },
): Promise<Rehearsal> {
  const goal = goalOf({ ...spec, accept: { ...spec.accept, rejection: [] } }, brief);
  const sizing: Solver = {
    version: solver.version,
    estimate: (request) => solver.estimate(request),
    solve: (request) => solver.solve({ ...request, purpose: 'sizing' }),
  };
  const bench = new Bench({ solver: sizing, brief, goal, rules: process.rules }, brief.structure, refine);
  const { best, met, spent } = await tune({
    space: bench.space,
    objective: responseObjective(goal.bounds),
    start: await bench.solve(bench.unknownsOf(brief.start), true),
    derivatives: 'always',
    maxSolves,
    radius: 0.6,
    suffices: goal.suffices,
    solve: (x, withDerivatives, from) => bench.solve(x, withDerivatives, from),
    onTrial() {},
    onFault() {},
  });
  if (spent) throw spent;
  return { values: bench.valuesOf(best.x), network: best.network, met };
}
