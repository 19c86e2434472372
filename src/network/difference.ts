import { abs } from '../numeric/complex.ts';
import { intervalOf, magnitudeAt } from './interpolate.ts';
import { ENTRIES } from './matrix.ts';
import { inBand } from './measures.ts';
import type { Band, Network, SMatrix } from './network.ts';

export interface Difference {
  frequency: number;
  entry: keyof SMatrix;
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
function bendAt({ frequencies, s }: Network, entry: keyof SMatrix, frequency: number): number {
  const low = intervalOf(frequencies, frequency);
  const levels = s.slice(Math.max(0, low - 1), low + 3).map((matrix) => abs(matrix[entry]));
  return Math.max(0, ...levels.slice(2).map((level, i) => Math.abs(level - 2 * levels[i + 1] + levels[i])));
}

/**
 * The difference in each |S| at every sample of `sampled` within a band, with `other` interpolated there.
 * Where `other` is much the coarser, only what its sampling cannot explain is counted between its samples:
 * a thinned copy then still matches, and a spike where it is smooth still shows.
 */
export function differencesAt(sampled: Network, other: Network, band: Band): Difference[] {
  return sampled.frequencies.flatMap((frequency, i) => {
    if (!inBand(frequency, band)) return [];
    const isCoarser = spacingAt(other, frequency) > COARSER * spacingAt(sampled, frequency);
    return ENTRIES.map((entry) => {
      const { magnitude, uncertainty } = magnitudeAt(other, entry, frequency);
      const size = Math.abs(abs(sampled.s[i][entry]) - magnitude);
      if (!isCoarser || uncertainty === 0) return { frequency, entry, size, uncertainty };
      const excused = Math.min(size, uncertainty + bendAt(other, entry, frequency));
      return { frequency, entry, size: size - excused, uncertainty: excused };
    });
  });
}
