import { abs, type Complex } from '../numeric/complex.ts';
import { listOf } from '../text/suggestions.ts';

/** An entry of a scattering matrix, as engineers name it: `s21` is the wave out of port 2 for one into port 1. From port 10 on, `s10_2`. */
export type Entry = `s${number}${number}` | `s${number}_${number}`;

/** The scattering matrix at one frequency, of any count of ports. */
export type SMatrix = Record<Entry, Complex>;

/** Ports count from 0 here, so `entryOf(1, 0)` is `s21`. */
export const entryOf = (to: number, from: number): Entry =>
  to < 9 && from < 9 ? `s${to + 1}${from + 1}` : `s${to + 1}_${from + 1}`;

export function portsOf(entry: Entry): [to: number, from: number] {
  const [to, from] = entry.slice(1).split(entry.includes('_') ? '_' : '');
  return [Number(to) - 1, Number(from) - 1];
}

/** For a sentence: S21 and S12. */
export const entryNames = (entries: readonly Entry[]): string =>
  listOf(
    entries.map((entry) => entry.toUpperCase()),
    'and',
  );

/** A response over frequency. */
export interface Network {
  /** In Hz, rising. */
  frequencies: number[];
  s: SMatrix[];
  /** What each port is referred to, in ohm. */
  impedances: number[];
  /** Set where any port has a name. One that has none is ''. */
  portNames?: string[];
  /** Set where a port is referred to something other than a fixed resistance, such as a waveguide mode. */
  portNotes?: string[];
  /** Set where a file has no column for some entries. They hold 0. */
  unmeasured?: Entry[];
  /** Set where the reader of a file had to assume or mend something, in sentences. */
  notes?: string[];
}

export const portCount = ({ impedances }: Network): number => impedances.length;

/** Lower and upper edge, in Hz. */
export type Band = [number, number];

export const lossDb = (value: Complex): number => -20 * Math.log10(Math.max(abs(value), 1e-15));

export function linspace(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? last : first + ((last - first) * i) / (count - 1)));
}

/** Spaced as the ripples of an equiripple response are. */
export function crowdedAtEdges([low, high]: Band, count: number): number[] {
  return linspace(0, Math.PI, count).map((angle) => low + ((high - low) * (1 - Math.cos(angle))) / 2);
}

/** The indices of some of a network's own frequencies. */
export function frequencyIndices({ frequencies }: Network, wanted: number[]): number[] {
  const index = new Map(frequencies.map((frequency, i) => [frequency, i]));
  return wanted.map((frequency) => {
    const found = index.get(frequency);
    if (found === undefined) throw new Error(`The response was not solved at ${frequency} Hz.`);
    return found;
  });
}

/** A response at some of its own frequencies. */
export const sampledAt = (network: Network, frequencies: number[]): Network => ({
  ...network,
  frequencies,
  s: frequencyIndices(network, frequencies).map((index) => network.s[index]),
});
