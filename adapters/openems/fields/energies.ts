import { EPSILON_0, MU_0 } from '../../../geometry/constants.ts';
import type { Point } from '../../../geometry/model.ts';
import { addScaled } from '../../../src/numeric/linear.ts';
import type { Grid } from '../mesh/grid.ts';
import type { MeshLines } from '../mesh/mesh.ts';
import { solverAxis } from '../xml/elements.ts';

/**
 * The mesh is a network of capacitors, one on each cell edge, and inductors, one through each cell face. For every pair of field
 * patterns p and q, at index p·count + q with q ≤ p, this holds Σ C·Vp·Vq and Σ (curl Vp)·(curl Vq)/L, or a change of those.
 */
export interface Energies {
  count: number;
  electric: Float64Array;
  magnetic: Float64Array;
}

/** Moving the lines changes the capacitors and the inductors in a known way. */
export interface EnergyChanges {
  whole: Energies;
  changes: Energies[];
}

export interface Region {
  min: Point;
  max: Point;
}

/** A very small change of the model: its lines, and in nepers how far its ceramic's permittivity and its prints' thickness grow. */
export interface Move extends MeshLines {
  permittivity: number;
  metalThickness: number;
}

/** A cell that grows by less than this has only been rounded otherwise. */
const UNMOVED = 1e-13;

/** In nepers: how much longer a cell is once its lines have moved. */
const growthOf = (moved: number[], lines: number[], cell: number): number =>
  Math.log((moved[cell + 1] - moved[cell]) / (lines[cell + 1] - lines[cell]));

/** The change that each move of the lines makes. */
export function energyChangesOf(grid: Grid, region: Region, patterns: Float32Array[], moves: Move[]): EnergyChanges {
  const count = patterns.length;
  // Heights double the work, and few structures have one to tune.
  const withHeights = moves.some(({ lines }) => lines[2].some((z, k) => z !== grid.lines[2][k]));
  const sizes = region.min.map((first, axis) =>
    grid.lines[axis].slice(first + 1, region.max[axis] + 1).map((line, n) => line - grid.lines[axis][first + n]),
  );
  const strides = [1, sizes[0].length + 1, (sizes[0].length + 1) * (sizes[1].length + 1)].map(
    (stride) => stride * count,
  );
  const straddles = (axis: number, cell: number): boolean =>
    (grid.walls[axis][0] === 'magnetic' && region.min[axis] + cell === 0) ||
    (grid.walls[axis][1] === 'magnetic' && region.min[axis] + cell === grid.lines[axis].length - 2);
  const voltages = edgeVoltages(patterns, sizes, strides, straddles);
  const blank = (): Energies => ({
    count,
    electric: new Float64Array(count * count),
    magnetic: new Float64Array(count * count),
  });
  const changes = moves.map(blank);
  /** Adds a change for each neper of growth to each move's total, and clears it. */
  const settle = (perNeper: Energies, growth: (move: Move) => number): void => {
    for (const [m, { electric, magnetic }] of changes.entries()) {
      const by = growth(moves[m]);
      if (Math.abs(by) < UNMOVED) continue;
      for (let n = 0; n < electric.length; n++) {
        electric[n] += by * perNeper.electric[n];
        magnetic[n] += by * perNeper.magnetic[n];
      }
    }
    perNeper.electric.fill(0);
    perNeper.magnetic.fill(0);
  };
  const [whole, lengthwise, sideways] = [blank(), blank(), blank()];
  const withMaterials = moves.some(({ permittivity, metalThickness }) => permittivity !== 0 || metalThickness !== 0);
  const [notCeramic, printed] = [blank(), blank()];
  const layers = withHeights ? sizes[2].map(blank) : [];
  const [electric, magnetic] = [new Float64Array(count * count), new Float64Array(count * count)];
  const flux = new Float64Array(count);

  for (const [i, dx] of sizes[0].entries()) {
    const column = region.min[0] + i;
    for (let j = 0; j < sizes[1].length; j++) {
      const row = region.min[1] + j;
      const dy = grid.across[column][row + 1] - grid.across[column][row];
      const share = (straddles(0, i) ? 0.5 : 1) * (straddles(1, j) ? 0.5 : 1);
      const fillings = sizes[2].map((_, k) => grid.fillings.at([column, row, region.min[2] + k]));
      for (let axis = 0; axis < 3; axis++) {
        const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
        electric.fill(0);
        magnetic.fill(0);
        for (let k = 0; k < sizes[2].length; k++) {
          const dz = sizes[2][k];
          const along = axis === 0 ? dx : axis === 1 ? dy : dz;
          const shape = (dx * dy * dz) / (along * along);
          const corner = i * strides[0] + j * strides[1] + k * strides[2];
          const { permittivity, metalShare, isCeramic } = fillings[k];
          const gap = 1 - metalShare;
          const narrowing = withMaterials ? metalShare / gap : 0;
          const capacitance = (share * EPSILON_0 * permittivity * shape) / 4 / (axis === 2 ? gap : 1);
          for (let edge = 0; edge < 4; edge++) {
            const at = corner + (edge & 1) * strides[u] + (edge >> 1) * strides[v];
            addProducts(electric, voltages[axis], at, count, capacitance);
            if (withMaterials && !isCeramic) addProducts(notCeramic.electric, voltages[axis], at, count, capacitance);
            if (narrowing && axis === 2)
              addProducts(printed.electric, voltages[axis], at, count, narrowing * capacitance);
            if (withHeights)
              addProducts(layers[k].electric, voltages[axis], at, count, (axis === 2 ? -1 / gap : 1) * capacitance);
          }
          for (let face = 0; face < 2; face++) {
            const at = corner + face * strides[axis];
            circulate(flux, voltages[u], voltages[v], at, strides[u], strides[v]);
            const reluctance = share / (2 * MU_0 * shape) / (axis === 2 ? 1 : gap);
            addProducts(magnetic, flux, 0, count, reluctance);
            if (narrowing && axis !== 2) addProducts(printed.magnetic, flux, 0, count, narrowing * reluctance);
            if (withHeights) addProducts(layers[k].magnetic, flux, 0, count, (axis === 2 ? 1 : -1 / gap) * reluctance);
          }
        }
        addScaled(whole.electric, electric, 1);
        addScaled(whole.magnetic, magnetic, 1);
        // Stretching a cell along a field's own axis lowers its capacitance and its inductance; across it, raises both.
        for (const [across, slab] of [lengthwise, sideways].entries()) {
          const sign = across === axis ? -1 : 1;
          for (let n = 0; n < electric.length; n++) {
            slab.electric[n] += sign * electric[n];
            slab.magnetic[n] -= sign * magnetic[n];
          }
        }
      }
      settle(sideways, ({ across }) => growthOf(across[column], grid.across[column], row));
    }
    settle(lengthwise, ({ lines }) => growthOf(lines[0], grid.lines[0], column));
  }
  for (const [k, layer] of layers.entries())
    settle(layer, ({ lines }) => growthOf(lines[2], grid.lines[2], region.min[2] + k));
  settle(printed, ({ metalThickness }) => metalThickness);
  const ceramic = { ...blank(), electric: whole.electric.map((all, n) => all - notCeramic.electric[n]) };
  settle(ceramic, ({ permittivity }) => permittivity);
  return { whole, changes };
}

