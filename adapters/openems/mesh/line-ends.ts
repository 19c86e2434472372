import { wavelength } from '../../../geometry/constants.ts';
import type { Point } from '../../../geometry/model.ts';
import type { LineEnd } from './domain.ts';
import type { Mesh, MeshLines, Triple } from './mesh.ts';

/*
 * An absorbing wall sends a line's higher modes back whole, and a source excites some of its own. So the line is drawn out
 * beyond the model until they have faded. What its own wave meets out there drops out of S, so the cells can be coarse.
 */

/** The first higher mode returns from the wall this much weaker than it would from the model's end. A launch near its cutoff then errs by less than the noise floor. */
const FADING = 0.003;

/** A mode is taken to cut off at least this many times above the sweep, as `coax-transition` demands of its connector. */
const LEAST_CUTOFF = 1.1;

/** Each added cell is this many times the one before, up to so many wavelengths, and so many radians of the mode's cutoff. */
const CELL = { growth: 1.6, wavelengths: 1 / 6, radians: 1 };

/** How far each added line lies beyond the mesh, whose last cell is given. */
function distancesOf({ permittivity, cutoff }: LineEnd, lastCell: number, topFrequency: number): number[] {
  if (!cutoff) return [];
  const shortest = wavelength(topFrequency, permittivity);
  const decay = Math.sqrt(cutoff ** 2 - Math.min((2 * Math.PI) / shortest, cutoff / LEAST_CUTOFF) ** 2);
  const largest = Math.min(CELL.wavelengths * shortest, CELL.radians / cutoff);
  const distances: number[] = [];
  for (let [cell, reached] = [lastCell, 0]; Math.exp(-2 * decay * reached) > FADING; distances.push(reached)) {
    cell = Math.min(CELL.growth * cell, largest);
    reached += cell;
  }
  return distances;
}

/** The mesh with its outermost layer of cells repeated, wherever a port's line ends too near its plane. */
export function withLinesDrawnOut(mesh: Mesh, topFrequency: number): Mesh {
  const z = mesh.lines[2];
  const [below, above] = [z[1] - z[0], z[z.length - 1] - z[z.length - 2]].map((lastCell, side) =>
    mesh.scene.ends
      .filter((end) => end.axis === 2 && end.side === side)
      .map((end) => distancesOf(end, lastCell, topFrequency))
      .reduce((longest, own) => ((own.at(-1) ?? 0) > (longest.at(-1) ?? 0) ? own : longest), []),
  );
  if (below.length + above.length === 0) return mesh;
  const drawnOut = ({ lines, across }: MeshLines): MeshLines => {
    const own = lines[2];
    const all = [...below.map((by) => own[0] - by).reverse(), ...own, ...above.map((by) => own[own.length - 1] + by)];
    return { lines: lines.with(2, all) as Triple<number[]>, across };
  };
  const moved = ([i, j, k]: Point, isOutermost: boolean): Point => {
    if (!isOutermost) return [i, j, k + below.length];
    return [i, j, k === 0 ? 0 : k + below.length + above.length];
  };
  return {
    ...mesh,
    ...drawnOut(mesh),
    // Flat metal on the outermost line stays where it is.
    solids: mesh.solids.map(({ solid, min, max }) => ({
      solid,
      min: moved(min, min[2] === 0 && max[2] > 0),
      max: moved(max, max[2] === z.length - 1 && min[2] < max[2]),
    })),
    linesFor: (variant) => drawnOut(mesh.linesFor(variant)),
  };
}
