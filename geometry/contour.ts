import { mean } from 'd3-array';
import type { Circle, Contour, Rect, Vertex } from './model.ts';

// Outlines at any angle, in metres and unrounded, so that they move smoothly with a dimension.

/** Positive for a ring that runs anticlockwise. */
export const signedArea = (ring: Vertex[]): number =>
  ring.reduce((sum, { x, y }, n) => {
    const next = ring[(n + 1) % ring.length];
    return sum + ((x - next.x) * (y + next.y)) / 2;
  }, 0);

/** An outline and its holes, whichever way round each was listed. */
export const contourOf = (outer: Vertex[], holes: Vertex[][] = []): Contour => ({
  rings: [outer, ...holes].map((ring, n) => (signedArea(ring) > 0 === (n === 0) ? ring : ring.toReversed())),
});

/** A polygon of so many sides has 99.8% of its circle's area. */
const SIDES = 64;

export const roundRing = ({ x, y, diameter }: Circle): Vertex[] =>
  Array.from({ length: SIDES }, (_, n) => ({
    x: x + (diameter / 2) * Math.cos((2 * Math.PI * n) / SIDES),
    y: y + (diameter / 2) * Math.sin((2 * Math.PI * n) / SIDES),
  }));

export function extentOfRing(ring: Vertex[]): Rect {
  const extent = { x0: Infinity, x1: -Infinity, y0: Infinity, y1: -Infinity };
  for (const { x, y } of ring) {
    [extent.x0, extent.x1] = [Math.min(extent.x0, x), Math.max(extent.x1, x)];
    [extent.y0, extent.y1] = [Math.min(extent.y0, y), Math.max(extent.y1, y)];
  }
  return extent;
}

/** The unit vector to the right of the way from one point to another, which is out of a ring's metal. */
export function rightOf(from: Vertex, to: Vertex): Vertex {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
}

/** Two sides that are this near to parallel, as the sine of their angle, move as one. */
const STRAIGHT = 1e-3;

/** Where a corner goes when the side before it moves by `first` along its normal `a`, and the next by `second` along `b`. */
function mitred({ x, y }: Vertex, a: Vertex, first: number, b: Vertex, second: number): Vertex {
  const sine = a.x * b.y - a.y * b.x;
  if (Math.abs(sine) < STRAIGHT)
    return { x: x + (a.x * first + b.x * second) / 2, y: y + (a.y * first + b.y * second) / 2 };
  return { x: x + (first * b.y - second * a.y) / sine, y: y + (second * a.x - first * b.x) / sine };
}

/** A ring with each side moved outward by a small amount. It keeps its corners. */
export function withSidesMoved(
  ring: Vertex[],
  moveOf: (start: Vertex, end: Vertex, outward: Vertex) => number,
): Vertex[] {
  const sides = ring.map((start, n) => {
    const end = ring[(n + 1) % ring.length];
    const outward = rightOf(start, end);
    return { outward, by: moveOf(start, end, outward) };
  });
  return ring.map((corner, n) => {
    const before = sides.at(n - 1) ?? sides[n];
    return mitred(corner, before.outward, before.by, sides[n].outward, sides[n].by);
  });
}

/** The outline of a track along some points, with pointed bends and ends that are cut square at the first and the last. */
export function pathRing(points: Vertex[], width: number): Vertex[] {
  const normals = points.slice(1).map((to, n) => rightOf(points[n], to));
  const side = (by: number): Vertex[] =>
    points.map((point, n) => mitred(point, normals[n - 1] ?? normals[n], by, normals[n] ?? normals[n - 1], by));
  return [...side(width / 2), ...side(-width / 2).reverse()];
}

/** The stretches of a line that lie within some rings. It runs along y at x = `at` for axis 0, and along x for axis 1. */
export function stretchesAcross(rings: Vertex[][], axis: number, at: number): [number, number][] {
  const [across, along] = axis === 0 ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const crossings: { at: number; turn: number }[] = [];
  for (const ring of rings) {
    for (const [n, start] of ring.entries()) {
      const end = ring[(n + 1) % ring.length];
      if (start[across] > at === end[across] > at) continue;
      const share = (at - start[across]) / (end[across] - start[across]);
      crossings.push({ at: start[along] + share * (end[along] - start[along]), turn: start[across] > at ? 1 : -1 });
    }
  }
  const stretches: [number, number][] = [];
  let winding = 0;
  for (const crossing of crossings.sort((a, b) => a.at - b.at)) {
    const last = stretches.at(-1);
    if (last && (winding !== 0 || crossing.at - last[1] < TOUCHING)) last[1] = crossing.at;
    else stretches.push([crossing.at, crossing.at]);
    winding += crossing.turn;
  }
  return stretches;
}

/** In metres. Layouts are merged in whole nanometres, so what is this near is in touch. */
export const TOUCHING = 2e-9;

/** Whether a point lies within some rings, or on their edge. */
export const covers = (rings: Vertex[][], { x, y }: Vertex): boolean =>
  [x - TOUCHING, x + TOUCHING].some((at) =>
    stretchesAcross(rings, 0, at).some(([low, high]) => y > low - 2 * TOUCHING && y < high + 2 * TOUCHING),
  );

/** Corners that lie within this share of one distance from their middle are a circle's. */
const ROUND = { corners: 12, within: 0.02 };

/** The circle that a polygon stands for, if it is one. */
export function circleOf([ring, hole]: Vertex[][]): Circle | undefined {
  const { x0, x1, y0, y1 } = extentOfRing(ring);
  const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const radii = ring.map((corner) => Math.hypot(corner.x - x, corner.y - y));
  const radius = mean(radii) ?? 0;
  const isRound =
    radii.every((each) => Math.abs(each / radius - 1) < ROUND.within) && signedArea(ring) > 0.9 * Math.PI * radius ** 2;
  return !hole && ring.length >= ROUND.corners && isRound ? { x, y, diameter: 2 * radius } : undefined;
}
