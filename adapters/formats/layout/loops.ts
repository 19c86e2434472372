import { NANOMETRE, type Ring } from '../../../geometry/layout/polygons.ts';
import type { Vertex } from '../../../geometry/model.ts';
import { distance } from '../../../geometry/rules/edges.ts';
import { InputError } from '../../../src/errors.ts';
import { formatLength } from '../../../src/text/units.ts';

export const describePoint = ({ x, y }: Vertex): string =>
  `x = ${formatLength(Math.round(x) * NANOMETRE)}, y = ${formatLength(Math.round(y) * NANOMETRE)}`;

/** Joins lines, in any order and direction, into closed outlines. Ends within `slack` nanometres meet. */
export function loopsOf(given: Vertex[][], slack: number): Ring[] {
  const keyOf = (line: Vertex[]): string => JSON.stringify(line);
  // CAD drawings often have a line twice.
  const lines = [...new Map(given.map((line) => [[keyOf(line), keyOf(line.toReversed())].sort()[0], line])).values()];
  const ending = new Map<string, Vertex[][]>();
  const placeOf = ({ x, y }: Vertex, right = 0, up = 0): string =>
    `${Math.round(x / slack) + right} ${Math.round(y / slack) + up}`;
  const isClosed = (line: Vertex[]): boolean => line.length > 3 && distance(line[0], line[line.length - 1]) <= slack;
  const left = new Set(lines.filter((line) => !isClosed(line) && line.some((point) => distance(point, line[0]) > 0)));
  for (const line of left) {
    for (const place of [placeOf(line[0]), placeOf(line[line.length - 1])]) {
      if (!ending.has(place)) ending.set(place, []);
      ending.get(place)?.push(line);
    }
  }
  const goingOnFrom = (end: Vertex): Vertex[] => {
    const near = [-1, 0, 1].flatMap((right) => [-1, 0, 1].flatMap((up) => ending.get(placeOf(end, right, up)) ?? []));
    const ways = near
      .filter((line) => left.has(line))
      .flatMap((line) => [0, line.length - 1].map((at) => ({ line, at, gap: distance(line[at], end) })));
    const [best] = ways.sort((a, b) => a.gap - b.gap);
    if (!best || best.gap > slack)
      throw new InputError(`an outline is open at ${describePoint(end)}. Close it, or delete that line.`);
    left.delete(best.line);
    return (best.at === 0 ? best.line : best.line.toReversed()).slice(1);
  };
  const loops = lines.filter(isClosed);
  for (const first of left) {
    left.delete(first);
    const loop = [...first];
    while (!isClosed(loop)) for (const point of goingOnFrom(loop[loop.length - 1])) loop.push(point);
    loops.push(loop);
  }
  return loops.map((loop) => loop.slice(0, -1));
}
