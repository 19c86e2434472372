import { LuDecomposition, Matrix } from 'ml-matrix';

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

export const stepBetween = (from: number[], to: number[]): number[] => to.map((value, j) => value - from[j]);

export const distance = (a: number[], b: number[]): number => norm(stepBetween(a, b));

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Solves a factored system for one right-hand side. */
export type LinearSolver = (right: Vector) => number[];

/**
 * Factors matrix + shift·I by Cholesky's method, reading the lower triangle. Undefined unless it is positive definite.
 * Sizing does this in its inner loop, where ml-matrix's own took a third of the time.
 */
export function positiveSolver(lower: Vector[], shift = 0): LinearSolver | undefined {
  const size = lower.length;
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let left = lower[i][j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) left -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(left > 0)) return undefined;
      factor[i * size + j] = i === j ? Math.sqrt(left) : left / factor[j * size + j];
    }
  }
  return (right) => {
    const x: number[] = [];
    for (let i = 0; i < size; i++) {
      let left = right[i];
      for (let k = 0; k < i; k++) left -= factor[i * size + k] * x[k];
      x.push(left / factor[i * size + i]);
    }
    for (let i = size - 1; i >= 0; i--) {
      x[i] /= factor[i * size + i];
      for (let k = 0; k < i; k++) x[k] -= factor[i * size + k] * x[i];
    }
    return x;
  };
}

/** Factors a matrix that is positive definite but for rounding. The solution of a singular one is NaN. */
export function symmetricSolver(lower: Vector[]): LinearSolver {
  const rowOf = (_: Vector, i: number): number[] => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]);
  return positiveSolver(lower) ?? generalSolver(lower.map(rowOf));
}

/** Factors any square matrix. The solution of a singular one is NaN. */
export function generalSolver(matrix: number[][]): LinearSolver {
  const factors = new LuDecomposition(matrix);
  if (factors.isSingular()) return (right) => Array.from(right, () => Number.NaN);
  return (right) => factors.solve(Matrix.columnVector(right as number[])).to1DArray();
}
