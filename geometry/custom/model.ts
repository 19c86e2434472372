import { boundariesOf, OPEN } from '../boundaries.ts';
import { contourOf, pathRing } from '../contour.ts';
import { FLIP, mapArea, mapPort, mapShape, type PlaneMap } from '../map-plane.ts';
import { viaRadius } from '../margins.ts';
import type { Model, Port, Rect, Shape, Stack, StriplinePort, Vertex } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { clipped, grown, rectAbout, same } from '../rect.ts';
import { outerGrounds } from '../stack.ts';
import { withMirrors } from '../symmetry.ts';
import type { Copies, CustomGeometry, CustomPort, CustomShape } from './geometry.ts';
import { withGroundsFound } from './grounds.ts';

/** What a spec adds to a geometry. */
export interface CustomSetting {
  stack: Stack;
  rules: DesignRules;
  impedance: number;
}

/** An item, its repeats, and the mirror images of all those. */
function copiesOf<T>(item: T, { repeat, mirror }: Copies, mapped: (item: T, map: PlaneMap) => T): T[] {
  const { count = 1, x = 0, y = 0 } = repeat ?? {};
  const row = Array.from({ length: count }, (_, n) => mapped(item, { x: (at) => at + n * x, y: (at) => at + n * y }));
  for (const axis of ['x', 'y'] as const)
    if (mirror?.includes(axis)) row.push(...row.map((each) => mapped(each, FLIP[axis])));
  return row;
}

/** The shapes that one entry stands for, before they are copied. */
function piecesOf(entry: CustomShape, index: number, outline: Rect, { stack, rules }: CustomSetting): Shape[] {
  const { repeat: _, mirror: __, ...own } = entry;
  const top = stack.thicknesses.length;
  // A spec gives its own outer grounds by these two names. From here on they go by their role.
  const role = own.kind === 'sheet' && (own.name === 'floor' || own.name === 'lid') ? own.name : undefined;
  const isGround = own.kind === 'wall' || role;
  const named = { name: own.name ?? `${own.kind}${index + 1}`, part: own.part ?? (isGround ? 'housing' : 'resonator') };
  if (own.kind === 'sheet' || own.kind === 'disc') return [{ ...own, ...named, ...(role && { role }) }];
  const standing = { ...named, from: own.from ?? 0, to: own.to ?? top };
  switch (own.kind) {
    case 'polygon':
    case 'path': {
      const cornersOf = (points: [number, number][]): Vertex[] => points.map(([x, y]) => ({ x, y }));
      const { level, conductivity } = own;
      const contour =
        own.kind === 'path'
          ? contourOf(pathRing(cornersOf(own.points), own.width))
          : contourOf(cornersOf(own.points), own.holes?.map(cornersOf));
      if (level !== undefined) return [{ kind: 'polygon', ...named, level, ...contour }];
      return [{ kind: 'column', ...standing, ...contour, ...(conductivity && { conductivity }) }];
    }
    case 'block':
      return [{ ...own, ...standing }];
    case 'via': {
      const isPost = named.part === 'resonator' && !entry.mirror && (entry.repeat?.count ?? 1) === 1;
      return [{ ...own, ...standing, ...(isPost && { role: 'post' }), diameter: own.diameter ?? rules.viaDiameter }];
    }
    case 'wall':
      return [{ kind: 'block', ...standing, role: 'partition', ...clipped(grown(own, viaRadius(rules)), outline) }];
    case 'post': {
      const post: Shape = { kind: 'block', ...standing, ...rectAbout(own.x, own.y, own) };
      const level = standing.to < top ? standing.to : standing.from;
      const name = `${named.name} patch`;
      return own.patch
        ? [post, { kind: 'sheet', ...named, name, level, ...rectAbout(own.x, own.y, own.patch) }]
        : [post];
    }
  }
}

/** For each entry of `shapes`, all that it stands for. */
export const shapesByEntry = ({ shapes, outline }: CustomGeometry, setting: CustomSetting): Shape[][] =>
  shapes.map((entry, index) =>
    piecesOf(entry, index, outline, setting).flatMap((piece) => copiesOf(piece, entry, mapShape)),
  );

function portOf(own: CustomPort, outline: Rect, { impedance }: CustomSetting): Port {
  if (own.kind === 'lumped') return { ...own, width: own.width ?? 0, impedance: own.impedance ?? impedance };
  if ('toward' in own) return { ...own, impedance: own.impedance ?? impedance };
  const direction = own.direction ?? (own.kind !== 'coax' && 2 * own.x < outline.x0 + outline.x1 ? 1 : -1);
  if (own.kind === 'waveguide') return { ...own, direction };
  return { ...own, direction, y: own.y ?? 0, impedance: own.impedance ?? impedance };
}

/** The port that an entry stands for, and its image. */
export const portsOf = ({ mirror, ...own }: CustomPort, outline: Rect, setting: CustomSetting): Port[] =>
  copiesOf(portOf(own, outline, setting), { mirror }, mapPort);

/** Whether a shape is the strip that a port stands on, which runs to the end of the part. */
export const isStripOf = (port: StriplinePort, shape: Shape, outline: Rect): boolean =>
  shape.kind === 'sheet' &&
  shape.level === port.level &&
  shape.y0 < port.y &&
  shape.y1 > port.y &&
  (port.direction > 0 ? same(shape.x0, outline.x0) : same(shape.x1, outline.x1));

/** The geometry in solid metal. */
export function customModel(geometry: CustomGeometry, setting: CustomSetting): Model {
  const { outline, sides = 'metal', layerOutlines, artwork = [], profile } = geometry;
  const isOpen = geometry.enclosure === 'open';
  const { stack } = setting;
  const ports = geometry.ports.flatMap((port) => portsOf(port, outline, setting));
  const isFeed = (shape: Shape): boolean =>
    ports.some((port) => port.kind === 'stripline' && isStripOf(port, shape, outline));
  const byEntry = shapesByEntry(geometry, setting);
  const drawn = byEntry.flat().map((shape): Shape => (isFeed(shape) ? { ...shape, part: 'feed' } : shape));
  const unsaid = new Set([...artwork, ...byEntry.filter((_, n) => isOpen && !geometry.shapes[n].part).flat()]);
  const own =
    unsaid.size > 0 ? withGroundsFound([...drawn, ...artwork], ports, stack, (shape) => unsaid.has(shape)) : drawn;
  const grounds = outerGrounds(stack, outline).filter(
    ({ role }) => !isOpen && !own.some((shape) => shape.role === role),
  );
  const bodies = geometry.bodies?.flatMap(({ mirror, ...body }) =>
    copiesOf(body.solid, { mirror }, mapArea).map((solid) => ({ ...body, solid })),
  );
  return withMirrors({
    stack,
    outline,
    ...(profile && { profile }),
    boundaries: isOpen ? OPEN : boundariesOf(sides, { stack, ports, bodies }),
    shapes: [...grounds, ...own],
    ports,
    ...(bodies && { bodies }),
    ...(layerOutlines && { layerOutlines }),
  });
}
