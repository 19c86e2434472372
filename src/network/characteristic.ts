import { abs, type Complex, div, inner, mul, scale, sub } from '../numeric/complex.ts';
import type { SMatrix } from './network.ts';

/**
 * A lossless response is held as K = S11/S21 where it passes, and as 1/K where it stops. Each is free of poles there and
 * of the feeds' phase, and is nearly linear in every dimension.
 */
export const characteristic = ({ s11, s21 }: SMatrix, isPassing: boolean): Complex =>
  isPassing ? div(s11, s21) : div(s21, s11);

export const passes = ({ s11, s21 }: SMatrix): boolean => abs(s21) >= abs(s11);

const topOf = ({ s11, s21 }: SMatrix, isPassing: boolean): Complex => (isPassing ? s11 : s21);
const bottomOf = (s: SMatrix, isPassing: boolean): Complex => topOf(s, !isPassing);

/** What a small change of S does to the characteristic. */
export function characteristicChange(s: SMatrix, change: SMatrix, isPassing: boolean): Complex {
  const carried = mul(characteristic(s, isPassing), bottomOf(change, isPassing));
  return div(sub(topOf(change, isPassing), carried), bottomOf(s, isPassing));
}

/** The matrix with this characteristic, and the power and phase of a like one. Both ports reflect alike in size, so S22 is set to S11. */
export function withCharacteristic(like: SMatrix, ratio: Complex, isPassing: boolean): SMatrix {
  const bottom = bottomOf(like, isPassing);
  const power = inner(like.s11, like.s11) + inner(like.s21, like.s21);
  const larger = scale(bottom, Math.sqrt(power / inner(bottom, bottom) / (1 + inner(ratio, ratio))));
  const s11 = isPassing ? mul(ratio, larger) : larger;
  const s21 = isPassing ? larger : mul(ratio, larger);
  return { s11, s21, s12: s21, s22: s11 };
}
