import type { Image } from '../mesh/image.ts';
import { solverAxis } from '../xml/elements.ts';
import type { Snapshots } from './dump.ts';
import type { Region } from './energies.ts';

/** The even (+1) or odd (−1) part of a field, doubled, over a region that is its own image. */
export function partOfField({ count, read }: Snapshots, region: Region, image: Image, parity: number): Snapshots {
  return { count, read: (index) => withImage(read(index), region, image, parity) };
}

function withImage(field: Float32Array, { min, max }: Region, image: Image, parity: number): Float32Array {
  const counts = max.map((last, axis) => last - min[axis] + 1);
  const [nx, ny, nz] = counts;
  const sum = new Float32Array(field.length);
  for (const component of [0, 1, 2]) {
    // Along its own axis a component lies between the lines, so it has one place fewer, and changes its sign.
    const from = (axis: number, n: number): number =>
      image[axis] ? counts[axis] - 1 - n - Number(axis === component) : n;
    const rowAt = (i: number, k: number): number => ((solverAxis(component) * nx + i) * nz + k) * ny;
    const sign = image[component] ? -parity : parity;
    for (let i = 0; i < nx && from(0, i) >= 0; i++) {
      for (let k = 0; k < nz && from(2, k) >= 0; k++) {
        const imaged = rowAt(from(0, i), from(2, k));
        const own = rowAt(i, k);
        for (let j = 0; j < ny; j++) sum[own + j] = field[own + j] + sign * field[imaged + j];
      }
    }
  }
  return sum;
}
