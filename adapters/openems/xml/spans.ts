import type { Grid } from '../mesh/grid.ts';
import type { MeshedSolid } from '../mesh/types.ts';

/** A box of metal, as the indices of the lines that bound it. */
export interface Span extends Pick<MeshedSolid, 'min' | 'max'> {
  /** One of higher rank takes the place of the others where it lies. Absent: 0. */
  rank?: number;
}

const size = ({ min, max }: Span): number => (max[0] - min[0] + 1) * (max[1] - min[1] + 1) * (max[2] - min[2] + 1);

const holds = (outer: Span, inner: Span): boolean =>
  [2, 1, 0].every((axis) => outer.min[axis] <= inner.min[axis] && outer.max[axis] >= inner.max[axis]);

/**
 * openEMS warns of an "unused primitive" both when a shape misses the mesh, which is a fault, and when others hide it. To keep
 * that warning for faults, smaller shapes come later and win, and a shape that is left with no cell edge of its own is dropped.
 */
export function withoutRedundant<T extends Span>({ lines }: Grid, spans: T[]): T[] {
  const rank = (span: Span): number => span.rank ?? 0;
  const sorted = spans.toSorted((a, b) => rank(a) - rank(b) || size(b) - size(a));
  const outermost = sorted.filter(
    (span, n) => !sorted.some((other, m) => m < n && rank(other) === rank(span) && holds(other, span)),
  );
  const [nx, ny, nz] = lines.map(({ length }) => length);
  // For each node, a bit for the edge that leaves it along each axis.
  const taken = new Uint8Array(nx * ny * nz);
  const claimsAny = ({ min, max }: Span): boolean => {
    let fresh = 0;
    for (let i = min[0]; i <= max[0]; i++) {
      for (let j = min[1]; j <= max[1]; j++) {
        for (let k = min[2]; k <= max[2]; k++) {
          const node = (i * ny + j) * nz + k;
          const edges = (i < max[0] ? 1 : 0) | (j < max[1] ? 2 : 0) | (k < max[2] ? 4 : 0);
          fresh |= edges & ~taken[node];
          taken[node] |= edges;
        }
      }
    }
    return fresh !== 0;
  };
  // A shape that has shrunk to a point stays, so that the solver reports it.
  return outermost
    .toReversed()
    .filter((span) => claimsAny(span) || size(span) === 1)
    .reverse();
}
