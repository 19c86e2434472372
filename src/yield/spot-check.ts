import { magnitudeAt } from '../network/interpolate.ts';
import { inBand, rangeOf } from '../network/measures.ts';
import type { Network } from '../network/network.ts';
import { abs } from '../numeric/complex.ts';
import type { Spec } from '../spec/spec.ts';
import { judge } from './judge.ts';
import type { Surrogate } from './surrogate.ts';

/** One part, by the surrogate and by the solver. */
export interface SpotCheck {
  returnLossDb: { surrogate: number; solver: number };
  /** The largest difference between the two in |S11| over the passband, and the largest between the solver and the design. */
  error: number;
  change: number;
  /** The larger difference at a 3 dB edge. Null when the response has none. */
  edgeErrorMHz: number | null;
  agrees: boolean;
}

/** The surrogate agrees when its error in |S11| is under this, or under this share of the change that it had to predict. */
const AGREEMENT = { error: 0.02, ofChange: 0.25 };

export async function spotCheck(surrogate: Surrogate, amounts: number[], spec: Spec): Promise<SpotCheck> {
  const solved = await surrogate.solve(amounts);
  const farthestFrom = (other: Network): number =>
    Math.max(
      ...solved.frequencies.map((frequency, f) =>
        inBand(frequency, spec.response.passband) && inBand(frequency, rangeOf(other))
          ? Math.abs(abs(solved.s[f].s11) - magnitudeAt(other, 's11', frequency).magnitude)
          : 0,
      ),
    );
  const predicted = surrogate.predict(amounts);
  const [error, change] = [farthestFrom(predicted), farthestFrom(surrogate.predict(amounts.map(() => 0)))];
  const [bySurrogate, bySolver] = [judge(predicted, spec), judge(solved, spec)];
  const edgeErrors = bySolver.edges
    .map((edge = Number.NaN, side) => Math.abs(edge - (bySurrogate.edges[side] ?? Number.NaN)) / 1e6)
    .filter(Number.isFinite);
  return {
    returnLossDb: { surrogate: bySurrogate.returnLossDb, solver: bySolver.returnLossDb },
    error,
    change,
    edgeErrorMHz: edgeErrors.length > 0 ? Math.max(...edgeErrors) : null,
    agrees: error <= Math.max(AGREEMENT.error, AGREEMENT.ofChange * change),
  };
}
