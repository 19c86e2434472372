import { EPSILON_0, LIGHT_SPEED } from '../../../geometry/constants.ts';
import type { Model } from '../../../geometry/model.ts';
import type { Wall } from '../mesh/domain.ts';
import type { Grid } from '../mesh/grid.ts';
import { element, resistor, solverAxis, type XmlElement } from './elements.ts';

const BOUNDARY: Record<Wall, string> = { electric: 'PEC', magnetic: 'PMC', absorbing: 'MUR' };

/** The permittivity of the lines that end on a wall, if they have only one. */
function permittivityAt({ ends }: Grid, axis: number, side: number): number | undefined {
  const found = new Set(ends.filter((end) => end.axis === axis && end.side === side).map((end) => end.permittivity));
  return found.size === 1 ? [...found][0] : undefined;
}

/** Whether the solver has to find some wall's speed itself, line by line, as it does round a part in air. */
export const hasOpenWall = (grid: Grid): boolean =>
  grid.walls.some((pair, axis) => pair.some((wall, side) => wall === 'absorbing' && !permittivityAt(grid, axis, side)));

/**
 * The six walls. One that ends a port's line is told its speed. The solver would take that from ε·μ along one axis, which is
 * wrong by a warped cell's stretch, and a wall of uneven speed turns the line's wave into its higher modes.
 */
export function boundaryOf(grid: Grid): XmlElement {
  const attributes: Record<string, string | number> = {};
  for (const [axis, pair] of grid.walls.entries()) {
    for (const [side, wall] of pair.entries()) {
      const name = `${'xyz'[solverAxis(axis)]}${['min', 'max'][side]}`;
      const permittivity = permittivityAt(grid, axis, side);
      attributes[name] = BOUNDARY[wall];
      if (permittivity) attributes[`MUR_PhaseVelocity_${name}`] = LIGHT_SPEED / Math.sqrt(permittivity);
    }
  }
  return element('BoundaryCond', attributes);
}

/**
 * A sheet of the ceramic's wave impedance before each damped side. The solver's own absorbing wall would do the same for a wave
 * that meets it squarely, but it gives gain to a mode near its cutoff between the grounds, which then grows without end.
 */
export function matchedSheets({ stack }: Model, grid: Grid): XmlElement[] {
  const perSquare = 1 / (EPSILON_0 * LIGHT_SPEED * Math.sqrt(stack.permittivity));
  const [[floor, lid], [lastX, lastY]] = [grid.grounds, grid.lines.map((lines) => lines.length - 1)];
  return grid.dampedSides.flatMap((side) =>
    // Along x the sheet keeps off the grounds' own lines.
    [0, 2].flatMap((axis): XmlElement[] => {
      const [y, inset] = [side ? lastY - 1 : 1, axis ? 0 : 1];
      const [min, max] = grid.box([0, y, floor + inset], [lastX, y, lid - inset]);
      const squares = (max[axis] - min[axis]) / (max[2 - axis] - min[2 - axis]);
      return max[2] > min[2] ? [resistor(`side${side}${axis}`, axis, perSquare * squares, [min, max], false)] : [];
    }),
  );
}
