/** A sum of squares and its Gauss-Newton model at one point: gradient Jᵀr and curvature JᵀJ (square, by rows). */
export interface Quadratic {
  cost: number;
  gradient: Float64Array;
  curvature: Float64Array;
}

/** A least-squares problem that forms its own normal equations, for inner loops where allocation would dominate. */
export interface SumOfSquares {
  cost(x: Float64Array): number;
  quadratic(x: Float64Array): Quadratic;
}

/** Factors matrix + shift·I by Cholesky's method and returns its solver; undefined unless positive definite. */
export function positiveSolver(matrix: Float64Array, shift = 0): ((right: Float64Array) => Float64Array) | undefined {
  const n = Math.round(Math.sqrt(matrix.length));
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      if (i === j && !(sum > 0)) return undefined;
      lower[i * n + j] = i === j ? Math.sqrt(sum) : sum / lower[j * n + j];
    }
  }
  return (right) => {
    const x = right.slice();
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < i; k++) x[i] -= lower[i * n + k] * x[k];
      x[i] /= lower[i * n + i];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let k = i + 1; k < n; k++) x[i] -= lower[k * n + i] * x[k];
      x[i] /= lower[i * n + i];
    }
    return x;
  };
}

export interface Descent {
  steps: number;
  /** Stop once a step promises less than this fraction of the cost. */
  tolerance: number;
  damping: number;
}

/** Levenberg-Marquardt with Nielsen's damping rule. The unknowns must be scaled alike. */
export function descend(
  problem: SumOfSquares,
  start: Float64Array,
  descent: Descent,
): { x: Float64Array; cost: number } {
  let x = start;
  let here = problem.quadratic(x);
  let damping = descent.damping;
  let growth = 2;
  for (let count = 0; count < descent.steps && Number.isFinite(here.cost); count++) {
    const step = positiveSolver(here.curvature, damping)?.(here.gradient);
    let gain = 0;
    if (step) {
      const promised = step.reduce((sum, d, i) => sum + d * (here.gradient[i] + damping * d), 0);
      const trial = x.map((value, i) => value - step[i]);
      const cost = problem.cost(trial);
      gain = (here.cost - cost) / promised;
      if (promised <= descent.tolerance * here.cost || count === descent.steps - 1) {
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
