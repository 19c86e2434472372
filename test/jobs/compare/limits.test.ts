import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { compare } from '../../../jobs/compare.ts';
import { matrixOf } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { complex } from '../../../src/numeric/complex.ts';

/** `entry` gives a size and a phase in turns, from the row, the column and the frequency in GHz. */
function networkOf(ports, entry, count = 201) {
  const gigahertz = linspace(0.5, 2.5, count);
  const polar = ([size, turns]) => complex(size * Math.cos(2 * Math.PI * turns), size * Math.sin(2 * Math.PI * turns));
  return {
    frequencies: gigahertz.map((f) => f * 1e9),
    s: gigahertz.map((f) => matrixOf(ports, (_, row, column) => polar(entry(row, column, f)))),
    impedances: Array(ports).fill(50),
  };
}

const limited = (...limits) =>
  parseSpec({
    kind: 'network',
    response: { band: '1-2 GHz' },
    accept: { limits: limits.map((limit) => ({ band: '1-2 GHz', ...limit })) },
  });
const doubtsOf = async (network, spec) =>
  (await compare(network, spec)).checks.map(({ passed, doubt }) => doubt ?? passed);

const withRipple = (delayRipple) =>
  parseSpec({
    kind: 'coax-transition',
    response: { passband: '1-2 GHz', returnLoss: '20 dB' },
    accept: { delayRipple },
  });
/** Its delay is 3.5 ns plus 1 ns for each GHz. */
const chirp = (count, turnsAt = (f) => -(3.5 * f + f ** 2 / 2)) =>
  networkOf(2, (row, column, f) => [row === column ? 0.02 + 0.001 * (f + row) : 0.95 - 0.01 * f, turnsAt(f)], count);

test.each([801, 43])('the ripple of a delay that rises by 1 ns is 1 ns, from %i points', async (count) => {
  const rippleOf = async (limit) =>
    (await compare(chirp(count), withRipple(limit))).checks.find(({ unit }) => unit === 'ns');
  expect(await rippleOf('0.98 ns')).toMatchObject({ value: expect.closeTo(1, 2), passed: false });
  expect(await rippleOf('1.02 ns')).toMatchObject({ passed: true });
});

test('magnitudes alone show no delay', async () => {
  const magnitudes = chirp(201, () => 0);
  expect(await doubtsOf(magnitudes, withRipple('0.5 ns'))).toContain('the data have no phase');
});

test.each([0, 1e-5])('entries that are filled with %d are not judged', async (filler) => {
  const divider = networkOf(3, (row, column, f) =>
    column > 0 ? [filler, 0] : row > 0 ? [0.69, -0.1 * f] : [0.02 + 0.001 * f, 0.03 * f],
  );
  const spec = limited(...['S11', 'S22', 'S23'].map((of) => ({ of, minLoss: '20 dB' })));
  const { checks, notJudged } = await compare(divider, spec);
  expect([checks.length, ...notJudged.map(({ reason }) => reason)]).toEqual([
    1,
    'S22 was not measured',
    'S23 was not measured',
  ]);
});

test('gain from any port passes no limit on loss', async () => {
  const amplifying = networkOf(3, (row, column, f) =>
    row === column ? [0.02 + 0.001 * f, 0.01 * f] : [row && column ? 1.5 : 0.69, -0.1 * f],
  );
  expect(await doubtsOf(amplifying, limited({ of: 'S32', maxLoss: '1 dB' }))).toEqual([
    'the data show gain in its band',
  ]);
});

test('two limits on one entry and band are judged apart', async () => {
  const load = networkOf(1, (_, __, f) => [0.05 + 0.001 * f, 0.01 * f]);
  const spec = limited({ of: 'S11', minLoss: '20 dB' }, { of: 'S11', minLoss: '30 dB' });
  const { checks } = await compare(load, spec);
  expect(checks.map(({ passed }) => passed)).toEqual([true, false]);
  expect(new Set(checks.map(({ id }) => id)).size).toBe(2);
});
