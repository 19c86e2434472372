import { groups } from 'd3-array';
import { EPSILON_0, roughnessFactor } from '../../../geometry/constants.ts';
import type { Model, Point } from '../../../geometry/model.ts';
import { boxesOf, type Filling } from '../mesh/fillings.ts';
import type { Grid } from '../mesh/grid.ts';
import { isPenetrated } from '../mesh/thickness.ts';
import type { MeshedSolid } from '../mesh/types.ts';
import { boxPrimitive, element, property, turned, type XmlElement } from './elements.ts';
import { type LossySheet, lossySheetsOf } from './lossy-metal.ts';
import { type Span, withoutRedundant } from './spans.ts';
import { hasOpenWall } from './walls.ts';

/** Set for a run with loss. */
export interface Loss {
  /** Of the whole model, as far as it acts as one dielectric. */
  tangent: number;
  /** Where the solver's dielectrics are right, and where its rough metal is. */
  frequency: number;
  roughAt: number;
}

/** Where shapes overlap, openEMS takes the one of higher priority. Metal must win over every dielectric. */
const METAL_PRIORITY = 10_000;

/**
 * To find what fills a point, the solver goes through the boxes near its row of cells by priority, until one holds it. That is
 * much of its setup. So the longest come first, and each keeps off its bounding lines, where it would count as near more rows.
 */
function dielectricBox(grid: Grid, { min, max }: Span): XmlElement {
  const inward = (corner: Point, step: number): Point =>
    corner.map((index, axis) => 0.9 * grid.lines[axis][index] + 0.1 * grid.lines[axis][index + step]) as Point;
  return boxPrimitive([inward(min, 1), inward(max, -1)], Math.min(max[0] - min[0], METAL_PRIORITY / 2));
}

const conductivityOf = ({ permittivity, lossTangent, bulkConductivity = 0 }: Filling, loss?: Loss): number =>
  loss ? 2 * Math.PI * loss.frequency * EPSILON_0 * permittivity * lossTangent + bulkConductivity : 0;

/** Slowed air has boxes of its own. The background then fills only the cells beyond a lossy wall, which must be as slow. */
export function background({ fillings, slowing }: Grid, loss?: Loss): XmlElement {
  const [filling] = fillings.kinds;
  const values = { Epsilon: filling.permittivity * slowing ** 2, Kappa: conductivityOf(filling, loss) };
  return element('BackgroundMaterial', values);
}

/** The XML properties of every dielectric and conductor. */
export function materials(model: Model, grid: Grid, loss?: Loss): XmlElement[] {
  const solids = grid.solids.filter(({ solid }) => solid.material === 'metal');
  const isLaminate = ({ solid }: MeshedSolid): boolean => solid.kind === 'laminate';
  if (!loss) {
    const conductors = solids.flatMap((meshed) => (isLaminate(meshed) ? platesOf(meshed) : meshed));
    return [...dielectrics(grid), ...perfectMetal(grid, conductors)];
  }
  const isBulk = ({ solid }: MeshedSolid): boolean => isPenetrated(solid, loss.roughAt);
  // The plates between a stack's ends carry next to no current, and would be half of what makes a lossy run slow.
  const plates = solids.filter(isLaminate).flatMap(platesOf);
  const sheets = [
    ...lossySheetsOf(
      model,
      grid,
      solids.filter((meshed) => !isLaminate(meshed) && !isBulk(meshed)),
    ),
    ...plates.map((plate) => ({ ...plate, faces: Infinity, rank: -1 })),
  ];
  return [
    ...dielectrics(grid, loss),
    ...bulkMetal(grid, solids.filter(isBulk)),
    ...lossyMetal(model, grid, sheets, loss),
  ];
}

/** Metal that the current fills is a medium that conducts. Its boxes do not overlap. */
function bulkMetal(grid: Grid, solids: MeshedSolid[]): XmlElement[] {
  return groups(solids, ({ solid, density = 1 }) => density * (solid.conductivity ?? 0)).map(([Kappa, own], index) => {
    const boxes = own.map((span) => metalBox(grid, span, -1 - index));
    return property('Material', { Name: `bulk${index}` }, boxes, element('Property', { Kappa }));
  });
}

