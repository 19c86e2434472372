import { abs, type Complex, complex, mul, scale, sqrt, sub } from '../numeric/complex.ts';
import { dot } from '../numeric/linear.ts';
import type { Characteristic } from './approximation.ts';
import type { Circuit } from './circuit.ts';
import { evenAndOddPoles, shortCircuitModes } from './modes.ts';
import type { Realisation } from './realisation.ts';
import { entrywise, indices, orthonormal } from './vectors.ts';

// The working of a synthesis in its textbook form. The synthesis itself keeps to roots and modes, because coefficients lose
// accuracy, so these are formed from its result. Throughout, s = j·f with f in GHz.

/** By rising power. */
type Polynomial = number[];

export interface Working {
  /** S11 = −F/E and S21 = P/(ε·E). Absent for extracted poles, which have none. */
  polynomials?: Record<'E' | 'F' | 'P', { coefficients: Polynomial; roots: Complex[] }> & { epsilon: number };
  /** Where the couplings are all of one kind: that kind's matrix, with the other's scaled to the identity. */
  matrices?: {
    of: 'capacitance' | 'reluctance';
    unit: string;
    eigenvalues: number[];
    before: number[][];
    after: number[][];
  };
  /** For a chain: what is taken off from port 1, and what is then left. The first step takes nothing. */
  cascade?: Step[];
}

/** The chain matrix is ε/P times [A B; C D], between 1 ohm ports. */
type Remainder = Record<'A' | 'B' | 'C' | 'D' | 'P', Polynomial>;

interface Step {
  /** Such as `Coupling 1-2`. */
  part: string;
  /** H is 1/L. Before a coupling with a zero at z, a resonator goes as s·Cx and then Hx·(s² + z²)/s. */
  values: Record<string, number>;
  remainder: Remainder;
}

const times = (a: Polynomial, b: Polynomial): Polynomial =>
  indices(a.length + b.length - 1).map((power) => a.reduce((sum, term, n) => sum + term * (b[power - n] ?? 0), 0));

function withRoots(roots: Complex[]): { coefficients: Polynomial; roots: Complex[] } {
  let terms = [complex(1)];
  for (const root of roots)
    terms = [complex(0), ...terms].map((term, n) => sub(term, mul(root, terms[n] ?? complex(0))));
  const sorted = roots.toSorted((a, b) => Math.abs(a.im) - Math.abs(b.im) || b.im - a.im || a.re - b.re);
  return { coefficients: terms.map(({ re }) => re + 0), roots: sorted };
}

function polynomialsOf(characteristic: Characteristic, center: number): NonNullable<Working['polynomials']> {
  const { reflectionZeros, realReflectionZero: real, zeros, dcZeros, epsilon } = characteristic;
  const inGHz = (roots: Complex[]): Complex[] => roots.map((root) => scale(root, center));
  /** Its roots come in opposite pairs, so every other coefficient is rounding error. */
  const mirrored = (roots: Complex[], atDc = 0): ReturnType<typeof withRoots> => {
    const all = withRoots([...indices(atDc).map(() => complex(0)), ...inGHz(roots.flatMap((s) => [s, scale(s, -1)]))]);
    return { ...all, coefficients: all.coefficients.map((term, power) => ((power + atDc) % 2 === 0 ? term : 0)) };
  };
  const onAxis = (root: Complex): Complex => (Math.abs(root.re) < 1e-12 * abs(root) ? complex(0, root.im) : root);
  const F = mirrored([...reflectionZeros.map((r) => complex(0, r)), ...(real ? [complex(real)] : [])]);
  const P = mirrored(
    zeros.map((zero) => onAxis(sqrt(scale(zero, -1)))),
    dcZeros,
  );
  const E = withRoots(inGHz(evenAndOddPoles(characteristic).flat()));
  return { E, F, P, epsilon: (epsilon / (real ?? 1) ** 2) * center ** (P.roots.length - F.roots.length) };
}

