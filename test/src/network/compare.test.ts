import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareResponses } from '../../../src/network/compare.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, complex, scale } from '../../../src/numeric/complex.ts';
import { butterworth } from '../../support/networks.ts';

const grid = (count, low = 2e9, high = 5e9) => linspace(low, high, count);
const compared = (a, b, criteria = {}) =>
  compareResponses(
    [
      { name: 'a', network: a },
      { name: 'b', network: b },
    ],
    { tolerance: 0.002, ...criteria },
  );

test('one filter matches itself across grids, references and feed delays', () => {
  const count = fc.integer({ min: 80, max: 400 });
  fc.assert(
    fc.property(count, count, fc.integer({ min: 25, max: 100 }), (n, m, ohms) => {
      const a = butterworth(grid(n), { impedances: [ohms, 50] });
      const b = butterworth(grid(m, 2.1e9, 5.3e9), { delay: 1e-9 });
      expect(compared(a, b).passed).toBe(true);
      expect(compared(b, a).largest.size).toBeCloseTo(compared(a, b).largest.size, 12);
    }),
    { seed: 3, numRuns: 6 },
  );
});

test('a moved band is reported by its shift and its true difference', () => {
  const edges = [3.02e9, 4.05e9];
  const result = compared(butterworth(grid(301)), butterworth(grid(237), { edges }));
  expect(result.passed).toBe(false);
  expect((result.edges.lower[1] - result.edges.lower[0]) / 1e6).toBeCloseTo(20, 1);
  expect((result.edges.upper[1] - result.edges.upper[0]) / 1e6).toBeCloseTo(50, 1);
  const [a, b] = [butterworth(grid(3001)), butterworth(grid(3001), { edges })];
  const gaps = a.s.flatMap((s, i) => ['s11', 's21'].map((key) => Math.abs(abs(s[key]) - abs(b.s[i][key]))));
  expect(result.largest.size).toBeCloseTo(Math.max(...gaps), 3);
});

test('a copy passes only while it has points enough to show the response', () => {
  const fine = butterworth(grid(601));
  expect(compared(fine, butterworth(grid(121)))).toMatchObject({ passed: true, doubts: [] });
  for (const count of [3, 13]) {
    const sparse = butterworth(grid(count));
    for (const result of [compared(fine, sparse), compared(sparse, fine)])
      expect(result).toMatchObject({ passed: false, doubts: [expect.stringContaining('too far apart')] });
  }
});

test('a spike between the points of the other side fails', () => {
  const [fine, thinned] = [butterworth(grid(601)), butterworth(grid(61))];
  fine.s[585].s21 = scale(fine.s[585].s21, 3);
  for (const result of [compared(fine, thinned), compared(thinned, fine)]) {
    expect(result).toMatchObject({ passed: false, largest: { entry: 's21', frequency: fine.frequencies[585] } });
  }
});

test.each(['s11', 's21', 's12', 's22'])('a change in %s alone fails', (entry) => {
  const changed = butterworth(grid(31));
  changed.s[10][entry] = scale(changed.s[10][entry], 0.9);
  expect(compared(butterworth(grid(31)), changed)).toMatchObject({ passed: false, largest: { entry } });
});

test('data that misses the passband cannot pass, unless a band is named', () => {
  const [whole, part] = [butterworth(grid(301)), butterworth(grid(101, 2e9, 3e9))];
  const target = { passband: [3.2e9, 3.8e9], stopbands: [] };
  expect(compared(whole, part, { target }).passed).toBe(false);
  expect(compared(whole, part, { target, band: [2e9, 3e9] }).passed).toBe(true);
  expect(compared(whole, part).notes).toEqual([expect.stringContaining('Only the shared frequencies')]);
});

test('with no spec, the shared frequencies must hold the passband of both', () => {
  const [one, none] = [complex(1), complex(0)];
  const through = (frequencies) => ({
    frequencies,
    s: frequencies.map(() => ({ s11: none, s21: one, s12: one, s22: none })),
    impedances: [50, 50],
  });
  const whole = butterworth(grid(301));
  const touching = through(grid(11, 5e9, 6e9));
  touching.s[0] = whole.s[300];
  const [stopband, skirt, half] = [2.4e9, 2.98e9, 3.5e9].map((end) => butterworth(grid(101, 2e9, end)));
  const passes = (a, b, criteria = {}) => compared(a, b, { tolerance: 0.02, ...criteria }).passed;
  for (const other of [touching, stopband, half]) {
    expect([passes(whole, other), passes(other, whole)]).toEqual([false, false]);
  }
  expect([passes(stopband, stopband), passes(skirt, skirt)]).toEqual([false, false]);
  expect(passes(stopband, stopband, { tolerance: 1e-6 })).toBe(true);
  expect(passes(whole, butterworth(grid(201, 2.9e9, 4.1e9)))).toBe(true);
  // A passband that runs off its sweep has no edge to hold, but most of it must be shared.
  expect(passes(through(grid(21, 1e7, 1e10)), through(grid(21, 1e8, 1e10)))).toBe(true);
  expect(passes(through(grid(21, 1e7, 1e10)), through(grid(21, 6e9, 1e10)))).toBe(false);
});

test('sweeps that share nothing, and a band beyond the data, are refused', () => {
  expect(() => compared(butterworth(grid(9)), butterworth(grid(9, 2e6, 5e6)))).toThrow(/b covers 2 MHz to 5 MHz/);
  expect(() => compared(butterworth(grid(9)), butterworth(grid(9)), { band: [1e9, 3e9] })).toThrow(
    /within 2 GHz to 5 GHz/,
  );
});

test('a port that is referred to a mode is not renormalised', () => {
  const modal = { ...butterworth(grid(31)), impedances: [500, 50], portNotes: ['the TE10 mode', '50 ohm'] };
  const result = compared(butterworth(grid(31)), modal);
  expect(result.largest.size).toBe(0);
  expect(result.notes).toEqual([expect.stringContaining('Port 1 of b is referred to the TE10 mode')]);
});
