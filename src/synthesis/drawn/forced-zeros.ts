import { type Complex, complex } from '../../numeric/complex.ts';
import { eliminate } from '../../numeric/elimination.ts';
import { polynomialRoots } from '../../numeric/roots.ts';
import { type Shape, zeroProduct } from '../approximation.ts';
import type { Nodal } from '../nodal.ts';
import { range } from '../vectors.ts';

/**
 * The `count` zeros of a circuit beyond those in `known`. The numerator of S21 is the minor of the nodal matrix
 * without the row of one port and the column of the other; what the known zeros leave of it has low degree.
 */
export function forcedZeros({ capacitance, reluctance }: Nodal, known: Shape, count: number): Complex[] {
  if (count === 0) return [];
  const [low, high] = known.edges.map((edge) => edge * edge);
  const [middle, half] = [(high + low) / 2, (high - low) / 2];
  const nodes = range(count + 1).map((k) => Math.cos((k * Math.PI) / count));
  const samples = nodes.map((u) => {
    const square = middle + half * u;
    const minor = reluctance
      .slice(1)
      .map((row, i) => row.slice(0, -1).map((g, j) => g - square * capacitance[i + 1][j]));
    const explained = square ** ((known.dcZeros - 1) / 2) * zeroProduct(known.zeros, Math.sqrt(square));
    return eliminate(minor).determinant / explained;
  });
  const powers = nodes.map((u) => nodes.map((_, k) => u ** k));
  const coefficients = eliminate(powers, samples).solution;
  return polynomialRoots(coefficients).map(({ re, im }) => complex(middle + half * re, half * im));
}
