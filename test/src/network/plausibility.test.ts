import { expect, test } from 'vitest';
import { matrixOf } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { inspected } from '../../../src/network/plausibility.ts';
import { abs, complex, scale } from '../../../src/numeric/complex.ts';
import { butterworth } from '../../support/networks.ts';

const dataFaults = (network) => inspected(network).faults;
const frequencies = linspace(2e9, 5e9, 61);
const filter = butterworth(frequencies, { impedances: [50, 20], delay: 1e-10 });
const kindsOf = (change) => dataFaults({ ...filter, s: filter.s.map(change) }).map(({ kind }) => kind);

test('true data have no fault, symmetric or not', () => {
  expect([filter, butterworth(frequencies)].flatMap(dataFaults)).toEqual([]);
});

test.each([0, 1, 1e-10, 1e-150])('a reverse path filled with %d was not measured', (filler) => {
  expect(kindsOf((s) => ({ ...s, s12: complex(filler), s22: complex(filler) }))).toEqual(['unmeasured']);
});

test.each([
  ['unmeasured', (s) => ({ ...s, s22: complex(0) })],
  ['copied-s22', (s) => ({ ...s, s22: s.s11 })],
  ['no-phase', (s) => matrixOf(2, (key) => complex(abs(s[key])))],
  ['gain', (s) => matrixOf(2, (key) => scale(s[key], 1.1))],
  ['non-reciprocal', (s) => matrixOf(2, (key) => scale(s[key], key === 's12' ? 0.5 : 0.7))],
])('%s is named', (kind, change) => expect(kindsOf(change)).toEqual([kind]));
