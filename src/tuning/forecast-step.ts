import type { Network } from '../network/network.ts';
import { distance } from '../numeric/linear.ts';
import type { Forecast, ForecastResponse } from './forecast.ts';
import type { Objective } from './objective.ts';
import { costOf } from './stage.ts';
import { extrapolated, type Proposal, penaltyOf, proposeStep, type SearchSpace } from './step.ts';

/** From afar it takes some ten linear steps to settle. One that gains less than this share of the cost is the last. */
const [MOST_STEPS, SETTLED] = [16, 0.03];

/** The shares of a linear step that are tried, in turn, until one gains. */
const SHARES = [1, 0.5, 0.2, 0.06];

export interface ForecastStep extends Proposal {
  network: Network;
}

/** A step, with all that the search has worked out for it. `total` is its cost with its penalty. */
interface Candidate extends Proposal, ForecastResponse {
  total: number;
  features: number[];
}

/** `proposeStep` on a forecast, by Gauss-Newton from `start`. The radius and the length are taken from the solved point. */
export async function proposeOnForecast(
  forecast: Forecast,
  start: number[],
  objective: Objective,
  space: SearchSpace,
  radius: number,
  curvature = 0,
): Promise<ForecastStep> {
  const { solvedAt } = forecast;
  const pointAt = (x: number[]): Candidate => {
    const response = forecast.at(x);
    const features = objective.features(response.network);
    const [length, cost] = [distance(x, solvedAt), costOf(objective, features)];
    return { x, length, cost, total: cost + penaltyOf(length, curvature), features, ...response };
  };
  let here = pointAt(start);
  // A start that breaks a clearance, or lies beyond the radius, is left whatever that costs.
  let mustMove = here.length > radius || Math.min(...space.slack(start)) < -1e-4;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { x, total, features, network, changes } = here;
    const columns = objective.columns(network, changes());
    const back = solvedAt.map((value, j) => value - x[j]);
    const model = { x: solvedAt, features: extrapolated(features, columns, back), columns };
    const linear = await proposeStep(model, objective, space, radius, curvature, x);
    for (const share of SHARES) {
      const next = pointAt(x.map((value, j) => value + share * (linear.x[j] - value)));
      if (next.total < total || mustMove) here = next;
      if (here === next) break;
    }
    if (!mustMove && here.total >= (1 - SETTLED) * total) break;
    mustMove = false;
  }
  return here;
}
