import { BudgetSpent } from '../errors.ts';
import { distance } from '../numeric/linear.ts';
import { proposeOnForecast } from './forecast-step.ts';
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
import { tune } from './tune.ts';

/** In scaled unknowns. A step this short is forecast more closely than the next model or mesh will bear out, and is not solved. */
const TRUSTED_STEP = 0.5;

/** Every step within this radius is trusted. */
export const TRUSTED_RADIUS = 0.9 * TRUSTED_STEP;

/** Where a cautious step falls short, the curvature is taken to be this many times less. */
const BOLDER = 16;

/** From far off, a step that gains less than this part of the cost is nearing a minimum that is not the goal. */
const WORTHWHILE_WHEN_LOST = 0.4;

/**
 * A long step is meshed afresh, which moves the response. So a stage goes on from a point that is worse, if a trusted step
 * from there keeps this share of the gain that was expected. It does so this often.
 */
const DETOUR = { share: 0.25, most: 3 };

/**
 * Tunes on each solve's forecast, under a trust region. Only long steps are solved, so the result may itself be a forecast.
 * A start with no forecast is tuned on its linear model.
 */
export async function tuneByForecast(stage: TuningStage): Promise<TuningResult> {
  const { objective, space, start, suffices = () => false } = stage;
  if (!start.forecast) return tune(stage);
  const costAt = ({ network }: SolvedPoint): number => costOf(objective, objective.features(network));
  const isMet = ({ network }: SolvedPoint): boolean => objective.isMet(objective.features(network), network);
  const passed: SolvedPoint[] = [];
  let [here, forecast] = [start, start.forecast];
  let radius = stage.radius + distance(start.x, forecast.solvedAt);
  let curvature = stage.curvature ?? objective.curvature ?? 0;
  const result = (spent?: BudgetSpent): TuningResult => {
    const best = isMet(here) ? here : passed.reduce((one, other) => (costAt(other) < costAt(one) ? other : one), here);
    return { best, columns: columnsAt(objective, best) ?? [], met: isMet(best), spent, curvature };
  };

  for (let solves = 0; solves < stage.maxSolves && !isMet(here); solves++) {
    const [cost, isGood] = [costAt(here), suffices(here.network)];
    if (isGood && Math.max(...objective.residuals(objective.features(here.network))) < (stage.closeEnough ?? 0)) break;
    let step = await proposeOnForecast(forecast, here.x, objective, space, radius, curvature);
    if (step.length < TRUSTED_STEP && !suffices(step.network)) {
      const bolder = await proposeOnForecast(forecast, step.x, objective, space, radius, curvature / BOLDER);
      if (bolder.cost < (1 - 2 * WORTHWHILE) * step.cost) step = bolder;
    }
    const expected = cost - step.cost;
    const worthwhile = isGood
      ? WORTHWHILE_ONCE_SUFFICIENT
      : stage.isLost?.(step.network)
        ? WORTHWHILE_WHEN_LOST
        : WORTHWHILE;
    if (expected <= worthwhile * cost) break;
    // A step that the radius has cut short is solved, so that the radius can grow.
    if (step.length < TRUSTED_STEP && (step.length < 0.95 * radius || suffices(step.network))) {
      here = { x: step.x, anchor: here.anchor, network: step.network, forecast, isForecast: true };
      break;
    }

    const trial = await tryStep(stage, step.x, stage.derivatives !== 'never', here);
    if (trial instanceof BudgetSpent) return result(trial);
    if (!trial?.forecast) {
      radius = 0.7 * step.length;
      continue;
    }
    const gain = cost - costAt(trial);
    const accepted = gain > 0 || isMet(trial);
    stage.onTrial(trial, accepted);
    const onward =
      !accepted && passed.length < DETOUR.most
        ? await proposeOnForecast(trial.forecast, trial.x, objective, space, TRUSTED_RADIUS, objective.curvature)
        : undefined;
    const isDetour = onward !== undefined && onward.cost < cost - DETOUR.share * expected;
    if (isDetour) {
      passed.push(here);
      radius = Math.max(radius / 2, TRUSTED_RADIUS);
    } else {
      curvature = curvatureAfter(curvature, step, expected - gain);
      radius = radiusAfter(radius, step, gain / expected, stage);
    }
    if (accepted || isDetour) [here, forecast] = [trial, trial.forecast];
  }
  return result();
}
