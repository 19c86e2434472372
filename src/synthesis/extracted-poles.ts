import { InputError } from '../errors.ts';
import { linspace } from '../network/network.ts';
import { abs, type Complex, div } from '../numeric/complex.ts';
import { leastSquares } from '../numeric/least-squares.ts';
import { type Characteristic, rippleFactor } from './approximation.ts';
import type { Circuit, ExtractedPole } from './circuit.ts';
import { EXACT } from './deviation.ts';
import { circuitResponse } from './response.ts';

/** A circuit with extracted poles, and the most by which its |S11| misses a ripple's peak or a reflection zero. */
export interface PoleCircuit {
  circuit: Circuit;
  deviation: number;
}

/** The peaks are located afresh at most this often. Each time about squares the error. */
const EXCHANGES = 8;

/**
 * Hangs the end resonators of an in-line circuit on its ports, each a quarter wave from the rest, and solves for equal
 * ripples. `like` is the response of the same order and zeros, whose reflection zeros lie near this circuit's.
 */
export function extractPoles(inLine: Circuit, zeros: number[], like: Characteristic): PoleCircuit {
  const { center, resonators, couplings, externalQ } = inLine;
  const last = zeros.length > 1 ? -1 : undefined;
  // A quarter wave is an inverter of the port's impedance, so it stands in for the coupling that it replaces.
  const ends = [couplings[0], couplings[couplings.length - 1]];
  const [first, second] = externalQ.map((q, port) =>
    port < zeros.length ? 1 / (q * (ends[port].kL + ends[port].kC) ** 2) : q,
  );
  const start: Circuit = {
    center,
    resonators: resonators.slice(1, last),
    externalQ: [first, second],
    couplings: couplings.slice(1, last).map((each, i) => ({ ...each, between: [i + 1, i + 2] })),
    extractedPoles: zeros.map((zero, port) => ({
      zero,
      resonance: center,
      impedance: 1 / externalQ[port],
      angle: Math.PI / 2,
    })),
  };
  const found = equalRipples(start, like);
  if (found.deviation <= EXACT) return found;
  throw new InputError(
    'response.extractedPoles: no circuit with quarter-wave lines has this response. Narrow the passband, move the zeros ' +
      'away from its edges, or list them under response.zeros.',
  );
}

/** Solves a circuit for equal ripples. Its lines keep their lengths. */
export function equalRipples(
  start: Circuit,
  like: Pick<Characteristic, 'edges' | 'returnLoss' | 'reflectionZeros'>,
): PoleCircuit {
  const { edges, reflectionZeros } = like;
  const width = edges[1] - edges[0];
  const ripple = rippleFactor(like.returnLoss);
  const count = 2 * reflectionZeros.length + 1;
  const circuitAt = (x: number[]): Circuit => changed(start, x.slice(0, count), width);
  const characteristic = (circuit: Circuit, points: number[]): Complex[] =>
    circuitResponse(
      circuit,
      points.map((point) => point * start.center),
    ).s.map(({ s11, s21 }) => div(s11, s21));
  const zerosAt = (x: number[]): number[] => reflectionZeros.map((zero, n) => zero + width * (x[count + n] ?? 0));
  const missesAt = (x: number[], peaks: number[]): number[] => {
    const values = characteristic(circuitAt(x), [...peaks, ...zerosAt(x)]);
    return values.flatMap((value, n) => (n < peaks.length ? [abs(value) - ripple] : [value.re, value.im]));
  };
  const solve = (from: number[], peaks: number[]): number[] =>
    leastSquares({ residuals: (x) => missesAt(x, peaks), start: from, steps: 200, tolerance: 1e-12, longestStep: 0.2 })
      .x;
  const peaksAt = (x: number[]): number[] => {
    const [circuit, zeros] = [circuitAt(x), zerosAt(x)];
    const inner = zeros
      .slice(1)
      .map((zero, n) => highest((points) => characteristic(circuit, points).map(abs), zeros[n], zero));
    return [edges[0], ...inner, edges[1]];
  };
  // With the reflection zeros held, the problem is nearly linear. They are then freed.
  let x = [...solve(Array(count).fill(0), edges), ...reflectionZeros.map(() => 0)];
  let deviation = Infinity;
  for (let exchange = 0; exchange < EXCHANGES && !(deviation < EXACT / 10); exchange++) {
    x = solve(x, peaksAt(x));
    deviation = Math.max(...missesAt(x, peaksAt(x)).map(Math.abs));
  }
  const zeros = [edges[0], ...zerosAt(x), edges[1]];
  const isOrdered = zeros.slice(1).every((zero, n) => zero > zeros[n]);
  return { circuit: circuitAt(x), deviation: isOrdered ? deviation : Infinity };
}

/** Where a function with one peak has it. Each round narrows the search fourfold. */
function highest(valuesAt: (points: number[]) => number[], from: number, to: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < 10; round++) {
    const points = linspace(low, high, 9);
    const values = valuesAt(points.slice(1, -1));
    const best = values.indexOf(Math.max(...values));
    [low, high] = [points[best], points[best + 2]];
  }
  return (low + high) / 2;
}

/** Frequencies move in bandwidths, and all else by factors of e. */
function changed(start: Circuit, steps: number[], width: number): Circuit {
  const pending = [...steps];
  const next = (): number => pending.pop() ?? 0;
  const moved = (frequency: number): number => frequency * Math.exp(width * next());
  const pole = ({ zero, resonance, impedance, angle }: ExtractedPole): ExtractedPole => ({
    zero,
    resonance: moved(resonance),
    impedance: impedance * Math.exp(next()),
    angle,
  });
  return {
    center: start.center,
    resonators: start.resonators.map(moved),
    externalQ: [start.externalQ[0] * Math.exp(next()), start.externalQ[1] * Math.exp(next())],
    couplings: start.couplings.map(({ between, kL, kC }) => {
      const factor = Math.exp(next());
      return { between, kL: factor * kL, kC: factor * kC };
    }),
    extractedPoles: start.extractedPoles?.map(pole),
  };
}
