import { abs, mul, sub } from '../numeric/complex.ts';
import type { SMatrix } from './network.ts';

/**
 * The least and the largest ratio of the waves that leave to the waves that enter, over every way to drive both ports: the
 * singular values of S. Both are 1 for a lossless part, and neither is above 1 for a passive one.
 */
export function gainsOf({ s11, s21, s12, s22 }: SMatrix): { least: number; most: number } {
  const power = abs(s11) ** 2 + abs(s21) ** 2 + abs(s12) ** 2 + abs(s22) ** 2;
  const determinant = abs(sub(mul(s11, s22), mul(s12, s21)));
  const most = Math.sqrt((power + Math.sqrt(Math.max(power ** 2 - 4 * determinant ** 2, 0))) / 2);
  return { least: most === 0 ? 0 : determinant / most, most };
}

/** It is 0 for every part that is made of metal and ceramic. */
export const nonReciprocity = ({ s21, s12 }: SMatrix): number => abs(sub(s21, s12));

/** In |S|: the most by which a solve may break a law that the part must keep, if its data are to be shown or judged. */
export const TRUSTED_IMBALANCE = 0.01;

/** How a solved matrix breaks a law of its part by more than `limit`, where it does. A closed, lossless part keeps all its power. */
export function brokenLaw(matrix: SMatrix, limit: number, keepsPower = false): string | undefined {
  const { least, most } = gainsOf(matrix);
  const percent = (gain: number): string => `${(100 * Math.abs(gain ** 2 - 1)).toFixed(1)}%`;
  if (most > 1 + limit) return `shows ${percent(most)} gain, which a passive part cannot have`;
  if (keepsPower && least < 1 - limit) return `loses ${percent(least)} of the power, in a closed part with no loss`;
  // Either may be the wrong one, so each is off by at least half their difference.
  return nonReciprocity(matrix) > 2 * limit
    ? `has S21 and S12 ${nonReciprocity(matrix).toPrecision(2)} apart, where a part has them equal`
    : undefined;
}
