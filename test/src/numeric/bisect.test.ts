import { expect, test } from 'vitest';
import { crossing } from '../../../src/numeric/bisect.ts';

test('a smooth crossing is found in a third of the steps of bisection', () => {
  let steps = 0;
  const rising = (x) => ++steps && x ** 3 - 2;
  expect(Math.abs(crossing(rising, 1, 1.5, 1e-10) - Math.cbrt(2))).toBeLessThan(1e-10);
  expect(steps).toBeLessThan(12);
});

test('a jump is found too', () => {
  expect(Math.abs(crossing((x) => (x < 0.3 ? -1 : 50), 0, 1, 1e-9) - 0.3)).toBeLessThan(1e-8);
});
