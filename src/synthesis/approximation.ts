import type { Band } from '../network/network.ts';
import { bisect } from '../numeric/bisect.ts';
import { abs, type Complex, complex, div, mul, sqrt } from '../numeric/complex.ts';
import { range } from './vectors.ts';

/** What fixes an equiripple bandpass response. Frequencies x are fractions of the centre, and s = j·x. */
export interface Shape {
  order: number;
  edges: Band;
  returnLoss: number;
  /** Odd. */
  dcZeros: number;
  /**
   * Finite transmission zeros, each as λ = −s²: positive at a real frequency, negative on the real axis,
   * and otherwise listed with its conjugate.
   */
  zeros: Complex[];
}

/**
 * S11 = −F/E and S21 = P/(ε·E), with F = Π(s² + r²) and P = s^dcZeros · Π(s² + λ).
 * The polynomials are kept as roots, because their coefficients lose all accuracy by order 12.
 */
export interface Characteristic extends Shape {
  reflectionZeros: number[];
  epsilon: number;
}

/** |S11/S21| at the ripple peaks. */
export const rippleFactor = (returnLoss: number): number => 1 / Math.sqrt(Math.expm1((returnLoss / 10) * Math.LN10));

export const zerosAtInfinity = ({ order, dcZeros, zeros }: Shape): number => 2 * order - dcZeros - 2 * zeros.length;

export function equiripple(shape: Shape): Characteristic {
  const halfTurns = range(shape.order).map((k) => k + 0.5);
  const unscaled = { ...shape, reflectionZeros: atRipplePhase(shape, halfTurns), epsilon: 1 };
  const epsilon = rippleFactor(shape.returnLoss) / Math.abs(filteringFunction(unscaled, shape.edges[0]));
  return { ...unscaled, epsilon };
}

/** The band edges and the peaks of |S11| between them. */
export const ripplePeaks = (shape: Shape): number[] => [
  shape.edges[0],
  ...atRipplePhase(shape, range(shape.order).slice(1)),
  shape.edges[1],
];

/** ε·F/P at s = j·x, without its constant factor ±j. Its size is |S11/S21|. */
export function filteringFunction({ reflectionZeros, zeros, dcZeros, epsilon }: Characteristic, x: number): number {
  let value = epsilon / x ** dcZeros;
  for (const r of reflectionZeros) value *= (r - x) * (r + x);
  return value / zeroProduct(zeros, x);
}

/** Π(λ − x²), which is real because complex zeros come with their conjugates. */
export const zeroProduct = (zeros: Complex[], x: number): number =>
  zeros.reduce((product, zero) => mul(product, complex(zero.re - x * x, zero.im)), complex(1)).re;

export const reflectionSize = (characteristic: Characteristic, x: number): number =>
  1 / Math.hypot(1, 1 / filteringFunction(characteristic, x));

export const rejectionDb = (characteristic: Characteristic, x: number): number =>
  20 * Math.log10(Math.hypot(1, filteringFunction(characteristic, x)));

/**
 * Where the phase θ of the filtering function, cos θ, reaches each multiple of π given. With
 * x² = x1²·cos²t + x2²·sin²t, each transmission zero adds one rising term to θ(t), so no exchange loop is needed.
 */
function atRipplePhase(shape: Shape, halfTurns: number[]): number[] {
  const [low, high] = shape.edges;
  const terms = [
    { weight: shape.dcZeros, m: complex(low / high) },
    { weight: zerosAtInfinity(shape), m: complex(1) },
    ...shape.zeros.map(({ re, im }) => ({
      weight: 2,
      m: sqrt(div(complex(re - low ** 2, im), complex(re - high ** 2, im))),
    })),
  ];
  const phase = (t: number): number => {
    const [sin, cos] = [Math.sin(t), Math.cos(t)];
    return terms.reduce((sum, { weight, m }) => sum + weight * Math.atan2(sin + m.im * cos, m.re * cos), 0);
  };
  return halfTurns.map((count) => {
    const t = bisect((angle) => phase(angle) - count * Math.PI, 0, Math.PI / 2);
    return abs(complex(low * Math.cos(t), high * Math.sin(t)));
  });
}
