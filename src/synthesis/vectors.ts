import { EigenvalueDecomposition, type Matrix } from 'ml-matrix';
import { type Complex, complex } from '../numeric/complex.ts';

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function inner(a: number[], b: number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const entrywise = (a: number[], b: number[]): number[] => a.map((value, i) => value * b[i]);

export const minusMultiple = (a: number[], factor: number, b: number[]): number[] =>
  a.map((value, i) => value - factor * b[i]);

/** The unit vector along the part of `vector` that an orthonormal set does not span. */
export function orthonormal(vector: number[], basis: number[][] = []): number[] {
  let rest = vector;
  // One pass leaves an error that grows with the cancellation; a second removes it.
  for (const axis of [...basis, ...basis]) rest = minusMultiple(rest, inner(rest, axis), axis);
  const length = Math.sqrt(inner(rest, rest));
  return rest.map((value) => value / length);
}

export function eigenvalues(matrix: Matrix): Complex[] {
  // The QR iteration never ends on such entries.
  if (!matrix.to1DArray().every(Number.isFinite)) return range(matrix.rows).map(() => complex(Number.NaN));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((re, i) => complex(re, imaginaryEigenvalues[i]));
}
