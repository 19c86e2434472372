import { SolverError } from '../errors.ts';
import type { Band, Network } from '../network/network.ts';
import { type CircuitObjective, circuitObjective } from '../tuning/circuit-objective.ts';
import { type EvaluatorContext, MeshedEvaluator } from '../tuning/evaluator.ts';
import { proposeOnForecast } from '../tuning/forecast-step.ts';
import type { Objective } from '../tuning/objective.ts';
import { responseObjective } from '../tuning/response-objective.ts';
import { columnsAt, type SolvedPoint, type TuningResult } from '../tuning/stage.ts';
import { returnLossOf } from '../verdict/checks.ts';
import type { RunRecorder } from './recorder.ts';
import { type StageOptions, tuneOn, tuneResponse } from './tuning-stages.ts';

/** For a filter that has a target circuit: the objective of making the response's own circuit equal to it. */
export function circuitObjectiveOf(band: Band, { sized, goal }: EvaluatorContext): CircuitObjective | undefined {
  const circuit = sized.target?.circuit;
  if (!circuit || circuit.extractedPoles) return undefined;
  const symmetric = sized.structure.build(sized.start).mirror.x;
  return circuitObjective({
    target: circuit,
    band,
    symmetric,
    frequencies: goal.fitFrequencies,
  });
}

type CoarseContext = EvaluatorContext & { recorder: RunRecorder; circuit?: CircuitObjective };

/** Three undone steps in a row mean that the fitted circuit is wrong, so this stage then gives way to the next. */
const TOWARD_CIRCUIT = { maxSolves: 12, patience: 3, radius: 1 };

/** In dB. From a response this good, no minimum of the response's own cost lies in the way. */
const WITHIN_SIGHT = 10;

/** A step by the forecast may be this long at first. */
const FORECAST_RADIUS = 1;

/** Whether one step toward the response is forecast to bring every pole near its place. */
async function isWithinSight(
  evaluator: MeshedEvaluator,
  { goal, recorder, circuit }: CoarseContext,
  { forecast, x }: SolvedPoint,
): Promise<boolean> {
  if (!forecast) return false;
  const objective = responseObjective(goal.bounds);
  const step = await proposeOnForecast(forecast, x, objective, evaluator.space, FORECAST_RADIUS, objective.curvature);
  const { network } = step;
  return returnLossOf(network, recorder.requirements.passband) > WITHIN_SIGHT && !circuit?.hasStrayPole(network);
}

/** Solves the start. One that rings for too long is first tuned toward its circuit on short solves. */
async function solveStart(
  evaluator: MeshedEvaluator,
  context: CoarseContext,
  x: number[],
  withDerivatives: boolean,
): Promise<SolvedPoint> {
  const { recorder, circuit } = context;
  try {
    return await evaluator.solve(x, withDerivatives);
  } catch (error) {
    if (!(circuit && error instanceof SolverError && error.fault === 'unsettled')) throw error;
    // A resonator that starts far from its neighbours is hardly loaded, and rings until it is tuned.
    recorder.remark('The start still rings. Tuning it on short solves until it is near its circuit.');
    const rough = new MeshedEvaluator({ ...context, isRough: true }, evaluator.structure, evaluator.refine);
    const near = await tuneOn(rough, recorder, circuit, await rough.solve(x, true), TOWARD_CIRCUIT);
    return evaluator.solve(near.best.x, true);
  }
}

/**
 * Tunes a structure on the coarsest mesh, toward its response. Where that loses its way, or there is no forecast, it goes toward
 * its circuit first. `similar` is a like structure once tuned, whose derivatives serve where it has no forecast.
 */
export async function tuneCoarse(
  evaluator: MeshedEvaluator,
  context: CoarseContext,
  label: string,
  x: number[],
  similar?: SolvedPoint,
): Promise<TuningResult> {
  const { recorder, circuit, goal } = context;
  const borrowed = (objective: Objective): number[][] | undefined =>
    similar?.changes && objective.columns(similar.network, similar.changes);
  const reachedBy = (network: Network): number => returnLossOf(network, recorder.requirements.passband);
  const towardResponse = (from: SolvedPoint, isLost?: StageOptions['isLost']): Promise<TuningResult> =>
    tuneResponse(evaluator, recorder, goal, from, {
      maxSolves: circuit ? 20 : 30,
      radius: from.forecast ? FORECAST_RADIUS : 0.6,
      columns: borrowed(responseObjective(goal.bounds)),
      isLost,
    });
  recorder.begin(`${label}: response`);
  const start = await solveStart(evaluator, context, x, !similar?.changes || Boolean(similar.forecast));
  recorder.record(evaluator, start, true);
  if (!circuit) return towardResponse(start);
  const isLost = (network: Network): boolean => reachedBy(network) < WITHIN_SIGHT;
  const direct = start.forecast && (await towardResponse(start, isLost));
  // A passband can also be matched with a pole too few, by a wider filter. No step toward the response leads back from there.
  const isAstray = ({ best: { network } }: TuningResult): boolean => isLost(network) || circuit.hasStrayPole(network);
  if (direct && (direct.spent || !isAstray(direct))) return direct;

  recorder.begin(`${label}: circuit`);
  const aim = similar ? circuit.aimedAt(similar.network) : circuit;
  const endsAt = (point: SolvedPoint): Promise<boolean> => isWithinSight(evaluator, context, point);
  const near = await tuneOn(evaluator, recorder, aim, start, { ...TOWARD_CIRCUIT, columns: borrowed(aim), endsAt });
  if (near.spent) return { ...near, columns: columnsAt(responseObjective(goal.bounds), near.best) ?? [], met: false };
  recorder.begin(`${label}: response`);
  const tuned = await towardResponse(near.best);
  if (!direct) return tuned;
  const [first, second] = [direct, tuned].map(({ best }) => best.network);
  // A filter with all its poles is kept although it is matched less well, unless that leaves it short.
  const isNoGain = isAstray(tuned) || (!goal.suffices(second) && goal.roomIn(first) > goal.roomIn(second));
  return isNoGain && reachedBy(first) > reachedBy(second) ? { ...direct, spent: tuned.spent } : tuned;
}
