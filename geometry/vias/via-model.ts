import { hasMetalSides, withoutMetalSides } from '../boundaries.ts';
import { padRadius } from '../margins.ts';
import type { Model, Rect, Shape, Sheet, Via } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { grown, same, withOutlineMoved } from '../rect.ts';
import { closeFenceRecess, countedRows, type RowCounts } from './pitch.ts';
import { viaPatternOf } from './rows.ts';

/**
 * The model as it can be co-fired. Posts and ridges become rings of vias tied by a plate on every level, and walls
 * become fences tied by a strap on every level.
 */
export function viaModel(
  { wallPriority, outerFence = 0, ...solid }: Model,
  rules: DesignRules,
  counts: RowCounts[],
): Model {
  const pattern = viaPatternOf(solid, rules);
  const { outline, fence, ties } = pattern;
  const [pad, top] = [padRadius(rules), solid.stack.thicknesses.length];
  const vias = new Map<string, Via>();
  for (const { name, part, role, from, to, x0, x1, y0, y1, count } of countedRows(solid, pattern, counts)) {
    for (let step = 0; step <= count; step++) {
      const [x, y] = [x0 + ((x1 - x0) * step) / count, y0 + ((y1 - y0) * step) / count];
      // Rows meet at corners, where the taller via stands.
      const place = `${Math.round(x * 1e8 + 0.123)} ${Math.round(y * 1e8 + 0.123)}`;
      const other = vias.get(place);
      if (other && other.to - other.from >= to - from) continue;
      const via: Via = { kind: 'via', name, part, x, y, diameter: rules.viaDiameter, from, to };
      const setsCoupling = role === 'partition' && step % count === 0;
      if (part === 'housing' && (wallPriority || setsCoupling)) via.priority = wallPriority ?? 'normal';
      if (part === 'resonator' && same(x0, x1) && same(y0, y1)) via.role = 'post';
      vias.set(place, via);
    }
  }
  const plates = ties.flatMap(({ name, part, from, to, ...centres }) => {
    const plate = { kind: 'sheet', name, part, role: 'tie', ...grown(centres, pad) } as const;
    const marks = wallPriority && part !== 'resonator' && ({ role: 'return-strap', priority: wallPriority } as const);
    const levels = Array.from({ length: to - from + 1 }, (_, n) => from + n).filter((level) => level % top > 0);
    return levels.map((level): Sheet => ({ ...plate, ...marks, level }));
  });
  const kept = solid.shapes.flatMap((shape): Shape[] => {
    if (shape.kind !== 'sheet') return shape.kind === 'block' ? [] : [shape];
    // An inner ground ends on the fence's straps.
    const isInner = shape.part !== 'feed' && shape.level % top > 0;
    const sheet = isInner ? withOutlineMoved(shape, solid.outline, grown(fence, pad)) : shape;
    // The many lines of a fence in the field must not move the edges of a small patch.
    return [shape.role === 'patch' && wallPriority && hasMetalSides(solid) ? { ...sheet, priority: 'high' } : sheet];
  });
  const [y0, y1] = [outline.y0 - outerFence, outline.y1 + outerFence];
  const moved = withOutline({ ...solid, shapes: kept }, { ...outline, y0, y1 });
  const made = [...vias.values(), ...plates];
  const shapes = [...moved.shapes, ...made, ...(outerFence ? behindSides(made, fence, outerFence) : [])];
  return { ...moved, shapes, boundaries: withoutMetalSides(solid) };
}

/** The vias and straps along a fence's two sides, once more and so much further out. Little field gets there. */
function behindSides(shapes: (Via | Sheet)[], fence: Rect, by: number): Shape[] {
  return shapes.flatMap(({ priority, role, ...shape }): Shape[] => {
    const y = shape.kind === 'via' ? shape.y : (shape.y0 + shape.y1) / 2;
    const step = same(y, fence.y0) ? -by : same(y, fence.y1) ? by : 0;
    if (step === 0) return [];
    const own = { name: 'outer fence', part: 'housing' } as const;
    return [
      shape.kind === 'via'
        ? { ...shape, ...own, y: y + step }
        : { ...shape, ...own, role: 'tie', y0: shape.y0 + step, y1: shape.y1 + step },
    ];
  });
}

/** Whatever reached the old outline reaches the new one. */
function withOutline(model: Model, outline: Rect): Model {
  const carry = <T extends Rect>(rect: T): T => withOutlineMoved(rect, model.outline, outline);
  const shapes = model.shapes.map((shape) => ('x0' in shape ? carry(shape) : shape));
  const bodies = model.bodies?.map((body) =>
    body.solid.kind === 'box' ? { ...body, solid: carry(body.solid) } : body,
  );
  return { ...model, outline, shapes, ...(bodies && { bodies }) };
}

/**
 * The solid model that behaves most like the via model, and so leaves the least to retune. A fence acts as a wall
 * along its via centres, and a ring of vias as a post about halfway between their centres and their rims.
 */
export function equivalentSolidModel(solid: Model, rules: DesignRules): Model {
  const radius = rules.viaDiameter / 2;
  const recess = solid.wallPriority ? closeFenceRecess(rules) : radius;
  const widening = hasMetalSides(solid) ? recess : 0;
  const outline = { ...solid.outline, y0: solid.outline.y0 - widening, y1: solid.outline.y1 + widening };
  const layers = solid.stack.thicknesses.length;
  const shapes = solid.shapes.flatMap((shape): Shape[] => {
    if (shape.kind === 'block' && shape.part === 'coupling' && shape.role === 'partition')
      return [{ ...shape, x0: shape.x0 + recess, x1: shape.x1 - recess }];
    if (shape.kind !== 'block' || shape.part === 'coupling') return [shape];
    if (shape.part === 'resonator') {
      const { name, part, from, to } = shape;
      const { x0, x1, y0, y1 } = grown(shape, rules.catchPad / 2 - radius);
      const cap: Sheet = { kind: 'sheet', name, part, level: to < layers ? to : from, x0, x1, y0, y1 };
      return [{ ...shape, ...grown(shape, -radius / 2) }, cap];
    }
    const inner = grown(shape, -recess);
    const thin = shape.x1 - shape.x0 < 3 * radius;
    // A wall of the part's own keeps its outer face, and a thin wall within it keeps both.
    const isKept = (key: keyof Rect): boolean =>
      shape.role === 'outer-wall' ? shape[key] * (key[1] === '0' ? -1 : 1) > 0 : key[0] === 'x' && thin;
    const side = (key: keyof Rect): number =>
      same(shape[key], solid.outline[key]) || isKept(key) ? shape[key] : inner[key];
    return [{ ...shape, x0: side('x0'), x1: side('x1'), y0: side('y0'), y1: side('y1') }];
  });
  return withOutline({ ...solid, shapes }, outline);
}
