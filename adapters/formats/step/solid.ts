import { asCircle, type Ring } from '../../../geometry/layout/polygons.ts';
import type { Prism } from '../../../geometry/layout/prisms.ts';
import type { Vertex } from '../../../geometry/model.ts';
import { type Entities, flag, stepLength, stepString } from './entities.ts';

/** An edge, and whether a loop runs along it or against it. */
type Use = [edge: string, forward: boolean];

/** A prism as a solid bounded by planes and, where a ring is a circle, true cylinders. */
export function addSolid(file: Entities, { name, polygon, z0, z1 }: Prism): string {
  const walls = polygon.map((ring, i) => addWall(file, ring, i > 0, z0, z1));
  const plane = (z: number): string => file.shared(`PLANE('',${file.axes(file.point(0, 0, z))})`);
  const tops = walls.map(({ top }) => top.map((edge): Use => [edge, true]));
  const bottoms = walls.map(({ bottom }) => bottom.map((edge): Use => [edge, false]).reverse());
  const faces = [
    ...walls.flatMap((wall) => wall.faces),
    addFace(file, tops, plane(z1), true),
    addFace(file, bottoms, plane(z0), false),
  ];
  return file.add(`MANIFOLD_SOLID_BREP(${stepString(name)},${file.add(`CLOSED_SHELL('',(${faces}))`)})`);
}

/** The first loop is the outer one. `outward` says whether the surface's own normal points out of the solid. */
function addFace(file: Entities, loops: Use[][], surface: string, outward: boolean): string {
  const bounds = loops.map((uses, i) => {
    const edges = uses.map(([edge, forward]) => file.add(`ORIENTED_EDGE('',*,*,${edge},${flag(forward)})`));
    return file.add(`${i === 0 ? 'FACE_OUTER_BOUND' : 'FACE_BOUND'}('',${file.add(`EDGE_LOOP('',(${edges}))`)},.T.)`);
  });
  return file.add(`ADVANCED_FACE('',(${bounds}),${surface},${flag(outward)})`);
}

function addWall(
  file: Entities,
  ring: Ring,
  isHole: boolean,
  z0: number,
  z1: number,
): Record<'faces' | 'bottom' | 'top', string[]> {
  const circle = asCircle(ring);
  // A cylinder is made of two halves, since some kernels refuse a face that closes on itself.
  const corners: Vertex[] = circle
    ? [1, -1].map((side) => ({ x: circle.x + (side * circle.diameter) / 2, y: circle.y }))
    : ring;
  const next = (i: number): number => (i + 1) % corners.length;
  const sense = !circle || !isHole;
  const up = file.direction(0, 0, 1);
  const step = (i: number): Vertex => ({ x: corners[next(i)].x - corners[i].x, y: corners[next(i)].y - corners[i].y });
  const pointAt = (i: number, z: number): string => file.point(corners[i].x, corners[i].y, z);
  const line = (from: string, direction: string): string =>
    file.add(`LINE('',${from},${file.shared(`VECTOR('',${direction},1.)`)})`);
  const round = (entity: string, z: number): string | undefined =>
    circle &&
    file.shared(`${entity}('',${file.axes(file.point(circle.x, circle.y, z))},${stepLength(circle.diameter / 2)})`);

  const [lower, upper] = [z0, z1].map((z) => corners.map((_, i) => file.add(`VERTEX_POINT('',${pointAt(i, z)})`)));
  const rim = (vertices: string[], z: number): string[] =>
    vertices.map((vertex, i) => {
      const curve = round('CIRCLE', z) ?? line(pointAt(i, z), file.direction(step(i).x, step(i).y, 0));
      return file.add(`EDGE_CURVE('',${vertex},${vertices[next(i)]},${curve},${flag(sense)})`);
    });
  const [bottom, top] = [rim(lower, z0), rim(upper, z1)];
  const risers = corners.map((_, i) =>
    file.add(`EDGE_CURVE('',${lower[i]},${upper[i]},${line(pointAt(i, z0), up)},.T.)`),
  );
  const faces = corners.map((_, i) => {
    const surface =
      round('CYLINDRICAL_SURFACE', z0) ??
      file.add(`PLANE('',${file.axes(pointAt(i, z0), file.direction(step(i).y, -step(i).x, 0), up)})`);
    const loop: Use[] = [
      [bottom[i], true],
      [risers[next(i)], true],
      [top[i], false],
      [risers[i], false],
    ];
    return addFace(file, [loop], surface, sense);
  });
  return { faces, bottom, top };
}
