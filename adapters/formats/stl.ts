import earcut from 'earcut';
import { asCircle, circleRing, type Ring } from '../../geometry/layout/polygons.ts';
import type { Prism } from '../../geometry/layout/prisms.ts';
import type { Vertex } from '../../geometry/model.ts';

type Corner = [x: number, y: number, z: number];

/** A part has hundreds of vias, so they are given few sides. A prism of 24 lies within 1% of its radius. */
const VIA_SIDES = 24;
const LARGEST_VIA = 400_000;

/** Binary STL in millimetres. Each prism is a closed shell of its own. */
export function formatStl(prisms: Prism[], title: string): Uint8Array {
  const triangles = prisms.flatMap(trianglesOf);
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  // A header that began with "solid" would be taken for the text form.
  bytes.write(`mm: ${title}`, 0, 80, 'ascii');
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((triangle, i) => {
    let offset = 84 + 50 * i;
    for (const component of normalOf(triangle)) offset = bytes.writeFloatLE(component, offset);
    for (const corner of triangle) for (const length of corner) offset = bytes.writeFloatLE(length / 1e6, offset);
  });
  return bytes;
}

function coarsened(ring: Ring): Ring {
  const circle = asCircle(ring);
  return circle && circle.diameter <= LARGEST_VIA && ring.length > VIA_SIDES ? circleRing(circle, VIA_SIDES) : ring;
}

function trianglesOf({ polygon, z0, z1 }: Prism): Corner[][] {
  const rings = polygon.length === 1 ? [coarsened(polygon[0])] : polygon;
  const points = rings.flat();
  const holeStarts = rings.slice(1).map((_, i) => rings.slice(0, i + 1).flat().length);
  const cap = earcut(
    points.flatMap(({ x, y }) => [x, y]),
    holeStarts,
  );
  const low = ({ x, y }: Vertex): Corner => [x, y, z0];
  const high = ({ x, y }: Vertex): Corner => [x, y, z1];

  const triangles: Corner[][] = [];
  for (let i = 0; i < cap.length; i += 3) {
    const [a, b, c] = [points[cap[i]], points[cap[i + 1]], points[cap[i + 2]]];
    triangles.push([a, b, c].map(high), [c, b, a].map(low));
  }
  for (const ring of rings) {
    ring.forEach((a, i) => {
      const b = ring[(i + 1) % ring.length];
      triangles.push([low(a), low(b), high(b)], [low(a), high(b), high(a)]);
    });
  }
  return triangles;
}

function normalOf([a, b, c]: Corner[]): number[] {
  const [u, v] = [b, c].map((corner) => corner.map((length, axis) => length - a[axis]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const size = Math.hypot(...normal) || 1;
  return normal.map((component) => component / size);
}
