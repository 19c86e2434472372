import { levelAt } from '../network/interpolate.ts';
import { covers, inBand, rangeOf } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { abs } from '../numeric/complex.ts';
import type { Requirement } from '../requirements/requirement.ts';
import type { Check } from '../verdict/checks.ts';
import type { Surrogate } from './forecast.ts';
import { judgePart } from './judge.ts';
import type { DesignedPart } from './surrogate.ts';

/** One part, by the surrogate and by the solver. */
export interface SpotCheck {
  returnLossDb: { surrogate: number; solver: number };
  /** By how much its worst check passes, in dB or percent. */
  margin: { surrogate: number; solver: number };
  /** The largest difference in |S11| over the passband, between the solver and the surrogate. */
  error: number;
  /** The same between the solver and the nominal design: the change that the surrogate had to predict. */
  change: number;
  /** The larger difference at a 3 dB edge. Null when the response has none. */
  edgeErrorMHz: number | null;
  agrees: boolean;
}

/** Errors too small to matter: 0.01 in |S11| is 1 dB at 20 dB, and 0.3% is a tenth of a zero's usual tolerance. */
const ALLOWED_ERROR = { reflection: 0.01, dB: 1, '%': 0.3, ofLimit: 0.1 };

const allowedFor = (unit: Check['unit'], limit: number): number =>
  unit === '%' ? ALLOWED_ERROR[unit] : Math.min(ALLOWED_ERROR.dB, ALLOWED_ERROR.ofLimit * limit);

const isReflection = ({ measure, entries, band }: Requirement, within: Band): boolean =>
  measure === 'minLoss' && entries[0] === 's11' && covers(within, band);

/** A larger error may be this share of the predicted change. It is a choice: the worst parts test the model hardest. */
const ALLOWED_SHARE_OF_CHANGE = 0.25;

const isClose = (error: number, change: number, allowed: number): boolean =>
  Math.abs(error) <= Math.max(allowed, ALLOWED_SHARE_OF_CHANGE * Math.abs(change));

/** Solves one random sample, and says whether the surrogate's prediction for it holds. */
export async function spotCheck(surrogate: Surrogate, deviations: number[], part: DesignedPart): Promise<SpotCheck> {
  const solved = await surrogate.solve(deviations);
  const farthestFrom = (other: Network): number =>
    Math.max(
      ...solved.frequencies.map((frequency, f) =>
        inBand(frequency, part.band) && inBand(frequency, rangeOf(other))
          ? Math.abs(abs(solved.s[f].s11) - levelAt(other, 's11', frequency))
          : 0,
      ),
    );
  const [predicted, nominal] = [deviations, deviations.map(() => 0)].map(surrogate.predict);
  const [error, change] = [predicted, nominal].map(farthestFrom);
  const [bySurrogate, bySolver, asDesigned] = [predicted, solved, nominal].map((network) => judgePart(network, part));
  // A reflection is compared as |S11| at each frequency instead.
  const othersAgree = bySolver.checks.every(
    ({ value, unit, limit }, n) =>
      isReflection(part.requirements[n], part.band) ||
      isClose(value - bySurrogate.checks[n].value, value - asDesigned.checks[n].value, allowedFor(unit, limit)),
  );
  const edgeErrors = bySolver.edges
    .map((edge = Number.NaN, side) => Math.abs(edge - (bySurrogate.edges[side] ?? Number.NaN)) / 1e6)
    .filter(Number.isFinite);
  return {
    returnLossDb: { surrogate: bySurrogate.returnLossDb, solver: bySolver.returnLossDb },
    margin: { surrogate: bySurrogate.margin, solver: bySolver.margin },
    error,
    change,
    edgeErrorMHz: edgeErrors.length > 0 ? Math.max(...edgeErrors) : null,
    agrees: isClose(error, change, ALLOWED_ERROR.reflection) && othersAgree,
  };
}
