import { bisectRight } from 'd3-array';
import { abs, add, type Complex, complex, div, scale, sub } from '../numeric/complex.ts';
import type { Entry, Network } from './network.ts';

export interface Interpolated {
  magnitude: number;
  /** An estimate of the interpolation error. It is 0 at a sample. */
  uncertainty: number;
}

/** Frequencies this close are one frequency, written to different digits. */
export const SAME_FREQUENCY = 1e-9;

/** The index of the first sample of the interval that holds a frequency. */
export const intervalOf = (frequencies: number[], frequency: number): number =>
  bisectRight(frequencies, frequency, 1, frequencies.length - 1) - 1;

/** A value between two samples, on the straight line through them. */
export function linearAt(frequencies: number[], frequency: number, valueAt: (index: number) => Complex): Complex {
  const f = intervalOf(frequencies, frequency);
  const share = (frequency - frequencies[f]) / (frequencies[f + 1] - frequencies[f]);
  return add(scale(valueAt(f), 1 - share), scale(valueAt(f + 1), share));
}

/** The values at x = 0 of the curves through the first one, two, three... of the points. */
type Scheme = (xs: number[], ys: Complex[]) => Complex[];

/** Neville's algorithm. */
const polynomial: Scheme = (xs, ys) => {
  const column = [...ys];
  return xs.map((x, n) => {
    for (let i = n - 1; i >= 0; i--)
      column[i] = add(column[i], scale(sub(column[i + 1], column[i]), xs[i] / (xs[i] - x)));
    return column[0];
  });
};

/** Thiele's continued fraction. It follows a resonance that falls between samples, and is NaN on flat data. */
const rational: Scheme = (xs, ys) => {
  const terms: Complex[] = [];
  return xs.map((x, n) => {
    terms.push(terms.reduce((rest, term, i) => div(complex(x - xs[i]), sub(rest, term)), ys[n]));
    return terms.reduceRight((tail, term, i) => add(term, div(complex(-xs[i]), tail)));
  });
};

/** The last curve's value, with its distances from the three before it as the error. */
function settled(values: Complex[]): { value: Complex; error: number } {
  const value = values[values.length - 1];
  return { value, error: values.slice(-4, -1).reduce((sum, earlier) => sum + abs(sub(value, earlier)), 0) };
}

function ofWave(scheme: Scheme, xs: number[], ys: Complex[]): Interpolated {
  const { value, error } = settled(scheme(xs, ys));
  return { magnitude: abs(value), uncertainty: error };
}

function ofPower(scheme: Scheme, xs: number[], ys: Complex[]): Interpolated {
  const { value, error } = settled(
    scheme(
      xs,
      ys.map((y) => complex(abs(y) ** 2)),
    ),
  );
  const [below, magnitude, above] = [-error, 0, error].map((change) => Math.sqrt(Math.max(value.re + change, 0)));
  return { magnitude, uncertainty: value.re < -error ? Infinity : Math.max(magnitude - below, above - magnitude) };
}

/** The curves go through this many of the nearest samples. */
const SAMPLES = 8;

/** Under this share of error no other scheme is tried: where the error is reported, and where it is not, which is 0.001 dB. */
const GOOD_ENOUGH = { reported: 1e-7, unreported: 1e-4 };
/** Over this error in |S| no curve is believed. */
const ROUGH = 0.5;

/**
 * |S| between samples. The complex value is smooth through a null, where |S| has a cusp, but spins quickly
 * behind a long cable, where |S|² stays smooth. Each is tried, by both schemes, and the steadiest is used.
 */
export function magnitudeAt(
  { frequencies, s }: Network,
  entry: Entry,
  frequency: number,
  goodEnough = GOOD_ENOUGH.reported,
): Interpolated {
  const low = intervalOf(frequencies, frequency);
  const sample = [low, low + 1].find((i) => Math.abs(frequencies[i] - frequency) <= SAME_FREQUENCY * frequency);
  if (sample !== undefined || s.length === 1) return { magnitude: abs(s[sample ?? 0][entry]), uncertainty: 0 };

  const outward = Array.from({ length: 2 * SAMPLES }, (_, k) => (k % 2 ? low + (k + 1) / 2 : low - k / 2));
  const near = outward.filter((i) => i >= 0 && i < s.length).slice(0, SAMPLES);
  const xs = near.map((i) => (frequencies[i] - frequency) / (frequencies[low + 1] - frequencies[low]));
  const ys = near.map((i) => s[i][entry]);
  let best = ofWave(polynomial, xs, ys);
  for (const [form, scheme] of [
    [ofWave, rational],
    [ofPower, polynomial],
    [ofPower, rational],
  ] as const) {
    if (best.uncertainty < goodEnough * best.magnitude) break;
    const next = form(scheme, xs, ys);
    if (next.uncertainty < best.uncertainty) best = next;
  }
  return best.uncertainty < ROUGH ? best : straight(xs, ys, best.uncertainty);
}

/** The same, more quickly, for a caller that needs no error. */
export const levelAt = (network: Network, entry: Entry, frequency: number): number =>
  magnitudeAt(network, entry, frequency, GOOD_ENOUGH.unreported).magnitude;

/** For data too rough for any curve: a line in |S|, which at least cannot overshoot. */
function straight(xs: number[], ys: Complex[], uncertainty: number): Interpolated {
  return { magnitude: abs(ys[0]) + xs[0] * (abs(ys[0]) - abs(ys[1])), uncertainty: Math.min(uncertainty, 1) };
}
