import { Matrix } from 'ml-matrix';
import { bisect } from '../numeric/bisect.ts';
import { abs, add, type Complex, complex, div, mul, scale, sub } from '../numeric/complex.ts';
import { type Characteristic, zeroProduct } from './approximation.ts';
import { eigenvalues, range } from './vectors.ts';

/**
 * A filter as uncoupled resonators of unit capacitance, each fed by both ports:
 * Zij = Σ ports[i][k]·ports[j][k]·s/(s² + squares[k]). Every circuit with this response is a change of basis away.
 */
export interface Modes {
  squares: number[];
  ports: [number[], number[]];
}

export function modesOf(characteristic: Characteristic): Modes {
  const modes = evenAndOddPoles(characteristic).flatMap((poles, family) =>
    range(poles.length / 2).map((k) => ({ ...resonance(poles, (k + 0.5) * Math.PI), sign: family === 0 ? 1 : -1 })),
  );
  return {
    squares: modes.map(({ x }) => x * x),
    ports: [modes.map(({ feed }) => feed), modes.map(({ feed, sign }) => sign * feed)],
  };
}

/** The roots of E, split between the two halves of the symmetric response. They are those of F − P/ε, mirrored. */
export function evenAndOddPoles(characteristic: Characteristic): [Complex[], Complex[]] {
  const roots = roughRoots(characteristic).map((root) => polished(characteristic, root));
  const mirrored = roots.filter(({ re }) => re >= 0).map(({ re, im }) => complex(-re, im));
  return [roots.filter(({ re }) => re < 0), mirrored];
}

/** Where the rising phase ψ of one half's poles reaches `phase`. The half's impedance, j·tan ψ, has a pole there. */
export function resonance(poles: Complex[], phase: number): { x: number; feed: number } {
  const excess = (x: number): number => poles.reduce((sum, { re, im }) => sum + Math.atan2(x - im, -re), -phase);
  const reach = (2 * poles.length + 1) * Math.max(...poles.map(abs));
  const x = bisect(excess, -reach, reach);
  const slope = poles.reduce((sum, { re, im }) => sum - re / (re * re + (x - im) ** 2), 0);
  return { x, feed: 1 / Math.sqrt(slope) };
}

/** P/(ε·F) = Σ c·s/(s² + r²) equals 1 at the eigenvalues of a rotation by each r plus a matrix of rank one. */
function roughRoots({ reflectionZeros, zeros, dcZeros, epsilon }: Characteristic): Complex[] {
  const matrix = Matrix.zeros(2 * reflectionZeros.length, 2 * reflectionZeros.length);
  reflectionZeros.forEach((r, k) => {
    const others = reflectionZeros.reduce((product, q, i) => (i === k ? product : product * (q - r) * (q + r)), 1);
    const c = ((-r * r) ** ((dcZeros - 1) / 2) * zeroProduct(zeros, r)) / (epsilon * others);
    for (const i of range(reflectionZeros.length)) matrix.set(2 * i, 2 * k, c);
    matrix.set(2 * k, 2 * k + 1, r).set(2 * k + 1, 2 * k, -r);
  });
  return eigenvalues(matrix);
}

/** One Newton step on P/(ε·F) = 1, in product form. */
function polished({ reflectionZeros, zeros, dcZeros, epsilon }: Characteristic, s: Complex): Complex {
  let ratio = complex(1 / epsilon);
  let logSlope = div(complex(dcZeros), s);
  for (let i = 0; i < dcZeros; i++) ratio = mul(ratio, s);
  for (const zero of zeros) {
    const factor = add(mul(s, s), zero);
    ratio = mul(ratio, factor);
    logSlope = add(logSlope, div(scale(s, 2), factor));
  }
  for (const r of reflectionZeros) {
    const factor = mul(complex(s.re, s.im - r), complex(s.re, s.im + r));
    ratio = div(ratio, factor);
    logSlope = sub(logSlope, div(scale(s, 2), factor));
  }
  const step = div(sub(ratio, complex(1)), mul(ratio, logSlope));
  // A long step means a nearly double root, where the eigenvalues err in a way that cancels and Newton's do not.
  return abs(step) < 1e-11 * abs(s) ? sub(s, step) : s;
}
