import { covers, TOUCHING } from '../contour.ts';
import { levelsOf, rectOf, ringsOf } from '../extent.ts';
import { pointAt } from '../lead.ts';
import { heightOf, type Port, type Shape, type Stack, type Vertex } from '../model.ts';
import { gapBetween, pointRect } from '../rect.ts';

type Spot = Vertex & { z: number };

/** Metal that so many vias stitch is a ground pour. A resonator that is shorted has fewer. */
const STITCHED = 5;

/** A point on a port's signal, and some on its ground. */
function spotsOf(port: Port, stack: Stack): { signal: Spot[]; ground: Spot[] } {
  if (port.kind === 'lumped') {
    const [signal, ground] = [port.signal, port.ground].map(([x, y, z]) => [{ x, y, z }]);
    // Across a gap in one level, either end may be the live one.
    return signal[0].z === ground[0].z ? { signal: [...signal, ...ground], ground: [] } : { signal, ground };
  }
  if (!('toward' in port)) return { signal: [], ground: [] };
  const { level, ground, gap, width } = port;
  const at = (aside: number, own: number): Spot => ({ ...pointAt(port, 2 * TOUCHING, aside), z: heightOf(stack, own) });
  const sides = gap === undefined ? [] : [-1, 1].map((side) => at(side * (width / 2 + 1.1 * gap), level));
  return { signal: [at(0, level)], ground: [...sides, ...(ground === undefined ? [] : [at(0, ground)])] };
}

/** Makes housing of each shape that `isOpen` and is a ground: one that a port returns through, or that is stitched, and the vias between such. */
export function withGroundsFound(
  shapes: Shape[],
  ports: Port[],
  stack: Stack,
  isOpen: (shape: Shape) => boolean,
): Shape[] {
  const spots = ports.map((port) => spotsOf(port, stack));
  const vias = shapes.filter((shape) => shape.kind === 'via');
  const prints = shapes.flatMap((shape) => {
    if (!('level' in shape)) return [];
    const [extent, rings, z] = [rectOf(shape), ringsOf(shape), heightOf(stack, shape.level)];
    const has = (point: Vertex): boolean => gapBetween(extent, pointRect(point)) < TOUCHING && covers(rings, point);
    const holds = (end: 'signal' | 'ground'): boolean =>
      spots.some((own) => own[end].some((spot) => Math.abs(spot.z - z) < TOUCHING && has(spot)));
    const passing = vias.filter((via) => via.from <= shape.level && shape.level <= via.to);
    let count = 0;
    const isFound = (): boolean =>
      !holds('signal') && (holds('ground') || passing.some((via) => has(via) && ++count >= STITCHED));
    return { shape, has, isGround: isOpen(shape) ? isFound() : shape.part === 'housing' };
  });
  const grounds = new Set<Shape>(prints.flatMap(({ shape, isGround }) => (isGround ? shape : [])));
  const live = prints.filter(({ isGround }) => !isGround);
  for (const via of vias) {
    const [from, to] = levelsOf(via);
    if (!live.some(({ shape, has }) => from <= shape.level && shape.level <= to && has(via))) grounds.add(via);
  }
  return shapes.map((shape) => (isOpen(shape) && grounds.has(shape) ? { ...shape, part: 'housing' } : shape));
}
