import { type AxisMesh, type AxisPlan, CLOSEST, firmnessOf } from './axis.ts';
import { solidOfFace } from './faces.ts';
import { keepApart } from './grading.ts';
import type { Solid } from './solids.ts';

/*
 * A mesh line runs the whole length of a model, and cannot suit two edges that are nearly level. But a cell that is filled
 * with an anisotropic medium acts as one of another size. So each column of cells along x gets y lines of its own, which
 * follow the nearest edge on each. The shear between two columns is left out, and falls midway between those edges.
 */

/** A warped cell keeps this share of its width, for the sake of the time step. */
const LEAST_WIDTH = 0.6;

/** A line gives way to a neighbour whose edge is nearer by this factor in weight, and one with no edge by its square. */
const GIVES_WAY = 1e-6;

/** In one column: the faces that a line follows, and how firmly. */
interface Anchor {
  faces: number[];
  weight: number;
}

/** For each column, the anchor of each y line. It is as discrete as the plans that it comes from. */
export type WarpPlan = Anchor[][];

export function planWarp(solids: Solid[], { groups }: AxisPlan, x: AxisMesh, y: AxisMesh): WarpPlan {
  const firm = y.lines.map((): number[] => []);
  for (const face of groups.flat()) if (face < 2 || !solids[solidOfFace(face)].soft) firm[y.lineOf[face]].push(face);
  const guides = solids.flatMap(({ isGuide }, n) => (isGuide ? [2 * n] : []));
  return x.lines.slice(1).map((_, column) => {
    const distanceOf = (face: number): number =>
      Math.max(0, x.lineOf[face & ~1] - column, column + 1 - x.lineOf[face | 1]);
    if (guides.some((face) => distanceOf(face) === 0)) return firm.map(() => ({ faces: [], weight: 1 }));
    const distances = firm.map((faces) => Math.min(...faces.map(distanceOf)));
    return firm.map((faces, j): Anchor => {
      if (faces.length === 0) return { faces, weight: GIVES_WAY ** 2 };
      const nearest = faces.filter((face) => distanceOf(face) === distances[j]);
      const weight = Math.max(...nearest.map((face) => firmnessOf(solids, face)));
      const isOutdone = distances[j - 1] < distances[j] || distances[j + 1] < distances[j];
      return {
        faces: nearest.filter((face) => firmnessOf(solids, face) === weight),
        weight: isOutdone ? GIVES_WAY * weight : weight,
      };
    });
  });
}

/** The y lines that each column acts as if it had. */
export function placeWarp(plan: WarpPlan, { settings }: AxisPlan, { lines, placeOf }: AxisMesh): number[][] {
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
  const known = new Map<string, number[]>();
  return plan.map((anchors) => {
    const key = anchors.map(({ faces, weight }) => `${faces} ${weight}`).join();
    if (!known.has(key)) {
      const wanted = anchors.map(({ faces }, j) =>
        faces.length === 0 || j === 0 || j === last
          ? straight[j]
          : faces.reduce((sum, face) => sum + placeOf(face), 0) / faces.length,
      );
      const weights = anchors.map(({ weight }) => weight);
      const own = keepApart(wanted, weights, packed);
      own[0] = settings.magnetic[0] ? 2 * walls[0] - own[1] : walls[0];
      own[last] = settings.magnetic[1] ? 2 * walls[1] - own[last - 1] : walls[1];
      known.set(key, own);
    }
    return known.get(key) ?? lines;
  });
}
