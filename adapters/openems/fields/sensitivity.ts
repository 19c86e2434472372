import type { Complex } from '../../../src/numeric/complex.ts';
import type { Energies } from './energies.ts';

/** The change of one scattering parameter, from the field patterns that a unit wave into each of its two ports makes. */
export type Reaction = (first: Complex[], second: Complex[], frequency: number) => Complex;

/**
 * By Tellegen's theorem, δSij = −½·Viᵀ·δY·Vj, where Y = jωC + 1/(jωL) is the admittance of the mesh.
 * So the fields of one solve give the effect of every dimension.
 */
export function reactionTo({ count, electric, magnetic }: Energies, copies: number): Reaction {
  return (first, second, frequency) => {
    const omega = 2 * Math.PI * frequency;
    let [re, im] = [0, 0];
    for (let p = 0; p < count; p++) {
      for (let q = 0; q < count; q++) {
        const n = p >= q ? p * count + q : q * count + p;
        const susceptance = omega * electric[n] - magnetic[n] / omega;
        re += susceptance * (first[p].re * second[q].re - first[p].im * second[q].im);
        im += susceptance * (first[p].re * second[q].im + first[p].im * second[q].re);
      }
    }
    return { re: (copies * im) / 2, im: (-copies * re) / 2 };
  };
}
