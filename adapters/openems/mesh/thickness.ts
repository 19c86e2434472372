import { isOpen } from '../../../geometry/boundaries.ts';
import { skinDepth } from '../../../geometry/constants.ts';
import { nm } from '../../../geometry/layout/polygons.ts';
import { heightOf, type Model, sinkingOf } from '../../../geometry/model.ts';
import { SAME_LENGTH, same } from '../../../geometry/rect.ts';
import { isCeramic, type Solid } from './solids.ts';

/**
 * Printed metal is meshed in one of two ways. Where the cells are much larger than its thickness it is a sheet on one
 * mesh line, and the cells beside it are corrected (see fillings.ts). Otherwise it is resolved: each face has a line.
 * The edge formulas are fitted up to a thickness of 0.6 cells, which is what these limits keep to.
 */
const LEAST_CELL_IN_THICKNESSES = 1.8;
const LEAST_LAYER_IN_THICKNESSES = 2;

/**
 * A corrected sheet is sunk halfway into the dielectric. Where it really stands on that, in the air, a line would be too slow:
 * by about 0.3% on a layer of this many thicknesses.
 */
const LEAST_OPEN_LAYER = 40;

export function needsResolving(model: Pick<Model, 'stack' | 'boundaries'>, cell: number): boolean {
  const { metalThickness, thicknesses } = model.stack;
  const outermost = isOpen(model) ? Math.min(thicknesses[0], thicknesses[thicknesses.length - 1]) : Infinity;
  return (
    cell < LEAST_CELL_IN_THICKNESSES * metalThickness ||
    Math.min(...thicknesses) < LEAST_LAYER_IN_THICKNESSES * metalThickness ||
    outermost < LEAST_OPEN_LAYER * metalThickness
  );
}

/** In skin depths. Cells within thicker metal would be too large to show its skin, and so would lose too little. */
const THICKEST_BULK = 8;

/** Whether a column is so thin that the current fills much of it. Other solid metal has a lossy skin. */
export const isPenetrated = ({ conductivity, min, max }: Solid, frequency: number): boolean =>
  conductivity !== undefined && max[2] - min[2] < THICKEST_BULK * skinDepth(frequency, conductivity);

/**
 * Gives each print its thickness. Whatever ends on a print then ends on one of its faces, which is the same metal and
 * spares the mesh a line through the middle.
 */
export function withThickness(solids: Solid[], model: Model): Solid[] {
  const { stack, bodies, layerOutlines } = model;
  const half = stack.metalThickness / 2;
  const sheets = solids.filter(({ kind }) => kind === 'sheet');
  // A port's resistor is as thick as the prints that it lies between, if it does.
  const levels = new Set(sheets.flatMap(({ material, min }) => (material === 'metal' ? nm(min[2]) : [])));
  const prints = sheets.filter(({ min }) => levels.has(nm(min[2])));
  const top = heightOf(stack, stack.thicknesses.length);
  const isOnPrint = ({ min, max, material }: Solid, z: number): boolean =>
    prints.some(
      (print) =>
        same(print.min[2], z) &&
        (material === 'none' ||
          (typeof material === 'object' && isOpen(model)) ||
          [0, 1].every(
            (axis) => print.min[axis] < max[axis] + SAME_LENGTH && print.max[axis] > min[axis] - SAME_LENGTH,
          )),
    );
  const outwardOf = (solid: Solid, z: number): number => {
    if (solid.kind === 'laminate' || solid.isGap) return -half;
    if (solid.enclosure || solid.rank) return 0;
    // In the open, what has not sunk stands on the surface.
    if (isCeramic(solid) && isOpen(model))
      return same(z, 0) || same(z, top) ? (2 * Math.round(sinkingOf(stack)) - 1) * half : 0;
    // The ceramic's own surface shows in an opening of the lid, and on a bare step. Two tapes meet on their level.
    if (isCeramic(solid)) return bodies?.length || layerOutlines || !(same(z, 0) || same(z, top)) ? 0 : half;
    return solid.material === 'none' && solid.max[2] - solid.min[2] > SAME_LENGTH ? 0 : half;
  };
  return solids.map((solid) => {
    const moved = (z: number, direction: number): number =>
      z > -SAME_LENGTH && z < top + SAME_LENGTH && isOnPrint(solid, z) ? z + direction * outwardOf(solid, z) : z;
    const [min, max] = [solid.min.with(2, moved(solid.min[2], -1)), solid.max.with(2, moved(solid.max[2], 1))];
    return { ...solid, min, max } as Solid;
  });
}

/*
 * The two formulas below say how far beyond its last mesh line a printed edge acts, with `cell` across the edge and
 * `height` along z. With no thickness that is a quarter of the cell's diagonal. Their constants are fitted to the
 * electrostatics of a uniform lattice against Cohn's exact fringing capacitance, which thickness.test.ts repeats.
 */

/** A sheet's overreach. Corrected cells show its thickness beyond `radius`, and Wheeler's widening within it. */
export function sheetOverreach(cell: number, height: number, thickness: number): number {
  const diagonal = Math.hypot(cell, height);
  if (thickness === 0) return diagonal / 4;
  const radius = (0.28 * height + 0.188 * diagonal) / (1 + (0.38 * thickness) / height);
  return diagonal / 4 - (thickness / (2 * Math.PI)) * (1 + Math.log((4 * Math.PI * radius) / thickness));
}

/** The overreach of metal with a line on each face. A thick edge is two corners, which act as cell^(4/3). */
export function resolvedOverreach(cell: number, height: number, thickness: number): number {
  const diagonal = Math.hypot(cell, height);
  return diagonal / 4 / Math.cbrt(1 + (6.6 * thickness) / diagonal);
}
