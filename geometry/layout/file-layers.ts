import { mapModel, scaling } from '../map-plane.ts';
import type { Circle, Model } from '../model.ts';
import { artworkOf, ceramicName, metalName, perEntry, viaName } from './artwork.ts';
import { asCircle, fracture, NANOMETRE, nm, type Polygon, type Ring, rectRing } from './polygons.ts';

/** One layer of a layout file, in nanometres. */
export interface FileLayer {
  name: string;
  kind: 'outline' | 'metal' | 'via' | 'ceramic';
  /** The level of metal; the tape layer, counted from 1, of vias and ceramic. */
  index: number;
  /** For formats that number their layers. */
  number: number;
  /** Filled, and free of holes. For the outline and the ceramic they are the lines to cut along. */
  rings: Ring[];
  circles: Circle[];
}

/** GDSII's classic limit is 200 points, of which the last repeats the first. */
const MAX_CORNERS = 199;

/** The outline, then metal and via layers in stack order from the bottom, then the ceramic where it is shaped. */
export function fileLayersOf(model: Model): FileLayer[] {
  const { outline, metal, vias, slots, ceramic } = artworkOf(model);
  const filled = perEntry((polygons: Polygon[]) => {
    const rings: Ring[] = [];
    const circles: Circle[] = [];
    for (const polygon of polygons) {
      const circle = polygon.length === 1 && asCircle(polygon[0]);
      if (circle) circles.push(circle);
      else rings.push(...fracture(polygon, MAX_CORNERS));
    }
    return { rings, circles };
  });
  const layers: Omit<FileLayer, 'number'>[] = [
    {
      name: 'OUTLINE',
      kind: 'outline',
      index: 0,
      rings: model.profile ? ceramic[0].flat() : [rectRing(outline)],
      circles: [],
    },
  ];
  metal.forEach((polygons, index) => {
    if (index > 0) {
      layers.push({ name: viaName(index), kind: 'via', index, ...filled(slots[index - 1]), circles: vias[index - 1] });
    }
    layers.push({ name: metalName(index), kind: 'metal', index, ...filled(polygons) });
  });
  (model.layerOutlines ? ceramic : []).forEach((polygons, k) => {
    layers.push({ name: ceramicName(k + 1), kind: 'ceramic', index: k + 1, rings: polygons.flat(), circles: [] });
  });
  return layers.map((layer, number) => ({ ...layer, number }));
}

export const unfired = (fired: number, shrinkage: number): number => fired / (1 - shrinkage);

/** The model with the x and y of its tape, prints and vias as they are before firing. */
export function greenModel(model: Model, shrinkage: number): Model {
  // Rounding first keeps edges that touch at fired size touching.
  return mapModel(
    model,
    scaling((length) => unfired(nm(length) * NANOMETRE, shrinkage)),
  );
}
