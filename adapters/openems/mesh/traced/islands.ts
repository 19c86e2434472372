import { groups } from 'd3-array';
import { covers, extentOfRing, rightOf, TOUCHING } from '../../../../geometry/contour.ts';
import { inMetres, merge, NANOMETRE, nm, nmRings, rectRing, subtract } from '../../../../geometry/layout/polygons.ts';
import type { Rect, Vertex } from '../../../../geometry/model.ts';
import { gapBetween, pointRect } from '../../../../geometry/rect.ts';
import { Edges } from '../../../../geometry/rules/edges.ts';
import { narrowsOf } from '../../../../geometry/rules/narrows.ts';
import type { Solid } from '../solids.ts';

/** A side of an island, with its metal on the left. */
export interface Rim {
  start: Vertex;
  end: Vertex;
  /** The unit vector out of the metal. */
  outward: Vertex;
  /** The cell that it needs before refinement, and the least width of the metal behind it where that is narrow. */
  size: number;
  width: number;
  /** Set where it lies against a wall or against solid metal, and so has no field of its own. */
  isJoined: boolean;
}

/** One connected piece of metal. */
export interface Island {
  rings: Vertex[][];
  extent: Rect;
  rims: Rim[];
  /** Whether all of it lies in a weak field. */
  soft: boolean;
}

/** All the prints of one level, or all the columns of one kind between two, merged. */
export interface Sheaf {
  /** Indices into the domain's solids. */
  members: number[];
  islands: Island[];
}

/**
 * Cells before refinement, as shares of a narrow place. Metal needs two across. A staircase of it needs three, to stay in one piece.
 * Both sides of a gap are inset, which keeps it open with one.
 */
export const ACROSS = { metal: 1 / 2, stairs: 1 / 3, gap: 1 };

/** In usual cells: that of a weak field, and the least that any narrow place may ask for, for the sake of the time step. */
const SIZES = { soft: 3, least: 1 / 6 };

export const rectOfSolid = ({ min, max }: Solid): Rect => ({ x0: min[0], x1: max[0], y0: min[1], y1: max[1] });

export const ringsOfSolid = (solid: Solid): Vertex[][] => solid.rings ?? [rectRing(rectOfSolid(solid))];

export const isFlatOrTraced = ({ material, kind, rings }: Solid): boolean =>
  material === 'metal' && (kind === 'sheet' || rings !== undefined);

export const sharesHeight = (a: Solid, b: Solid): boolean =>
  a.min[2] < b.max[2] + TOUCHING && b.min[2] < a.max[2] + TOUCHING;

export const holds = ({ extent, rings }: Pick<Island, 'extent' | 'rings'>, point: Vertex): boolean =>
  gapBetween(extent, pointRect(point)) < TOUCHING && covers(rings, point);

/** The metal that is traced, among a domain's solids. `cell` is the usual one at an edge. */
export function sheavesOf(solids: Solid[], cell: number): Sheaf[] {
  const traced = [...solids.keys()].filter((n) => isFlatOrTraced(solids[n]));
  const keyOf = ({ min, max, kind, conductivity }: Solid): string =>
    `${nm(min[2])} ${nm(max[2])} ${kind} ${conductivity}`;
  return groups(traced, (n) => keyOf(solids[n])).map(([, members]) => {
    const own = members.map((n) => solids[n]);
    const near = solids.filter((solid) => sharesHeight(solid, own[0]));
    const ringsIn = (list: Solid[]): Vertex[][] => nmRings(list.flatMap(ringsOfSolid));
    const drawn = subtract(
      ringsIn(own.filter(({ ofLead }) => !ofLead)),
      ringsIn(near.filter(({ ofLead }) => ofLead === 'clearing')),
    );
    const polygons = merge([...drawn.flat(), ...ringsIn(own.filter(({ ofLead }) => ofLead))]);
    const narrows = narrowsOf(new Edges(polygons), nm((SIZES.soft * cell) / ACROSS.stairs));
    const firm = own.flatMap((solid) => (solid.soft ? [] : ringsOfSolid(solid)[0].slice(0, 3)));
    const walls = near.filter((solid) => solid.material === 'metal' && solid.kind !== 'via' && !isFlatOrTraced(solid));
    const bounds = rectOfSolid(solids[0]);
    let next = 0;
    const islands = polygons.map((polygon): Island => {
      const rings = inMetres(polygon);
      const extent = extentOfRing(rings[0]);
      const soft = !firm.some((corner) => holds({ extent, rings }, corner));
      // A via of a chip is too small to trace, and is one cell.
      const isSpeck = own[0].kind !== 'sheet' && Math.max(extent.x1 - extent.x0, extent.y1 - extent.y0) < cell;
      const rims = rings.flatMap((ring) =>
        ring.map((start, n): Rim => {
          const end = ring[(n + 1) % ring.length];
          const outward = rightOf(start, end);
          const [width, gap] = narrows[next++].map((size) => size * NANOMETRE);
          const wanted = Math.min(
            soft ? SIZES.soft * cell : cell,
            (outward.x && outward.y ? ACROSS.stairs : ACROSS.metal) * width,
            ACROSS.gap * gap,
          );
          const [x, y] = (['x', 'y'] as const).map(
            (axis) => (start[axis] + end[axis]) / 2 + 2 * TOUCHING * outward[axis],
          );
          const isOn = (rect: Rect): boolean => gapBetween(rect, pointRect({ x, y })) < 0;
          const isJoined = !isOn(bounds) || walls.some((wall) => isOn(rectOfSolid(wall)));
          return { start, end, outward, width, size: Math.max(wanted, SIZES.least * cell), isJoined };
        }),
      );
      return { rings, extent, soft, rims: isSpeck ? [] : rims };
    });
    return { members, islands };
  });
}
