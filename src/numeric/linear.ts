/** Dense real linear algebra on plain arrays, for small systems inside inner loops. */

export type Vector = ArrayLike<number>;

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Factors a symmetric positive definite matrix, of which it reads the lower triangle, and returns its solver. */
export function cholesky(matrix: Vector[]): (right: Vector) => number[] {
  const n = matrix.length;
  const lower = matrix.map((_, i) => new Float64Array(i + 1));
  for (let i = 0; i < n; i++) {
    const row = lower[i];
    for (let j = 0; j <= i; j++) {
      const other = lower[j];
      let sum = matrix[i][j];
      for (let k = 0; k < j; k++) sum -= row[k] * other[k];
      // A pivot lost to rounding is replaced by the rounding error itself.
      row[j] = j < i ? sum / other[j] : Math.sqrt(Math.max(sum, 1e-15 * Math.abs(matrix[i][i]), 1e-300));
    }
  }
  return (right) => {
    const x = Array.from(right);
    for (let i = 0; i < n; i++) {
      const row = lower[i];
      for (let k = 0; k < i; k++) x[i] -= row[k] * x[k];
      x[i] /= row[i];
    }
    for (let i = n - 1; i >= 0; i--) {
      const row = lower[i];
      x[i] /= row[i];
      for (let k = 0; k < i; k++) x[k] -= row[k] * x[i];
    }
    return x;
  };
}
