import { type Band, linspace } from '../network/network.ts';
import { bisect } from '../numeric/bisect.ts';
import { div } from '../numeric/complex.ts';
import { leastSquares } from '../numeric/least-squares.ts';
import { rippleFactor } from './approximation.ts';
import type { Circuit, Coupling } from './circuit.ts';
import { circuitResponse } from './response.ts';
import { indices } from './vectors.ts';

/** An equiripple passband, and transmission zeros that a circuit comes as near to as its elements allow. */
export interface RippleAim {
  passband: Band;
  returnLoss: number;
  zeros: number[];
}

export interface MirroredFit {
  /** The given circuit with new values. The strays are not in it. */
  circuit: Circuit;
  /** The most by which a ripple misses its level, as a share of that level. */
  rippleError: number;
  /** The most by which a zero misses its place, as a share of its frequency. */
  zeroError: number;
}

/** The ripples must be exact, the zeros come next, and of two circuits that do as well the one with smaller elements wins. */
const WEIGHT = { ripple: 3, zero: 1, size: 2e-3 };

/** Among strays, a cross coupling that changes by all of its size costs as much as a zero that is about 3% off. */
const HOLD = 0.3;

/** The ripples' peaks are located afresh this often, as in the Remez exchange. */
const EXCHANGES = 4;

/** An element shrinks no further than this, so that it keeps its sign and its place in the circuit. */
const LEAST_ELEMENT = 1e-5;

/** S11/S21, which is purely imaginary in a lossless circuit that reads the same from both ports. */
const characteristicAt = (circuit: Circuit, frequencies: number[]): number[] =>
  circuitResponse(circuit, frequencies).s.map(({ s11, s21 }) => div(s11, s21).im);

/**
 * Adjusts a circuit that reads the same from both ports until it has the response, with the `strays` beside it. Every
 * element stays a real inductor or capacitor. The circuit must start with about the right passband.
 */
export function fitMirrored(start: Circuit, aim: RippleAim, strays: Coupling[] = []): MirroredFit {
  const { passband, returnLoss, zeros } = aim;
  const order = start.resonators.length;
  const { first, lower, upper, crossing, circuitAt } = unknownsOf(start, (passband[1] - passband[0]) / start.center);
  const whole = (x: number[]): Circuit => {
    const circuit = circuitAt(x);
    return { ...circuit, couplings: [...circuit.couplings, ...strays] };
  };
  const ripple = rippleFactor(returnLoss);
  const normalised = (frequency: number): number =>
    (frequency ** 2 - passband[0] * passband[1]) / (frequency * (passband[1] - passband[0]));
  // Times this, the skirt of a filter with no zeros, S21/S11 is of order 1 and nearly linear in the cross couplings.
  const skirts = zeros.map((zero) => ripple * Math.cosh(order * Math.acosh(Math.abs(normalised(zero)))));
  const inBand = (angle: number): number =>
    (passband[0] + passband[1] - (passband[1] - passband[0]) * Math.cos(angle)) / 2;
  let peaks = linspace(0, Math.PI, order + 1).map(inBand);
  const mainLine = { ...start, couplings: start.couplings.filter(({ between: [i, j] }) => j === i + 1) };
  const sign = Math.sign(characteristicAt(mainLine, [passband[0] * (passband[0] / passband[1]) ** 0.15])[0]);
  const ripples = (values: number[]): number[] => peaks.map((_, n) => values[n] / ripple - sign * (-1) ** n);
  const grid = linspace(0, Math.PI, 24 * order + 1).map(inBand);
  let x = first;
  for (let exchange = 0; exchange < EXCHANGES; exchange++) {
    const residuals = (at: number[]): number[] => {
      const values = characteristicAt(whole(at), [...peaks, ...zeros]);
      return [
        ...ripples(values).map((error) => WEIGHT.ripple * error),
        ...skirts.map((skirt, n) => (WEIGHT.zero * skirt) / values[order + 1 + n]),
        ...at.map((value) => WEIGHT.size * value),
        ...(strays.length > 0 ? crossing.map((slot) => HOLD * (at[slot] / first[slot] - 1)) : []),
      ].map((value) => (Number.isFinite(value) ? value : 0));
    };
    x = leastSquares({ residuals, start: x, lower, upper, steps: 40, tolerance: 1e-5, longestStep: 0.3 }).x;
    const values = characteristicAt(whole(x), grid);
    const turning = grid.filter((_, i) => (values[i] - values[i - 1]) * (values[i + 1] - values[i]) < 0);
    if (turning.length === order - 1) peaks = [passband[0], ...turning, passband[1]];
  }
  const found = transmissionZerosOf(whole(x), passband);
  return {
    circuit: circuitAt(x),
    rippleError: Math.max(
      ...ripples(characteristicAt(whole(x), peaks)).map(Math.abs),
      ...characteristicAt(whole(x), grid).map((value) => Math.abs(value) / ripple - 1),
    ),
    zeroError: Math.max(0, ...zeros.map((zero) => Math.min(1, ...found.map((own) => Math.abs(own / zero - 1))))),
  };
}

