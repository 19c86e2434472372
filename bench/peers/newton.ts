import type { SMatrix } from '../../src/network/network.ts';
import type { CircuitObjective } from '../../src/tuning/circuit-objective.ts';
import type { MeshedEvaluator } from '../../src/tuning/evaluator.ts';
import type { TuningGoal } from '../../src/tuning/goal.ts';
import { responseObjective } from '../../src/tuning/response-objective.ts';
import type { SolvedPoint } from '../../src/tuning/stage.ts';
import { tune } from '../../src/tuning/tune.ts';

/** Broyden's updates go stale after about this many steps, and the derivatives are then taken afresh. */
const STEPS_ON_ONE_JACOBIAN = 6;

/**
 * cofire's own trust region and objectives, toward the circuit and then the response, on derivatives from elsewhere and
 * Broyden's updates. It runs until the evaluator ends it.
 */
export async function quasiNewton(
  evaluator: MeshedEvaluator,
  { goal, circuit }: { goal: TuningGoal; circuit: CircuitObjective },
  x: number[],
  derivativesAt: (point: SolvedPoint) => SMatrix[][] | Promise<SMatrix[][]>,
): Promise<never> {
  const response = responseObjective(goal.bounds);
  let best = await evaluator.solve(x, false);
  const isNear = circuit.isMet(circuit.features(best.network), best.network);
  for (let round = isNear ? 1 : 0; ; round++) {
    const objective = round === 0 ? circuit : response;
    const start = best;
    ({ best } = await tune({
      space: evaluator.space,
      objective,
      start,
      columns: objective.columns(start.network, await derivativesAt(start)),
      derivatives: 'never',
      maxSolves: STEPS_ON_ONE_JACOBIAN,
      radius: round === 0 ? 1 : 0.6,
      solve: (at, _, from) => evaluator.solve(at, false, from),
      onTrial() {},
      onFault() {},
    }));
    // A method that has stalled goes on from a new mesh.
    if (best === start)
      best = await evaluator.solve(
        best.x.map((value) => value * (1 + 1e-6)),
        false,
      );
  }
}
