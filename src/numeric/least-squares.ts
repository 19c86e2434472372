import { checkpoint } from '../errors.ts';
import { clamp, dot, norm, positiveSolver, type Vector } from './linear.ts';

/** A sum of squares and its Gauss-Newton model at one point: the gradient Jᵀr, and the lower triangle of JᵀJ. */
export interface Quadratic {
  cost: number;
  gradient: Vector;
  curvature: Vector[];
}

/** From the residuals, and their derivative with each unknown. */
export const quadraticOf = (residuals: number[], columns: number[][]): Quadratic => ({
  cost: dot(residuals, residuals),
  gradient: columns.map((column) => dot(column, residuals)),
  curvature: columns.map((column, i) => columns.slice(0, i + 1).map((other) => dot(column, other))),
});

/** A least-squares problem that forms its own normal equations. Its unknowns must be scaled alike. */
export interface SumOfSquares {
  cost(x: Float64Array): number;
  quadratic(x: Float64Array): Quadratic;
}

export interface DescentOptions {
  steps: number;
  /** Stop once a step promises less than this fraction of the cost. */
  tolerance: number;
  /** A looser tolerance, which holds while the cost is above a limit. */
  givesUp?: { tolerance: number; above: number };
  /** To begin with. Absent: a small share of the largest curvature. */
  damping?: number;
  lower?: number[];
  upper?: number[];
  /** No unknown moves farther than this at once. */
  longestStep?: number;
}

/** Of the largest curvature. Madsen, Nielsen and Tingleff advise 1e-6 from a good start, and 1e-3 from a poor one. */
const FIRST_DAMPING = 1e-4;

/** Levenberg-Marquardt with Nielsen's rule for the damping. An unknown that presses on a bound sits out the step. */
export function descend(
  problem: SumOfSquares,
  start: Float64Array,
  options: DescentOptions,
): { x: Float64Array; cost: number } {
  const { steps, tolerance, lower = [], upper = [], longestStep = Infinity, givesUp } = options;
  const bounded = (value: number, i: number): number => clamp(value, lower[i] ?? -Infinity, upper[i] ?? Infinity);
  let x = start.map(bounded);
  let here = problem.quadratic(x);
  let damping = options.damping ?? FIRST_DAMPING * Math.max(...here.curvature.map((row, i) => row[i]));
  let growth = 2;
  for (let count = 0; count < steps && Number.isFinite(here.cost); count++) {
    checkpoint();
    const { gradient, curvature } = here;
    const free = [...x.keys()].filter((i) => (gradient[i] > 0 ? x[i] !== lower[i] : x[i] !== upper[i]));
    if (free.every((i) => gradient[i] === 0)) break;
    const block = free.length < x.length ? free.map((i) => free.map((j) => curvature[i][j])) : curvature;
    const step = positiveSolver(block, damping)?.(free.map((i) => gradient[i]));
    let gain = 0;
    if (step?.every((move) => Math.abs(move) <= longestStep)) {
      const promised = step.reduce((sum, move, n) => sum + move * (gradient[free[n]] + damping * move), 0);
      const trial = x.slice();
      for (const [n, i] of free.entries()) trial[i] = bounded(x[i] - step[n], i);
      const cost = problem.cost(trial);
      gain = (here.cost - cost) / promised;
      const least = givesUp && here.cost > givesUp.above ? givesUp.tolerance : tolerance;
      if (promised <= least * here.cost || count === steps - 1) {
        if (gain > 0) return { x: trial, cost };
        break;
      }
      if (gain > 0) x = trial;
    }
    if (gain > 0) {
      here = problem.quadratic(x);
      damping *= Math.max(0.1, 1 - (2 * gain - 1) ** 3);
      growth = 2;
    } else {
      damping = Math.max(damping * growth, 1e-3 * here.cost);
      growth *= 2;
    }
  }
  return { x, cost: here.cost };
}

export interface LeastSquaresProblem extends Partial<DescentOptions> {
  /** Their derivatives are forward differences, so scale the unknowns to about 1. */
  residuals(x: number[]): number[];
  start: number[];
}

export interface LeastSquaresResult {
  x: number[];
  /** The sum of squared residuals. */
  cost: number;
}

/** `descend`, for a problem that gives only its residuals. */
export function leastSquares({ residuals, start, ...options }: LeastSquaresProblem): LeastSquaresResult {
  const problem: SumOfSquares = {
    cost: (x) => norm(residuals([...x])) ** 2,
    quadratic(at) {
      const x = [...at];
      const here = residuals(x);
      const columns = x.map((value, i) => {
        if (options.lower && options.lower[i] === options.upper?.[i]) return here.map(() => 0);
        const size = 1e-6 * Math.max(Math.abs(value), 1);
        const step = value + size > (options.upper?.[i] ?? Infinity) ? -size : size;
        return residuals(x.with(i, value + step)).map((residual, row) => (residual - here[row]) / step);
      });
      return quadraticOf(here, columns);
    },
  };
  const { x, cost } = descend(problem, Float64Array.from(start), { steps: 100, tolerance: 1e-8, ...options });
  return { x: [...x], cost };
}
