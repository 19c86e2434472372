import { circleOf, extentOfRing } from '../../../../geometry/contour.ts';
import { rectOf } from '../../../../geometry/extent.ts';
import { inMetres, intersect, NANOMETRE, nm, nmRect, nmRings, rectRing } from '../../../../geometry/layout/polygons.ts';
import { mapArea } from '../../../../geometry/map-plane.ts';
import type { Circle, Contour, Rect, Shape } from '../../../../geometry/model.ts';
import { around, isWithin } from '../../../../geometry/rect.ts';
import { InputError } from '../../../errors.ts';
import type { Layout, LayoutFile, ReadLayout } from '../../../spec/layout-file.ts';
import type { Complain } from '../../../spec/problem.ts';
import { formatLength } from '../../../text/units.ts';
import { misplacement } from './drill-origin.ts';

/** An entry of `structure.artwork`. */
export interface ArtworkEntry extends LayoutFile {
  level?: number;
  from?: number;
  to?: number;
  conductivity?: number;
  offset?: [number, number];
}

export function shapesOf(
  { file, level, from = 0, to = 0, conductivity }: ArtworkEntry,
  { polygons, holes }: Layout,
): Shape[] {
  const named = { name: file.replace(/^.*[\\/]/, ''), part: 'resonator', role: 'artwork' } as const;
  if (level !== undefined) return polygons.map((rings) => ({ kind: 'polygon', ...named, level, rings }));
  const viaAt = (circle: Circle): Shape => ({ kind: 'via', ...named, from, to, ...circle });
  return [
    ...holes.map(viaAt),
    ...polygons.map((rings): Shape => {
      const circle = !conductivity && circleOf(rings);
      return circle
        ? viaAt({ ...circle, diameter: nm(circle.diameter) * NANOMETRE })
        : { kind: 'column', ...named, from, to, rings, ...(conductivity && { conductivity }) };
    }),
  ];
}

function faultOf({ level, from, to, conductivity }: ArtworkEntry, layout: Layout, top: number): string | undefined {
  if ((level === undefined) === (from === undefined) || (from === undefined) !== (to === undefined))
    return 'needs a level, for printed metal, or else both from and to, for vias and thick metal.';
  if (Math.max(level ?? 0, to ?? 0) > top)
    return `the levels of ${top} layers run from 0 to ${top}. Use one of those, or list more layers.`;
  if (level === undefined)
    return Number(from) < Number(to) ? undefined : `runs from level ${from} to level ${to}. Make "to" the higher.`;
  if (conductivity) return 'a print has process.conductivity. Remove this one, or give from and to.';
  if (layout.holes.length > 0) return 'is a drill file. Give it from and to in place of a level.';
  return layout.polygons.length > 0
    ? undefined
    : 'holds no metal. Check that it is the right file and layer, or leave it out.';
}

const movedBy = ({ polygons, holes, pads }: Layout, [right, up]: number[] = [0, 0]): Layout => {
  const map = { x: (at: number) => at + right, y: (at: number) => at + up };
  return {
    polygons: polygons.map((rings) => mapArea({ rings }, map).rings),
    holes: holes.map((hole) => mapArea(hole, map)),
    pads: mapArea({ rings: [pads] }, map).rings[0],
  };
};

export interface Imported {
  shapes: Shape[];
  /** The rectangle round the outline's file, or else round the metal. */
  outline: Rect;
  profile?: Contour;
}

/** Reads the files of a spec. Undefined where one of them has a fault. */
export function importedOf(
  { artwork, edge, layers }: { artwork: ArtworkEntry[]; edge?: LayoutFile; layers: number },
  readLayout: ReadLayout,
  complain: Complain,
): Imported | undefined {
  let isSound = true;
  const refuse: Complain = (...problem) => {
    isSound = false;
    complain(...problem);
  };
  const read = (request: LayoutFile, path: (string | number)[]): Layout | undefined => {
    try {
      return readLayout(request);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void refuse(['structure', ...path, 'file'], error.message);
    }
  };
  const layouts = artwork.flatMap((entry, n) => {
    const layout = read(entry, ['artwork', n]);
    const fault = layout && faultOf(entry, layout, layers);
    if (fault) refuse(['structure', 'artwork', n], fault);
    return layout ? movedBy(layout, entry.offset) : [];
  });
  const boards = edge && read({ ...edge, isOutline: true }, ['outline'])?.polygons;
  if (boards && boards.length !== 1)
    refuse(
      'structure.outline.file',
      `it has ${boards.length} closed outlines, and a board has one. Leave only its edge in that file, or give x0, x1, y0 and y1.`,
    );
  if (!isSound) return undefined;
  for (const [n, { from = 0, to = 0, offset }] of artwork.entries()) {
    const prints = layouts.filter((_, m) => Number(artwork[m].level) >= from && Number(artwork[m].level) <= to);
    const fault = misplacement(layouts[n].holes, prints, offset);
    if (fault) refuse(['structure', 'artwork', n], fault);
  }
  const shapes = artwork.flatMap((entry, n) => shapesOf(entry, layouts[n]));
  if (!isSound || (shapes.length === 0 && !boards)) return undefined;
  if (!boards) return { shapes, outline: shapes.map(rectOf).reduce((a, b) => around([a, b])) };
  const [rings] = boards;
  const isPlain =
    rings.length === 1 &&
    rings[0].every((a, n) => rings[0].some((b, m) => m !== n && a.x === b.x)) &&
    rings[0].length === 4;
  return { shapes, outline: extentOfRing(rings[0]), ...(!isPlain && { profile: { rings } }) };
}

/** What lies within a rectangle of some imported shapes. */
export function croppedTo(shapes: Shape[], outline: Rect): Shape[] {
  return shapes.flatMap((shape): Shape[] => {
    if (isWithin(rectOf(shape), outline)) return [shape];
    if (!('rings' in shape)) return [];
    return intersect(nmRings(shape.rings), [rectRing(nmRect(outline))]).map((polygon) => ({
      ...shape,
      rings: inMetres(polygon),
    }));
  });
}

export const describeRect = ({ x0, x1, y0, y1 }: Rect): string =>
  `x = ${formatLength(x0)} to ${formatLength(x1)}, y = ${formatLength(y0)} to ${formatLength(y1)}`;
