import { minimiseWithin, type Smooth } from '../numeric/constrained.ts';
import { dot, norm } from '../numeric/linear.ts';
import type { Objective } from './objective.ts';

/** Where the tuner may go. Each unknown is scaled so that 1 is a large change. */
export interface SearchSpace {
  lower: number[];
  upper: number[];
  /** None may be negative. They are scaled like the unknowns. */
  slack(x: number[]): number[];
}

/** The features of a response as linear functions of the unknowns, about the point `x`. */
export interface LocalModel {
  x: number[];
  features: number[];
  /** The derivative of the features with each unknown. */
  columns: number[][];
}

export interface Proposal {
  x: number[];
  length: number;
  /** The cost that the linear model expects there. */
  cost: number;
}

/** The residual that a step of unit length counts as. It picks the shortest of the steps that do the job. */
const STEP_PENALTY = 0.02;

/** The cost of breaking a clearance by one unit, where the present error costs 1. No gain in the response is worth that. */
const OVERRUN_PENALTY = 100;

/** What a step costs beyond its forecast. That error grows as the square of its length. */
export const penaltyOf = (length: number, curvature: number): number =>
  (STEP_PENALTY * length) ** 2 + curvature * length ** 4;

/** The values of a linear model after a step. */
export function extrapolated(base: number[], columns: number[][], step: number[]): number[] {
  const sum = [...base];
  for (const [j, column] of columns.entries()) {
    if (step[j] !== 0) for (let i = 0; i < sum.length; i++) sum[i] += step[j] * column[i];
  }
  return sum;
}

/**
 * The best step within a radius, on a model in which the features and the clearances are linear. A clearance may be
 * broken already, so the search has one more unknown: how far the worst one is still broken after the step. The search
 * starts at `guess`.
 */
export async function proposeStep(
  { x, features, columns }: LocalModel,
  { residuals: residualsOf, slopes: slopesOf }: Pick<Objective, 'residuals' | 'slopes'>,
  space: SearchSpace,
  radius: number,
  curvature = 0,
  guess = x,
): Promise<Proposal> {
  const overrun = x.length;
  const costOf = (step: number[]): number => norm(residualsOf(extrapolated(features, columns, step))) ** 2;
  const slack = space.slack(x);
  const nudged = x.map((value, j) => space.slack(x.with(j, value + 1e-5)));
  const clearances = slack.flatMap((now, i): Smooth[] => {
    const slopes = [...nudged.map((after) => (now - after[i]) / 1e-5), -1];
    const constraint: Smooth = (at, gradient) => {
      gradient?.set(slopes);
      return dot(slopes, at) - now;
    };
    return now < radius * norm(slopes.slice(0, overrun)) ? [constraint] : [];
  });
  const trustRegion: Smooth = (at, gradient) => {
    const step = at.with(overrun, 0);
    gradient?.set(step.map((move) => (2 * move) / radius ** 2));
    return dot(step, step) / radius ** 2 - 1;
  };
  const broken = -Math.min(0, ...slack);
  const first = guess.map((value, j) => value - x[j]);
  const unit = costOf(first) + penaltyOf(norm(first), curvature) + STEP_PENALTY ** 2;
  const found = await minimiseWithin({
    cost: (at) => (costOf(at) + penaltyOf(norm(at.with(overrun, 0)), curvature)) / unit + OVERRUN_PENALTY * at[overrun],
    gradient:
      slopesOf &&
      ((at) => {
        const slopes = slopesOf(extrapolated(features, columns, at));
        const perMove = 2 * STEP_PENALTY ** 2 + 4 * curvature * norm(at.with(overrun, 0)) ** 2;
        return [...columns.map((column, j) => (dot(column, slopes) + perMove * at[j]) / unit), OVERRUN_PENALTY];
      }),
    constraints: [trustRegion, ...clearances],
    start: [...first, broken],
    lower: [...x.map((value, j) => Math.max(-radius, space.lower[j] - value)), 0],
    upper: [...x.map((value, j) => Math.min(radius, space.upper[j] - value)), broken + radius],
  });
  const step = found.slice(0, overrun);
  return { x: x.map((value, j) => value + step[j]), length: norm(step), cost: costOf(step) };
}

/** Broyden's update: the least change of the derivatives that explains what a step did. */
export function broydenUpdate({ x, features, columns }: LocalModel, reached: number[], found: number[]): number[][] {
  const step = reached.map((value, j) => value - x[j]);
  const expected = extrapolated(features, columns, step);
  const size = dot(step, step);
  return columns.map((column, j) => column.map((value, i) => value + ((found[i] - expected[i]) * step[j]) / size));
}
