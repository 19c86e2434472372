import { bisectLeft, sum } from 'd3-array';
import { signedArea } from '../../../../geometry/contour.ts';
import type { Vertex } from '../../../../geometry/model.ts';
import { between, distance, nearestAlong } from '../../../../geometry/rules/edges.ts';
import { clamp } from '../../../../src/numeric/linear.ts';
import { ROD_OVERREACH } from '../faces.ts';
import { ACROSS, type Island, type Rim } from './islands.ts';

/** The cells of one plane. Cell (i, j) is number j·width + i. */
export class Plane {
  readonly width: number;
  readonly centres: number[][];
  readonly lines: number[][];

  constructor(x: number[], y: number[]) {
    this.lines = [x, y];
    this.width = x.length - 1;
    this.centres = [x, y].map((lines) => lines.slice(1).map((line, n) => (line + lines[n]) / 2));
  }

  sizeOf(axis: number, index: number): number {
    return this.lines[axis][index + 1] - this.lines[axis][index];
  }

  /** The indices of the cells whose centres lie from one coordinate up to another. */
  *within(axis: number, from: number, to: number): Generator<number> {
    const centres = this.centres[axis];
    for (let n = bisectLeft(centres, from); centres[n] < to; n++) yield n;
  }

  cellAt({ x, y }: Vertex): number {
    const [i, j] = [x, y].map((at, axis) => Math.max(0, bisectLeft(this.lines[axis], at) - 1));
    return j * this.width + i;
  }

  /** The cells whose centres lie within some rings. */
  inside(rings: Vertex[][]): Set<number> {
    const crossings = new Map<number, number[]>();
    for (const ring of rings) {
      for (const [n, start] of ring.entries()) {
        const end = ring[(n + 1) % ring.length];
        for (const j of this.within(1, Math.min(start.y, end.y), Math.max(start.y, end.y))) {
          const row = crossings.get(j) ?? [];
          row.push(between(start, end, (this.centres[1][j] - start.y) / (end.y - start.y)).x);
          crossings.set(j, row);
        }
      }
    }
    const cells = new Set<number>();
    for (const [j, row] of crossings) {
      row.sort((a, b) => a - b);
      for (let n = 0; n < row.length; n += 2)
        for (const i of this.within(0, row[n], row[n + 1])) cells.add(j * this.width + i);
    }
    return cells;
  }

  /** Boxes of line indices that cover some cells, and do not overlap. */
  boxesOf(cells: Set<number>): { min: number[]; max: number[] }[] {
    const [left, boxes] = [new Set(cells), [] as { min: number[]; max: number[] }[]];
    for (const first of Int32Array.from(cells).sort()) {
      if (!left.has(first)) continue;
      const [i, j] = [first % this.width, Math.floor(first / this.width)];
      let [length, rows] = [1, 0];
      while (i + length < this.width && left.has(first + length)) length++;
      for (let row = first; ; row += this.width, rows++) {
        const run = Array.from({ length }, (_, n) => row + n);
        if (!run.every((cell) => left.has(cell))) break;
        for (const cell of run) left.delete(cell);
      }
      boxes.push({ min: [i, j], max: [i + length, j + rows] });
    }
    return boxes;
  }
}

/** The indices of the cells whose centres may lie within `reach` of a rim. */
function* cellsNear(plane: Plane, { start, end }: Rim, reach: number): Generator<[number, number]> {
  for (const j of plane.within(1, Math.min(start.y, end.y) - reach, Math.max(start.y, end.y) + reach)) {
    const ends = [-reach, reach].map((aside, n) => {
      const share = start.y === end.y ? n : (plane.centres[1][j] + aside - start.y) / (end.y - start.y);
      return between(start, end, clamp(share, 0, 1)).x;
    });
    for (const i of plane.within(0, Math.min(...ends) - reach, Math.max(...ends) + reach)) yield [i, j];
  }
}

/**
 * The cells of an island: those whose centres lie deeper in it than a rim overreaches. `insetOf` gives that for a straight rim.
 * Even solid metal overreaches at the corners of a staircase, which also keeps a gap of one cell open.
 * The corners of a staircase stand further out from its cells' centres than the side of a cell does, and that is added.
 */
export function cellsOf(
  plane: Plane,
  { rings, rims, extent }: Island,
  insetOf: (rim: Rim, cell: number) => number,
  refine: number,
): Set<number> {
  const cells = plane.inside(rings);
  const deepest =
    cells.values().next().value ?? plane.cellAt({ x: (extent.x0 + extent.x1) / 2, y: (extent.y0 + extent.y1) / 2 });
  for (const rim of rims.filter(({ isJoined }) => !isJoined)) {
    const { start, end, outward } = rim;
    const edge = { before: start, start, end, after: end };
    for (const [i, j] of cellsNear(plane, rim, rim.size / refine)) {
      if (!cells.has(j * plane.width + i)) continue;
      const centre = { x: plane.centres[0][i], y: plane.centres[1][j] };
      const along = nearestAlong(edge, centre);
      const [alongX, alongY] = [Math.abs(outward.x) * plane.sizeOf(0, i), Math.abs(outward.y) * plane.sizeOf(1, j)];
      const cell = Math.hypot(alongX, alongY);
      const inset = Math.max(insetOf(rim, cell), ROD_OVERREACH * cell) + (alongX + alongY - cell) / 2;
      const depth = Math.min(inset, ACROSS.stairs * rim.width);
      if (along > 0 && along < 1 && distance(centre, between(start, end, along)) < depth)
        cells.delete(j * plane.width + i);
    }
  }
  return cells.size > 0 ? cells : new Set([deepest]);
}

/** A corner stands for at most this many times its own metal. */
const DENSEST = 2;

/** The corners of an island's staircase. They stand for the metal that insetting has left out, so that it keeps its resistance. */
export function cornersOf(
  plane: Plane,
  { rings }: Island,
  cells: Set<number>,
): { corners: Set<number>; density: number } {
  const lacks = (cell: number, step: number): boolean => !cells.has(cell - step) || !cells.has(cell + step);
  const corners = new Set([...cells].filter((cell) => lacks(cell, 1) && lacks(cell, plane.width)));
  const areaOf = (own: Set<number>): number =>
    sum(own, (cell) => plane.sizeOf(0, cell % plane.width) * plane.sizeOf(1, Math.floor(cell / plane.width)));
  return {
    corners,
    density: clamp(1 + (sum(rings, signedArea) - areaOf(cells)) / areaOf(corners), 1 / DENSEST, DENSEST),
  };
}

/** The free cells that lie in the steps of an island's slanted rims, with its metal on two sides. */
export function notchesOf(plane: Plane, slanted: Rim[], cells: Set<number>, refine: number): number[] {
  const meets = (cell: number, step: number): boolean => cells.has(cell - step) || cells.has(cell + step);
  const near = slanted.flatMap((rim) => [...cellsNear(plane, rim, rim.size / refine)]);
  return [...new Set(near.map(([i, j]) => j * plane.width + i))].filter(
    (cell) => !cells.has(cell) && meets(cell, 1) && meets(cell, plane.width),
  );
}
