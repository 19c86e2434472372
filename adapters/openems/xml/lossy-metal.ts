import type { Model, Point } from '../../../geometry/model.ts';
import type { Grid } from '../mesh/grid.ts';
import type { MeshedSolid } from '../mesh/types.ts';
import type { Span } from './spans.ts';
import { viaFaces } from './via-loss.ts';

/** Only flat metal can have loss in the solver. */
export interface LossySheet extends Span {
  /** It conducts as this many faces of the metal: 1 for a ground plane, 2 for a centred strip, and no end of them if it is perfect. */
  faces: number;
}

const lastLine = (grid: Grid, axis: number): number => grid.lines[axis].length - 1;

/** Whether the domain gains a cell beyond this wall in a lossy run: on the outermost line a sheet would be perfect. */
export function isLossyWall(grid: Grid, axis: number, side: number): boolean {
  return axis > 0 && grid.walls[axis][side] === 'electric';
}

export function lossySheetsOf(model: Model, grid: Grid, conductors: MeshedSolid[]): LossySheet[] {
  const [floor, lid] = grid.grounds;
  const sheets = conductors.flatMap(({ min, max, solid }): LossySheet[] => {
    const span = { min, max };
    if (!min.some((index, axis) => index === max[axis])) {
      // A surface's loss falls as the root of its conductivity.
      const own = Math.sqrt((solid.conductivity ?? model.stack.conductivity) / model.stack.conductivity);
      if (solid.kind !== 'via') return skinOf(grid, span).map((skin) => ({ ...skin, faces: own }));
      const faces = toSteps(viaFaces(grid, span, solid));
      // `viaFaces` counts on the corners belonging to the sides that face along x.
      return skinOf(grid, span).map((skin) => ({ ...skin, faces, rank: Number(skin.min[0] === skin.max[0]) }));
    }
    const isBuried = min[2] === max[2] && min[2] > floor && min[2] < lid;
    return [{ ...span, faces: isBuried ? facesOf(grid, span, floor, lid) : 1 }];
  });
  const walls = wallsOf(model, grid).map((wall) => ({ ...wall, faces: 1 }));
  return [...sheets, ...walls, ...(grid.mirrorY ? sheets.flatMap(mirrorRowOf) : [])];
}

/** The solver doubles the resistance along the edge of a sheet, and takes the mirror plane for one. This row undoes that. */
function mirrorRowOf({ min, max, faces }: LossySheet): LossySheet[] {
  return min[1] === 0 && max[1] > 1 ? [{ min, max: max.with(1, 1) as Point, faces: 2 * faces, rank: 1 }] : [];
}

/** Steps of 2% keep the kinds of sheet few. */
const toSteps = (faces: number): number => 1.02 ** Math.round(Math.log(faces) / Math.log(1.02));

/**
 * A buried sheet's current divides between its faces as its capacitance to the floor and the lid does. Each is that of a
 * plate with a fringe of 0.44 of its distance on each side, which is Cohn's for a centred strip.
 */
function facesOf({ lines }: Grid, { min, max }: Span, floor: number, lid: number): number {
  const width = Math.min(
    ...[0, 1].map((axis) => (lines[axis][max[axis]] - lines[axis][min[axis]]) * (min[axis] ? 1 : 2)),
  );
  const [below, above] = [floor, lid].map((ground) => width / Math.abs(lines[2][ground] - lines[2][min[2]]) + 0.88);
  return toSteps((below + above) ** 2 / (below ** 2 + above ** 2));
}

function skinOf(grid: Grid, { min, max }: Span): Span[] {
  return [0, 1, 2].flatMap((axis) =>
    [min[axis], max[axis]]
      .filter((index) => index > 0 && index < lastLine(grid, axis))
      .map((index) => ({ min: min.with(axis, index) as Point, max: max.with(axis, index) as Point })),
  );
}

function wallsOf(model: Model, grid: Grid): Span[] {
  const far: Point = [lastLine(grid, 0), lastLine(grid, 1), lastLine(grid, 2)];
  return [0, 1]
    .filter((side) => model.boundaries[side ? 'y1' : 'y0'] === 'metal' && isLossyWall(grid, 1, side))
    .map((side) => ({ min: [0, side * far[1], 0], max: [far[0], side * far[1], far[2]] }));
}
