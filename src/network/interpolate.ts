import { abs, add, type Complex, complex, scale, sub } from '../numeric/complex.ts';
import type { Network, SMatrix } from './network.ts';

export interface Interpolated {
  magnitude: number;
  /** An estimate of the interpolation error. It is 0 at a sample. */
  uncertainty: number;
}

/** Frequencies this close are one frequency, written to different digits. */
export const SAME_FREQUENCY = 1e-9;

/** The index of the first sample of the interval that holds a frequency. */
export function intervalOf(frequencies: number[], frequency: number): number {
  let [low, high] = [0, frequencies.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencies[middle] <= frequency) low = middle;
    else high = middle;
  }
  return low;
}

function lagrange(xs: number[], ys: Complex[], x: number): Complex {
  const weight = (i: number): number => xs.reduce((w, xj, j) => (j === i ? w : (w * (x - xj)) / (xs[i] - xj)), 1);
  return ys.reduce((sum, y, i) => add(sum, scale(y, weight(i))), complex(0));
}

/** The cubic through the four nearest samples, and its distance from the line and the parabolas through fewer. */
function cubicAt(xs: number[], ys: Complex[], interval: number, x: number): { value: Complex; error: number } {
  const value = lagrange(xs, ys, x);
  const distance = (from: number, to: number): number =>
    abs(sub(value, lagrange(xs.slice(from, to), ys.slice(from, to), x)));
  return { value, error: Math.max(distance(interval, interval + 2), distance(0, 3), distance(-3, xs.length)) };
}

/**
 * |S| between samples. The complex value is smooth through a null, where |S| has a cusp, but spins quickly
 * behind a long cable, where |S|² stays smooth. Both are interpolated, and the steadier one is used.
 */
export function magnitudeAt({ frequencies, s }: Network, entry: keyof SMatrix, frequency: number): Interpolated {
  const low = intervalOf(frequencies, frequency);
  const sample = [low, low + 1].find((i) => Math.abs(frequencies[i] - frequency) <= SAME_FREQUENCY * frequency);
  if (sample !== undefined || s.length === 1) return { magnitude: abs(s[sample ?? 0][entry]), uncertainty: 0 };

  const first = Math.max(0, Math.min(low - 1, s.length - 4));
  const xs = frequencies.slice(first, first + 4);
  const ys = s.slice(first, first + 4).map((matrix) => matrix[entry]);
  const wave = cubicAt(xs, ys, low - first, frequency);
  const power = cubicAt(
    xs,
    ys.map((y) => complex(abs(y) ** 2)),
    low - first,
    frequency,
  );
  const root = (value: number): number => Math.sqrt(Math.max(value, 0));
  const magnitude = root(power.value.re);
  const below = magnitude - root(power.value.re - power.error);
  const uncertainty = Math.max(below, root(magnitude ** 2 + power.error) - magnitude);
  return wave.error <= uncertainty
    ? { magnitude: abs(wave.value), uncertainty: wave.error }
    : { magnitude, uncertainty };
}
