import { BudgetSpent, SolverError } from '../errors.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { clamp, dot } from '../numeric/linear.ts';
import type { Forecast } from './forecast.ts';
import type { Objective } from './objective.ts';
import type { Proposal, SearchSpace } from './step.ts';

/** A solved point. `changes` holds the derivative of the response with each unknown, when it was asked for. */
export interface SolvedPoint {
  x: number[];
  network: Network;
  changes?: SMatrix[][];
  forecast?: Forecast;
  /** Set when the response is itself a forecast, which no solve has shown. */
  isForecast?: boolean;
  /** The point whose mesh was stretched to solve this one. */
  anchor: number[];
}

/** One run of the tuner. It knows dimensions only as a vector, and the solver only through `solve`. */
export interface TuningStage {
  space: SearchSpace;
  objective: Objective;
  start: SolvedPoint;
  /** Derivatives of the features to begin with, when the start has none of its own. */
  columns?: number[][];
  /** When derivatives are worth their cost: with every solve, only after a poor step, or not at all. */
  derivatives: 'always' | 'when-poor' | 'never';
  maxSolves: number;
  /** The stage ends once this many steps in a row are undone. */
  patience?: number;
  /** Of the trust region at the start, in scaled unknowns. */
  radius: number;
  /** In place of the objective's own. */
  curvature?: number;
  /** Whether a response is good enough to stop at, when further steps gain little. */
  suffices?(network: Network): boolean;
  /** A response that suffices is left as it is once no residual is above this. */
  closeEnough?: number;
  /** Whether a response is so far off that a stage on forecasts gives up, once a step would gain little. */
  isLost?(network: Network): boolean;
  /** Whether the next stage can take over from a point just solved, be it better or not. */
  endsAt?(point: SolvedPoint): Promise<boolean>;
  solve(x: number[], withDerivatives: boolean, from: SolvedPoint): Promise<SolvedPoint>;
  onTrial(sample: SolvedPoint, accepted: boolean): void;
  onFault(error: SolverError): void;
}

export interface TuningResult {
  best: SolvedPoint;
  columns: number[][];
  met: boolean;
  curvature?: number;
  /** Set when the run's budget ended the stage. */
  spent?: BudgetSpent;
}

/** Faults that a different step may avoid. */
const LOCAL_FAULTS = [
  'crashed',
  'hung',
  'truncated',
  'dropped-primitive',
  'not-finite',
  'zero-field',
  'gain',
  'unsettled',
];

/** A step that is expected to gain less than this part of the cost is not worth a solve. */
export const WORTHWHILE = 0.04;

/** Once the response suffices, a step must gain this part of the cost for the tuning to go on. */
export const WORTHWHILE_ONCE_SUFFICIENT = 0.4;

/** One step changes the estimate of the curvature by no more than this factor, since a mesh's noise can look like it. */
const CURVATURE_CHANGE = 4;

/** The curvature, once a step has cost `miss` more than was expected. */
export const curvatureAfter = (curvature: number, { length }: Proposal, miss: number): number =>
  clamp(miss / length ** 4, curvature / CURVATURE_CHANGE, curvature * CURVATURE_CHANGE);

/** The trust region's radius, once a step has made this share of its expected gain. */
export function radiusAfter(radius: number, { length }: Proposal, share: number, stage: TuningStage): number {
  if (share < 0.25) return (share > 0 ? 0.6 : 0.4) * length;
  return share > 0.7 ? Math.min(Math.max(radius, 1.8 * length), 2 * stage.radius) : radius;
}

export function costOf(objective: Objective, features: number[]): number {
  const residuals = objective.residuals(features);
  return dot(residuals, residuals);
}

/** The derivatives of an objective's features at a point, where it has any. */
export function columnsAt(
  objective: Objective,
  { x, network, changes, forecast }: SolvedPoint,
): number[][] | undefined {
  if (changes) return objective.columns(network, changes);
  const here = forecast?.at(x);
  return here && objective.columns(here.network, here.changes());
}

/** Solves a step. It gives the spent budget instead, or nothing after a fault that another step may avoid. */
export async function tryStep(
  stage: TuningStage,
  ...step: Parameters<TuningStage['solve']>
): Promise<SolvedPoint | BudgetSpent | undefined> {
  try {
    return await stage.solve(...step);
  } catch (error) {
    if (error instanceof BudgetSpent) return error;
    if (!(error instanceof SolverError && LOCAL_FAULTS.includes(error.fault))) throw error;
    stage.onFault(error);
    return undefined;
  }
}
