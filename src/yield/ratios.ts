import { matrixOf } from '../network/matrix.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { abs, add, type Complex, div, mul, scale, sub } from '../numeric/complex.ts';

/**
 * A lossless response is held as K = S11/S21 where it passes, and as 1/K where it stops. Each is free of poles there and
 * of the feeds' phase, and is nearly linear in every dimension.
 */
export const passes = ({ s11, s21 }: SMatrix): boolean => abs(s21) >= abs(s11);

const parts = ({ s11, s21 }: SMatrix, isPassing: boolean): [Complex, Complex] => (isPassing ? [s11, s21] : [s21, s11]);

export const ratioOf = (s: SMatrix, isPassing: boolean): Complex => div(...parts(s, isPassing));

/** What a small change of S does to the ratio. */
export function ratioChange(s: SMatrix, change: SMatrix, isPassing: boolean): Complex {
  const [topChange, bottomChange] = parts(change, isPassing);
  return div(sub(topChange, mul(ratioOf(s, isPassing), bottomChange)), parts(s, isPassing)[1]);
}

/** The matrix with this ratio, and with the power and phase of a like one. Both ports reflect alike in size, so S22 is set to S11. */
export function withRatio(like: SMatrix, ratio: Complex, isPassing: boolean): SMatrix {
  const [top, bottom] = parts(like, isPassing);
  const larger = scale(bottom, Math.hypot(abs(top), abs(bottom)) / abs(bottom) / Math.sqrt(1 + abs(ratio) ** 2));
  const [s11, s21] = isPassing ? [mul(ratio, larger), larger] : [larger, mul(ratio, larger)];
  return { s11, s21, s12: s21, s22: s11 };
}

/** f·dS/df, from the parabola through each sample and its neighbours. */
export function logSlopes({ frequencies, s }: Network): SMatrix[] {
  return frequencies.map((frequency, f) => {
    const first = Math.min(Math.max(f - 1, 0), frequencies.length - 3);
    const [a, b, c] = frequencies.slice(first, first + 3);
    return matrixOf((key) => {
      const [left, right] = [b - a, c - b].map((step, n) =>
        scale(sub(s[first + n + 1][key], s[first + n][key]), 1 / step),
      );
      return scale(add(left, scale(sub(right, left), (2 * frequency - a - b) / (c - a))), frequency);
    });
  });
}
