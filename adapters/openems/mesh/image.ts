import { isTraced } from '../../../geometry/boundaries.ts';
import { SAME_LENGTH } from '../../../geometry/rect.ts';
import { mirrorsOf } from '../../../geometry/symmetry.ts';
import type { Mesh, MeshedSolid } from './types.ts';

/**
 * The axes that are reversed when a part is laid onto itself with its ports exchanged: x for a mirror, and x and z for half a
 * turn, as in an interdigital filter of even order.
 */
export type Image = [true, false, boolean];

/** The sign of a field's image: even, and then odd. */
export const PARITIES = [1, -1];

/**
 * The index of an edge's image along one axis, which has so many lines. Along its own axis an edge lies between the lines, so it
 * has one place fewer.
 */
export const imageIndex = (image: Image, axis: number, edgeAxis: number, lines: number, index: number): number =>
  image[axis] ? lines - 1 - index - Number(axis === edgeAxis) : index;

const MIRROR: Image = [true, false, false];
const HALF_TURN: Image = [true, false, true];

/** How a whole model's mesh is its own image, if it is. Every field in it is then the sum of an even and an odd one. */
export function imageOf(mesh: Mesh): Image | undefined {
  const { model } = mesh.scene;
  const [one, two] = model.ports;
  if (model.mirror.x || isTraced(model)) return undefined;
  if (holds(mesh, MIRROR) && mirrorsOf(model).x) return MIRROR;
  // The voltage of any other port has an up and a down.
  const mayTurn = one.kind === 'stripline' && two.kind === 'stripline' && one.impedance === two.impedance;
  return mayTurn && holds(mesh, HALF_TURN) ? HALF_TURN : undefined;
}

const areSame = (a: number[], b: number[]): boolean => a.every((value, n) => Math.abs(value - b[n]) < SAME_LENGTH);

const areImages = (a: number[], b: number[]): boolean =>
  areSame(
    a,
    b.toReversed().map((line) => b[0] + b[b.length - 1] - line),
  );

function holds({ lines, warp, solids, scene: { walls } }: Mesh, image: Image): boolean {
  const isEven = (own: number[], axis: number): boolean => walls[axis][0] === walls[axis][1] && areImages(own, own);
  const [alongX, alongY] = warp;
  const layerImage = (k: number): number => (image[2] ? alongX.length - 1 - k : k);
  const keyOf = ({ solid, min, max }: MeshedSolid, isReversed: boolean[]): string => {
    const spans = lines.map(({ length }, axis) =>
      isReversed[axis] ? [length - 1 - max[axis], length - 1 - min[axis]] : [min[axis], max[axis]],
    );
    const { kind, material, thickness, pitch, rank } = solid;
    return JSON.stringify([spans, kind, material, thickness, pitch?.toPrecision(9), rank]);
  };
  const seenWith = (isReversed: boolean[]): string =>
    [...new Set(solids.map((solid) => keyOf(solid, isReversed)))].sort().join();
  return (
    lines.every((own, axis) => !image[axis] || isEven(own, axis)) &&
    alongX.every((rows, k) => rows.every((own, j) => areImages(own, alongX[layerImage(k)][j]))) &&
    alongY.every((rows, k) => rows.every((own, i) => areSame(own, alongY[layerImage(k)][rows.length - 1 - i]))) &&
    seenWith(image) === seenWith([])
  );
}
