import { BudgetSpent } from '../errors.ts';
import { clamp } from '../numeric/linear.ts';
import {
  columnsAt,
  costOf,
  curvatureAfter,
  radiusAfter,
  type SolvedPoint,
  type TuningResult,
  type TuningStage,
  tryStep,
  WORTHWHILE,
  WORTHWHILE_ONCE_SUFFICIENT,
} from './stage.ts';
import { broydenUpdate, type LocalModel, type Proposal, proposeStep } from './step.ts';

/** A step this short moves a dimension by less than 0.01%, which is under any manufacturing grid. */
const SMALLEST_RADIUS = 2e-4;

/**
 * The response jumps where two edges trade places in the mesh. A step under `shorter` of the last failed one shows that,
 * if it still misses its forecast by `miss` of what that one did. Where solves are cheap, a stage crosses
 * `most` such jumps, and else it ends at one.
 */
const JUMP = { shorter: 0.7, miss: 0.7, most: 2 };

/**
 * Gauss-Newton on a linear model, under a trust region. A step stands only when the solver shows it to be better, or when it crosses a jump
 * that bars the way. The best point is returned in either case.
 */
export async function tune(stage: TuningStage): Promise<TuningResult> {
  const { objective, space, patience = Infinity } = stage;
  let best = stage.start;
  let model: LocalModel = {
    x: best.x,
    features: objective.features(best.network),
    columns: columnsAt(objective, best) ?? stage.columns ?? [],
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
      (better, other) =>
        !met && costOf(objective, other[1].features) < costOf(objective, better[1].features) ? other : better,
      [best, model],
    );
    return { best: point, columns, met, spent };
  };
  const goesOn = (): boolean => radius > SMALLEST_RADIUS && idle < 3 && undone < patience && !result().met;

  for (let solves = 0; solves < stage.maxSolves && goesOn(); solves++) {
    const cost = costOf(objective, model.features);
    const suffices = stage.suffices?.(best.network);
    if (suffices && !correction && Math.max(...objective.residuals(model.features)) < (stage.closeEnough ?? 0)) break;
    const worthwhile =
      (suffices ? WORTHWHILE_ONCE_SUFFICIENT : WORTHWHILE * clamp(radius / stage.radius, 0.5, 1)) * cost;
    const from = correction?.from ?? best;
    let proposal = correction?.proposal ?? (await proposeStep(model, objective, space, radius, curvature));
    // Caution alone does not end a stage that still fails.
    if (!correction && !suffices && curvature > 0 && cost - proposal.cost <= 2 * WORTHWHILE * cost)
      proposal = await proposeStep(model, objective, space, radius);
    const isCorrection = correction !== undefined;
    correction = undefined;
    const expected = cost - proposal.cost;
    if (expected <= worthwhile) break;
    const trial = await tryStep(stage, proposal.x, withDerivatives, from);
    if (trial instanceof BudgetSpent) return result(trial);
    if (!trial) {
      radius = 0.7 * proposal.length;
      continue;
    }
    const features = objective.features(trial.network);
    const gain = cost - costOf(objective, features);
    const accepted = gain > 0 || objective.isMet(features, trial.network);
    const isLast = await stage.endsAt?.(trial);
    stage.onTrial(trial, isLast || accepted);
    if (isLast) return { best: trial, columns: columnsAt(objective, trial) ?? model.columns, met: true };

    const exact = columnsAt(objective, trial);
    const there: LocalModel = { x: trial.x, features, columns: exact ?? broydenUpdate(model, trial.x, features) };
    const miss = expected - gain;
    if (!isCorrection) curvature = curvatureAfter(curvature, proposal, miss);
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
          : await proposeStep(there, objective, space, 0.4 * proposal.length, curvature);
      if (back && back.cost < cost - 0.6 * expected) correction = { from: trial, proposal: back };
    }
    if (suffices && gain < WORTHWHILE_ONCE_SUFFICIENT * cost && !correction && stage.suffices?.(best.network)) break;
    if (isCorrection) radius *= accepted ? 1.8 : 1;
    else radius = radiusAfter(radius, proposal, gain / expected, stage);
    if (gain < 0.5 * expected && stage.derivatives === 'when-poor') withDerivatives = true;
  }
  return result();
}
