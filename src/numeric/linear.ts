import { CholeskyDecomposition, LuDecomposition, Matrix } from 'ml-matrix';

export type Vector = ArrayLike<number>;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `dot` for long records. It sees one kind of array only, which lets the engine run it several times as fast. */
export function packedDot(a: Float64Array, b: Float64Array): number {
  // Two sums, so that neither addition waits for the other.
  let even = a.length % 2 ? a[a.length - 1] * b[a.length - 1] : 0;
  let odd = 0;
  for (let i = 1; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

/** Adds `factor` times `part` to `sum`, over the length of `sum`. */
export function addScaled(sum: Float64Array, part: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * part[i];
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Solves a factored system for one right-hand side. */
export type LinearSolver = (right: Vector) => number[];

const solverOf =
  (factors: { solve(right: Matrix): Matrix }): LinearSolver =>
  (right) =>
    factors.solve(Matrix.columnVector(right as number[])).to1DArray();

/** A symmetric matrix from its lower triangle, with `shift` added to its diagonal. */
function symmetricFrom(lower: Vector[], shift: number): Matrix {
  const matrix = new Matrix(lower.length, lower.length);
  for (let i = 0; i < lower.length; i++) {
    for (let j = 0; j < i; j++) matrix.set(i, j, lower[i][j]).set(j, i, lower[i][j]);
    matrix.set(i, i, lower[i][i] + shift);
  }
  return matrix;
}

/** Factors matrix + shift·I by Cholesky's method, reading the lower triangle. Undefined unless it is positive definite. */
export function positiveSolver(lower: Vector[], shift = 0): LinearSolver | undefined {
  const matrix = symmetricFrom(lower, shift);
  // A matrix that holds NaN is not equal to its own transpose.
  const factors = matrix.isSymmetric() ? new CholeskyDecomposition(matrix) : undefined;
  return factors?.isPositiveDefinite() ? solverOf(factors) : undefined;
}

/** Factors a matrix that is positive definite but for rounding. The solution of a singular one is NaN. */
export function symmetricSolver(lower: Vector[]): LinearSolver {
  return positiveSolver(lower) ?? generalSolver(symmetricFrom(lower, 0));
}

/** Factors any square matrix. The solution of a singular one is NaN. */
export function generalSolver(matrix: Matrix | number[][]): LinearSolver {
  const factors = new LuDecomposition(matrix);
  return factors.isSingular() ? (right) => Array.from(right, () => Number.NaN) : solverOf(factors);
}
