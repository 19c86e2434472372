import type { Area, Circle, Model, Rect, Shape } from '../model.ts';
import {
  circleRing,
  merge,
  nmCircle,
  nmRect,
  nmRings,
  type Polygon,
  type Ring,
  rectRing,
  subtract,
} from './polygons.ts';

/**
 * A model as the foundry sees it, in nanometres. Entries with equal content are the same object, so that work done
 * for one level can be kept for the many like it.
 */
export interface Artwork {
  outline: Rect;
  /** The merged metal of each level, from level 0 up. */
  metal: Polygon[][];
  /** Of each tape layer, bottom first: entry k lies between levels k and k + 1. */
  vias: Circle[][];
  /** Where solid blocks pass through each tape layer. */
  slots: Polygon[][];
  ceramic: Polygon[][];
}

interface Print {
  area: Area;
  holes?: Circle[];
}

const numbered = (prefix: string, index: number): string => prefix + String(index).padStart(2, '0');
export const metalName = (level: number): string => numbered('M', level);
/** Tape layers are counted from 1, so the vias V01 join M00 to M01. */
export const viaName = (layer: number): string => numbered('V', layer);
export const ceramicName = (layer: number): string => numbered('C', layer);

export function artworkOf(model: Model, shapes: Shape[] = model.shapes): Artwork {
  const layers = model.stack.thicknesses;
  const prints: Print[][] = [[], ...layers.map(() => [])];
  const slots: Print[][] = layers.map(() => []);
  const vias: Circle[][] = layers.map(() => []);
  for (const shape of shapes) {
    if (shape.kind === 'sheet') prints[shape.level]?.push({ area: nmRect(shape), holes: shape.holes?.map(nmCircle) });
    else if (shape.kind === 'disc') prints[shape.level]?.push({ area: nmCircle(shape) });
    else if (shape.kind === 'polygon') prints[shape.level]?.push({ area: nmArea(shape) });
    else if (shape.kind === 'via') addTo(vias.slice(shape.from, shape.to), nmCircle(shape));
    else
      addTo([...prints.slice(shape.from, shape.to + 1), ...slots.slice(shape.from, shape.to)], { area: nmArea(shape) });
  }
  const whole = [model.profile ?? model.outline];
  const tapes = layers.map((_, k) => (model.layerOutlines?.[k] ?? whole).map((area) => ({ area: nmArea(area) })));
  return {
    outline: nmRect(model.outline),
    metal: mapAlike(prints, mergePrints),
    vias: mapAlike(vias, distinct),
    slots: mapAlike(slots, mergePrints),
    ceramic: mapAlike(tapes, mergePrints),
  };
}

function addTo<T>(lists: T[][], item: T): void {
  for (const list of lists) list.push(item);
}

/** Two fences may both claim the via at their corner. It is punched once. */
function distinct(circles: Circle[]): Circle[] {
  return [...new Map(circles.map((circle) => [`${circle.x} ${circle.y} ${circle.diameter}`, circle])).values()];
}

/** Maps each entry, and reuses the result of an earlier one with the same content. */
export function mapAlike<T extends object, R>(entries: T[], map: (entry: T) => R): R[] {
  const results = new Map<string, R>();
  const lists = entries.map(Object.values);
  let result: R;
  return lists.map((list, k) => {
    // A via is the same object in each of its layers, which spares most of the comparing.
    if (k > 0 && list.length === lists[k - 1].length && list.every((item, i) => item === lists[k - 1][i]))
      return result;
    const key = JSON.stringify(list);
    result = results.get(key) ?? map(entries[k]);
    results.set(key, result);
    return result;
  });
}

export const nmArea = (area: Area): Area =>
  'rings' in area ? { rings: nmRings(area.rings) } : 'diameter' in area ? nmCircle(area) : nmRect(area);

export const polygonOf = (area: Area): Ring[] =>
  'rings' in area ? area.rings : ['diameter' in area ? circleRing(area) : rectRing(area)];

function mergePrints(prints: Print[]): Polygon[] {
  return merge(
    prints.flatMap(({ area, holes }) =>
      holes?.length ? subtract(polygonOf(area), holes.flatMap(polygonOf)).flat() : polygonOf(area),
    ),
  );
}

/** Remembers the result for each entry of a layout. */
export function perEntry<K extends object, R>(compute: (entry: K) => R): (entry: K) => R {
  const results = new Map<K, R>();
  return (entry) => {
    if (!results.has(entry)) results.set(entry, compute(entry));
    return results.get(entry) as R;
  };
}

/** Whether the model holds solid metal, which cannot be co-fired. */
export const isSolid = (model: Model): boolean =>
  model.shapes.some((shape) => shape.kind === 'block' || shape.kind === 'column');
