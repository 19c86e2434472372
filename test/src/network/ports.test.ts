import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extractCircuit } from '../../../src/extraction/extract.ts';
import { brokenLaw, gainsOf } from '../../../src/network/balance.ts';
import { compareResponses } from '../../../src/network/compare.ts';
import { admittances, scatteringFrom } from '../../../src/network/convert.ts';
import { dissipatedShare, withoutLoss } from '../../../src/network/dissipation.ts';
import { entriesOf, matrixOf, product, rightDivide, scaled } from '../../../src/network/matrix.ts';
import { entryOf, linspace, portsOf } from '../../../src/network/network.ts';
import { inspected } from '../../../src/network/plausibility.ts';
import { renormalise } from '../../../src/network/renormalise.ts';
import { groupDelays } from '../../../src/network/slopes.ts';
import { checkNetwork } from '../../../src/network/validate.ts';
import { complex, scale } from '../../../src/numeric/complex.ts';
import { butterworth, distance, junction } from '../../support/networks.ts';

const GRID = linspace(2e9, 5e9, 201);
const tee = junction(GRID, [50, 50, 50], 1e-10);
const changed = (network, change) => ({ ...network, s: network.s.map(change) });
const impedances = fc.array(fc.integer({ min: 10, max: 200 }), { minLength: 1, maxLength: 11 });
const compared = (a, b) =>
  compareResponses(
    [
      { name: 'a', network: a },
      { name: 'b', network: b },
    ],
    { tolerance: 0.002 },
  );

test('every entry has a name of its own, which gives its ports back', () => {
  expect([entryOf(1, 0), entryOf(9, 1), entryOf(0, 10)]).toEqual(['s21', 's10_2', 's1_11']);
  expect(entriesOf(12).map(portsOf)).toEqual(Array.from({ length: 144 }, (_, n) => [n % 12, Math.floor(n / 12)]));
});

test('a junction of any lines keeps its power, and is the same node from any references', () => {
  fc.assert(
    fc.property(impedances, (ohms) => {
      const [own, at50] = [ohms, ohms.map(() => 50)].map((each) => junction([1e9], each));
      for (const gain of Object.values(gainsOf(own.s[0]))) expect(gain).toBeCloseTo(1, 12);
      expect(distance(renormalise(own, at50.impedances).s, at50.s)).toBeLessThan(1e-12);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('division undoes a product, even where the diagonal is empty', () => {
  const a = matrixOf(4, (_, row, column) => complex(row - 2 * column, 1 + row * column));
  const b = matrixOf(4, (_, row, column) => (row === column ? complex(0) : complex(row + 1, column ** 2)));
  expect(distance([rightDivide(product(a, b), b)], [a])).toBeLessThan(1e-12);
});

test('a star of resistors is a matched divider, and has its admittances', () => {
  const y = matrixOf(3, (_, row, column) => complex((row === column ? 2 : -1) / 50));
  const s = scatteringFrom('Y', y, [50, 50, 50]);
  expect(distance([s], [matrixOf(3, (_, row, column) => complex(row === column ? 0 : 0.5))])).toBeLessThan(1e-14);
  const rows = admittances(s, 50);
  expect(distance([matrixOf(3, (_, row, column) => rows[row][column])], [y])).toBeLessThan(1e-14);
});

test('a fault at the third port is found, and named', () => {
  expect([brokenLaw(tee.s[0], 1e-9, true), inspected(tee).faults]).toEqual([undefined, []]);
  // No column has gain: only two ports driven together show it.
  expect(brokenLaw({ ...tee.s[0], s33: scale(tee.s[0].s33, -1) }, 0.01)).toMatch(/gain/);
  const oneWay = changed(tee, (s) => scaled({ ...s, s23: scale(s.s23, 0.5) }, 0.8));
  expect(brokenLaw(oneWay.s[0], 0.01)).toMatch(/S32 and S23 0.27 apart/);
  expect(inspected(oneWay).faults).toMatchObject([{ sentence: expect.stringMatching(/^S23 differs from S32/) }]);
});

test('loss and delay count every port', () => {
  const lossy = changed(tee, (s) => scaled(s, 0.9));
  expect(dissipatedShare(lossy, [2e9, 5e9])).toBeCloseTo(0.19, 12);
  expect(distance(withoutLoss(lossy).s, tee.s)).toBeLessThan(1e-14);
  expect(groupDelays(tee, 's32')[100] / 2e-10).toBeCloseTo(1, 3);
});

test('two networks are compared in every entry, over their whole sweeps', () => {
  expect(compared(tee, junction(linspace(2e9, 5e9, 77), [75, 50, 25])).passed).toBe(true);
  expect(compared(junction(GRID, [50]), junction(GRID, [75])).passed).toBe(true);
  const unlike = changed(tee, (s) => ({ ...s, s33: scale(s.s33, 0.9) }));
  expect(compared(tee, unlike)).toMatchObject({ passed: false, largest: { entry: 's33' } });
  const narrow = junction(linspace(2e9, 2.1e9, 11), [50, 50, 50]);
  expect(compared(tee, narrow)).toMatchObject({ passed: false, doubts: [expect.stringMatching(/the sweep of a/)] });
});

test('what needs two ports says how to pick them', () => {
  expect(() => compared(butterworth(GRID), tee)).toThrow(/^b is a 3-port.*--ports 1,3/);
  expect(() => renormalise(tee, [50, 50])).toThrow(/--ports 1,3/);
  expect(() => extractCircuit(tee, {})).toThrow(/--ports 1,3/);
});

test("a program's network needs an impedance and every entry for each port", () => {
  expect(checkNetwork(tee, 'A')).toEqual(tee);
  expect(() => checkNetwork({ ...tee, impedances: [50, 50] }, 'A')).toThrow(/more than 2 ports/);
  expect(() => checkNetwork({ ...butterworth(GRID), impedances: [50, 50, 50] }, 'A')).toThrow(/s\[0\] needs .*s33/);
});