function matricesOf({ characteristic, circuit }: Realisation): Working['matrices'] {
  const { center, resonators, couplings } = circuit;
  const isC = couplings.every(({ kL }) => kL === 0);
  const { squares, ports } = shortCircuitModes(characteristic);
  if (circuit.sourceLoad || !(isC || couplings.every(({ kC }) => kC === 0))) return undefined;
  const omega = (2 * Math.PI * center) / 1e9;
  const inUnit = (square: number): number => (isC ? 1e3 / (square * omega ** 2) : square * omega ** 2);
  const eigenvalues = squares.map(inUnit);
  // The ports fix the first and last rows of the change of basis. Any rows at right angles to those will do between.
  const basis = ports.map((feeds) => orthonormal(feeds.map((feed, k) => (isC ? feed / Math.sqrt(squares[k]) : feed))));
  for (let power = 1; basis.length < squares.length; power++)
    basis.splice(
      -1,
      0,
      orthonormal(
        squares.map((_, k) => Math.cos(power * (k + 0.5))),
        basis,
      ),
    );
  const after = resonators.map((a, i) =>
    resonators.map((b, j) => {
      const square = (a * b) / center ** 2;
      const link = couplings.find(({ between }) => between.includes(i + 1) && between.includes(j + 1));
      if (i === j) return inUnit(square);
      return link ? inUnit(Math.sqrt(square)) * (link.kC - link.kL) : 0;
    }),
  );
  return {
    of: isC ? 'capacitance' : 'reluctance',
    unit: isC ? '0.001 ns²' : '(rad/ns)²',
    eigenvalues: eigenvalues.toSorted((a, b) => a - b),
    before: basis.map((a) => basis.map((b) => dot(entrywise(a, eigenvalues), b))),
    after,
  };
}

/** Built from the load backwards, which multiplies polynomials and never divides them. Each coupling but the last is a unit element. */
function cascadeOf({ center, resonators, externalQ, couplings }: Circuit, epsilon: number): Step[] {
  const [f0, f] = [center / 1e9, resonators.map((frequency) => frequency / 1e9)];
  const links = couplings.map(({ kL, kC }) => ({ C: 0 - kC / f0, H: kL * f0 }));
  const levels = [externalQ[0]];
  for (const [n, { C, H }] of links.entries())
    levels.push(n + 1 < links.length ? 1 / ((C || H) ** 2 * levels[n]) : externalQ[1]);

  const zero = [0];
  let rest: Remainder = { A: [0, 1 / epsilon], B: zero, C: zero, D: [0, 1 / epsilon], P: [0, 1] };
  const steps: Step[] = [];
  /** Puts the admittance s·C + H/s across the input. */
  const shunt = (part: string, values: Step['values'], C: number, H: number): void => {
    steps.unshift({ part, values, remainder: rest });
    const plus = (own: Polynomial, other: Polynomial): Polynomial => {
      const added = times([H, 0, C], other).slice(1);
      return indices(Math.max(own.length, added.length)).map((n) => (own[n] ?? 0) + (added[n] ?? 0));
    };
    rest = { ...rest, C: plus(rest.C, rest.A), D: plus(rest.D, rest.B) };
  };
  for (const n of indices(f.length).reverse()) {
    const [C, H, name] = [levels[n] / f[n], levels[n] * f[n], `Resonator ${n + 1}`];
    const level = Math.sqrt(levels[n] * levels[n + 1]);
    const link = links[n] && { C: links[n].C * level, H: links[n].H * level };
    const factor = link?.C ? [link.H / link.C, 0, 1] : [1];
    if (link) {
      steps.unshift({ part: `Coupling ${n + 1}-${n + 2}`, values: link, remainder: rest });
      const size = link.C || link.H;
      const [up, down] = [[0, 1 / size], times([-size], times(factor, factor))];
      const { A, B, C, D, P } = rest;
      rest = {
        A: times(up, C),
        B: times(up, D),
        C: times(down, A).slice(1),
        D: times(down, B).slice(1),
        P: times(factor, P),
      };
    }
    if (link?.C && link.H) {
      const Hx = H / factor[0];
      shunt(name, { Hx, C, H }, Hx, H);
      shunt(name, { Cx: C - Hx }, C - Hx, 0);
    } else shunt(name, { C, H }, C, H);
  }
  return [{ part: 'The whole', values: {}, remainder: rest }, ...steps];
}

export function workingOf(realisation: Realisation): Working {
  const { circuit, characteristic } = realisation;
  if (circuit.extractedPoles) return {};
  const polynomials = polynomialsOf(characteristic, circuit.center / 1e9);
  const isChain =
    !circuit.sourceLoad && circuit.couplings.every(({ between: [i, j] }, n) => i === n + 1 && j === n + 2);
  const matrices = matricesOf(realisation);
  return {
    polynomials,
    ...(matrices && { matrices }),
    ...(isChain && { cascade: cascadeOf(circuit, polynomials.epsilon) }),
  };
}
