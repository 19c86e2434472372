import { TOUCHING } from '../../../../geometry/contour.ts';
import type { Vertex } from '../../../../geometry/model.ts';
import { gapBetween, pointRect } from '../../../../geometry/rect.ts';
import { faceCoordinate, outward, overreach } from '../faces.ts';
import type { Solid } from '../solids.ts';
import { isFlatOrTraced, type Rim, rectOfSolid, ringsOfSolid, type Sheaf } from './islands.ts';

/** A place on one axis that would like a mesh line. */
export interface Mark {
  /** Its true coordinate. */
  at: number;
  /** Where its line goes, with a cell of a given size beyond it. */
  placeWith(cell: number): number;
  /** The side on which its field lies. */
  side: 1 | -1;
  /** The cell that it wants, before refinement. */
  size: number;
  rank: Rank;
  /** Of its edge. Where two of one rank compete, the longer keeps its line. */
  length: number;
  /** Its coordinate among the solids of a like model. NaN for a corner that only merging has made. */
  follow(solids: Solid[]): number;
}

/** From the first to claim a line to the last, each with the share of its cell that must be free for that. */
export const ROOM = { exact: 0, edge: 0.25, solid: 0.5, port: 0.5, weak: 0.5, corner: 0.7 } as const;
export type Rank = keyof typeof ROOM;

/** A stretch of one axis in which no cell may be larger than `size`. */
export interface Stretch {
  from: number;
  to: number;
  size: number;
}

export const AXES = ['x', 'y'] as const;

/** In cells. An edge that strays less than this from an axis lies along it. */
const STRAY = 0.1;

/** The cosine of the least bend that is a corner, and not part of a curve. */
const BEND = Math.cos(Math.PI / 9);

/** The axis that a rim faces along, if it is straight. */
export function facing({ start, end, outward: normal, size }: Rim, refine: number): number | undefined {
  const axis = Math.abs(normal.x) > Math.abs(normal.y) ? 0 : 1;
  const [stray, length] = [AXES[axis], AXES[1 - axis]].map((key) => Math.abs(end[key] - start[key]));
  return stray < STRAY * Math.min(size / refine, length) ? axis : undefined;
}

/** By how much a rim acts too large along its normal, with a cell of that size beyond it and cells of `height` above and below. */
export function insetOf({ width, isJoined }: Rim, solid: Solid, cell: number, height: number): number {
  if (isJoined || solid.kind !== 'sheet') return 0;
  return overreach({ ...solid, min: [0, 0, solid.min[2]], max: [width, width, solid.max[2]] }, 0, cell, height);
}

/** Finds a corner among the shapes that were merged, once it is needed. */
function follower(base: Solid[], members: number[], point: Vertex, key: 'x' | 'y'): Mark['follow'] {
  let found: number[] | undefined;
  const find = (): number[] => {
    for (const n of members) {
      if (gapBetween(rectOfSolid(base[n]), pointRect(point)) > TOUCHING) continue;
      for (const [r, ring] of ringsOfSolid(base[n]).entries()) {
        const alike = [...ring.keys()].filter((c) => Math.abs(ring[c][key] - point[key]) < TOUCHING);
        const away = (c: number): number => Math.hypot(ring[c].x - point.x, ring[c].y - point.y);
        if (alike.length > 0) return [n, r, alike.sort((a, b) => away(a) - away(b))[0]];
      }
    }
    return [];
  };
  return (solids) => {
    found ??= find();
    const [n, ring, corner] = found;
    return n === undefined ? Number.NaN : ringsOfSolid(solids[n])[ring][corner][key];
  };
}

/** What traced metal asks of x or y: a line for each straight edge and each corner, and small cells all along a slanted edge. */
export function tracedMarks(
  solids: Solid[],
  { members, islands }: Sheaf,
  axis: number,
  { refine, height }: { refine: number; height: number },
): { marks: Mark[]; stretches: Stretch[] } {
  const [key, other] = [AXES[axis], AXES[1 - axis]];
  const [marks, stretches]: [Mark[], Stretch[]] = [[], []];
  for (const { rims, soft } of islands) {
    const ending = new Map(rims.map((rim) => [rim.end, rim]));
    for (const rim of rims) {
      const { start, end, size } = rim;
      const [faces, length] = [facing(rim, refine), Math.abs(end[other] - start[other])];
      const side = rim.outward[key] > 0 ? 1 : -1;
      if (faces === axis) {
        const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
        const at = middle[key];
        marks.push({
          at,
          placeWith: (cell) => at - side * insetOf(rim, solids[members[0]], cell, height),
          side,
          size,
          rank: soft || length < size / refine / 2 ? 'weak' : solids[members[0]].kind === 'sheet' ? 'edge' : 'solid',
          length,
          follow: follower(solids, members, start[key] === end[key] ? middle : start, key),
        });
      }
      if (faces === undefined)
        stretches.push({ from: Math.min(start[key], end[key]), to: Math.max(start[key], end[key]), size });
      const before = ending.get(start) ?? rim;
      const isBent = before.outward.x * rim.outward.x + before.outward.y * rim.outward.y < BEND;
      const turnsBack = (start[key] - before.start[key]) * (end[key] - start[key]) < 0;
      const slants = [faces, facing(before, refine)];
      if (soft || !slants.includes(undefined) || slants.includes(axis) || !(isBent || turnsBack)) continue;
      const at = start[key];
      marks.push({
        at,
        placeWith: () => at,
        side,
        size,
        rank: 'corner',
        length,
        follow: follower(solids, members, start, key),
      });
    }
  }
  return { marks, stretches };
}

function rankOf(solid: Solid, axis: number, isDomain: boolean): Rank {
  const isPlane = solid.ofLead === 'plane' && solid.min[axis] === solid.max[axis];
  if (isDomain || axis === 2 || isPlane) return 'exact';
  if (solid.material === 'load' || (solid.material === 'none' && !solid.ofLead && solid.name)) return 'port';
  if (solid.soft) return 'weak';
  return 'solid';
}

/** The cell at a face of a box, before refinement. */
function sizeOf(solid: Solid, axis: number, cell: number): number {
  const side = solid.max[axis] - solid.min[axis];
  if (solid.kind === 'via' && axis < 2) return (solid.isPost ? 0.45 : solid.soft ? 2.5 : 1.5) * side;
  if (solid.material === 'load' && axis < 2 && side > 0) return Math.min(side, 3 * cell);
  if (solid.ofLead === 'plane') return 3 * cell;
  if (solid.material !== 'metal') return Infinity;
  if (solid.soft) return 3 * cell;
  return solid.kind === 'sheet' || solid.rings ? cell : 1.5 * cell;
}

/** By face, the marks of all that is not traced. Along z nothing is. */
export function boxMarks(solids: Solid[], axis: number, cell: number): (Mark | undefined)[] {
  return Array.from({ length: 2 * solids.length }, (_, face): Mark | undefined => {
    const solid = solids[face >> 1];
    if (axis < 2 && (isFlatOrTraced(solid) || solid.ofLead === 'clearing')) return undefined;
    const [at, side] = [faceCoordinate(solids, axis, face), outward(face)];
    const isInset = axis < 2 && (solid.kind === 'via' || solid.kind === 'laminate');
    return {
      at,
      placeWith: (beyond) => (isInset ? at - side * overreach(solid, axis, beyond, beyond) : at),
      side,
      size: sizeOf(solid, axis, cell),
      rank: rankOf(solid, axis, face < 2),
      length: axis < 2 ? solid.max[1 - axis] - solid.min[1 - axis] : 1,
      follow: (moved) => faceCoordinate(moved, axis, face),
    };
  });
}
