import { Clipper, EndType, JoinType } from 'clipper2-ts';
import { greatest, groups, least, range, sum } from 'd3-array';
import { circleOf, signedArea, stretchesAcross } from './contour.ts';
import { rectOf, ringsOf } from './extent.ts';
import { artworkOf, metalName, polygonOf, viaName } from './layout/artwork.ts';
import { boundsOf, intersect, NANOMETRE, nmCircle, type Polygon, type Ring, subtract } from './layout/polygons.ts';
import { coveringRectangles, isRectilinear } from './layout/rectangles.ts';
import { headingOf } from './lead.ts';
import { mapArea, scaling } from './map-plane.ts';
import type { Area, Circle, Conductor, Model, Port, Shape, Via } from './model.ts';
import { clipped, isWithin } from './rect.ts';

/*
 * The model of what a set of fabrication files holds. A file says where metal is, and not what it is for. So each shape of the
 * design that the files hold whole is kept, with its role. All their other metal is new, and takes the role of the shape that it
 * is most like. The model then has the files' metal and no other, and is meshed as the design was wherever the two agree.
 */

/** The files of a part, in nanometres: the metal of each level, and the vias of each layer. */
export interface FileArtwork {
  metal: Polygon[][];
  vias: Circle[][];
}

/** In nanometres. Files round their numbers, and arcs to chords, by less than this. */
const ROUNDING = 250;

/** The pieces of a difference that are more than rounding. */
export const beyondRounding = (pieces: Polygon[]): Polygon[] =>
  pieces.filter((piece) => Clipper.inflatePaths(piece, -ROUNDING, JoinType.Miter, EndType.Polygon).length > 0);

const toMetres = <T extends Area>(area: T): T =>
  mapArea(
    area,
    scaling((length) => length * NANOMETRE),
  );

const conductorOf = ({ name, part, role, priority }: Conductor): Conductor => ({
  name,
  part,
  ...(role && { role }),
  ...(priority && { priority }),
});

const NEW_METAL: Conductor = { name: 'added', part: 'resonator' };

function describe(pieces: Polygon[], what: string): string[] {
  const areaOf = (piece: Polygon): number => sum(piece, signedArea);
  const largest = greatest(pieces, areaOf);
  if (!largest) return [];
  const { x0, x1, y0, y1 } = boundsOf(largest[0]);
  const [x, y] = [x0 + x1, y0 + y1].map((twice) => Math.round(twice / 2000));
  return [
    `${Number((sum(pieces, areaOf) / 1e12).toPrecision(2))} mm² of metal ${what}, most near x = ${x} µm, y = ${y} µm`,
  ];
}

function printsOf(
  model: Model,
  level: number,
  drawn: Polygon[],
  read: Polygon[],
): { shapes: Shape[]; changes: string[] } {
  const own = model.shapes.filter((shape) => 'level' in shape && shape.level === level);
  const islands = read.map((polygon) => {
    const round = circleOf(polygon);
    const circle = round && mapArea(round, scaling(Math.round));
    return { circle, rings: circle ? polygonOf(circle) : polygon };
  });
  const [before, after] = [drawn.flat(), islands.flatMap(({ rings }) => rings)];
  const changes = [
    ...describe(beyondRounding(subtract(after, before)), 'added'),
    ...describe(beyondRounding(subtract(before, after)), 'gone'),
  ];
  if (changes.length === 0) return { shapes: own, changes };

  const metalOf = (shapes: Shape[]): Ring[] => artworkOf(model, shapes).metal[level].flat();
  const kept = own.filter((shape) => beyondRounding(subtract(metalOf([shape]), after)).length === 0);
  const rest = beyondRounding(subtract(after, metalOf(kept))).flat();
  const likeness = (a: Area, b: Area): number => {
    const [shared, ...each] = [clipped(rectOf(a), rectOf(b)), rectOf(a), rectOf(b)].map(
      ({ x0, x1, y0, y1 }) => Math.max(x1 - x0, 0) * Math.max(y1 - y0, 0),
    );
    return shared / (sum(each) - shared);
  };
  const roleFor = (area: Area): Conductor => {
    const like = greatest(own, (shape) => likeness(shape, area));
    return like && likeness(like, area) > 0 ? conductorOf(like) : NEW_METAL;
  };
  const added = islands.flatMap(({ circle, rings }): Shape[] => {
    const wanted = intersect(rings, rest).flat();
    if (wanted.length === 0) return [];
    if (circle) return [{ kind: 'disc', level, ...roleFor(toMetres(circle)), ...toMetres(circle) }];
    if (!isRectilinear(rings))
      return [{ kind: 'polygon', level, ...roleFor(toMetres({ rings })), ...toMetres({ rings }) }];
    return coveringRectangles(rings, wanted)
      .map(toMetres)
      .map((rect) => ({ kind: 'sheet', level, ...roleFor(rect), ...rect }));
  });
  const isCovered = (shape: Shape): boolean =>
    added.some((other) => other.kind === 'sheet' && isWithin(rectOf(shape), other));
  return { shapes: [...kept.filter((shape) => !isCovered(shape)), ...added], changes };
}

