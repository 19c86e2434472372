import { solverAxis } from '../xml/elements.ts';
import { BLOCK } from './products.ts';

/** Whether a cell lies across a magnetic wall. The line outside gets the mirror image of the one inside. */
export type Straddles = (axis: number, cell: number) => boolean;

/** One column of cells along x at a time: the voltage on each edge and round each face, with the patterns side by side. */
export class Slab {
  readonly values: Float64Array;
  /** The numbers at each place. */
  readonly width: number;
  readonly places: number;
  private readonly patterns: Float32Array[];
  private readonly sizes: number[][];
  private readonly straddles: Straddles;
  private readonly ny: number;
  private readonly nz: number;

  /** `sizes` are those of the cells along each axis. */
  constructor(patterns: Float32Array[], sizes: number[][], straddles: Straddles) {
    this.patterns = patterns;
    this.sizes = sizes;
    this.straddles = straddles;
    this.ny = sizes[1].length + 1;
    this.nz = sizes[2].length + 1;
    this.width = BLOCK * Math.ceil(patterns.length / BLOCK);
    this.places = 2 * 6 * this.ny * this.nz;
    this.values = new Float64Array(this.places * this.width);
  }

  /** The place of the edge that leaves a node along an axis. The column's two planes take turns in the slab. */
  edge(axis: number, i: number, j: number, k: number): number {
    return (((i & 1) * 6 + axis) * this.ny + j) * this.nz + k;
  }

  /** The place of the face across an axis that has this node as its lowest corner. */
  face(axis: number, i: number, j: number, k: number): number {
    return this.edge(3 + axis, i, j, k);
  }

  /** Columns are loaded in order, from the first. */
  load(i: number): void {
    for (const plane of i === 0 ? [0, 1] : [i + 1]) {
      for (const axis of [0, 1, 2]) this.loadEdges(axis, plane);
      this.circulate(0, plane);
    }
    this.circulate(1, i);
    this.circulate(2, i);
  }

  private loadEdges(axis: number, i: number): void {
    const { patterns, sizes, straddles, values, width, ny, nz } = this;
    const nx = sizes[0].length + 1;
    const inside = (across: number, line: number, lines: number): number => {
      if (across === axis) return line;
      if (line === 0) return straddles(across, 0) ? 1 : 0;
      return line === lines - 1 && straddles(across, line - 1) ? line - 1 : line;
    };
    for (let j = 0; j < ny; j++) {
      const isCut = axis < 2 && straddles(axis, axis === 0 ? i : j);
      const column = (solverAxis(axis) * nx + inside(0, i, nx)) * ny * nz + inside(1, j, ny);
      for (let k = 0; k < nz; k++) {
        const length = isCut ? 0 : (sizes[axis][axis === 0 ? i : axis === 1 ? j : k] ?? 0);
        const at = this.edge(axis, i, j, k) * width;
        for (let p = 0; p < patterns.length; p++) values[at + p] = length * patterns[p][column + k * ny];
      }
    }
  }

  private circulate(axis: number, i: number): void {
    const { values, width, ny, nz } = this;
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const beside = (along: number, step: number, j: number): number =>
      this.edge(along, i + Number(step === 0), j + Number(step === 1), Number(step === 2)) * width;
    const length = (axis === 2 ? nz : nz - 1) * width;
    for (let j = 0; j < (axis === 1 ? ny : ny - 1); j++) {
      const face = this.face(axis, i, j, 0) * width;
      const [first, second, third, fourth] = [beside(u, -1, j), beside(v, u, j), beside(u, v, j), beside(v, -1, j)];
      for (let n = 0; n < length; n++)
        values[face + n] = values[first + n] + values[second + n] - values[third + n] - values[fourth + n];
    }
  }
}
