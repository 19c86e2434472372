import { SolverError } from '../../../../src/errors.ts';
import { formatLength } from '../../../../src/text/units.ts';
import type { MeshedSolid } from '../types.ts';
import { holds, type Island } from './islands.ts';
import type { Plane } from './raster.ts';

// A staircase could join what is apart, or part what is joined. Its response would then be another circuit's.

export interface Raster {
  island: Island;
  cells: Set<number>;
}

function refuse(what: string, plane: Plane, [i, j]: number[]): never {
  const [x, y] = [plane.lines[0][i], plane.lines[1][j]].map((at) => formatLength(Number(at.toPrecision(4))));
  throw new SolverError(
    'dropped-primitive',
    `The mesh ${what} near x = ${x}, y = ${y}, where the layout is far finer than its lines. Mend the layout there, or give a smaller structure.cell.`,
  );
}

/** Refuses the cells of one level unless each island is one piece, apart from the others, and on the vias and ports that it was on. */
export function checkFaithful(plane: Plane, rasters: Raster[], standing: MeshedSolid[]): void {
  const { width } = plane;
  const placeOf = (cell: number): number[] => [cell % width, Math.floor(cell / width)];
  const owners = new Int32Array(width * plane.centres[1].length).fill(-1);
  for (const [n, { cells }] of rasters.entries()) for (const cell of cells) owners[cell] = n;
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  for (const [n, { island, cells }] of rasters.entries()) {
    if (island.soft || island.rims.length === 0) continue;
    const reached = new Set([cells.values().next().value ?? 0]);
    for (const cell of reached) {
      for (const next of around.map((step) => cell + step)) {
        if (Math.abs((next % width) - (cell % width)) > 1 || !(owners[next] >= 0)) continue;
        if (owners[next] !== n) refuse('joins two conductors', plane, placeOf(next));
        reached.add(next);
      }
    }
    for (const cell of cells) if (!reached.has(cell)) refuse('breaks a conductor', plane, placeOf(cell));
  }
  for (const { solid, min, max } of standing) {
    const met = new Set<number>();
    for (let j = min[1] - 1; j <= max[1]; j++)
      for (let i = min[0] - 1; i <= max[0]; i++) met.add(owners[j * width + i]);
    const points = [0, 0.5, 1].flatMap((u) =>
      [0, 0.5, 1].map((v) => {
        const [x, y] = [u, v].map((share, axis) => solid.min[axis] + share * (solid.max[axis] - solid.min[axis]));
        return { x, y };
      }),
    );
    for (const [n, { island }] of rasters.entries()) {
      if (solid.kind === 'via' && solid.soft && island.soft) continue;
      const isOn = (solid.kind === 'via' && !met.has(n) ? [points[4]] : points).some((point) => holds(island, point));
      if (isOn !== met.has(n))
        refuse(
          `${isOn ? 'parts' : 'shorts'} a ${solid.kind === 'via' ? 'via' : 'port'} ${isOn ? 'from' : 'to'} a conductor`,
          plane,
          min,
        );
    }
  }
}
