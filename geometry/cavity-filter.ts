import type { Model, Rect, Shape, Stack } from './model.ts';
import { flanks, span } from './rect.ts';
import { block, endPorts, sheet, via } from './shapes.ts';
import { shieldedModel } from './stack.ts';

/**
 * Cavities in a line along x, which couple through irises. Each port's strip enters through a slot, and ends on a via to
 * the further ground. That loop couples to the cavity's magnetic field.
 *
 *      ▒▒▒▒┌──────┬──────┬──────┐▒▒▒▒
 *     ═════╪══●                ●╪═════
 *      ▒▒▒▒└──────┴──────┴──────┘▒▒▒▒
 */
export interface CavityFilter {
  stack: Stack;
  /** Inside the side walls. */
  width: number;
  /** Of each cavity, between the faces of its walls. */
  lengths: number[];
  /** The opening of each iris. */
  windows: number[];
  /** Of an iris. */
  thickness: number;
  outerFence?: Model['outerFence'];
  /** The same at both ports. */
  feed: LoopFeed;
}

export interface LoopFeed {
  level: number;
  /** From the end wall to the via's centre. Negative for a via in the slot. */
  inset: number;
  viaDiameter: number;
  /** The side of the via's pad. */
  pad: number;
  lineWidth: number;
  slotWidth: number;
  /** From the end wall to the port's plane. */
  lead: number;
  impedance: number;
}

/** The inside of each cavity. Together they are centred on x = 0. */
export function cavitiesOf({ lengths, thickness, width }: CavityFilter): Rect[] {
  let x = -lengths.reduce((sum, length) => sum + length + thickness, -thickness) / 2;
  return lengths.map((length) => {
    const cavity = span(x, x + length, width);
    x += length + thickness;
    return cavity;
  });
}

export function cavityModel(filter: CavityFilter): Model {
  const { stack, width, windows, feed, outerFence } = filter;
  const { level, inset, pad, lineWidth, lead, impedance } = feed;
  const top = stack.thicknesses.length;
  const cavities = cavitiesOf(filter);
  const half = -cavities[0].x0;
  const outline = span(-half - 2 * lead, half + 2 * lead, width);
  const irises = windows.flatMap((window, i) =>
    flanks(span(cavities[i].x1, cavities[i + 1].x0, width), window).map((rect) =>
      block(`iris${i + 1}`, 'coupling', 0, top, rect, 'partition'),
    ),
  );
  const feeds = [-1, 1].flatMap((outward, side): Shape[] => {
    const [name, x, edge] = [`feed${side + 1}`, outward * (half - inset), outward * outline.x1];
    const [from, to] = 2 * level >= top ? [0, level] : [level, top];
    return [
      sheet(`${name} line`, 'feed', level, span(edge, x, lineWidth)),
      sheet(name, 'feed', level, span(x - pad / 2, x + pad / 2, Math.max(pad, lineWidth))),
      via(name, 'feed', from, to, { x, y: 0, diameter: feed.viaDiameter }),
      ...flanks(span(edge, outward * half, width), feed.slotWidth).map((rect) =>
        block(`${name} wall`, 'housing', 0, top, rect),
      ),
    ];
  });
  const ports = endPorts(half + lead, lineWidth, level, impedance);
  const model = shieldedModel(stack, outline, [...irises, ...feeds], ports);
  return { ...model, wallPriority: 'normal', ...(outerFence && { outerFence }) };
}
