import { extentOfRing, roundRing } from './contour.ts';
import { rectRing } from './layout/polygons.ts';
import { type Area, type Circle, heightOf, type Rect, type Shape, type Stack, type Vertex } from './model.ts';
import { grown, pointRect } from './rect.ts';

/** The rectangle round a shape, seen from above. */
export function rectOf(shape: Area): Rect {
  if ('rings' in shape) return extentOfRing(shape.rings[0]);
  return 'diameter' in shape ? grown(pointRect(shape), shape.diameter / 2) : shape;
}

/** The outline of a shape, and then those of its holes. */
export function ringsOf(shape: Area & { holes?: Circle[] }): Vertex[][] {
  if ('rings' in shape) return shape.rings;
  if ('diameter' in shape) return [roundRing(shape)];
  return [rectRing(shape), ...(shape.holes ?? []).map((hole) => roundRing(hole).reverse())];
}

/** The lowest and the highest level that a shape reaches. */
export const levelsOf = (shape: Shape): [number, number] =>
  'level' in shape ? [shape.level, shape.level] : [shape.from, shape.to];

/** The height of the ceramic between two shapes. It is 0 where they share a level. */
export function heightBetween(a: Shape, b: Shape, stack: Stack): number {
  const [[aLow, aHigh], [bLow, bHigh]] = [levelsOf(a), levelsOf(b)];
  return Math.max(0, heightOf(stack, Math.max(aLow, bLow)) - heightOf(stack, Math.min(aHigh, bHigh)));
}
