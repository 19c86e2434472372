import { EPSILON_0 } from '../../../geometry/constants.ts';
import type { Model, Point } from '../../../geometry/model.ts';
import type { Grid } from '../grid.ts';

import { backgroundOf, isUniform } from '../mesh/solids.ts';
import { boxPrimitive, element, property } from './elements.ts';
import { type Span, withoutRedundant } from './spans.ts';

/** Set for a run with loss. The solver's dielectric has a fixed conductivity, so tan δ is exact at this frequency only. */
export interface Loss {
  frequency: number;
}

const DIELECTRIC_PRIORITY = 1;
const METAL_PRIORITY = 10_000;

function ceramicOf({ stack }: Model, loss?: Loss): Record<string, number> {
  const conductivity = 2 * Math.PI * (loss?.frequency ?? 0) * EPSILON_0 * stack.permittivity * stack.lossTangent;
  return { Epsilon: stack.permittivity, Kappa: conductivity };
}

export function background(model: Model, loss?: Loss): string {
  return element('BackgroundMaterial', isUniform(model) ? ceramicOf(model, loss) : { Epsilon: backgroundOf(model) });
}

/** The XML properties of every dielectric and conductor. */
export function materials(model: Model, grid: Grid, loss?: Loss): string[] {
  const properties: string[] = [];
  const conductors: Span[] = [];
  for (const [index, meshed] of grid.solids.entries()) {
    const { kind, material, rank } = meshed.solid;
    if (typeof material === 'object') {
      const values = element('Property', rank ? { Epsilon: material.permittivity } : ceramicOf(model, loss));
      const filled = boxPrimitive(grid.box(meshed.min, meshed.max), DIELECTRIC_PRIORITY + index);
      properties.push(property('Material', { Name: `dielectric${index}` }, filled, values));
    } else if (material === 'metal') {
      conductors.push(...(kind === 'laminate' ? platesOf(meshed) : [meshed]));
    }
  }
  const shapes = loss ? [...conductors.flatMap((span) => skinOf(grid, span)), ...lossyWalls(model, grid)] : conductors;
  const visible = withoutRedundant(
    grid,
    shapes.filter((span) => loss || !liesOnElectricWall(grid, span)),
  );
  if (visible.length === 0) return properties;
  const boxes = visible.map(({ min, max }, n) => boxPrimitive(grid.box(min, max), METAL_PRIORITY + n)).join('\n');
  const { conductivity, metalThickness } = model.stack;
  const sheet = { Name: 'conductors', Conductivity: conductivity, Thickness: metalThickness };
  return [
    ...properties,
    loss ? property('ConductingSheet', sheet, boxes) : property('Metal', { Name: 'conductors' }, boxes),
  ];
}

function platesOf({ min, max }: Span): Span[] {
  return Array.from({ length: max[2] - min[2] - 1 }, (_, n) => ({
    min: [min[0], min[1], min[2] + n + 1],
    max: [max[0], max[1], min[2] + n + 1],
  }));
}

const lastLine = (grid: Grid, axis: number): number => grid.lines[axis].length - 1;

function liesOnElectricWall(grid: Grid, { min, max }: Span): boolean {
  return grid.walls.some(
    ([low, high], axis) =>
      (low === 'electric' && max[axis] === 0) || (high === 'electric' && min[axis] === lastLine(grid, axis)),
  );
}

/** Whether the domain gains a cell beyond this wall in a lossy run: on the outermost line a sheet would be perfect. */
export function isLossyWall(grid: Grid, axis: number, side: number): boolean {
  return axis > 0 && grid.walls[axis][side] === 'electric';
}

/** Only flat metal can have loss, so a thick conductor becomes the sheets of its surface. */
function skinOf(grid: Grid, { min, max }: Span): Span[] {
  if (min.some((index, axis) => index === max[axis])) return [{ min, max }];
  return [0, 1, 2].flatMap((axis) =>
    [min[axis], max[axis]]
      .filter((index) => index > 0 && index < lastLine(grid, axis))
      .map((index) => ({ min: min.with(axis, index) as Point, max: max.with(axis, index) as Point })),
  );
}

function lossyWalls(model: Model, grid: Grid): Span[] {
  if (model.sides === 'open') return [];
  const far: Point = [lastLine(grid, 0), lastLine(grid, 1), lastLine(grid, 2)];
  return [0, 1]
    .filter((side) => isLossyWall(grid, 1, side))
    .map((side) => ({ min: [0, side * far[1], 0], max: [far[0], side * far[1], far[2]] }));
}
