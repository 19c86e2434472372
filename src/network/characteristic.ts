import { abs, type Complex, div, mul, scale, sub } from '../numeric/complex.ts';
import type { SMatrix } from './network.ts';

/**
 * A lossless response is held as K = S11/S21 where it passes, and as 1/K where it stops. Each is free of poles there and
 * of the feeds' phase, and is nearly linear in every dimension.
 */
export const characteristic = (s: SMatrix, isPassing: boolean): Complex => div(...parts(s, isPassing));

export const passes = ({ s11, s21 }: SMatrix): boolean => abs(s21) >= abs(s11);

const parts = ({ s11, s21 }: SMatrix, isPassing: boolean): [Complex, Complex] => (isPassing ? [s11, s21] : [s21, s11]);

/** What a small change of S does to the characteristic. */
export function characteristicChange(s: SMatrix, change: SMatrix, isPassing: boolean): Complex {
  const [topChange, bottomChange] = parts(change, isPassing);
  return div(sub(topChange, mul(characteristic(s, isPassing), bottomChange)), parts(s, isPassing)[1]);
}

/** The matrix with this characteristic, and the power and phase of a like one. Both ports reflect alike in size, so S22 is set to S11. */
export function withCharacteristic(like: SMatrix, ratio: Complex, isPassing: boolean): SMatrix {
  const [top, bottom] = parts(like, isPassing);
  const larger = scale(bottom, Math.hypot(abs(top), abs(bottom)) / abs(bottom) / Math.sqrt(1 + abs(ratio) ** 2));
  const [s11, s21] = isPassing ? [mul(ratio, larger), larger] : [larger, mul(ratio, larger)];
  return { s11, s21, s12: s21, s22: s11 };
}
