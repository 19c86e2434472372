import { EPSILON_0, MU_0 } from '../../../geometry/constants.ts';
import type { Point } from '../../../geometry/model.ts';
import type { Grid } from '../mesh/grid.ts';
import type { MeshLines } from '../mesh/types.ts';
import { warpedLines, warpedSize } from '../mesh/warp.ts';
import { ProductSum } from './products.ts';
import { Slab, type Straddles } from './slab.ts';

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
  /** The parts of it that lie behind a port's plane. */
  without?: Region[];
}

/** A very small change of the model: its lines, and in nepers how far its ceramic's permittivity and its prints' thickness grow. */
export interface Move extends MeshLines {
  permittivity: number;
  metalThickness: number;
}

/** A cell that grows by less than this has only been rounded otherwise. */
const UNMOVED = 1e-13;

/** In nepers: how much longer a cell is along an axis once the lines have moved. */
function growthOf(moved: MeshLines, before: MeshLines, axis: number, cell: Point): number {
  const sizeIn = ({ lines: [, , z], warp }: MeshLines): number =>
    axis === 2 ? z[cell[2] + 1] - z[cell[2]] : warpedSize(warp, axis, cell);
  return Math.log(sizeIn(moved) / sizeIn(before));
}

/** The two energies of some part of the mesh, as they are summed. */
interface Sums {
  electric: ProductSum;
  magnetic: ProductSum;
}

