import { range } from 'd3-array';
import { abs } from '../numeric/complex.ts';
import { leavingOf } from './dissipation.ts';
import { entriesOf } from './matrix.ts';
import { type Network, portCount } from './network.ts';

/** Five neighbouring samples show how far any one of them lies from the cubic through the others. */
const WINDOW = 5;

/** A point is lone if the curve about it is this many times smoother without it. Noise does that by chance once in 10⁶ points or less. */
const SMOOTHER = 12;

/** In |S|. A point matters if it is off by `large`, or else by more than the response itself and by `small`. */
const OFF_BY = { large: 0.01, small: 1e-4 };

/** The indices of the samples that lie far off a curve which is smooth without them, as a wrong reading does. */
export function lonePoints(network: Network): number[] {
  const { frequencies, s } = network;
  if (s.length < 3 * WINDOW) return [];
  const weights = weightsOf(frequencies);
  const found = new Set<number>();
  for (const entry of entriesOf(portCount(network))) {
    const [re, im] = (['re', 'im'] as const).map((part) => Float64Array.from(s, (matrix) => matrix[entry][part]));
    const matters = (i: number, size: number): boolean => {
      const off = Math.abs(abs(s[i][entry]) - size);
      return off > OFF_BY.large || off > Math.max(size, OFF_BY.small);
    };
    for (const [i, [a, b]] of offCurve([re, im], weights))
      if (Math.hypot(re[i] - a, im[i] - b) > OFF_BY.large || matters(i, Math.hypot(a, b))) found.add(i);
    // Behind a long cable the wave spins too quickly for a cubic, and only its power is smooth.
    for (const [i, [power]] of offCurve([re.map((x, i) => x * x + im[i] * im[i])], weights))
      if (matters(i, Math.sqrt(Math.max(power, 0)))) found.add(i);
  }
  return [...found].filter((i) => !isNarrowBand(network, i)).sort((a, b) => a - b);
}

/** A passband that is narrower than the sweep's step takes from the reflection what it adds to the transmission. */
function isNarrowBand({ s }: Network, i: number): boolean {
  const beside = s[i - 1] ?? s[i + 1];
  if (!beside.s21) return false;
  const [gained, lost] = [abs(s[i].s21) ** 2 - abs(beside.s21) ** 2, abs(beside.s11) ** 2 - abs(s[i].s11) ** 2];
  return gained > OFF_BY.large && lost > gained / 2 && leavingOf(s[i], 0) < 1 + OFF_BY.large;
}

/** For each window, the weights of its fourth divided difference, of which the largest is ±1. */
function weightsOf(frequencies: number[]): Float64Array {
  const weights = new Float64Array(WINDOW * (frequencies.length - WINDOW + 1)).fill(1);
  for (let first = 0; first + WINDOW <= frequencies.length; first++) {
    const own = weights.subarray(WINDOW * first, WINDOW * (first + 1));
    for (let j = 0; j < WINDOW; j++)
      for (let k = 0; k < WINDOW; k++) if (k !== j) own[j] /= frequencies[first + j] - frequencies[first + k];
    const largest = Math.max(...own.map(Math.abs));
    for (let j = 0; j < WINDOW; j++) own[j] /= largest;
  }
  return weights;
}

/** Each lone sample of a curve of one or more parts, with the value that the curve has there. */
function offCurve(parts: Float64Array[], weights: Float64Array): [number, number[]][] {
  const windows = weights.length / WINDOW;
  const bends = parts.map((values) =>
    values.slice(0, windows).map((_, first) => {
      let sum = 0;
      for (let k = 0; k < WINDOW; k++) sum += weights[WINDOW * first + k] * values[first + k];
      return sum;
    }),
  );
  const weightOf = (first: number, i: number): number =>
    i >= first && i < first + WINDOW ? weights[WINDOW * first + i - first] : 0;
  const roughness = bends[0].map((bend, first) => Math.abs(bend) + Math.abs(bends[1]?.[first] ?? 0));
  return range(parts[0].length).flatMap((i): [number, number[]][] => {
    const own = Math.min(Math.max(i - 2, 0), windows - 1);
    // Near an end there are fewer windows to agree, so each must agree better.
    const most = roughness[own] / (own === i - 2 ? SMOOTHER : SMOOTHER ** 2);
    if (roughness[own - 3] >= most || roughness[own + 3] >= most) return [];
    const offs = bends.map((each) => each[own] / weightOf(own, i));
    const isSmooth = range(Math.max(own - 4, 0), Math.min(own + 5, windows)).every(
      (first) => Math.hypot(...bends.map((each, n) => each[first] - weightOf(first, i) * offs[n])) < most,
    );
    // A sample that weighs little in its own window lies far from the others, which say nothing of it.
    return isSmooth && Math.abs(weightOf(own, i)) > 0.1 ? [[i, parts.map((values, n) => values[i] - offs[n])]] : [];
  });
}
