import type { Footprint, Rect, Vertex } from './model.ts';

/** Coordinates closer than this are one coordinate, computed in two ways. */
export const SAME_LENGTH = 1e-12;

export const same = (a: number, b: number): boolean => Math.abs(a - b) < SAME_LENGTH;

/** The rectangle from x = a to x = b that is centred on y = 0. */
export function span(a: number, b: number, width: number): Rect {
  return { x0: Math.min(a, b), x1: Math.max(a, b), y0: -width / 2, y1: width / 2 };
}

/** Its length lies along x. */
export function rectAbout(x: number, y: number, { length, width }: Footprint): Rect {
  return { x0: x - length / 2, x1: x + length / 2, y0: y - width / 2, y1: y + width / 2 };
}

export function grown({ x0, x1, y0, y1 }: Rect, by: number): Rect {
  return { x0: x0 - by, x1: x1 + by, y0: y0 - by, y1: y1 + by };
}

export const transposed = ({ x0, x1, y0, y1 }: Rect): Rect => ({ x0: y0, x1: y1, y0: x0, y1: x1 });

/** The mirror image in the plane x = 0. */
export const reflected = (rect: Rect): Rect => ({ ...rect, x0: -rect.x1, x1: -rect.x0 });

export const gapAlongX = (a: Rect, b: Rect): number => Math.max(a.x0 - b.x1, b.x0 - a.x1);

/** The larger of the gaps along x and y. It is negative where the two overlap. */
export const gapBetween = (a: Rect, b: Rect): number =>
  Math.max(gapAlongX(a, b), gapAlongX(transposed(a), transposed(b)));

export const pointRect = ({ x, y }: Vertex): Rect => ({ x0: x, x1: x, y0: y, y1: y });

/** The smallest rectangle that holds them all. */
export const around = (rects: Rect[]): Rect => ({
  x0: Math.min(...rects.map(({ x0 }) => x0)),
  x1: Math.max(...rects.map(({ x1 }) => x1)),
  y0: Math.min(...rects.map(({ y0 }) => y0)),
  y1: Math.max(...rects.map(({ y1 }) => y1)),
});

export function clipped({ x0, x1, y0, y1 }: Rect, to: Rect): Rect {
  return { x0: Math.max(x0, to.x0), x1: Math.min(x1, to.x1), y0: Math.max(y0, to.y0), y1: Math.min(y1, to.y1) };
}

export const isWithin = (inner: Rect, outer: Rect): boolean =>
  Math.min(inner.x0 - outer.x0, outer.x1 - inner.x1, inner.y0 - outer.y0, outer.y1 - inner.y1) > -SAME_LENGTH;

/** What is left of a rectangle on each side of an opening of the given width along the axis. */
export function flanks(rect: Rect, opening: number): [Rect, Rect] {
  return [
    { ...rect, y1: -opening / 2 },
    { ...rect, y0: opening / 2 },
  ];
}

/** The four parts of a rectangle that lie beyond the sides of another. They overlap at the corners. */
export const outsides = <T extends Rect>(outer: T, { x0, x1, y0, y1 }: Rect): T[] =>
  [{ x1: x0 }, { x0: x1 }, { y1: y0 }, { y0: y1 }].map((face) => ({ ...outer, ...face }));

/** A rectangle less some openings that are centred on the axis, as pieces that touch. They may reach past its ends. */
export function withOpenings(rect: Rect, openings: Rect[]): Rect[] {
  const sorted = openings
    .map((opening) => ({ ...opening, x0: Math.max(opening.x0, rect.x0), x1: Math.min(opening.x1, rect.x1) }))
    .sort((a, b) => a.x0 - b.x0);
  const widest = 2 * Math.max(...sorted.map((opening) => opening.y1));
  const starts = [rect.x0, ...sorted.map((opening) => opening.x1)];
  const bridges = starts.map((x0, n) => span(x0, sorted[n]?.x0 ?? rect.x1, widest));
  const narrower = sorted.filter((opening) => 2 * opening.y1 < widest - SAME_LENGTH);
  const fillers = narrower.flatMap((opening) => flanks(span(opening.x0, opening.x1, widest), 2 * opening.y1));
  return [...flanks(rect, widest), ...bridges, ...fillers].filter(({ x0, x1 }) => x1 - x0 > SAME_LENGTH);
}

/** Moves those sides of a rectangle that lie on one outline to another. */
export function withOutlineMoved<T extends Rect>(rect: T, from: Rect, to: Rect): T {
  const side = (key: keyof Rect): number => (same(rect[key], from[key]) ? to[key] : rect[key]);
  return { ...rect, x0: side('x0'), x1: side('x1'), y0: side('y0'), y1: side('y1') };
}
