import type { Point } from '../../geometry/model.ts';
import type { Region } from './fields/energies.ts';
import type { Grid } from './mesh/grid.ts';
import { fieldProbe } from './xml/elements.ts';

/*
 * Modes that lie close in frequency take long to tell apart at a port, but each has its own shape. So the field is also
 * recorded at points all through the structure, and the ring-down is fitted to those too.
 */

/** With 20 points a filter of order 7 needed twice the record, and 64 gained little more. */
export const SENSORS = Array.from({ length: 40 }, (_, n) => `sensor${n}`);

/** The plastic number. Steps of its first two inverse powers cover a square evenly, as the golden ratio's do a line. */
const PLASTIC = 1.324717957244746;

/** Points spread evenly over the mesh's lines, and so closest together near metal. */
export function sensorProperties(grid: Grid, { min, max }: Region): string[] {
  return SENSORS.map((name, n) => {
    const shares = [(n + 0.5) / SENSORS.length, (0.5 + n / PLASTIC) % 1, (0.5 + n / PLASTIC ** 2) % 1];
    const at = shares.map((share, axis) => min[axis] + 1 + Math.floor(share * (max[axis] - min[axis] - 1))) as Point;
    return fieldProbe(name, grid.box(at, at));
  });
}