function circulate(
  flux: Float64Array,
  first: Float64Array,
  second: Float64Array,
  at: number,
  u: number,
  v: number,
): void {
  for (let p = 0; p < flux.length; p++)
    flux[p] = first[at + p] + second[at + u + p] - first[at + v + p] - second[at + p];
}

function addProducts(sum: Float64Array, values: Float64Array, at: number, count: number, weight: number): void {
  if (values[at] === 0) return;
  for (let p = 0; p < count; p++) {
    const weighted = weight * values[at + p];
    for (let q = 0; q <= p; q++) sum[p * count + q] += weighted * values[at + q];
  }
}

/** Edge voltages with the patterns side by side. The line outside a magnetic wall gets the mirror image of the one inside. */
function edgeVoltages(
  patterns: Float32Array[],
  sizes: number[][],
  strides: number[],
  straddles: (axis: number, cell: number) => boolean,
): Float64Array[] {
  const count = patterns.length;
  const [nx, ny, nz] = sizes.map((cells) => cells.length + 1);
  const image = (axis: number, line: number, lines: number): number =>
    line === 0 && straddles(axis, 0) ? 1 : line === lines - 1 && straddles(axis, line - 1) ? line - 1 : line;
  return [0, 1, 2].map((axis) => {
    const voltages = new Float64Array(nx * ny * nz * count);
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        if (axis < 2 && straddles(axis, axis === 0 ? i : j)) continue;
        const column =
          (solverAxis(axis) * nx + (axis === 0 ? i : image(0, i, nx))) * ny * nz + (axis === 1 ? j : image(1, j, ny));
        for (let k = 0; k < nz; k++) {
          const length = sizes[axis][axis === 0 ? i : axis === 1 ? j : k] ?? 0;
          const at = i * strides[0] + j * strides[1] + k * strides[2];
          for (let p = 0; p < count; p++) voltages[at + p] = length * patterns[p][column + k * ny];
        }
      }
    }
    return voltages;
  });
}
