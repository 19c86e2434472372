import { expect, test } from 'vitest';
import { linspace } from '../../../src/network/network.ts';
import { deviation } from '../../../src/synthesis/deviation.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { chain, drawn, GHz, largestGap, sizes, specOf } from './specs.ts';

const solve = (cross, response, options) =>
  synthesise(specOf({ order: 6, crossCouplings: drawn(cross), ...response }), options);
const composite = [...chain('LL'), { type: 'LC', zero: 5e9 }, ...chain('LL')];

test.each([
  ['two trisections', '1-3L 4-6L', { zeros: GHz(11, 12) }],
  ['a double zero', '1-3L 4-6L', { zeros: GHz(11, 11) }],
  ['a composite cross coupling', '2-5LC', { zeros: GHz(5, 10.8) }],
  ['a composite coupling within the loop', '2-5L', { zeros: GHz(11), couplings: composite }],
  ['mixed types with a diagonal', '2-5C 2-4L', { zeros: GHz(4.5, 10.8), couplings: chain('LLCLL') }],
  ['overlapping loops, far from any chain', '1-4L 3-5L', { order: 5, zeros: GHz(10.4, 11.2) }],
  ['overlapping loops of both types', '2-4C 1-4L 3-6C', { zeros: GHz(11.5, 10.71, 4.29) }],
  ['crossing couplings', '1-4L 2-5L 3-5L', { zeros: GHz(5, 11) }],
  [
    'two quadruplets, one for delay',
    '1-4L 1-3L 5-8L 5-7L',
    { order: 8, zeros: GHz(5, 11), delayZeros: [{ sigma: 2e9, frequency: 8e9 }] },
  ],
])('%s: the circuit has the couplings drawn, the ripple and the zeros', (_, cross, response) => {
  const { circuit, zeros } = solve(cross, response);
  const made = circuit.couplings.slice(circuit.resonators.length - 1);
  for (const [i, { between, type }] of drawn(cross).entries()) {
    expect(made[i]).toMatchObject({ between, ...(type === 'L' && { kC: 0 }), ...(type === 'C' && { kL: 0 }) });
  }
  expect(Math.max(...sizes(circuit, linspace(6e9, 10e9, 2001), 's11'))).toBeCloseTo(10 ** (-22 / 20), 8);
  expect(zeros).toEqual(expect.arrayContaining(response.zeros.map((zero) => expect.closeTo(zero, 0))));
  expect(Math.max(...sizes(circuit, zeros, 's21'))).toBeLessThan(1e-10);
});

test('optimisation finds the circuit that the direct routes give', () => {
  const [direct, searched] = [undefined, 'optimisation'].map((route) =>
    solve('2-5L 2-4L', { zeros: GHz(5, 11) }, { route }),
  );
  expect([direct.route, searched.route]).toEqual(['matrix', 'optimisation']);
  expect(largestGap(...[direct, searched].map(({ circuit }) => circuit.couplings.map(({ kL }) => kL)))).toBeLessThan(
    1e-9,
  );
});

test('a forced zero is reported, and one given to four digits is accepted with a note', () => {
  const couplings = chain('LLCLL');
  expect(solve('2-5C', { couplings, zeros: GHz(10.77236) }).notes[0]).toMatch(/itself puts a zero at 3\.8567/);
  const { notes, zeros } = solve('2-5C', { couplings, zeros: GHz(3.857, 10.772) });
  expect(zeros[0]).not.toBeCloseTo(3.857e9, -4);
  expect(notes.join(' ')).toMatch(/asked for a zero at 3.857 GHz/);
});

test('a negative element is named', () => {
  expect(solve('2-4L', { zeros: GHz(5) }).notes).toEqual([expect.stringMatching(/2-4 is a negative inductor/)]);
  expect(solve('2-4L', { zeros: GHz(11) }).notes).toEqual([]);
});

test.each([
  [
    '2-5C',
    { couplings: chain('LLCLL'), zeros: GHz(4.5, 10.772) },
    /cannot give 2 independent zeros.* puts a zero at 3\.857/,
  ],
  ['2-5L', { delayZeros: [{ sigma: 2e9, frequency: 8e9 }] }, /cannot give 2 independent zeros.*Add a diagonal/],
  ['1-3L 2-4L', { zeros: GHz(5, 11) }, /at most 1 zero, but the spec asks for 2/],
  ['2-5L 2-4L', { zeros: GHz(11) }, /can place 2 zeros, but the spec asks for 1/],
  // Each trisection makes one real zero, so two cannot make a complex pair.
  ['1-3L 3-5L', { order: 5, delayZeros: [{ sigma: 2e9, frequency: 8e9 }] }, /No circuit of this topology was found/],
])('%s is refused with the reason', (cross, response, reason) => {
  expect(() => solve(cross, response)).toThrow(reason);
});

test('a route that does not apply is refused', () => {
  expect(() => solve('1-3L 4-6L', { zeros: GHz(11, 12) }, { route: 'matrix' })).toThrow(
    /matrix route gives no exact circuit/,
  );
});

test('the check for exactness sees one part in a million', () => {
  const { circuit, characteristic } = solve('2-4L', { zeros: GHz(11) });
  const detuned = { ...circuit, resonators: circuit.resonators.with(2, circuit.resonators[2] * (1 + 1e-6)) };
  expect(deviation(detuned, characteristic)).toBeGreaterThan(1e-7);
});
