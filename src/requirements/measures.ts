import { max } from 'd3-array';
import { levelAt } from '../network/interpolate.ts';
import { covers, inBand, leastLoss, rangeOf, transmissionZeros } from '../network/measures.ts';
import { type Band, type Entry, lossDb, type Network } from '../network/network.ts';
import { groupDelayOf } from '../network/slopes.ts';
import { powersOf } from '../network/with-loss.ts';
import { abs, complex } from '../numeric/complex.ts';
import { edgeOffsets } from './edges.ts';
import type { Requirement } from './requirement.ts';

export interface Measure {
  unit: 'dB' | '%' | 'ns';
  bound: 'at least' | 'at most';
  /** A loss or a delay whose band the response does not cover gets a value that fails. */
  valueIn(network: Network, of: Requirement): number;
}

/** The part of a band that can be judged: one that starts at DC is judged from the lowest frequency solved. */
export const solvedBand = (network: Network, [low, high]: Band): Band => [low > 0 ? low : rangeOf(network)[0], high];

export const MEASURES: Record<Requirement['measure'], Measure> = {
  minLoss: {
    unit: 'dB',
    bound: 'at least',
    valueIn: (network, { entries, band }) => leastLoss(network, entries, solvedBand(network, band)) ?? 0,
  },
  maxLoss: {
    unit: 'dB',
    bound: 'at most',
    valueIn: (network, { entries, band }) => mostLoss(network, entries[0], solvedBand(network, band)),
  },
  delayRipple: {
    unit: 'ns',
    bound: 'at most',
    valueIn(network, { entries, band }) {
      const delays = delaysOver(network, entries[0], solvedBand(network, band));
      return 1e9 * (delays.reduce((a, b) => Math.max(a, b)) - delays.reduce((a, b) => Math.min(a, b)));
    },
  },
  /** From the nearest transmission zero, as a share of the wanted frequency. */
  zeroOffset: {
    unit: '%',
    bound: 'at most',
    valueIn: (network, { band }) =>
      100 * Math.min(1, ...transmissionZeros(network).map((found) => Math.abs(found / band[0] - 1))),
  },
  /** As a share of the wanted 3 dB bandwidth. */
  edgeOffset: {
    unit: '%',
    bound: 'at most',
    valueIn: (network, { band, edge }) =>
      100 * Math.min(...(edge?.wanted.map((wanted) => edgeOffsets(network, band, wanted)[edge.side]) ?? [])),
  },
  /** The share of the power into any port that reaches none. */
  leak: {
    unit: '%',
    bound: 'at most',
    valueIn({ frequencies, s }, { band }) {
      const inside = s.filter((_, f) => inBand(frequencies[f], band));
      const lost = inside.flatMap(powersOf).map((power) => 1 - power);
      return 100 * (max(lost) ?? 0);
    },
  },
};

export function mostLoss(network: Network, entry: Entry, band: Band): number {
  if (!covers(rangeOf(network), band)) return Infinity;
  const atEdges = band.map((edge) => levelAt(network, entry, edge));
  const inside = network.s.filter((_, f) => inBand(network.frequencies[f], band));
  return lossDb(complex(inside.reduce((lowest, matrix) => Math.min(lowest, abs(matrix[entry])), Math.min(...atEdges))));
}

/** In seconds: at both edges of a band, and at each sample between. */
export function delaysOver(network: Network, entry: Entry, band: Band): number[] {
  if (!covers(rangeOf(network), band)) return [Number.NaN];
  return [...band, ...network.frequencies.filter((frequency) => inBand(frequency, band))].map(
    groupDelayOf(network, entry),
  );
}
