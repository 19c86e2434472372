import { sum } from 'd3-array';
import { inner, scale } from '../numeric/complex.ts';
import { clamp } from '../numeric/linear.ts';
import { matrixOf, rowsOf } from './matrix.ts';
import type { Network, SMatrix } from './network.ts';
import { pivotsOf, ratioChange, withRatioChange } from './ratios.ts';

/** It takes a response with a sample for each of the design's, and as many more at one end as at the other. */
export type WithLoss = (lossless: Network) => Network;

/** For each port that is driven, the share of its power that leaves by any port. */
export const powersOf = (matrix: SMatrix): number[] =>
  rowsOf(matrix).map((_, from, rows) => sum(rows, (row) => inner(row[from], row[from])));

/** From one part solved without and with loss, at the same frequencies. A part that differs a little loses the same, sample for sample. */
export function lossBetween(lossless: Network, lossy: Network): WithLoss {
  const losses = lossless.s.map((before, f) => {
    const pivots = pivotsOf([before, lossy.s[f]]);
    const [had, has] = [before, lossy.s[f]].map(powersOf);
    const factors = has.map((power, from) => Math.sqrt(power / had[from]));
    return { pivots, factors, change: ratioChange(before, lossy.s[f], pivots) };
  });
  return (network) => {
    const beyond = (network.s.length - losses.length) / 2;
    const s = network.s.map((matrix, f) => {
      const { pivots, factors, change } = losses[clamp(f - beyond, 0, losses.length - 1)];
      const changed = withRatioChange(matrix, change, pivots);
      return matrixOf(pivots.length, (entry, _, from) => scale(changed[entry], factors[from]));
    });
    return { ...network, s };
  };
}
