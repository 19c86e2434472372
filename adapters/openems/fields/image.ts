import { type Image, imageIndex } from '../mesh/image.ts';
import { solverAxis } from '../xml/elements.ts';
import type { Region } from './energies.ts';

/** The even or odd part of a field, doubled: to each edge's value is added that of its image, times a sign. */
export interface FieldPart {
  images: Int32Array;
  signs: Int8Array;
}

/** The even (+1) or odd (−1) part of a field over a region that is its own image. */
export function partOfField({ min, max }: Region, image: Image, parity: number): FieldPart {
  const counts = max.map((last, axis) => last - min[axis] + 1);
  const [nx, ny, nz] = counts;
  const [images, signs] = [new Int32Array(3 * nx * ny * nz), new Int8Array(3 * nx * ny * nz)];
  for (const component of [0, 1, 2]) {
    const from = (axis: number, n: number): number => imageIndex(image, axis, component, counts[axis], n);
    const rowAt = (i: number, k: number): number => ((solverAxis(component) * nx + i) * nz + k) * ny;
    for (let i = 0; i < nx && from(0, i) >= 0; i++) {
      for (let k = 0; k < nz && from(2, k) >= 0; k++) {
        const [own, imaged] = [rowAt(i, k), rowAt(from(0, i), from(2, k))];
        for (let j = 0; j < ny; j++) images[own + j] = imaged + j;
        // A component along a reversed axis changes its sign.
        signs.fill(image[component] ? -parity : parity, own, own + ny);
      }
    }
  }
  return { images, signs };
}

/** A field's value on one edge, or that of a part of it. An edge with no image lies outside the region. */
export function valueAt(field: Float32Array | Float64Array, edge: number, part?: FieldPart): number {
  if (!part) return field[edge];
  return part.signs[edge] === 0 ? 0 : field[edge] + part.signs[edge] * field[part.images[edge]];
}
