import { greatest, mean, min, sort } from 'd3-array';
import { distance } from '../numeric/linear.ts';
import { type Check, marginLeft } from '../verdict/checks.ts';
import { waveOf } from '../verdict/uncertainty.ts';
import type { Factor } from './factors.ts';
import type { PartVerdict } from './judge.ts';

/** The parts that are solved come from this share of all, the one nearest to the pass line. They are the ones that decide the yield. */
const NEAR_THE_LINE = 0.05;

/** Some of the parts that lie near the pass line, as unlike the nominal part, the ones `solved` before and each other as they can be. */
export function partsToSolve(
  { samples, parts }: { samples: number[][]; parts: PartVerdict[] },
  factors: Factor[],
  solved: number[][],
  count: number,
): number[][] {
  const inSigmas = (deviations: number[]): number[] => deviations.map((each, n) => each / (factors[n].spread || 1));
  const near = sort(parts.keys(), (n) => Math.abs(parts[n].margin))
    .map((n) => samples[n])
    .filter((sample) => !solved.includes(sample))
    .slice(0, Math.max(count, NEAR_THE_LINE * parts.length));
  const chosen: number[][] = [];
  while (chosen.length < Math.min(count, near.length)) {
    const taken = [factors.map(() => 0), ...solved, ...chosen].map(inSigmas);
    chosen.push(greatest(near, (sample) => min(taken, (other) => distance(inSigmas(sample), other))) ?? near[0]);
  }
  return chosen;
}

/** By how much a check passes. A least loss is taken as a wave, since an error that is many dB in a null is nothing at the limit. */
const slackOf = (check: Check): number =>
  check.unit === 'dB' && check.bound === 'at least' ? waveOf(check.limit) - waveOf(check.value) : marginLeft(check);

/** For each check, the root mean square by which the model missed the solver. It is endless where only one of them has a value. */
export function errorsOf(pairs: [PartVerdict, PartVerdict][]): number[] {
  const missAt = (n: number, pair: PartVerdict[]): number => {
    const [forecast, solved] = pair.map(({ checks }) => slackOf(checks[n]));
    if (Number.isFinite(forecast) !== Number.isFinite(solved)) return Infinity;
    return solved - forecast || 0;
  };
  return pairs[0][0].checks.map((_, n) => Math.sqrt(mean(pairs, (pair) => missAt(n, pair) ** 2) ?? 0));
}

/** The share of parts that pass, if the model is wrong by its errors in every part: against them (+1), or in their favour (−1). */
export const shareDespite = (parts: PartVerdict[], errors: number[], way: number): number =>
  parts.filter(({ checks }) => checks.every((check, n) => slackOf(check) >= way * errors[n])).length / parts.length;
