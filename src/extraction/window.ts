import { InputError } from '../errors.ts';
import { covers, inBand, rangeOf } from '../network/measures.ts';
import { type Band, lossDb, type Network } from '../network/network.ts';
import { FURTHEST_SHIFT } from '../network/passband.ts';
import { abs, add, type Complex, scale, sub } from '../numeric/complex.ts';
import { formatBand } from '../text/units.ts';

/** More add time and no knowledge. */
const MOST_POINTS = 1200;

/**
 * The passband and its skirts: a bandwidth each side, which shows the feeds and the nearer zeros. A wide filter gets
 * less, as its resonators stop behaving as L and C.
 */
export function withSkirts([low, high]: Band): Band {
  const width = high - low;
  const skirt = Math.min(width, Math.max(0.3 * width, 0.075 * (low + high)));
  return [Math.max(low - skirt, low / 2), high + skirt];
}

/** The points to fit. The sweep must show the passband, and finely enough for a circuit of this order. */
export function windowOf(network: Network, band: Band, passband: Band, order: number): Network {
  const range = rangeOf(network);
  if (!covers(range, passband)) {
    throw new InputError(
      `The data, ${formatBand(range)}, do not cover the passband, ${formatBand(passband)}. ` +
        'Sweep wider, or check the spec, the frequency unit, and that the sweep is not over time.',
    );
  }
  const inside = network.frequencies.flatMap((frequency, k) => (frequency > 0 && inBand(frequency, band) ? [k] : []));
  const needed = 3 * order + 6;
  if (inside.length < needed) {
    throw new InputError(
      `The data have ${inside.length} points from ${formatBand(band)}, and order ${order} needs at least ${needed}. Sweep more finely.`,
    );
  }
  const stride = Math.ceil(inside.length / MOST_POINTS);
  const kept = inside.filter((_, i) => i % stride === 0);
  return { ...network, frequencies: kept.map((k) => network.frequencies[k]), s: kept.map((k) => network.s[k]) };
}

/** With less than this through it, in dB, a filter's response says nothing of its inner resonators. */
const NO_PASSBAND_DB = 40;

export const holdsNoPassband = ({ s }: Network): boolean => s.every(({ s21 }) => lossDb(s21) > NO_PASSBAND_DB);

/** Where the power gets through, as a multiple of the passband's centre. */
export function passbandShift({ frequencies, s }: Network, [low, high]: Band): number {
  let [power, moment] = [0, 0];
  for (let k = 1; k < frequencies.length; k++) {
    if (!inBand(frequencies[k], [(1 - FURTHEST_SHIFT) * low, (1 + FURTHEST_SHIFT) * high])) continue;
    const share = abs(s[k].s21) ** 2 * (frequencies[k] - frequencies[k - 1]);
    power += share;
    moment += share * frequencies[k];
  }
  return power > 0 ? (2 * moment) / (power * (low + high)) : 1;
}

/** A level well above the noise on S21, which shows as the roughness of the weakest quarter of the points. */
export function noiseFloorOf({ s }: Network): number {
  const through = s.map(({ s21 }) => s21);
  const curve = (list: Complex[]): Complex[] =>
    list.slice(2).map((next, k) => sub(add(next, list[k]), scale(list[k + 1], 2)));
  const roughness = curve(curve(through))
    .map(abs)
    .sort((a, b) => a - b);
  // A fourth difference has √70 times the noise. Below −80 dB, leakage shapes S21 as much as the circuit does.
  return Math.max((30 * roughness[roughness.length >> 2]) / Math.sqrt(70), 1e-4);
}
