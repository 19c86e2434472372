import { padRadius } from '../margins.ts';
import type { Model, Rect, Shape, Sheet, Via } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { grown, same, withOutlineMoved } from '../rect.ts';
import { closeFenceRecess, countedRows, type RowCounts } from './pitch.ts';
import { type ViaRow, viaPatternOf } from './rows.ts';

/**
 * The model as it can be co-fired. Posts and ridges become rings of vias tied by a plate on every level, and walls
 * become fences tied by a strap on every level.
 */
export function viaModel({ hasWallsInField, ...solid }: Model, rules: DesignRules, counts: RowCounts[]): Model {
  const pattern = viaPatternOf(solid, rules);
  const { outline, fence, ties } = pattern;
  const vias = new Map<string, Via>();
  for (const { name, part, from, to, x0, x1, y0, y1, isDense, count } of countedRows(solid, pattern, counts)) {
    for (let step = 0; step <= count; step++) {
      const [x, y] = [x0 + ((x1 - x0) * step) / count, y0 + ((y1 - y0) * step) / count];
      // Rows meet at corners, where the taller via stands.
      const place = `${Math.round(x * 1e8 + 0.123)} ${Math.round(y * 1e8 + 0.123)}`;
      const other = vias.get(place);
      const isInField = hasWallsInField || (isDense && step % count === 0);
      if (!other || other.to - other.from < to - from)
        vias.set(place, {
          kind: 'via',
          name,
          part,
          x,
          y,
          diameter: rules.viaDiameter,
          from,
          to,
          ...(isInField && { isDense: true }),
        });
    }
  }
  const pad = padRadius(rules);
  const plates = ties
    .flatMap((tie) => platesOf(tie, pad, solid.stack.thicknesses.length))
    .map((plate): Sheet => (hasWallsInField && plate.part !== 'resonator' ? { ...plate, isDense: true } : plate));
  const top = solid.stack.thicknesses.length;
  // An inner ground ends on the fence's straps.
  const shapes = solid.shapes.map((shape) =>
    shape.kind === 'sheet' && shape.part !== 'feed' && shape.level % top > 0
      ? withOutlineMoved(shape, solid.outline, grown(fence, pad))
      : shape,
  );
  return {
    ...withOutline({ ...solid, shapes }, outline, (shape) => shape.kind !== 'block', [...vias.values(), ...plates]),
    sides: 'open',
  };
}

function platesOf(tie: ViaRow, pad: number, layers: number): Sheet[] {
  const { name, part, from, to } = tie;
  const levels = Array.from({ length: to - from + 1 }, (_, n) => from + n).filter(
    (level) => level > 0 && level < layers,
  );
  return levels.map((level) => ({ kind: 'sheet', name, part, level, ...grown(tie, pad) }));
}

/** Whatever reached the old outline reaches the new one. */
function withOutline(model: Model, outline: Rect, keep: (shape: Shape) => boolean, added: Shape[] = []): Model {
  const carry = <T extends Rect>(rect: T): T => withOutlineMoved(rect, model.outline, outline);
  const shapes = model.shapes.filter(keep).map((shape) => ('x0' in shape ? carry(shape) : shape));
  const moved: Model = { ...model, outline, shapes: [...shapes, ...added] };
  if (model.bodies)
    moved.bodies = model.bodies.map((body) =>
      body.solid.kind === 'box' ? { ...body, solid: carry(body.solid) } : body,
    );
  return moved;
}

/**
 * The solid model that behaves most like the via model, and so leaves the least to retune. A fence acts as a wall
 * along its via centres, and a ring of vias as a post about halfway between their centres and their rims.
 */
export function equivalentSolidModel(solid: Model, rules: DesignRules): Model {
  const radius = rules.viaDiameter / 2;
  const recess = solid.hasWallsInField ? closeFenceRecess(rules) : radius;
  const widening = solid.sides === 'metal' ? recess : 0;
  const outline = { ...solid.outline, y0: solid.outline.y0 - widening, y1: solid.outline.y1 + widening };
  const layers = solid.stack.thicknesses.length;
  const shapes = solid.shapes.flatMap((shape): Shape[] => {
    if (shape.kind === 'block' && shape.part === 'coupling' && shape.isDense)
      return [{ ...shape, x0: shape.x0 + recess, x1: shape.x1 - recess }];
    if (shape.kind !== 'block' || shape.part === 'coupling') return [shape];
    if (shape.part === 'resonator') {
      const { name, part, from, to } = shape;
      const cap: Sheet = {
        kind: 'sheet',
        name,
        part,
        level: to < layers ? to : from,
        ...grown(shape, rules.catchPad / 2 - radius),
      };
      return [{ ...shape, ...grown(shape, -radius / 2) }, cap];
    }
    const inner = grown(shape, -recess);
    const thin = shape.x1 - shape.x0 < 3 * radius;
    // A wall of the part's own keeps its outer face, and a thin wall within it keeps both.
    const isKept = (key: keyof Rect): boolean =>
      shape.name === 'wall' ? shape[key] * (key[1] === '0' ? -1 : 1) > 0 : key[0] === 'x' && thin;
    const side = (key: keyof Rect): number =>
      same(shape[key], solid.outline[key]) || isKept(key) ? shape[key] : inner[key];
    return [{ ...shape, x0: side('x0'), x1: side('x1'), y0: side('y0'), y1: side('y1') }];
  });
  return withOutline({ ...solid, shapes }, outline, () => true);
}
