import { greatest, range } from 'd3-array';
import { stretchesAcross } from '../contour.ts';
import type { Rect } from '../model.ts';
import type { Ring } from './polygons.ts';

export const isRectilinear = (rings: Ring[]): boolean =>
  rings.every((ring) => ring.every(({ x, y }, n) => x === ring.at(n - 1)?.x || y === ring.at(n - 1)?.y));

/** Rectangles within a polygon of straight sides, each as large as it can be, which together cover the part of it that is `wanted`. */
export function coveringRectangles(polygon: Ring[], wanted: Ring[]): Rect[] {
  const [xs, ys] = (['x', 'y'] as const).map((axis) =>
    [...new Set([...polygon, ...wanted].flat().map((corner) => corner[axis]))].sort((a, b) => a - b),
  );
  const cellsOf = (rings: Ring[]): boolean[][] =>
    xs.slice(1).map((x, i) => {
      const stretches = stretchesAcross(rings, 0, (x + xs[i]) / 2);
      return ys
        .slice(1)
        .map((y, j) => stretches.some(([low, high]) => low < (y + ys[j]) / 2 && (y + ys[j]) / 2 < high));
    });
  const [inside, left] = [cellsOf(polygon), cellsOf(wanted)];
  const isFull = ([i0, i1, j0, j1]: number[]): boolean =>
    range(i0, i1).every((i) => range(j0, j1).every((j) => inside[i]?.[j]));
  const grown = (start: number[], sides: number[]): number[] =>
    sides.reduce((box, side) => {
      const step = side % 2 ? 1 : -1;
      let own = box;
      // Only the strip that is added needs a look.
      while (isFull(own.with(side ^ 1, own[side]).with(side, own[side] + step))) own = own.with(side, own[side] + step);
      return own;
    }, start);
  const rectOf = ([i0, i1, j0, j1]: number[]): Rect => ({ x0: xs[i0], x1: xs[i1], y0: ys[j0], y1: ys[j1] });
  const areaOf = ({ x0, x1, y0, y1 }: Rect): number => (x1 - x0) * (y1 - y0);
  const rects: Rect[] = [];
  for (const [i, column] of left.entries()) {
    for (const j of column.keys()) {
      if (!column[j] || !inside[i][j]) continue;
      const ways = [
        [0, 1, 2, 3],
        [2, 3, 0, 1],
      ].map((sides) => grown([i, i + 1, j, j + 1], sides));
      const [i0, i1, j0, j1] = greatest(ways, (box) => areaOf(rectOf(box))) ?? ways[0];
      for (const own of left.slice(i0, i1)) own.fill(false, j0, j1);
      rects.push(rectOf([i0, i1, j0, j1]));
    }
  }
  return rects;
}
