import { greatest, range, sum } from 'd3-array';
import { abs } from '../numeric/complex.ts';
import { type Edges, halfPowerEdges, overlap } from './measures.ts';
import type { Band, Network } from './network.ts';

/** In |S21|: a band that loses 10 dB, nine tenths of the power, is no passband unless it is matched. */
export const LEAST_PASSED = 10 ** (-10 / 20);

/** A lossy filter, such as a SAW, shows its passband by a match of 6 dB, and may lose up to 30 dB there. */
const LOSSY = { reflected: 0.5, passed: 10 ** (-30 / 20) };

/** A spurious band lies near twice the passband or above. A band with this many times the power, nearer than that, is the real one. */
const OUTWEIGHED = { within: 1.8, by: 10 };

/** A wrong permittivity or size moves a passband by less than this share of its frequency. */
export const FURTHEST_SHIFT = 0.25;

export interface Lobe {
  band: Band;
  /** |S21|², summed over frequency. */
  power: number;
}

/** The bands in which a two-port lets power through, each out to where it has fallen by 6 dB more. */
export function lobesOf({ frequencies, s }: Network): Lobe[] {
  const gains = s.map(({ s21 }) => abs(s21));
  const passes = (i: number): boolean =>
    gains[i] >= LEAST_PASSED || (gains[i] >= LOSSY.passed && abs(s[i].s11) < LOSSY.reflected);
  const widthAt = (i: number): number =>
    (frequencies[i + 1] ?? frequencies[i]) - (frequencies[i - 1] ?? frequencies[i]);
  const lobes: Lobe[] = [];
  for (let seed = 0, free = 0; seed < s.length; seed++) {
    if (!passes(seed)) continue;
    const floor = Math.min(gains[seed], LEAST_PASSED) / 2;
    let [first, last] = [seed, seed];
    while (first > free && gains[first - 1] >= floor) first--;
    while (gains[last + 1] >= floor) last++;
    const power = sum(range(first, last + 1), (i) => gains[i] ** 2 * widthAt(i));
    lobes.push({ band: [frequencies[first], frequencies[last]], power });
    [seed, free] = [last, last + 1];
  }
  return lobes;
}

/** The real passband: the lobe at or near where it is `expected`, or else the lowest that is no mere spike. */
export function passbandOf(network: Network, expected?: Band): Band | undefined {
  const lobes = lobesOf(network);
  if (!expected) {
    const isOutweighed = ({ band, power }: Lobe): boolean =>
      lobes.some((other) => other.band[0] < OUTWEIGHED.within * band[1] && other.power > OUTWEIGHED.by * power);
    return lobes.find((lobe) => !isOutweighed(lobe))?.band;
  }
  const [low, high] = expected;
  const strongestIn = (reach: Band): Band | undefined => {
    const near = lobes.filter(({ band }) => overlap(band, reach));
    const strongest = greatest(near, ({ power }) => power);
    return strongest && overlap(strongest.band, reach);
  };
  const shifted: Band = [low * (1 - FURTHEST_SHIFT), high * (1 + FURTHEST_SHIFT)];
  return strongestIn(overlap([2 * low - high, 2 * high - low], shifted) ?? shifted) ?? strongestIn(shifted);
}

/** The 3 dB edges of the real passband. Undefined where there is none. */
export function passbandEdges(network: Network, expected?: Band): Edges | undefined {
  const passband = passbandOf(network, expected);
  return passband && halfPowerEdges(network, passband);
}
