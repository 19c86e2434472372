import { BudgetSpent } from '../errors.ts';
import type { SolveRequest, Solver } from '../structure/solver.ts';
import { MESH_STEP } from '../verdict/uncertainty.ts';
import type { RunRecorder } from './recorder.ts';

/** What the studies of a verdict cost: solves of the part on the coarsest mesh, and the one with loss in solves of its own mesh. */
const STUDY_SOLVES = { oddModes: 1, yield: 10, loss: 4 };

/** The solver for one pass of a design. Each solve that the verdict can do without says how much must still follow it. */
export function leavingTimeForChecks(solver: Solver, recorder: RunRecorder): Solver & { isSpent(): boolean } {
  const { spec } = recorder.outcome;
  const studySolves = STUDY_SOLVES.oddModes + (spec.accept.yield ? STUDY_SOLVES.yield : 0);
  let finestChecked = 1;
  let isSpent = false;

  function leaves({ purpose, accuracy: { refine } }: SolveRequest): number {
    if (!recorder.partSeconds) return 0;
    const [coarsest, next] = recorder.partSeconds;
    const secondsAt = (at: number): number => coarsest * (next / coarsest) ** (Math.log(at) / Math.log(MESH_STEP));
    const studiesAt = (at: number): number => studySolves * coarsest + STUDY_SOLVES.loss * secondsAt(at);
    // A verdict compares two meshes.
    if (purpose === 'tuning') return secondsAt(refine) + secondsAt(MESH_STEP * refine) + studiesAt(MESH_STEP * refine);
    const isOneMoreMesh = purpose === 'verification' && finestChecked > 1 && refine > finestChecked;
    return isOneMoreMesh ? secondsAt(finestChecked) + studiesAt(refine) : 0;
  }

  const watched = <T>(answer: Promise<T>): Promise<T> =>
    answer.catch((error: unknown) => {
      isSpent ||= error instanceof BudgetSpent;
      throw error;
    });
  return {
    ...solver,
    isSpent: () => isSpent,
    resonances: (...asked) => watched(solver.resonances(...asked)),
    async solve(request) {
      const solution = await watched(solver.solve({ ...request, leaves: leaves(request) }));
      if (request.purpose === 'verification') finestChecked = Math.max(finestChecked, request.accuracy.refine);
      return solution;
    },
  };
}
