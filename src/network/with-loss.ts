import { sum } from 'd3-array';
import { inner, scale } from '../numeric/complex.ts';
import { matrixOf, rowsOf } from './matrix.ts';
import type { Network, SMatrix } from './network.ts';
import { pivotsOf, ratioChange, withRatioChange } from './ratios.ts';

/** Gives the loss of one part to the lossless response of another, which differs a little and has a sample for each of its own. */
export type WithLoss = (lossless: Network) => Network;

/** For each port that is driven, the share of its power that leaves by any port. */
export const powersOf = (matrix: SMatrix): number[] =>
  rowsOf(matrix).map((_, from, rows) => sum(rows, (row) => inner(row[from], row[from])));

/** From one part solved without and with loss, at the same frequencies. */
export function lossBetween(lossless: SMatrix[], lossy: SMatrix[]): WithLoss {
  const losses = lossless.map((before, f) => {
    const pivots = pivotsOf([before, lossy[f]]);
    const [had, has] = [before, lossy[f]].map(powersOf);
    const factors = has.map((power, from) => Math.sqrt(power / had[from]));
    return { pivots, factors, change: ratioChange(before, lossy[f], pivots) };
  });
  return (network) => ({
    ...network,
    s: losses.map(({ pivots, factors, change }, f) => {
      const changed = withRatioChange(network.s[f], change, pivots);
      return matrixOf(pivots.length, (entry, _, from) => scale(changed[entry], factors[from]));
    }),
  });
}