/** Those between a quarter of the passband's lower edge and four times its upper edge. */
export function transmissionZerosOf(circuit: Circuit, [low, high]: Band): number[] {
  const transmission = (frequency: number): number => 1 / characteristicAt(circuit, [frequency])[0];
  // The samples crowd toward the band, where zeros can lie close together.
  const outward = linspace(0, 1, 200).map((share) => 4 ** (share ** 2));
  return [outward.map((ratio) => low / ratio).toReversed(), outward.map((ratio) => high * ratio)].flatMap((grid) => {
    const signs = characteristicAt(circuit, grid).map(Math.sign);
    return indices(grid.length - 1)
      .filter((i) => signs[i] !== signs[i + 1])
      .map((i) => bisect((frequency) => signs[i + 1] * transmission(frequency), grid[i], grid[i + 1]));
  });
}

/** One unknown for each value and its mirror image, in bandwidths. */
function unknownsOf(
  start: Circuit,
  width: number,
): { first: number[]; lower: number[]; upper: number[]; crossing: number[]; circuitAt(x: number[]): Circuit } {
  const { center, resonators, externalQ, couplings } = start;
  const order = resonators.length;
  const [first, lower, upper]: number[][] = [[], [], []];
  const slots = new Map<string, number>();
  const slotOf = (key: string, value: number, least = -Infinity, most = Infinity): number => {
    if (!slots.has(key)) {
      slots.set(key, first.length);
      first.push(value);
      lower.push(least);
      upper.push(most);
    }
    return slots.get(key) ?? 0;
  };
  const own = resonators.map((f, i) => slotOf(`f ${Math.min(i, order - 1 - i)}`, Math.log(f / center) / width));
  const port = slotOf('Qe', Math.log(externalQ[0] * width));
  const elements = couplings.map(({ between: [i, j], kL, kC }) => {
    const pair = `${Math.min(i, order + 1 - j)} ${j - i}`;
    return [
      kL === 0 ? undefined : slotOf(`kL ${pair}`, kL / width, LEAST_ELEMENT / width),
      kC === 0 ? undefined : slotOf(`kC ${pair}`, kC / width, -Infinity, -LEAST_ELEMENT / width),
    ];
  });
  const circuitAt = (x: number[]): Circuit => ({
    center,
    resonators: own.map((slot) => center * Math.exp(width * x[slot])),
    externalQ: [Math.exp(x[port]) / width, Math.exp(x[port]) / width],
    couplings: couplings.map(({ between }, n) => {
      const [kL, kC] = elements[n].map((slot) => (slot === undefined ? 0 : width * x[slot]));
      return { between, kL, kC };
    }),
  });
  const crossing = elements
    .filter((_, n) => couplings[n].between[1] - couplings[n].between[0] > 1)
    .flat()
    .filter((slot) => slot !== undefined);
  return { first, lower, upper, crossing, circuitAt };
}
