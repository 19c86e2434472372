import { EPSILON_0, LIGHT_SPEED } from '../../../geometry/constants.ts';
import type { Model, Point } from '../../../geometry/model.ts';
import { MATCHED_CELLS, type Wall } from '../mesh/domain.ts';
import type { Grid } from '../mesh/grid.ts';
import { element, resistor, solverAxis, type XmlElement } from './elements.ts';

const BOUNDARY: Record<Wall, string> = {
  electric: 'PEC',
  magnetic: 'PMC',
  absorbing: 'MUR',
  matched: `PML_${MATCHED_CELLS}`,
};

/** The permittivity that gives the speed at a wall: that of slowed air, or of the lines that end there if they have only one. */
function permittivityAt({ ends, slowing }: Grid, axis: number, side: number): number | undefined {
  if (slowing > 1) return slowing ** 2;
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
 * The same grid with a matched sheet for each wall of the air. The solver's own absorbing wall gives gain to some fields that
 * fade toward it, as odd ones do round a part that is small beside the wavelength. They then grow without end.
 */
export function withPassiveWalls(grid: Grid): Grid {
  const isOpen = (axis: number, side: number): boolean => grid.isInAir && grid.walls[axis][side] === 'absorbing';
  const open = grid.walls.flatMap((pair, axis) =>
    pair.flatMap((_, side) => (isOpen(axis, side) ? { axis, side } : [])),
  );
  const walls = grid.walls.map((pair, axis) => pair.map((wall, side) => (isOpen(axis, side) ? 'magnetic' : wall)));
  return { ...grid, walls: walls as Grid['walls'], dampedSides: [...grid.dampedSides, ...open] };
}

/**
 * A sheet of the wave impedance before each damped side: the air's, or else the ceramic's between the grounds. It takes in a wave
 * that meets it squarely, as an absorbing wall does, and cannot give gain to a mode near its cutoff.
 */
export function matchedSheets({ stack }: Model, grid: Grid): XmlElement[] {
  const perSquare = 1 / (EPSILON_0 * LIGHT_SPEED * Math.sqrt(grid.isInAir ? 1 : stack.permittivity));
  const spans = grid.lines.map((lines, axis) => (axis === 2 && !grid.isInAir ? grid.grounds : [0, lines.length - 1]));
  return grid.dampedSides.flatMap(({ axis: normal, side }) =>
    [1, 2].flatMap((turn): XmlElement[] => {
      const [along, across] = [(normal + turn) % 3, (normal + 3 - turn) % 3];
      // It keeps off the lines at its own edges, where it would take the place of metal.
      const corner = (end: number): Point =>
        spans.map((span, axis) => {
          const at = axis === normal ? side : end;
          return axis === along ? span[at] : span[at] + (at ? -1 : 1);
        }) as Point;
      const [min, max] = grid.box(corner(0), corner(1));
      const squares = (max[along] - min[along]) / (max[across] - min[across]);
      return max[across] > min[across]
        ? [resistor(`side${normal}${side}${along}`, along, perSquare * squares, [min, max], false)]
        : [];
    }),
  );
}
