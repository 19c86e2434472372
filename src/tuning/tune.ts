import { BudgetSpent, SolverError } from '../errors.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { clamp, dot } from '../numeric/linear.ts';
import type { Objective } from './objective.ts';
import { broydenUpdate, type LocalModel, type Proposal, proposeStep, type SearchSpace } from './step.ts';

/** A solved point. `changes` holds the derivative of the response with each unknown, when it was asked for. */
export interface SolvedPoint {
  x: number[];
  network: Network;
  changes?: SMatrix[][];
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
  /** Whether a response is good enough to stop at, when further steps gain little. */
  suffices?(network: Network): boolean;
  /** A response that suffices is left as it is once no residual is above this. */
  closeEnough?: number;
  solve(x: number[], withDerivatives: boolean, from: SolvedPoint): Promise<SolvedPoint>;
  onTrial(sample: SolvedPoint, accepted: boolean): void;
  onFault(error: SolverError): void;
}

export interface TuningResult {
  best: SolvedPoint;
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

/** Once the response suffices, a step must gain this part of the cost for the tuning to go on. */
const WORTHWHILE_ONCE_SUFFICIENT = 0.4;

/** One step changes the estimate of the curvature by no more than this factor, since a mesh's noise can look like it. */
const CURVATURE_CHANGE = 4;

/** A step this short moves a dimension by less than 0.01%, which is under any manufacturing grid. */
const SMALLEST_RADIUS = 2e-4;

/**
 * The response jumps where two edges trade places in the mesh. A step under `shorter` of the last failed one shows that,
 * if it still misses its forecast by `miss` of what that one did. Where solves are cheap, a stage crosses
 * `most` such jumps, and else it ends at one.
 */
const JUMP = { shorter: 0.7, miss: 0.7, most: 2 };

/**
 * Gauss-Newton under a trust region. A step stands only when the solver shows it to be better, or when it crosses a jump
 * that bars the way. The best point is returned in either case.
 */
export async function tune(stage: TuningStage): Promise<TuningResult> {
  const { objective, space, patience = Infinity } = stage;
  const costOf = (features: number[]): number => {
    const residuals = objective.residuals(features);
    return dot(residuals, residuals);
  };
  const columnsOf = ({ network, changes }: SolvedPoint): number[][] | undefined =>
    changes && objective.columns(network, changes);
  let best = stage.start;
  let model: LocalModel = {
    x: best.x,
    features: objective.features(best.network),
    columns: columnsOf(best) ?? stage.columns ?? [],
  };
  let radius = stage.radius;
  let curvature = objective.curvature ?? 0;
  let withDerivatives = stage.derivatives === 'always';
  let [idle, undone] = [0, 0];
  let correction: { from: SolvedPoint; proposal: Proposal } | undefined;
  let failed: { length: number; miss: number } | undefined;
  const beforeJumps: [SolvedPoint, LocalModel][] = [];
  const result = (spent?: BudgetSpent): TuningResult => {
    const met = objective.isMet(model.features, best.network);
    const [point, { columns }] = beforeJumps.reduce(
      (better, other) => (!met && costOf(other[1].features) < costOf(better[1].features) ? other : better),
      [best, model],
    );
    return { best: point, columns, met, spent };
  };
  const goesOn = (): boolean => radius > SMALLEST_RADIUS && idle < 3 && undone < patience && !result().met;

  for (let solves = 0; solves < stage.maxSolves && goesOn(); solves++) {
    const cost = costOf(model.features);
    const suffices = stage.suffices?.(best.network);
    if (suffices && !correction && Math.max(...objective.residuals(model.features)) < (stage.closeEnough ?? 0)) break;
    const worthwhile =
      (suffices ? WORTHWHILE_ONCE_SUFFICIENT : WORTHWHILE * clamp(radius / stage.radius, 0.5, 1)) * cost;
    const from = correction?.from ?? best;
    let proposal = correction?.proposal ?? (await proposeStep(model, objective.residuals, space, radius, curvature));
    // Caution alone does not end a stage that still fails.
    if (!correction && !suffices && curvature > 0 && cost - proposal.cost <= 2 * WORTHWHILE * cost)
      proposal = await proposeStep(model, objective.residuals, space, radius);
    const isCorrection = correction !== undefined;
    correction = undefined;
    const expected = cost - proposal.cost;
    if (expected <= worthwhile) break;
    let trial: SolvedPoint;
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
    const there: LocalModel = { x: trial.x, features, columns: exact ?? broydenUpdate(model, trial.x, features) };
    const miss = expected - gain;
    if (!isCorrection)
      curvature = clamp(miss / proposal.length ** 4, curvature / CURVATURE_CHANGE, curvature * CURVATURE_CHANGE);
    const isJump =
      !accepted &&
      !isCorrection &&
      failed &&
      proposal.length < JUMP.shorter * failed.length &&
      miss > JUMP.miss * failed.miss;
    if (isJump) {
      if (suffices || stage.derivatives !== 'always' || beforeJumps.length === JUMP.most) break;
      beforeJumps.push([best, model]);
      [model, best, failed, radius] = [
        exact ? there : { ...there, columns: model.columns },
        trial,
        undefined,
        stage.radius / 3,
      ];
      continue;
    }
    // Steps that creep up to a jump gain little, and leave it in mind.
    if (!accepted && !isCorrection) failed = { length: proposal.length, miss };
    else if (gain > WORTHWHILE_ONCE_SUFFICIENT * cost) failed = undefined;
    undone = accepted ? 0 : undone + 1;
    if (accepted) {
      [model, best] = [there, trial];
      idle = gain < 2 * WORTHWHILE * cost ? idle + 1 : 0;
    } else {
      if (!best.changes)
        model = { ...model, columns: broydenUpdate({ ...model, columns: there.columns }, trial.x, features) };
      // A step can fail only because the cost curves away from the linear model. If a short step from the failed point
      // promises most of the expected gain, it is tried before the point is given up.
      const isTooCostly = suffices && stage.derivatives !== 'always';
      const back =
        isCorrection || isTooCostly
          ? undefined
          : await proposeStep(there, objective.residuals, space, 0.4 * proposal.length, curvature);
      if (back && back.cost < cost - 0.6 * expected) correction = { from: trial, proposal: back };
    }
    if (suffices && gain < WORTHWHILE_ONCE_SUFFICIENT * cost && !correction && stage.suffices?.(best.network)) break;
    if (isCorrection) radius *= accepted ? 1.8 : 1;
    else if (gain < 0.25 * expected) radius = (accepted ? 0.6 : 0.4) * proposal.length;
    else if (gain > 0.7 * expected) radius = Math.min(Math.max(radius, 1.8 * proposal.length), 2 * stage.radius);
    if (gain < 0.5 * expected && stage.derivatives === 'when-poor') withDerivatives = true;
  }
  return result();
}
