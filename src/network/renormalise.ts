import { InputError } from '../errors.ts';
import { abs, add, type Complex, complex, div, mul, scale, sqrt, sub } from '../numeric/complex.ts';
import { matrixOf, plusDiagonal, plusIdentity, rightDivide } from './matrix.ts';
import { type Entry, entryNames, type Network, type SMatrix } from './network.ts';
import { checkPortCount } from './validate.ts';

/**
 * S′ = K(Γ + S)(I + ΓS)⁻¹K⁻¹, with Γ = (Z − R)/(Z + R) and K = (Z + R)/(2√(ZR)) at each port.
 * A complex Z is the characteristic impedance of travelling waves (V ± ZI)/(2√Z), as field solvers define them.
 */
export function renormaliseMatrix(s: SMatrix, from: Complex[], to: number[]): SMatrix {
  const sums = from.map((z, port) => add(z, complex(to[port])));
  const gamma = from.map((z, port) => div(sub(z, complex(to[port])), sums[port]));
  const k = from.map((z, port) => div(sums[port], sqrt(scale(z, 4 * to[port]))));
  const echo = matrixOf(to.length, (key, row) => mul(gamma[row], s[key]));
  const inner = rightDivide(plusDiagonal(s, gamma), plusIdentity(echo));
  return matrixOf(to.length, (key, row, column) => mul(inner[key], div(k[row], k[column])));
}

/** The ways to define the waves at a port. They agree where its impedance is real. */
export type WaveDefinition = 'travelling' | 'pseudo' | 'power';

/**
 * The same network in travelling waves. Pseudo-waves are (V ± ZI)·√R/(2|Z|). Power waves are (V + ZI)/(2√R) going in
 * and (V − Z*I)/(2√R) coming out.
 */
export function asTravellingWaves(s: SMatrix, impedances: Complex[], waves: WaveDefinition): SMatrix {
  if (waves === 'travelling') return s;
  const sizes = impedances.map((z) => scale(sqrt(z), waves === 'pseudo' ? Math.sqrt(z.re) / abs(z) : z.re ** -0.5));
  return matrixOf(impedances.length, (key, row, column) => {
    const z = impedances[row];
    const reactance = complex(0, row === column ? z.im : 0);
    const pseudo = waves === 'pseudo' ? s[key] : scale(sub(mul(z, s[key]), reactance), 1 / z.re);
    return mul(pseudo, div(sizes[column], sizes[row]));
  });
}

/** Whether a port's label, such as "50 ohm", names a plain resistance. A mode's reference cannot be converted. */
export const isResistance = (note: string): boolean => /^[\d.]+ ohm$/.test(note);

/** The same network, seen from other port resistances. */
export function renormalise(network: Network, impedances: number[]): Network {
  checkPortCount(network, impedances.length, 'The response');
  if (network.impedances.every((ohms, port) => ohms === impedances[port])) return network;
  const from = network.impedances.map((ohms) => complex(ohms));
  return {
    frequencies: network.frequencies,
    s: network.s.map((s) => renormaliseMatrix(s, from, impedances)),
    impedances,
    ...(network.portNames && { portNames: network.portNames }),
  };
}

export const ohmsOf = (impedances: number[]): string => `${[...new Set(impedances)].join(' and ')} ohm`;

/** A change of reference mixes all of S, so data that lack some of it are refused. */
export function renormaliseData(network: Network, unmeasured: Entry[], to: number[], name: string): Network {
  const moved = renormalise(network, to);
  if (moved === network || unmeasured.length === 0) return moved;
  throw new InputError(
    `${name} is referred to ${ohmsOf(network.impedances)}, and without a true ${entryNames(unmeasured)} it cannot be converted to ${ohmsOf(to)}. Measure all of S, or use one reference impedance throughout.`,
  );
}