/** The change that each move of the lines makes. */
export function energyChangesOf(grid: Grid, region: Region, patterns: Float32Array[], moves: Move[]): EnergyChanges {
  const count = patterns.length;
  // Heights are more work, and few structures have one to tune.
  const withHeights = moves.some(({ lines }) => lines[2].some((z, k) => z !== grid.lines[2][k]));
  const withMaterials = moves.some(({ permittivity, metalThickness }) => permittivity !== 0 || metalThickness !== 0);
  const sizes = region.min.map((first, axis) =>
    grid.lines[axis].slice(first + 1, region.max[axis] + 1).map((line, n) => line - grid.lines[axis][first + n]),
  );
  const straddles: Straddles = (axis, cell) =>
    (grid.walls[axis][0] === 'magnetic' && region.min[axis] + cell === 0) ||
    (grid.walls[axis][1] === 'magnetic' && region.min[axis] + cell === grid.lines[axis].length - 2);
  const slab = new Slab(patterns, sizes, straddles);
  const sums = (): Sums => ({
    electric: new ProductSum(count, slab.places),
    magnetic: new ProductSum(count, slab.places),
  });
  const taken = ({ electric, magnetic }: Sums): Energies => {
    electric.take(slab.values, slab.width);
    magnetic.take(slab.values, slab.width);
    return { count, electric: electric.sum, magnetic: magnetic.sum };
  };
  const blank = (): Energies => ({
    count,
    electric: new Float64Array(count * count),
    magnetic: new Float64Array(count * count),
  });
  const changes = moves.map(blank);
  /** Adds a change for each neper of growth to each move's total, and clears it. */
  const settle = (perNeper: Energies, growth: (move: Move) => number): void => {
    for (const [m, change] of changes.entries()) {
      const by = growth(moves[m]);
      if (Math.abs(by) >= UNMOVED) addEnergies(change, perNeper, by, by);
    }
    clear(perNeper);
  };
  const [whole, lengthwise, sideways] = [blank(), blank(), blank()];
  const [upright, notCeramic, printed] = [sums(), sums(), sums()];
  const layers = withHeights ? sizes[2].map(sums) : [];

  const cellAt = (i: number, j: number, k: number): Point => [region.min[0] + i, region.min[1] + j, region.min[2] + k];
  /** Whether two cells, one on the other, are warped alike after every move, and so can be summed together. */
  const growAlike = (lower: Point, upper: Point): boolean =>
    [0, 1].every(
      (axis) =>
        warpedLines(grid.warp, axis, lower) === warpedLines(grid.warp, axis, upper) ||
        moves.every(
          (move) => Math.abs(growthOf(move, grid, axis, lower) - growthOf(move, grid, axis, upper)) < UNMOVED,
        ),
    );

  /** Weighs the edges along one axis, and the faces across it, of the cells that stand on one another at i and j, from one layer up to another. */
  const weighUpright = (axis: number, i: number, j: number, from: number, to: number): void => {
    const share = (straddles(0, i) ? 0.5 : 1) * (straddles(1, j) ? 0.5 : 1);
    const isBehind = (region.without ?? []).some(({ min, max }) =>
      [0, 1].every((a) => cellAt(i, j, 0)[a] >= min[a] && cellAt(i, j, 0)[a] < max[a]),
    );
    for (let k = from; k < to && !isBehind; k++) {
      const { permittivity, metalShare, isCeramic, stretch, openShare = 1 } = grid.fillings.at(cellAt(i, j, k));
      const [dx, dy, dz] = [sizes[0][i] * stretch[0], sizes[1][j] * stretch[1], sizes[2][k] * stretch[2]];
      const along = axis === 0 ? dx : axis === 1 ? dy : dz;
      const shape = (dx * dy * dz) / (along * along);
      const gap = 1 - metalShare;
      const narrowing = withMaterials ? metalShare / gap : 0;
      const capacitance = (share * EPSILON_0 * permittivity * shape) / 4 / (axis === 2 ? gap : 1);
      for (const corner of EDGES[axis]) {
        const edge = slab.edge(axis, i + corner[0], j + corner[1], k + corner[2]);
        upright.electric.add(edge, capacitance);
        if (withMaterials && !isCeramic) notCeramic.electric.add(edge, capacitance);
        if (narrowing && axis === 2) printed.electric.add(edge, narrowing * capacitance);
        if (withHeights) layers[k].electric.add(edge, (axis === 2 ? -1 / gap : 1) * capacitance);
      }
      const reluctance = share / (2 * MU_0 * shape) / (axis === 2 ? openShare : gap);
      for (const corner of FACES[axis]) {
        const face = slab.face(axis, i + corner[0], j + corner[1], k + corner[2]);
        upright.magnetic.add(face, reluctance);
        if (narrowing && axis !== 2) printed.magnetic.add(face, narrowing * reluctance);
        if (withHeights) layers[k].magnetic.add(face, (axis === 2 ? 1 : -1 / gap) * reluctance);
      }
    }
  };

  for (const i of sizes[0].keys()) {
    slab.load(i);
    for (const j of sizes[1].keys()) {
      const starts = [...sizes[2].keys()].filter((k) => k === 0 || !growAlike(cellAt(i, j, k - 1), cellAt(i, j, k)));
      for (const [n, from] of starts.entries()) {
        for (let axis = 0; axis < 3; axis++) {
          weighUpright(axis, i, j, from, starts[n + 1] ?? sizes[2].length);
          const own = taken(upright);
          addEnergies(whole, own, 1, 1);
          // Stretching a cell along a field's own axis lowers its capacitance and its inductance; across it, raises both.
          addEnergies(lengthwise, own, axis === 0 ? -1 : 1, axis === 0 ? 1 : -1);
          addEnergies(sideways, own, axis === 1 ? -1 : 1, axis === 1 ? 1 : -1);
          clear(own);
        }
        settle(lengthwise, (move) => growthOf(move, grid, 0, cellAt(i, j, from)));
        settle(sideways, (move) => growthOf(move, grid, 1, cellAt(i, j, from)));
      }
    }
    for (const each of [notCeramic, printed, ...layers]) taken(each);
  }
  for (const [k, layer] of layers.entries()) settle(taken(layer), (move) => growthOf(move, grid, 2, cellAt(0, 0, k)));
  settle(taken(printed), ({ metalThickness }) => metalThickness);
  const ceramic = { ...blank(), electric: whole.electric.map((all, n) => all - notCeramic.electric.sum[n]) };
  settle(ceramic, ({ permittivity }) => permittivity);
  return { whole, changes };
}

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [n & 1, (n >> 1) & 1, n >> 2]);

/** For each axis, the corners of a cell at which its four edges along that axis start, and its two faces across it. */
const EDGES = [0, 1, 2].map((axis) => CORNERS.filter((corner) => corner[axis] === 0));
const FACES = [0, 1, 2].map((axis) => CORNERS.filter((corner) => corner.every((step, a) => a === axis || step === 0)));

function addEnergies(
  sum: Energies,
  { count, electric, magnetic }: Energies,
  toElectric: number,
  toMagnetic: number,
): void {
  for (let p = 0; p < count; p++) {
    for (let n = p * count; n <= p * count + p; n++) {
      sum.electric[n] += toElectric * electric[n];
      sum.magnetic[n] += toMagnetic * magnetic[n];
    }
  }
}

function clear({ electric, magnetic }: Energies): void {
  electric.fill(0);
  magnetic.fill(0);
}
