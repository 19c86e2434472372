import Flatbush from 'flatbush';
import type { Polygon } from '../layout/polygons.ts';
import type { Vertex } from '../model.ts';

/** A side of a polygon, with the material on its left. `before` and `after` are the corners beyond its ends. */
export interface Edge {
  before: Vertex;
  start: Vertex;
  end: Vertex;
  after: Vertex;
}

export const minus = (a: Vertex, b: Vertex): Vertex => ({ x: a.x - b.x, y: a.y - b.y });
export const dotProduct = (a: Vertex, b: Vertex): number => a.x * b.x + a.y * b.y;
export const cross = (a: Vertex, b: Vertex): number => a.x * b.y - a.y * b.x;
export const distance = (a: Vertex, b: Vertex): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
export const between = (a: Vertex, b: Vertex, t: number): Vertex => ({
  x: a.x + t * (b.x - a.x),
  y: a.y + t * (b.y - a.y),
});

/** Where the edge comes nearest the point: 0 at its start and 1 at its end. */
export function nearestAlong({ start, end }: Edge, point: Vertex): number {
  const along = minus(end, start);
  return Math.max(0, Math.min(1, dotProduct(minus(point, start), along) / dotProduct(along, along)));
}

/** The edges of a set of polygons, indexed by place. */
export class Edges {
  readonly all: Edge[];
  private readonly index?: Flatbush;

  constructor(polygons: Polygon[]) {
    this.all = polygons.flat().flatMap((ring) => {
      const corner = (i: number): Vertex => ring[(i + ring.length) % ring.length];
      return ring.map((start, i) => ({ before: corner(i - 1), start, end: corner(i + 1), after: corner(i + 2) }));
    });
    if (this.all.length === 0) return;
    this.index = new Flatbush(this.all.length);
    for (const { start, end } of this.all) this.index.add(...boxAround(start, end, 0));
    this.index.finish();
  }

  /** The places in `all` of the edges that may lie within `reach` of the segment from `a` to `b`. */
  near(a: Vertex, b: Vertex, reach: number): number[] {
    return this.index?.search(...boxAround(a, b, reach)) ?? [];
  }

  /** How far the point lies inside the material, or minus how far outside. Distances beyond `reach` count as `reach`. */
  depthAt(point: Vertex, reach: number): number {
    let nearest = reach;
    for (const i of this.near(point, point, reach)) {
      const edge = this.all[i];
      nearest = Math.min(nearest, distance(point, between(edge.start, edge.end, nearestAlong(edge, point))));
    }
    const crossings = this.near(point, { x: point.x, y: Number.MAX_SAFE_INTEGER }, 0).filter((i) => {
      const { start, end } = this.all[i];
      if (start.x > point.x === end.x > point.x) return false;
      return between(start, end, (point.x - start.x) / (end.x - start.x)).y > point.y;
    });
    return crossings.length % 2 === 1 ? nearest : -nearest;
  }
}

export function boxAround(a: Vertex, b: Vertex, margin: number): [number, number, number, number] {
  const { min, max } = Math;
  return [min(a.x, b.x) - margin, min(a.y, b.y) - margin, max(a.x, b.x) + margin, max(a.y, b.y) + margin];
}
