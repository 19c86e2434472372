import { expect, test } from 'vitest';
import { capacitanceMatrix, faceWires, rectWires } from '../../../../src/families/common/cross-section.ts';

test('a cross-section that is its own mirror image has the same capacitances from half its wires', () => {
  const box = { x0: -4, x1: 5, y0: -1.5, y1: 1.5 };
  const posts = [rectWires({ x0: -2, x1: -1.2, y0: -0.3, y1: 0.3 }, 2), [{ x: 1, y: 0, radius: 0.1 }]];
  const wall = faceWires([0, -0.8], [0, 0.8], 5);
  const [whole, half] = [false, true].map((isMirrored) => capacitanceMatrix(posts, box, wall, isMirrored));
  expect(half).toEqual(whole.map((row) => row.map((value) => expect.closeTo(value, 10))));
});
