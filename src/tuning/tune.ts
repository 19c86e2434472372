import { BudgetSpent, SolverError } from '../errors.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { dot } from '../numeric/linear.ts';
import type { Objective } from './objective.ts';
import { type LocalModel, learn, type Proposal, proposeStep, type Space } from './step.ts';

/** A solved point. `changes` holds the derivative of the response with each unknown, when it was asked for. */
export interface Sample {
  x: number[];
  network: Network;
  changes?: SMatrix[][];
  /** The point whose mesh was stretched to solve this one. */
  anchor: number[];
}

export interface Stage {
  space: Space;
  objective: Objective;
  start: Sample;
  /** Derivatives of the features to begin with, when the start has none of its own. */
  columns?: number[][];
  /** When derivatives are worth their cost: with every solve, only after a poor step, or not at all. */
  derivatives: 'always' | 'when-poor' | 'never';
  maxSolves: number;
  /** The stage ends once this many steps in a row are undone. */
  patience?: number;
  radius: number;
  /** Whether a response would do, should the objective prove slow to reach. */
  suffices?(network: Network): boolean;
  solve(x: number[], withDerivatives: boolean, from: Sample): Promise<Sample>;
  onTrial(sample: Sample, accepted: boolean): void;
  onFault(error: SolverError): void;
}

export interface Tuned {
  best: Sample;
  columns: number[][];
  met: boolean;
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
const WORTHWHILE = 0.04;
/** Once the response would do, a step has to gain this part of the cost for the tuning to go on. */
const BRISK = 0.4;
const SMALLEST_RADIUS = 2e-4;

/** Gauss-Newton under a trust region. A step stands only when the solver shows it to be better. */
export async function tune(stage: Stage): Promise<Tuned> {
  const { objective, space, patience = Infinity } = stage;
  const costOf = (features: number[]): number => {
    const residuals = objective.residuals(features);
    return dot(residuals, residuals);
  };
  const columnsOf = ({ network, changes }: Sample): number[][] | undefined =>
    changes && objective.columns(network, changes);
  let best = stage.start;
  let model: LocalModel = {
    x: best.x,
    features: objective.features(best.network),
    columns: columnsOf(best) ?? stage.columns ?? [],
  };
  let radius = stage.radius;
  let withDerivatives = stage.derivatives === 'always';
  let [idle, undone] = [0, 0];
  let detour: { from: Sample; proposal: Proposal } | undefined;
  const result = (spent?: BudgetSpent): Tuned => ({
    best,
    columns: model.columns,
    met: objective.isMet(model.features, best.network),
    spent,
  });
  const goesOn = (): boolean => radius > SMALLEST_RADIUS && idle < 3 && undone < patience && !result().met;

  for (let solves = 0; solves < stage.maxSolves && goesOn(); solves++) {
    const cost = costOf(model.features);
    const { from, proposal } = detour ?? {
      from: best,
      proposal: proposeStep(model, objective.residuals, space, radius),
    };
    const isDetour = detour !== undefined;
    detour = undefined;
    const expected = cost - proposal.cost;
    const wouldDo = stage.suffices?.(best.network);
    if (expected <= (wouldDo ? BRISK : WORTHWHILE * Math.min(1, radius / stage.radius)) * cost) break;
    let trial: Sample;
    try {
      trial = await stage.solve(proposal.x, withDerivatives, from);
    } catch (error) {
      if (error instanceof BudgetSpent) return result(error);
      if (!(error instanceof SolverError && LOCAL_FAULTS.includes(error.fault))) throw error;
      stage.onFault(error);
      radius = 0.7 * proposal.length;
      continue;
    }
    const features = objective.features(trial.network);
    const gain = cost - costOf(features);
    const accepted = gain > 0 || objective.isMet(features, trial.network);
    stage.onTrial(trial, accepted);

    const exact = columnsOf(trial);
    const there: LocalModel = { x: trial.x, features, columns: exact ?? learn(model, trial.x, features) };
    undone = accepted ? 0 : undone + 1;
    if (accepted) {
      [model, best] = [there, trial];
      idle = gain < 2 * WORTHWHILE * cost ? idle + 1 : 0;
    } else {
      if (!best.changes) model = { ...model, columns: learn({ ...model, columns: there.columns }, trial.x, features) };
      // A long step along a curved valley ends up its side, from where a short one leads to a lower floor.
      const isTooDear = wouldDo && stage.derivatives !== 'always';
      const back =
        isDetour || isTooDear ? undefined : proposeStep(there, objective.residuals, space, 0.4 * proposal.length);
      if (back && back.cost < cost - 0.6 * expected) detour = { from: trial, proposal: back };
    }
    if (wouldDo && gain < BRISK * cost && !detour && stage.suffices?.(best.network)) break;
    if (isDetour) radius *= accepted ? 1.8 : 1;
    else if (gain < 0.25 * expected) radius = (accepted ? 0.6 : 0.4) * proposal.length;
    else if (gain > 0.7 * expected) radius = Math.min(Math.max(radius, 1.8 * proposal.length), 2 * stage.radius);
    if (gain < 0.5 * expected && stage.derivatives === 'when-poor') withDerivatives = true;
  }
  return result();
}
