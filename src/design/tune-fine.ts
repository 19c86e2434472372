import { BudgetSpent } from '../errors.ts';
import type { MeshedEvaluator } from '../tuning/evaluator.ts';
import type { TuningGoal } from '../tuning/goal.ts';
import { responseObjective } from '../tuning/response-objective.ts';
import type { SolvedPoint, TuningResult } from '../tuning/stage.ts';
import { returnLossOf } from '../verdict/checks.ts';
import type { RunRecorder } from './recorder.ts';
import { MOST_CELLS, type StageOptions, tuneResponse } from './tuning-stages.ts';

/** In dB. A solve that comes this near its forecast ends the stage, and so does a forecast that gains half as much. */
const WORTH_A_SOLVE = 0.7;

/** In dB. A mesh that costs the response this much will also have other derivatives than the mesh before. */
const LARGE_MOVE = 3;

/** The most forecasts that are solved on one mesh. */
const CONFIRMATIONS = 3;

/** A miss costs a dear solve here, so the curvature is taken this many times as large, and again after each miss. */
const CAUTION = 10;

/** Tunes on a finer mesh. It ends on a point that has been solved, which the next mesh is compared with. */
export async function tuneFine(
  evaluator: MeshedEvaluator,
  recorder: RunRecorder,
  goal: TuningGoal,
  start: SolvedPoint,
  { hasCoarsestModes = false, ...options }: StageOptions & { hasCoarsestModes?: boolean },
): Promise<TuningResult> {
  const { passband, returnLoss } = recorder.requirements;
  let [solved, best] = [start, start];
  let curvature = start.forecast && CAUTION * (responseObjective(goal.bounds).curvature ?? 0);
  const roomAt = ({ network }: SolvedPoint): number => goal.roomIn(network);
  const mayRenew = evaluator.estimate(start.x).cells < MOST_CELLS;
  for (let round = 1; ; round++) {
    const tuned = await tuneResponse(evaluator, recorder, goal, solved, { ...options, curvature });
    // When a band has moved by a whole ripple, the coarser modes are fitted to the wrong one, and see no way back.
    const isLost =
      mayRenew &&
      start.forecast !== undefined &&
      round === 1 &&
      (tuned.best.isForecast || tuned.best === start) &&
      returnLossOf(tuned.best.network, passband) < returnLoss - LARGE_MOVE;
    if (!tuned.best.isForecast && !isLost)
      return round === 1 || roomAt(tuned.best) >= roomAt(best) ? tuned : { ...tuned, best, met: false };
    const promised = roomAt(tuned.best);
    const ending = (spent = tuned.spent): TuningResult => ({
      ...tuned,
      best,
      met: tuned.met && roomAt(best) > promised - WORTH_A_SOLVE,
      spent,
    });
    if (round > 1 && promised < roomAt(best) + WORTH_A_SOLVE / 2) return ending();
    try {
      // Modes that have missed once are replaced by this mesh's own. So are the coarsest mesh's, where this one differs much.
      const isStale = round > 1 || (hasCoarsestModes && promised - roomAt(start) > LARGE_MOVE);
      solved = await (isLost ? evaluator.solve(start.x, true) : evaluator.solveRounded(tuned, isStale && mayRenew));
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      return ending(error);
    }
    if (roomAt(solved) > roomAt(best)) best = solved;
    recorder.record(evaluator, solved, best === solved);
    if (isLost) continue;
    const isBorneOut = roomAt(solved) > promised - WORTH_A_SOLVE || goal.suffices(solved.network);
    if (isBorneOut || round === CONFIRMATIONS) return ending();
    curvature = CAUTION * (tuned.curvature ?? 0);
  }
}
