import { type Circle, heightOf, type Rect, type Shape, type Stack } from './model.ts';
import { grown } from './rect.ts';

/** The rectangle round a shape, seen from above. */
export const rectOf = (shape: Rect | Circle): Rect =>
  'diameter' in shape ? grown({ x0: shape.x, x1: shape.x, y0: shape.y, y1: shape.y }, shape.diameter / 2) : shape;

/** The lowest and the highest level that a shape reaches. */
export const levelsOf = (shape: Shape): [number, number] =>
  'level' in shape ? [shape.level, shape.level] : [shape.from, shape.to];

/** The height of the ceramic between two shapes. It is 0 where they share a level. */
export function heightBetween(a: Shape, b: Shape, stack: Stack): number {
  const [[aLow, aHigh], [bLow, bHigh]] = [levelsOf(a), levelsOf(b)];
  return Math.max(0, heightOf(stack, Math.max(aLow, bLow)) - heightOf(stack, Math.min(aHigh, bHigh)));
}
