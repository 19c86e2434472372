import type { MeshedEvaluator } from '../tuning/evaluator.ts';
import { holding, type TuningGoal } from '../tuning/goal.ts';
import type { Objective } from '../tuning/objective.ts';
import { characteristicLimit, type ResponseBound, responseObjective } from '../tuning/response-objective.ts';
import { easedTo } from '../tuning/skirts.ts';
import { columnsAt, type SolvedPoint, type TuningResult, type TuningStage } from '../tuning/stage.ts';
import { tune } from '../tuning/tune.ts';
import { tuneByForecast } from '../tuning/tune-by-forecast.ts';
import { returnLossOf } from '../verdict/checks.ts';
import type { RunRecorder } from './recorder.ts';

/**
 * Derivatives need the whole field written to disk, which makes a solve about half as long again. Under this many
 * cells every solve gives them. Up to MOST_CELLS they are taken after a poor or a long step, and above that the dump is
 * too large.
 */
const CHEAP_CELLS = 60_000;
export const MOST_CELLS = 600_000;

export type StageOptions = Pick<TuningStage, 'maxSolves' | 'radius' | 'columns' | 'curvature' | 'isLost'>;

/** One stage of tuning on one mesh, with each of its solves recorded. */
export function tuneOn(
  evaluator: MeshedEvaluator,
  recorder: RunRecorder,
  objective: Objective,
  start: SolvedPoint,
  options: Pick<TuningStage, keyof StageOptions | 'suffices' | 'closeEnough' | 'patience' | 'endsAt'>,
): Promise<TuningResult> {
  const { cells } = evaluator.estimate(start.x);
  const isCheap = cells < CHEAP_CELLS || (!options.columns && cells < MOST_CELLS);
  return (objective.isFitted ? tune : tuneByForecast)({
    ...options,
    space: evaluator.space,
    objective,
    start,
    derivatives: isCheap ? 'always' : cells < MOST_CELLS ? 'when-poor' : 'never',
    solve: (x, withDerivatives, from) => evaluator.solve(x, withDerivatives, from),
    onTrial: (sample, accepted) => recorder.record(evaluator, sample, accepted),
    onFault: (error) => recorder.remark(`Stepping around a failed solve. ${error.message}`),
  });
}

/**
 * Least squares toward a return loss that is out of reach lets the worst ripple stand up to 2 dB above the others. So a
 * stage that ends near its pass line is run again toward a level this far beyond what it reached, which evens them out.
 */
const LEVELLING = { stepDb: 1.2, passes: 3, withinDb: 4 };

/** A ripple this far above its aim is 1 dB short of the goal. The next model or mesh moves it by more than that. */
const CLOSE_ENOUGH = 0.23;

/** Tunes toward a goal. Where that is out of reach, it makes the worst return loss as good as it can. */
export async function tuneResponse(
  evaluator: MeshedEvaluator,
  recorder: RunRecorder,
  goal: TuningGoal,
  start: SolvedPoint,
  options: StageOptions,
): Promise<TuningResult> {
  const { passband, returnLoss } = recorder.requirements;
  const stage = { ...options, suffices: goal.suffices, closeEnough: CLOSE_ENOUGH };
  let tuned = await tuneOn(evaluator, recorder, responseObjective(goal.bounds), start, stage);
  for (let pass = 0, last = -Infinity; pass < LEVELLING.passes; pass++) {
    const { best, columns, met, spent } = tuned;
    const reached = returnLossOf(best.network, passband);
    const isNear = reached > returnLoss - LEVELLING.withinDb;
    if (met || spent || !isNear || goal.suffices(best.network) || reached < last + LEVELLING.stepDb / 2) break;
    last = reached;
    const limit = characteristicLimit(reached + LEVELLING.stepDb);
    if (goal.bounds.some((bound) => bound.side === 'pass' && bound.limit >= limit)) break;
    const bounds = goal.bounds.map((bound) => (bound.side === 'pass' ? { ...bound, limit, slack: 1 } : bound));
    const again = {
      ...stage,
      columns,
      curvature: tuned.curvature,
      maxSolves: Math.ceil(options.maxSolves / 2),
      radius: options.radius / 2,
    };
    tuned = { ...(await tuneOn(evaluator, recorder, responseObjective(bounds), best, again)), met: false };
  }
  return tuned;
}

const hasDerivatives = ({ best }: TuningResult): boolean => Boolean(best.changes ?? best.forecast);

/** Each pass asks the skirts for at most `stepDb` more, so that one which is out of reach does not outweigh the rest. */
const STEEPENING = { stepDb: 4, passes: 3, solves: 4 };

/**
 * Pulls the skirts of a tuned filter toward its circuit's, for as long as it keeps its goal. It returns the goal that
 * holds what was won, for the later stages.
 */
export async function steepenSkirts(
  evaluator: MeshedEvaluator,
  { goal, recorder }: { goal: TuningGoal; recorder: RunRecorder },
  start: TuningResult,
): Promise<{ tuned: TuningResult; goal: TuningGoal }> {
  const keeps = (bounds: ResponseBound[], { best: { network } }: TuningResult): boolean => {
    const objective = responseObjective(bounds);
    return objective.isMet(objective.features(network), network);
  };
  const isGood = (result: TuningResult): boolean => keeps(goal.bounds, result) || goal.suffices(result.best.network);
  if (goal.skirts.length === 0 || !hasDerivatives(start) || !isGood(start))
    return { tuned: start, goal: holding(goal, []) };
  let tuned = start;
  for (let pass = 0; pass < STEEPENING.passes && !tuned.spent && !keeps(goal.skirts, tuned); pass++) {
    if (pass === 0) recorder.begin('solid model: skirts');
    const wanted = easedTo(goal.skirts, tuned.best.network, STEEPENING.stepDb);
    const objective = responseObjective([...goal.bounds, ...wanted]);
    const next = await tuneOn(evaluator, recorder, objective, tuned.best, {
      maxSolves: STEEPENING.solves,
      radius: 0.4,
      suffices: goal.suffices,
    });
    tuned =
      hasDerivatives(next) && isGood(next)
        ? { ...next, met: keeps(goal.bounds, next) }
        : { ...tuned, spent: next.spent };
    if (!next.met) break;
  }
  const held = holding(goal, easedTo(goal.skirts, tuned.best.network, 0));
  return { tuned: { ...tuned, columns: columnsAt(responseObjective(held.bounds), tuned.best) ?? [] }, goal: held };
}