function viasOf(model: Model, read: Circle[][]): { shapes: Via[]; changes: string[][] } {
  const own = model.shapes.filter((shape) => shape.kind === 'via');
  const places = own.map(nmCircle);
  const isSame = (a: Circle, b: Circle): boolean =>
    (['x', 'y', 'diameter'] as const).every((key) => Math.abs(a[key] - b[key]) < ROUNDING);
  const isDrawn = (hole: Circle, layer: number): boolean =>
    own.some(({ from, to }, n) => from <= layer && layer < to && isSame(places[n], hole));
  /** A via in each unbroken run of some layers. */
  const stacksOf = (via: Omit<Via, 'from' | 'to'>, layers: number[]): Via[] =>
    layers
      .filter((layer) => !layers.includes(layer - 1))
      .map((from) => ({
        ...via,
        from,
        to: 1 + (layers.find((layer) => layer >= from && !layers.includes(layer + 1)) ?? from),
      }));
  const found = own.map(({ from, to }, n) =>
    range(from, to).filter((layer) => read[layer].some((hole) => isSame(hole, places[n]))),
  );
  const others = read.flatMap((holes, layer) =>
    holes.filter((hole) => !isDrawn(hole, layer)).map((hole) => ({ hole, layer })),
  );
  const added = groups(others, ({ hole }) => `${hole.x} ${hole.y} ${hole.diameter}`).flatMap(([, stack]) => {
    const circle = toMetres(stack[0].hole);
    const nearest = least(own, ({ x, y }) => Math.hypot(x - circle.x, y - circle.y));
    return stacksOf({ kind: 'via', ...(nearest ? conductorOf(nearest) : NEW_METAL), ...circle }, [
      ...new Set(stack.map(({ layer }) => layer)),
    ]);
  });
  const changes = read.map((_, layer) => {
    const gone = own.filter(({ from, to }, n) => from <= layer && layer < to && !found[n].includes(layer)).length;
    const counts = Object.entries({ added: others.filter((each) => each.layer === layer).length, gone });
    return counts.flatMap(([what, count]) => (count > 0 ? `${count} ${count > 1 ? 'vias' : 'via'} ${what}` : []));
  });
  return { shapes: [...own.flatMap((via, n) => stacksOf(via, found[n])), ...added], changes };
}

/** A port on its line, as wide as that now is. */
function onItsLine(port: Port, shapes: Shape[]): Port {
  if (port.kind !== 'stripline' && !('toward' in port)) return port;
  const { axis, direction } = 'toward' in port ? headingOf(port) : { axis: 0, direction: port.direction };
  const [at, across] = axis === 0 ? [port.x, 'y' as const] : [port.y, 'x' as const];
  const rings = shapes.flatMap((shape) => ('level' in shape && shape.level === port.level ? ringsOf(shape) : []));
  const line = stretchesAcross(rings, axis, at + 4 * direction * NANOMETRE).find(
    ([low, high]) => low < port[across] && port[across] < high,
  );
  return line ? { ...port, [across]: (line[0] + line[1]) / 2, width: line[1] - line[0] } : port;
}

/** The model that some files hold, and how each of their layers differs from the design's. With no difference it is the design's own. */
export function readBack(model: Model, files: FileArtwork): { model: Model; differences: string[] } {
  const { metal } = artworkOf(model);
  const prints = files.metal.map((read, level) => printsOf(model, level, metal[level], read));
  const vias = viasOf(model, files.vias);
  const differences = prints.flatMap(({ changes }, level) => [
    ...(vias.changes[level - 1] ?? []).map((change) => `${viaName(level)}: ${change}`),
    ...changes.map((change) => `${metalName(level)}: ${change}`),
  ]);
  if (differences.length === 0) return { model, differences };
  // Plates that are alike follow each other up the stack, as a mesher expects.
  const printed = groups(
    prints.flatMap(({ shapes }) => shapes),
    (shape) => JSON.stringify({ ...shape, level: 0 }),
  ).flatMap(([, alike]) => alike);
  const shapes = [...printed, ...vias.shapes];
  return { model: { ...model, shapes, ports: model.ports.map((port) => onItsLine(port, shapes)) }, differences };
}
