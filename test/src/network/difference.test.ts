import { expect, test } from 'vitest';
import { differencesAt } from '../../../src/network/difference.ts';
import { entriesOf } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, scale } from '../../../src/numeric/complex.ts';
import { butterworth } from '../../support/networks.ts';

test('a long sweep is compared closely only where it could differ, and one bad point still shows', () => {
  const [a, b] = [20_001, 19_000].map((count) => butterworth(linspace(2e9, 5e9, count)));
  const { s21 } = a.s[1234];
  a.s[1234] = { ...a.s[1234], s21: scale(s21, 1.02) };
  const differences = differencesAt(a, b, entriesOf(2), [2e9, 5e9], 0.02);
  expect(differences.length).toBeLessThan(a.s.length);
  const largest = differences.reduce((most, next) => (next.size > most.size ? next : most));
  expect(largest).toMatchObject({ frequency: a.frequencies[1234], entry: 's21' });
  expect(largest.size).toBeCloseTo(0.02 * abs(s21), 8);
});
