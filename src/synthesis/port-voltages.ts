import { type Complex, complex, div } from '../numeric/complex.ts';

/** A square complex matrix, by rows. */
export interface Admittances {
  re: number[][];
  im: number[][];
}

/** The node voltages for a unit current into the first node, and into the last: two columns of Y⁻¹. Overwrites Y. */
export function portVoltages({ re, im }: Admittances): [Complex[], Complex[]] {
  const n = re.length;
  for (let i = 0; i < n; i++) {
    re[i].push(i === 0 ? 1 : 0, i === n - 1 ? 1 : 0);
    im[i].push(0, 0);
  }
  const size = (i: number, k: number): number => Math.abs(re[i][k]) + Math.abs(im[i][k]);
  const subtractRow = (i: number, k: number, from: number): void => {
    if (size(i, k) === 0) return;
    const [rowRe, rowIm, pivotRe, pivotIm] = [re[i], im[i], re[k], im[k]];
    const norm = pivotRe[k] ** 2 + pivotIm[k] ** 2;
    const a = (rowRe[k] * pivotRe[k] + rowIm[k] * pivotIm[k]) / norm;
    const b = (rowIm[k] * pivotRe[k] - rowRe[k] * pivotIm[k]) / norm;
    for (let j = from; j < n + 2; j++) {
      rowRe[j] -= a * pivotRe[j] - b * pivotIm[j];
      rowIm[j] -= a * pivotIm[j] + b * pivotRe[j];
    }
  };
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (size(i, k) > size(best, k)) best = i;
    [re[k], re[best], im[k], im[best]] = [re[best], re[k], im[best], im[k]];
    for (let i = k + 1; i < n; i++) subtractRow(i, k, k + 1);
  }
  for (let k = n - 1; k > 0; k--) for (let i = 0; i < k; i++) subtractRow(i, k, n);
  const column = (j: number): Complex[] =>
    re.map((row, i) => div(complex(row[j], im[i][j]), complex(row[i], im[i][i])));
  return [column(n), column(n + 1)];
}
