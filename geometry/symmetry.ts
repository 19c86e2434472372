import { isTraced } from './boundaries.ts';
import { levelsOf, rectOf } from './extent.ts';
import { FLIP, mapModel } from './map-plane.ts';
import type { Circle, Model, Rect, Shape } from './model.ts';

/** Coordinates are compared in steps of this, in metres: far above rounding, and far below a derivative's nudge. */
const RESOLUTION = 1e-11;

/** Equal for two things whose numbers are the same. */
const keyOf = (thing: unknown): string =>
  JSON.stringify(thing, (_, value) => (typeof value === 'number' ? Math.round(value / RESOLUTION) : value));

function areaKey(area: Rect | Circle): string {
  if ('diameter' in area) return keyOf([area.x, area.y, area.diameter]);
  return keyOf([area.x0 + area.x1, area.y0 + area.y1, area.x1 - area.x0, area.y1 - area.y0]);
}

function shapeKey(shape: Shape): string {
  const holes = shape.kind === 'sheet' ? shape.holes?.map(areaKey).sort() : undefined;
  return `${shape.kind} ${levelsOf(shape)} ${areaKey('rings' in shape ? rectOf(shape) : shape)} ${holes}`;
}

/** Equal for two models that have the same things in the same places, with their ports in the same order. */
function modelKey({ outline, shapes, bodies = [], layerOutlines = [], board, ports }: Omit<Model, 'mirror'>): string {
  const copper = board
    ? [board.outline, ...board.ground, ...board.lines.flatMap(({ line, land }) => [line, land]), ...board.vias]
    : [];
  return [
    areaKey(outline),
    ...new Set(shapes.map(shapeKey)),
    ...bodies.map(({ material, solid }) => `${keyOf([material, solid.z0, solid.z1])} ${areaKey(solid)}`),
    ...layerOutlines.flatMap((rects, layer) => rects.map((rect) => `layer ${layer} ${areaKey(rect)}`)),
    ...copper.map((area) => `board ${areaKey(area)}`),
    ...ports.map(({ name: _, ...port }, n) => `${n} ${keyOf(Object.entries(port).sort())}`),
  ]
    .sort()
    .join('\n');
}

/**
 * Whether a model is its own mirror image in the planes x = 0 and y = 0. The first must exchange the two ports, and the
 * second must leave each in place. Shapes are matched one for one, so a symmetric area that is drawn in unequal pieces
 * counts as not symmetric, which only costs time. So does a model that is traced.
 */
export function mirrorsOf(model: Omit<Model, 'mirror'>): Model['mirror'] {
  if (isTraced(model)) return { x: false, y: false };
  const { x0, x1, y0, y1 } = model.boundaries;
  const [asDrawn, exchanged] = [modelKey(model), { ...model, ports: model.ports.toReversed() }];
  return {
    x: x0 === x1 && modelKey(mapModel(exchanged, FLIP.x)) === asDrawn,
    y: y0 === y1 && modelKey(mapModel(model, FLIP.y)) === asDrawn,
  };
}

export const withMirrors = (parts: Omit<Model, 'mirror'>): Model => ({ ...parts, mirror: mirrorsOf(parts) });
