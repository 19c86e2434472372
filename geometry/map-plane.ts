import type { Area, Board, Model, PlanarPort, Point, Port, Shape } from './model.ts';

type Mapping = (length: number) => number;

/** A change of x and y, and of diameters. What it leaves out stays as it is. */
export interface PlaneMap {
  x?: Mapping;
  y?: Mapping;
  diameter?: Mapping;
}

const unchanged: Mapping = (length) => length;

export const scaling = (map: Mapping): PlaneMap => ({ x: map, y: map, diameter: map });

/** The mirrors in the planes x = 0 and y = 0. */
export const FLIP = { x: { x: (at) => -at }, y: { y: (at) => -at } } satisfies Record<string, PlaneMap>;

const reverses = (map: Mapping): boolean => map(1) < map(0);

export function mapArea<T extends Area>(area: T, { x = unchanged, y = unchanged, diameter = unchanged }: PlaneMap): T {
  if ('diameter' in area) return { ...area, x: x(area.x), y: y(area.y), diameter: diameter(area.diameter) };
  if ('rings' in area) {
    const rings = area.rings.map((ring) => ring.map((corner) => ({ x: x(corner.x), y: y(corner.y) })));
    return { ...area, rings: reverses(x) === reverses(y) ? rings : rings.map((ring) => ring.reverse()) };
  }
  const ends = (map: Mapping, low: number, high: number): number[] =>
    (reverses(map) ? [high, low] : [low, high]).map(map);
  const [[x0, x1], [y0, y1]] = [ends(x, area.x0, area.x1), ends(y, area.y0, area.y1)];
  return { ...area, x0, x1, y0, y1 };
}

const mapAreas = <T extends Area>(areas: T[], map: PlaneMap): T[] => areas.map((area) => mapArea(area, map));

export const mapShape = (shape: Shape, map: PlaneMap): Shape =>
  mapArea(shape.kind === 'sheet' && shape.holes ? { ...shape, holes: mapAreas(shape.holes, map) } : shape, map);

/** Moves a port, and turns it round in a mirror. Its width stays. */
export function mapPort(
  port: Port,
  { x = unchanged, y = unchanged, diameter = unchanged, z = unchanged }: PlaneMap & { z?: Mapping },
): Port {
  const point = (at: Point): Point => [x(at[0]), y(at[1]), z(at[2])];
  if (port.kind === 'lumped') return { ...port, signal: point(port.signal), ground: point(port.ground) };
  if (port.kind === 'coax') {
    const [pinDiameter, outerDiameter] = [port.pinDiameter, port.outerDiameter].map(diameter);
    return { ...port, x: x(port.x), y: y(port.y), z: z(port.z), pinDiameter, outerDiameter };
  }
  if ('toward' in port) {
    const [sign, axis] = port.toward;
    const toward = `${(sign === '+') === reverses(axis === 'x' ? x : y) ? '-' : '+'}${axis}` as PlanarPort['toward'];
    return { ...port, x: x(port.x), y: y(port.y), toward };
  }
  const direction = port.direction > 0 === reverses(x) ? -1 : 1;
  return { ...port, x: x(port.x), direction, ...('y' in port && { y: y(port.y) }) };
}

const mapBoard = ({ outline, ground, lines, vias, ...laminate }: Board, map: PlaneMap): Board => ({
  ...laminate,
  outline: mapArea(outline, map),
  ground: mapAreas(ground, map),
  lines: lines.map(({ line, land }) => ({ line: mapArea(line, map), land: mapArea(land, map) })),
  vias: mapAreas(vias, map),
});

export function mapModel<T extends Omit<Model, 'mirror'>>(model: T, map: PlaneMap): T {
  const { outline, profile, shapes, ports, layerOutlines, bodies, board } = model;
  return {
    ...model,
    outline: mapArea(outline, map),
    ...(profile && { profile: mapArea(profile, map) }),
    shapes: shapes.map((shape) => mapShape(shape, map)),
    ports: ports.map((port) => mapPort(port, map)),
    ...(layerOutlines && { layerOutlines: layerOutlines.map((rects) => mapAreas(rects, map)) }),
    ...(bodies && { bodies: bodies.map((body) => ({ ...body, solid: mapArea(body.solid, map) })) }),
    ...(board && { board: mapBoard(board, map) }),
  };
}
