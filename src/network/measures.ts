import { crossing } from '../numeric/bisect.ts';
import { abs, complex, inner } from '../numeric/complex.ts';
import { levelAt, SAME_FREQUENCY } from './interpolate.ts';
import { type Band, type Entry, lossDb, type Network, portCount } from './network.ts';

export const rangeOf = ({ frequencies }: Network): Band => [frequencies[0], frequencies[frequencies.length - 1]];

export const inBand = (frequency: number, [low, high]: Band): boolean =>
  frequency >= low * (1 - SAME_FREQUENCY) && frequency <= high * (1 + SAME_FREQUENCY);

export const covers = (outer: Band, inner: Band): boolean => inner.every((edge) => inBand(edge, outer));

export function overlap(a: Band, b: Band): Band | undefined {
  const [low, high] = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  return low <= high * (1 + SAME_FREQUENCY) ? [Math.min(low, high), high] : undefined;
}

/** The least loss in dB of any of the entries over a band, its edges included. Undefined unless the data covers it. */
export function leastLoss(network: Network, entries: Entry[], band: Band): number | undefined {
  if (!covers(rangeOf(network), band)) return undefined;
  const inside = network.s.filter((_, f) => inBand(network.frequencies[f], band));
  const peakOf = (entry: Entry): number =>
    inside.reduce(
      (peak, matrix) => Math.max(peak, abs(matrix[entry])),
      Math.max(...band.map((edge) => levelAt(network, entry, edge))),
    );
  return lossDb(complex(Math.max(...entries.map(peakOf))));
}

const HALF_POWER = Math.SQRT1_2;

/** The passband ends where |S21| falls under this share of its peak, 20 dB down. A shallower dip is ripple. */
const STOPBAND = 0.1;

/** The search for the edges starts at the first point within 1 dB of the peak. */
const NEAR_PEAK = 0.9;

export type Edges = [number | undefined, number | undefined];

const edgesFound = new WeakMap<Network, { near: string; edges: Edges }>();

/**
 * Where |S21| is 3 dB under its peak, on each side of the passband. An edge outside the data is undefined.
 * The passband is the one within `near`, or else the lowest, since spurious ones lie above it.
 */
export function halfPowerEdges(network: Network, near?: Band): Edges {
  // The checks on one response ask for them several times.
  const known = edgesFound.get(network);
  const edges = known && known.near === String(near) ? known.edges : searchEdges(network, near);
  edgesFound.set(network, { near: String(near), edges });
  return [...edges];
}

function searchEdges(network: Network, near?: Band): Edges {
  if (portCount(network) === 1) return [undefined, undefined];
  const { frequencies } = network;
  const gain = network.s.map(({ s21 }) => abs(s21));
  const candidates = gain.map((value, i) => (!near || inBand(frequencies[i], near) ? value : 0));
  const peak = candidates.reduce((a, b) => Math.max(a, b));
  if (peak === 0) return [undefined, undefined];
  const start = candidates.findIndex((value) => value >= NEAR_PEAK * peak);
  const edge = (step: 1 | -1): number | undefined => {
    let inside = start;
    for (let i = start; gain[i] >= STOPBAND * peak; i += step) if (gain[i] >= HALF_POWER * peak) inside = i;
    if (gain[inside + step] === undefined) return undefined;
    const [low, high] = step > 0 ? [inside, inside + 1] : [inside - 1, inside];
    const rising = (f: number): number => step * (HALF_POWER * peak - levelAt(network, 's21', f));
    return crossing(rising, frequencies[low], frequencies[high], SAME_FREQUENCY * frequencies[low]);
  };
  return [edge(-1), edge(1)];
}

/** In |S11|: a dip of less than 6 dB is no match. */
const SHALLOWEST_DIP = 0.5;

/** From the first dip of |S11| to the last. With fewer than two dips, it is the middle half of `band`. */
export function matchedBand({ frequencies, s }: Network, band: Band): Band {
  const reflection = s.map(({ s11 }) => abs(s11));
  const isDip = (i: number): boolean => reflection[i] < Math.min(reflection[i - 1], reflection[i + 1], SHALLOWEST_DIP);
  const dips = frequencies.filter((frequency, i) => inBand(frequency, band) && isDip(i));
  const quarter = (band[1] - band[0]) / 4;
  return dips.length >= 2 ? [dips[0], dips[dips.length - 1]] : [band[0] + quarter, band[1] - quarter];
}

/** Finds zeros as 180° jumps in the phase of S21. A sharp resonance jumps too, so |S21| must also be at a minimum. */
export function transmissionZeros({ frequencies, s }: Network): number[] {
  const gains = s.map(({ s21 }) => abs(s21));
  return s.slice(1).flatMap(({ s21: next }, i) => {
    const [before, after] = [gains[i], gains[i + 1]];
    const isDip = gains[i - 1] > before && gains[i + 2] > after;
    if (!isDip || inner(s[i].s21, next) >= 0 || before + after > 2 * STOPBAND) return [];
    return [frequencies[i] + ((frequencies[i + 1] - frequencies[i]) * before) / (before + after)];
  });
}