function dielectrics(grid: Grid, loss?: Loss): XmlElement[] {
  const boxes = boxesOf(grid.fillings);
  // A cell is sampled a quarter of the way in, but a wall that finds its own speed looks on the lines.
  const isOnLines = hasOpenWall(grid);
  const primitiveOf = (box: Span): XmlElement =>
    isOnLines ? boxPrimitive(grid.box(box.min, box.max), 1) : dielectricBox(grid, box);
  return grid.fillings.kinds.flatMap((filling, index): XmlElement[] => {
    const own = boxes.filter(({ kind }) => kind === index);
    if (own.length === 0) return [];
    const [gap, [x, y, z]] = [1 - filling.metalShare, filling.stretch];
    const perAxis = (across: number, up: number): string =>
      turned([(across * y * z) / x, (across * x * z) / y, (up * x * y) / z]).join(',');
    const [permittivity, conductivity] = [filling.permittivity, conductivityOf(filling, loss)];
    const values = element('Property', {
      Epsilon: perAxis(permittivity, permittivity / gap),
      Kappa: perAxis(conductivity, conductivity / gap),
      Mue: perAxis(gap, filling.openShare ?? 1),
    });
    return [property('Material', { Name: `dielectric${index}`, Isotropy: 0 }, own.map(primitiveOf), values)];
  });
}

const metalBox = (grid: Grid, { min, max }: Span, order: number): XmlElement =>
  boxPrimitive(grid.box(min, max), METAL_PRIORITY + order);

function perfectMetal(grid: Grid, conductors: Span[]): XmlElement[] {
  const visible = withoutRedundant(
    grid,
    conductors.filter((span) => !liesOnElectricWall(grid, span)),
  );
  const boxes = visible.map((span, n) => metalBox(grid, span, n));
  return visible.length > 0 ? [property('Metal', { Name: 'conductors' }, boxes)] : [];
}

/** In metres: far less than any cell, so a box that is this much wider holds no more of the mesh. */
const HAIR = 1e-8;

/** A narrow conductor may shrink to one mesh line, and the solver would make that perfect. A hair of width keeps it a sheet. */
function sheetBox(grid: Grid, sheet: Span, order: number): XmlElement {
  const [min, max] = grid.box(sheet.min, sheet.max);
  const flat = [0, 1, 2].filter((axis) => sheet.min[axis] === sheet.max[axis]);
  if (flat.length === 2) max[flat[0]] += HAIR;
  return boxPrimitive([min, max], METAL_PRIORITY + order);
}

/**
 * The solver's sheet carries its current on both faces. One with a quarter of the conductivity has the loss of one face, and
 * roughness lowers it likewise. Each is made thicker by as much, which keeps its resistance at DC.
 */
function lossyMetal(model: Model, grid: Grid, all: LossySheet[], { roughAt }: Loss): XmlElement[] {
  const sheets = withoutRedundant(grid, all);
  const { conductivity, metalThickness } = model.stack;
  return [...new Set(sheets.map(({ faces }) => faces))].map((faces, index) => {
    const boxes = sheets.flatMap((sheet, n) => (sheet.faces === faces ? [sheetBox(grid, sheet, n)] : []));
    if (faces === Infinity) return property('Metal', { Name: 'plates' }, boxes);
    const factor = ((2 / faces) * roughnessFactor(roughAt, model.stack)) ** 2;
    const values = {
      Name: `conductors${index}`,
      Conductivity: conductivity / factor,
      Thickness: metalThickness * factor,
    };
    return property('ConductingSheet', values, boxes);
  });
}

function platesOf({ min, max }: Span): Span[] {
  return Array.from({ length: max[2] - min[2] - 1 }, (_, n) => ({
    min: [min[0], min[1], min[2] + n + 1],
    max: [max[0], max[1], min[2] + n + 1],
  }));
}

function liesOnElectricWall(grid: Grid, { min, max }: Span): boolean {
  return grid.walls.some(
    ([low, high], axis) =>
      (low === 'electric' && max[axis] === 0) || (high === 'electric' && min[axis] === grid.lines[axis].length - 1),
  );
}
