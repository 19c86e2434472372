import { cholesky, clamp, dot, type Vector } from './linear.ts';

export interface LeastSquaresProblem {
  residuals(x: number[]): number[];
  /** One column for each unknown. Forward differences are used when it is absent, so scale the unknowns to about 1. */
  jacobian?(x: number[], residuals: number[]): Vector[];
  start: number[];
  lower?: number[];
  upper?: number[];
  maxIterations?: number;
  /** No unknown moves farther than this at once. */
  longestStep?: number;
  /** Stop once a step lowers the cost by less than this fraction. */
  tolerance?: number;
}

export interface LeastSquaresResult {
  x: number[];
  residuals: number[];
  /** The sum of squared residuals. */
  cost: number;
}

/** Levenberg-Marquardt within bounds. An unknown that presses on a bound sits out the step. */
export function leastSquares(problem: LeastSquaresProblem): LeastSquaresResult {
  const { start, maxIterations = 50, tolerance = 1e-8, longestStep = Infinity } = problem;
  const lower = problem.lower ?? start.map(() => -Infinity);
  const upper = problem.upper ?? start.map(() => Infinity);
  const evaluate = (raw: number[]): LeastSquaresResult => {
    const x = raw.map((value, i) => clamp(value, lower[i], upper[i]));
    const residuals = problem.residuals(x);
    return { x, residuals, cost: dot(residuals, residuals) };
  };
  let best = evaluate(start);
  let damping = 1e-4;
  for (let iteration = 0; iteration < maxIterations && best.cost > 0; iteration++) {
    const { x, residuals, cost } = best;
    const columns = problem.jacobian?.(x, residuals) ?? differences(problem.residuals, best, upper);
    const slope = columns.map((column) => dot(column, residuals));
    const free = x.map((_, i) => i).filter((i) => (slope[i] > 0 ? x[i] > lower[i] : x[i] < upper[i]));
    const normal = free.map((i, row) => free.slice(0, row + 1).map((j) => dot(columns[i], columns[j])));
    const size = Math.max(0, ...normal.map((row, i) => row[i]));
    if (!(size > 0)) break;
    for (; damping < 1e6; damping *= 5) {
      const damped = normal.map((row, i) => row.with(i, row[i] + damping * size));
      const step = cholesky(damped)(free.map((i) => -slope[i]));
      if (step.some((move) => Math.abs(move) > longestStep)) continue;
      const moved = [...x];
      for (const [row, i] of free.entries()) moved[i] += step[row];
      const trial = evaluate(moved);
      if (trial.cost < cost) {
        best = trial;
        break;
      }
    }
    const wasDamped = damping > 1e-7 && damping < 1e6 && iteration < 4;
    damping = Math.max(damping / 8, 1e-14);
    if (cost - best.cost <= tolerance * cost && !wasDamped) break;
  }
  return best;
}

function differences(residualsAt: (x: number[]) => number[], at: LeastSquaresResult, upper: number[]): number[][] {
  return at.x.map((value, i) => {
    const size = 1e-6 * Math.max(Math.abs(value), 1);
    const step = value + size > upper[i] ? -size : size;
    return residualsAt(at.x.with(i, value + step)).map((residual, row) => (residual - at.residuals[row]) / step);
  });
}
