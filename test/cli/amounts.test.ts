import { expect, test } from 'vitest';
import { parseBytes, parseCells, parseCount, parseDuration } from '../../cli/amounts.ts';

test('amounts are read with their units', () => {
  expect(['90', '90s', '1.5 min', '1h30min', '1h 30m', '2H'].map(parseDuration)).toEqual([
    90, 90, 90, 5400, 5400, 7200,
  ]);
  expect(['500MB', '8G', '1 GiB'].map(parseBytes)).toEqual([5e8, 8e9, 2 ** 30]);
  expect(['500000', '20M', '2e6'].map(parseCells)).toEqual([5e5, 2e7, 2e6]);
});

test.each([
  [parseDuration, ['', '0', '-5s', '1:30', '1h30', '5 fortnights', '1,5h', '1constructor']],
  [parseBytes, ['8', 'GB', '0GB']],
  [parseCount, ['0', '1.5', 'two', '1e999']],
])('what is ambiguous or not above 0 is refused: %o', (parse, texts) => {
  for (const text of texts) expect(() => parse(text), text).toThrow(/^Write /);
});
