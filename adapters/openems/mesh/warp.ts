import { perEntry } from '../../../geometry/layout/artwork.ts';
import type { Point } from '../../../geometry/model.ts';
import { type AxisMesh, type AxisPlan, CLOSEST, firmnessOf } from './axis.ts';
import { solidOfFace, touches } from './faces.ts';
import { keepApart } from './grading.ts';
import type { Solid } from './solids.ts';

/*
 * A mesh line runs through the whole model. So two edges at nearly the same x, or y, either share a line or have their lines
 * pushed apart, and neither is then simulated where it lies. If they trade places, the response jumps.
 *
 * A cell that is filled with a suitable anisotropic medium acts as a cell of another size (transformation optics). So each row
 * of cells can act as if it had mesh lines of its own. In each row, the edge that is nearest gets its line exactly where it
 * belongs, and the lines of edges further off make room. That is the warp. An exact transformation would also shear the cells
 * between two rows that differ. openEMS cannot, so the warp is nearly exact for edges that lie several cells apart, and
 * removes only part of the error of two that lie one over the other on neighbouring levels.
 */

/** For the rows along x and then those along y: by layer of cells, and by place on the other axis, the lines that a row acts as if it had. */
export type Warp = [number[][][], number[][][]];

/** The lines that the row through a cell, along x or y, acts as if it had. */
export const warpedLines = (warp: Warp, axis: number, cell: Point): number[] => warp[axis][cell[2]][cell[1 - axis]];

/** The length along x or y that a cell acts as if it had. */
export function warpedSize(warp: Warp, axis: number, cell: Point): number {
  const lines = warpedLines(warp, axis, cell);
  return lines[cell[axis] + 1] - lines[cell[axis]];
}

/** A warped cell keeps this share of its width, for the sake of the time step. */
const LEAST_WIDTH = 0.6;

/** The weight of a line is multiplied by this where its neighbour's edge is nearer. A line with no edge weighs the square. */
const GIVES_WAY = 1e-6;

/** What a line does in one row: it goes to the mean place of these faces, or stays if there are none, as firmly as its weight says. */
interface Anchor {
  faces: number[];
  weight: number;
}

/** By layer and row, the anchor of each line. Rows that are alike share one list. It is kept for a model's variants. */
export type WarpPlan = Anchor[][][];

export function planWarp(solids: Solid[], { groups, settings }: AxisPlan, meshes: AxisMesh[]): WarpPlan {
  const { axis } = settings;
  const { lines, lineOf } = meshes[axis];
  const edges = lines.map((): number[] => []);
  const isFollowed = ({ soft, isTerminal }: Solid): boolean => !soft && !isTerminal;
  for (const face of groups.flat())
    if (face < 2 || isFollowed(solids[solidOfFace(face)])) edges[lineOf[face]].push(face);
  const solidsOn = (line: number): Solid[] => (edges[line] ?? []).map((face) => solids[solidOfFace(face)]);
  // Neighbouring lines that are less than a cell apart may push each other. Edges that touch, such as a via's and its pad's,
  // lie in one field and cannot be told apart by height.
  const contests = [...lines.keys()].flatMap((line) => {
    const [own, next] = [solidsOn(line), solidsOn(line + 1)];
    const isClose =
      own.length > 0 && next.length > 0 && lines[line + 1] - lines[line] < settings.cell / settings.refine;
    const areApart = isClose && own.every((a) => next.every((b) => !touches(a, b)));
    return areApart || (isClose && axis === 1) ? { line, areApart } : [];
  });
  /** How many cells lie between a face's solid and a cell, along an axis, counting that cell. */
  const reach = (face: number, along: number, cell: number): number =>
    Math.max(0, meshes[along].lineOf[face & ~1] - cell, cell + 1 - meshes[along].lineOf[face | 1]);
  const guides = solids.flatMap(({ isGuide }, n) => (isGuide ? [2 * n] : []));
  const known = new Map<string, Anchor[]>();

  const rows = meshes[1 - axis].lines.slice(1).map((_, row) => {
    const isInGuide = axis === 1 && guides.some((face) => reach(face, 0, row) === 0);
    const anchors = edges.map((faces, line): Anchor => {
      if (isInGuide) return { faces: [], weight: 1 };
      if (faces.length === 0) return { faces, weight: GIVES_WAY ** 2 };
      // Only along y do edges that differ share a line. It then follows the nearest.
      const least = Math.min(...faces.map((face) => reach(face, 0, row)));
      const nearest = axis === 1 ? faces.filter((face) => reach(face, 0, row) === least) : faces;
      const weight = Math.max(...nearest.map((face) => firmnessOf(solids, face)));
      const follows = axis === 1 || contests.some((contest) => contest.line === line || contest.line === line - 1);
      return { faces: follows ? nearest.filter((face) => firmnessOf(solids, face) === weight) : [], weight };
    });
    return { anchors, key: anchors.map(({ faces, weight }) => `${faces} ${weight}`).join() };
  });

  return meshes[2].lines.slice(1).map((_, layer) =>
    rows.map(({ anchors, key }, row) => {
      const yielding = contests.flatMap(({ line, areApart }) => {
        const distanceOf = (face: number): number =>
          reach(face, 1 - axis, row) ** 2 + (areApart ? reach(face, 2, layer) ** 2 : 0);
        const lead = Math.min(...edges[line + 1].map(distanceOf)) - Math.min(...edges[line].map(distanceOf));
        return lead === 0 ? [] : lead > 0 ? line + 1 : line;
      });
      const alike = `${key} ${yielding}`;
      const own =
        known.get(alike) ??
        anchors.map(({ faces, weight }, line) => ({
          faces,
          weight: yielding.includes(line) ? GIVES_WAY * weight : weight,
        }));
      known.set(alike, own);
      return own;
    }),
  );
}

/** By layer and row, the lines that the row acts as if it had. */
export function placeWarp(plan: WarpPlan, { settings }: AxisPlan, { lines, placeOf }: AxisMesh): number[][][] {
  const last = lines.length - 1;
  // A magnetic wall lies half a cell inside the last line.
  const walls = [0, last].map((end, side) =>
    settings.magnetic[side] ? (lines[end] + lines[end + 1 - 2 * side]) / 2 : lines[end],
  );
  const straight = lines.with(0, walls[0]).with(last, walls[1]);
  const closest = (CLOSEST * settings.cell) / settings.refine;
  const packed = [0];
  for (let j = 0; j < last; j++) {
    const width = straight[j + 1] - straight[j];
    packed.push(packed[j] + Math.min(width, Math.max(LEAST_WIDTH * width, closest)));
  }
  const placed = perEntry((anchors: Anchor[]) => {
    const wanted = anchors.map(({ faces }, j) =>
      faces.length === 0 || j === 0 || j === last
        ? straight[j]
        : faces.reduce((sum, face) => sum + placeOf(face), 0) / faces.length,
    );
    const weights = anchors.map(({ weight }) => weight);
    const own = keepApart(wanted, weights, packed);
    own[0] = settings.magnetic[0] ? 2 * walls[0] - own[1] : walls[0];
    own[last] = settings.magnetic[1] ? 2 * walls[1] - own[last - 1] : walls[1];
    return own;
  });
  return plan.map((rows) => rows.map(placed));
}
