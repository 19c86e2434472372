import { BudgetSpent } from '../errors.ts';
import type { Network } from '../network/network.ts';
import { clamp } from '../numeric/linear.ts';
import type { Objective } from './objective.ts';
import { bestStep, type SearchSpace, type SolvedPoint, type Step } from './step.ts';

/** The tuner knows dimensions only as a vector, and the solver only through `solve`. */
export interface TuningProblem {
  space: SearchSpace;
  objective: Objective;
  start: SolvedPoint;
  maxSolves: number;
  /** Of the trust region at the start, in scaled unknowns. Default: 1. */
  radius?: number;
  /** So many steps in a row that fail mean that the surrogate leads nowhere. Default: 3. */
  patience?: number;
  /** Whether a step that its surrogate trusts may end the tuning unsolved. */
  mayForecast?: boolean;
  /** Whether a response would do. From there on, only a large gain is worth a solve. */
  isEnough(network: Network): boolean;
  /** Whether nothing more is wanted of a point. */
  isDone(point: SolvedPoint): boolean | Promise<boolean>;
  /** A further condition for a step to be worth a solve, from a point with this cost. */
  isWorthSolving?(step: Step, cost: number): boolean;
  /** It gives nothing after a fault that another step may avoid. `earlier` counts the solves before it. */
  solve(step: Step, earlier: number): Promise<SolvedPoint | undefined>;
  onTrial?(trial: SolvedPoint, isKept: boolean): void;
}

export interface TuningResult {
  /** The best point that was solved. */
  best: SolvedPoint;
  /** Where it ends, and the response there. That is only a forecast unless `x` is that of `best`. */
  x: number[];
  network: Network;
  /** Set when the run's limit on time or solves ended the tuning. */
  spent?: BudgetSpent;
}

/** The shares of the cost that a step must gain to be worth a solve: as a rule, and once the response is enough. */
export const [SMALL_GAIN, LARGE_GAIN] = [0.04, 0.4];

/** One solve changes the estimate of the curvature by no more than this factor, since a new mesh's noise can look like it. */
const CURVATURE_CHANGE = 4;

/** The usual rule of a trust region, by the share of its forecast gain that a step has made. */
const TRUST = { poor: 0.25, good: 0.7, shrink: 0.5, grow: 1.8 };

/**
 * A trust-region loop. It finds the best step on the surrogate, solves it, and keeps it if it is better. From how far the solve
 * misses the forecast it learns how long a step may be.
 */
export async function tune(problem: TuningProblem): Promise<TuningResult> {
  const { space, objective, mayForecast, isEnough, radius: firstRadius = 1, isWorthSolving = () => true } = problem;
  const { patience = 3 } = problem;
  const costOf = ({ network }: SolvedPoint): number => objective.cost(objective.features(network));
  let [best, radius, curvature] = [problem.start, firstRadius, objective.curvature];
  let isDone = await problem.isDone(best);
  let undone: (SolvedPoint | undefined)[] = [];

  const stepFrom = async (from: SolvedPoint): Promise<Step> => {
    const step = await bestStep(from, objective, space, radius, curvature);
    if (mayForecast && !isTrusted(step) && trusted(from) > 0 && isEnough(step.network)) {
      const short = await bestStep(from, objective, space, trusted(from), curvature);
      return isEnough(short.network) ? short : step;
    }
    if (from.surrogate.derivativeError > 0 || curvature === 0 || step.length > radius / 2 || isEnough(step.network))
      return step;
    // The curvature is only an estimate, and must not hold back a response that still falls short.
    const bolder = await bestStep(from, objective, space, radius, curvature / CURVATURE_CHANGE ** 2, step.x);
    return bolder.cost < (1 - 2 * SMALL_GAIN) * step.cost ? bolder : step;
  };

  let step: Step | undefined;
  for (let solves = 0; solves < problem.maxSolves && !isDone && undone.length < patience; solves++) {
    const cost = costOf(best);
    step = await stepFrom(best);
    // A step that failed may still have ended a short way from a better point, and its own derivatives show that.
    const last = undone.at(-1);
    const onward =
      last?.changes &&
      (await bestStep(last, objective, space, Math.max(radius, trusted(last)), curvature / CURVATURE_CHANGE));
    if (onward && onward.cost < step.cost) step = onward;
    const expected = cost - step.cost;
    if (expected <= cost * (isEnough(best.network) ? LARGE_GAIN : SMALL_GAIN) || !isWorthSolving(step, cost)) break;
    // A step that only the radius has cut short is solved, so that the radius can grow.
    if (mayForecast && isTrusted(step) && (step.length < 0.95 * radius || isEnough(step.network))) break;

    const trial: SolvedPoint | BudgetSpent | undefined = await problem.solve(step, solves).catch((error) => {
      if (error instanceof BudgetSpent) return error;
      throw error;
    });
    if (trial instanceof BudgetSpent) return { ...endAt(best), spent: trial };
    const gain: number = trial ? cost - costOf(trial) : 0;
    isDone = trial !== undefined && (await problem.isDone(trial));
    const isKept = gain > 0 || isDone;
    if (trial) problem.onTrial?.(trial, isKept);
    [best, undone] = trial && isKept ? [trial, []] : [best, [...undone, trial]];

    curvature = clamp((expected - gain) / step.length ** 4, curvature / CURVATURE_CHANGE, curvature * CURVATURE_CHANGE);
    if (gain < TRUST.poor * expected) radius = TRUST.shrink * step.length;
    else if (gain > TRUST.good * expected) radius = clamp(TRUST.grow * step.length, radius, 2 * firstRadius);
    step = undefined;
  }
  if (!mayForecast || best.surrogate.trustedStep === 0) return endAt(best);
  if (!step || !isTrusted(step)) step = await bestStep(best, objective, space, trusted(best), curvature);
  return step.cost < costOf(best) ? { best: step.from, x: step.x, network: step.network } : endAt(best);
}

const isTrusted = ({ length, from }: Step): boolean => length < from.surrogate.trustedStep;

/** A radius within which every step is trusted. */
const trusted = ({ surrogate }: SolvedPoint): number => 0.9 * surrogate.trustedStep;

const endAt = (best: SolvedPoint): TuningResult => ({ best, x: best.x, network: best.network });
