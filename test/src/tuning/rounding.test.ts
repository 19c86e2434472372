import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { roundedTogether } from '../../../src/tuning/rounding.ts';

const problemOf = (x, columns, isAllowed = () => true) => ({
  x,
  nearest: x.map(Math.round),
  steps: x.map(() => 1),
  columns,
  isAllowed,
});

test('two overhangs of one patch are rounded in opposite ways', () => {
  const found = roundedTogether(problemOf([10.4, 20.45], [[1], [1]]));
  expect(found[0] + found[1]).toBe(31);
});

test('a point that breaks a rule is never taken', () => {
  const found = roundedTogether(problemOf([10.4, 20.45], [[1], [1]], ([a, b]) => a <= 10 && b <= 20));
  expect(found).toEqual([10, 20]);
});

/** The error over that of plain rounding, in rising order, when each derivative is known only within a share. */
function errorRatios(offBy) {
  const random = randomLcg(0.37);
  return Array.from({ length: 30 }, () => {
    const x = Array.from({ length: 12 }, () => 100 * random());
    const columns = x.map(() => Array.from({ length: 4 }, () => random() - 0.5));
    const errorOf = (point) =>
      Math.hypot(...[0, 1, 2, 3].map((row) => point.reduce((sum, at, j) => sum + (at - x[j]) * columns[j][row], 0)));
    const guessed = (slope) => (offBy ? slope * (1 + (random() < 0.5 ? -offBy : offBy)) : slope);
    const known = columns.map((column) => column.map(guessed));
    const found = roundedTogether({ ...problemOf(x, known), derivativeError: offBy });
    expect(found.every(Number.isInteger)).toBe(true);
    return errorOf(found) / errorOf(x.map(Math.round));
  }).sort((a, b) => a - b);
}

test('every unknown ends on the grid, and the error is far under that of plain rounding', () => {
  const ratios = errorRatios(0);
  expect(ratios.at(-1)).toBeLessThanOrEqual(1);
  expect(ratios[15]).toBeLessThan(0.2);
});

test('with derivatives that are a tenth off, as on the next mesh, the error is still far under that of plain rounding', () => {
  expect(errorRatios(0.1)[15]).toBeLessThan(1 / 3);
});

test('a weak unknown moves many steps to make up for a strong one', () => {
  expect(roundedTogether(problemOf([10.4, 20], [[1], [0.05]]))).toEqual([10, 28]);
});

test('two strong unknowns do not move far to cancel each other, since their derivatives are not that exact', () => {
  const found = roundedTogether({ ...problemOf([10.4, 20], [[1], [0.98]]), derivativeError: 0.1 });
  expect(Math.abs(found[1] - 20)).toBeLessThanOrEqual(2);
});
