import { least, sort } from 'd3-array';
import { stretchesAcross, TOUCHING } from './contour.ts';
import { ringsOf } from './extent.ts';
import { heightOf, type Model, materialsOf, type PlanarPort, type Rect, type Stack, type Vertex } from './model.ts';

/*
 * Behind the plane of a microstrip or coplanar port, a solve has a short plain line in place of what is drawn. A resistor at its
 * end drives it. The waves are measured at the plane, so none of this is in the response.
 *
 *      ┌───┐   ┌─────────────╎───
 *      │bar│ R │    strip    ╎  the part's own line
 *      └───┘   └─────────────╎───
 *                          plane
 */

/** In spans of the line's field: how long the lead is, over which the resistor's own field fades, and how far its ground reaches to each side. */
const LEAD = { length: 5, aside: 4 };

export interface Lead {
  /** Along x (0) or y (1). */
  axis: number;
  /** +1 when the part lies toward higher coordinates. */
  direction: 1 | -1;
  /** The plane, as wide as the strip, and as wide as the opening round it. */
  plane: Rect;
  opening: Rect;
  strip: Rect;
  resistor: Rect;
  /** The grounded metal that the resistor ends on. */
  bar: Rect;
  /** What is cleared of drawn metal. */
  cleared: Rect;
  /** Its dielectric and its grounds. */
  whole: Rect;
}

export const headingOf = ({ toward }: PlanarPort): Pick<Lead, 'axis' | 'direction'> => ({
  axis: toward[1] === 'x' ? 0 : 1,
  direction: toward[0] === '+' ? 1 : -1,
});

/** A point so far in front of a port's plane, and so far to the side of its line. */
export function pointAt(port: PlanarPort, ahead: number, aside = 0): Vertex {
  const { axis, direction } = headingOf(port);
  const [x, y] = axis === 0 ? [direction * ahead, aside] : [aside, direction * ahead];
  return { x: port.x + x, y: port.y + y };
}

/** How far a line's field reaches from its strip: to the ground below, or across its gaps if that is less. */
export function spanOf({ level, ground, gap = Infinity, width }: PlanarPort, stack: Stack): number {
  const height = ground === undefined ? Infinity : Math.abs(heightOf(stack, level) - heightOf(stack, ground));
  return Math.min(height, gap + width / 2);
}

function rectBehind(port: PlanarPort, back: number[], aside: number[]): Rect {
  const [a, b] = [0, 1].map((end) => pointAt(port, -back[end], aside[end]));
  return { x0: Math.min(a.x, b.x), x1: Math.max(a.x, b.x), y0: Math.min(a.y, b.y), y1: Math.max(a.y, b.y) };
}

export function leadOf(port: PlanarPort, stack: Stack): Lead {
  const span = spanOf(port, stack);
  const [length, step] = [LEAD.length * span, Math.min(span, port.width)];
  const opening = port.width + 2 * (port.gap ?? span);
  const behind = (from: number, to: number, width: number): Rect =>
    rectBehind(port, [from, to], [-width / 2, width / 2]);
  return {
    ...headingOf(port),
    plane: behind(0, 0, port.width),
    opening: behind(0, 0, opening),
    strip: behind(0, length, port.width),
    resistor: behind(length, length + step, port.width),
    bar: behind(length + step, length + 2 * step, opening),
    cleared: behind(0, length + step, opening),
    whole: behind(0, length + 2 * step, opening + 2 * LEAD.aside * span),
  };
}

/**
 * The loss tangent of a uniform medium that loses what a line's dielectric does. Part of its energy is in the air: by
 * Schneider's formula for a microstrip, and for a coplanar line as much as the air's share of the two permittivities.
 */
export function lineLossTangent(port: PlanarPort, stack: Stack): number {
  const { level, ground = 0, width, gap } = port;
  const layers = materialsOf(stack);
  const { permittivity, lossTangent } = layers[ground < level || level === layers.length ? level - 1 : level];
  if (level % layers.length > 0) return lossTangent;
  const filling = gap === undefined ? (1 + (1 + (10 * spanOf(port, stack)) / width) ** -0.5) / 2 : 1 / 2;
  return (lossTangent * filling * permittivity) / (1 + filling * (permittivity - 1));
}

/**
 * Where a lead joins the ground on each side of its line to the plane under it. Otherwise a wave between those two would cross the
 * port's plane unmeasured. Each wall stands back from the edge of its ground, where the line's own field has faded.
 */
export function wallsOf(port: PlanarPort, { stack, shapes }: Pick<Model, 'stack' | 'shapes'>): Rect[] {
  const [{ axis, whole }, span, front] = [leadOf(port, stack), spanOf(port, stack), pointAt(port, 2 * TOUCHING)];
  const sizes = [whole.x1 - whole.x0, whole.y1 - whole.y0];
  const [at, middle] = axis === 0 ? [front.x, front.y] : [front.y, front.x];
  const pours = shapes.filter((shape) => shape.part === 'housing' && 'level' in shape && shape.level === port.level);
  const stretches = stretchesAcross(pours.flatMap(ringsOf), axis, at);
  return [-1, 1].flatMap((side) => {
    const beside = stretches.map((ends) => sort(ends.map((end) => side * (end - middle)))).filter(([near]) => near > 0);
    const [near, far] = port.gap
      ? [port.width / 2 + port.gap, Infinity]
      : (least(beside, ([near]) => near) ?? [Infinity]);
    if (near > sizes[1 - axis] / 2) return [];
    const outer = Math.min(near + 2 * span, far);
    return rectBehind(port, [0, sizes[axis]], [side * Math.max(near, outer - span), side * outer]);
  });
}
