import { BudgetSpent } from '../errors.ts';
import type { MeshedEvaluator } from '../tuning/evaluator.ts';
import type { TuningGoal } from '../tuning/goal.ts';
import { responseObjective } from '../tuning/response-objective.ts';
import type { SolvedPoint, TuningResult } from '../tuning/stage.ts';
import type { RunRecorder } from './recorder.ts';
import { type StageOptions, tuneResponse } from './tuning-stages.ts';

/** In dB. A solve that comes this near its forecast ends the stage, and so does a forecast that gains half as much.  */
const WORTH_A_SOLVE = 0.7;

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
  options: StageOptions,
): Promise<TuningResult> {
  let solved = start;
  let curvature = start.forecast && CAUTION * (responseObjective(goal.bounds).curvature ?? 0);
  for (let round = 1; ; round++) {
    const tuned = await tuneResponse(evaluator, recorder, goal, solved, { ...options, curvature });
    if (!tuned.best.isForecast) return tuned;
    const [before, promised] = [solved, tuned.best].map(({ network }) => goal.roomIn(network));
    const standing = { ...tuned, best: solved, met: tuned.met && promised < before + WORTH_A_SOLVE };
    if (promised < before + WORTH_A_SOLVE / 2 && round > 1) return standing;
    let trial: SolvedPoint;
    try {
      trial = await evaluator.solveRounded(tuned);
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      return { ...standing, spent: error };
    }
    const reached = goal.roomIn(trial.network);
    const isLast = round === CONFIRMATIONS || reached > promised - WORTH_A_SOLVE || goal.suffices(trial.network);
    recorder.record(evaluator, trial, !isLast || reached > before);
    if (isLast) return reached > before ? { ...tuned, best: trial } : standing;
    [solved, curvature] = [trial, CAUTION * (tuned.curvature ?? 0)];
  }
}
