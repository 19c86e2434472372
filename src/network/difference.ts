import { abs } from '../numeric/complex.ts';
import { intervalOf, magnitudeAt } from './interpolate.ts';
import { inBand } from './measures.ts';
import type { Band, Entry, Network } from './network.ts';

export interface Difference {
  frequency: number;
  entry: Entry;
  /** The difference in |S|, linear. */
  size: number;
  /** The estimated error of the interpolation behind it. */
  uncertainty: number;
}

/** A grid this many times coarser than another cannot be held to the other's detail. */
const COARSER = 1.5;

function spacingAt({ frequencies }: Network, frequency: number): number {
  const low = intervalOf(frequencies, frequency);
  return frequencies.length < 2 ? Infinity : frequencies[low + 1] - frequencies[low];
}

/** The largest second difference of |S| about a frequency: the scale of the detail that the samples may have missed. */
function bendAt({ frequencies, s }: Network, entry: Entry, frequency: number): number {
  const low = intervalOf(frequencies, frequency);
  const levels = s.slice(Math.max(0, low - 1), low + 3).map((matrix) => abs(matrix[entry]));
  return Math.max(0, ...levels.slice(2).map((level, i) => Math.abs(level - 2 * levels[i + 1] + levels[i])));
}

/** A sweep of up to this many points is interpolated closely at every one. A longer one is, at no fewer than a tenth of this many. */
const SHORT_SWEEP = 2000;
/** A difference under this share of the tolerance need not be known closely. */
const NEGLIGIBLE = 0.01;

/**
 * The differences in |S| of some entries, at the samples of `sampled` within a band, with `other` interpolated there. Close
 * interpolation is slow, so a long sweep leaves out the samples that cannot hold the largest difference.
 */
export function differencesAt(
  sampled: Network,
  other: Network,
  entries: Entry[],
  band: Band,
  tolerance = 0,
): Difference[] {
  const inside = [...sampled.frequencies.keys()].filter((i) => inBand(sampled.frequencies[i], band));
  if (inside.length <= SHORT_SWEEP || other.s.length < 2)
    return inside.flatMap((i) => differencesOf(sampled, other, entries, i));
  const bounds = upperBounds(sampled, other, entries);
  const likeliest = inside.toSorted((i, j) => bounds[j] - bounds[i]);
  const differences: Difference[] = [];
  let floor = NEGLIGIBLE * tolerance;
  for (const [rank, i] of likeliest.entries()) {
    if (rank >= SHORT_SWEEP / 10 && bounds[i] <= floor) break;
    for (const difference of differencesOf(sampled, other, entries, i)) {
      differences.push(difference);
      floor = Math.max(floor, difference.size);
    }
  }
  return differences;
}

/**
 * The most that any |S| may differ at each sample: its distance from the straight line between the other's samples,
 * and half their second difference, which is what that line misses of a null between them.
 */
function upperBounds(sampled: Network, { frequencies, s }: Network, entries: Entry[]): Float64Array {
  const bounds = new Float64Array(sampled.s.length);
  const lows = sampled.frequencies.map((frequency) => intervalOf(frequencies, frequency));
  for (const entry of entries) {
    const levels = s.map((matrix) => abs(matrix[entry]));
    const bend = (k: number): number =>
      k > 0 && k < s.length - 1 ? Math.abs(levels[k - 1] - 2 * levels[k] + levels[k + 1]) : 0;
    lows.forEach((low, i) => {
      const share = (sampled.frequencies[i] - frequencies[low]) / (frequencies[low + 1] - frequencies[low]);
      const line = levels[low] + share * (levels[low + 1] - levels[low]);
      const missed = share === 0 ? 0 : Math.max(bend(low), bend(low + 1)) / 2;
      bounds[i] = Math.max(bounds[i], Math.abs(abs(sampled.s[i][entry]) - line) + missed);
    });
  }
  return bounds;
}

/**
 * The differences at one sample. Where `other` is much the coarser, the finer sweep shows how well it was interpolated,
 * and the uncertainty is as much of the difference as its sampling could explain.
 */
function differencesOf(sampled: Network, other: Network, entries: Entry[], i: number): Difference[] {
  const frequency = sampled.frequencies[i];
  const isCoarser = spacingAt(other, frequency) > COARSER * spacingAt(sampled, frequency);
  return entries.map((entry) => {
    const { magnitude, uncertainty } = magnitudeAt(other, entry, frequency);
    const size = Math.abs(abs(sampled.s[i][entry]) - magnitude);
    if (!isCoarser || uncertainty === 0) return { frequency, entry, size, uncertainty };
    return { frequency, entry, size, uncertainty: Math.min(size, uncertainty + bendAt(other, entry, frequency)) };
  });
}
