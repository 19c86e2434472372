import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { linspace } from '../../../src/network/network.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { GHz, sizes, specOf } from './specs.ts';

test.each([
  [3, [5.6, 6.4], [7], 'L'],
  [4, [5.6, 6.4], [5], 'L'],
  [4, [5.6, 6.4], [7, 5], 'C'],
  [6, [5.95, 6.05], [6.07, 6.1], 'L'],
  [7, [5, 7], [7.6], 'L'],
])('order %i over %j with poles at %j has that many equal ripples, and its zeros', (order, band, poles, couplings) => {
  const [passband, extractedPoles] = [GHz(...band), GHz(...poles)];
  const { circuit } = synthesise(specOf({ order, passband, extractedPoles, couplings }));
  expect(circuit.resonators).toHaveLength(order - poles.length);
  const levels = sizes(circuit, linspace(...passband, 8001), 's11');
  const peaks = levels.filter((level, i) => !(level < levels[i - 1] || level < levels[i + 1]));
  expect(peaks).toEqual(Array(order + 1).fill(expect.closeTo(10 ** (-22 / 20), 5)));
  expect(Math.max(...sizes(circuit, extractedPoles, 's21'))).toBeLessThan(1e-12);
});

test('a mask is judged on the circuit, whose lines make it differ from the folded form', () => {
  const band = GHz(6.9, 15);
  const [hung, folded] = ['extractedPoles', 'zeros'].map((key) =>
    synthesise(specOf({ order: 4, passband: GHz(5.6, 6.4), [key]: GHz(7) }, [{ band, level: 30 }])),
  );
  const least = -20 * Math.log10(Math.max(...sizes(hung.circuit, linspace(...band, 20001), 's21')));
  expect(hung.rejection[0].reached).toBeCloseTo(least, 1);
  expect(Math.abs(folded.rejection[0].reached - least)).toBeGreaterThan(0.2);
});

test.each([
  ['extractedPoles: [6 GHz]', /lies in the passband/],
  ['extractedPoles: [7 GHz, 8 GHz, 9 GHz]', /each feed takes one/],
  ['extractedPoles: [7 GHz, 8 GHz]', /Raise response.order to 4/],
  ['extractedPoles: [7 GHz], zeros: [5 GHz]', /no other zeros/],
])('%s is refused', (keys, message) => {
  const text = `version: 1\nname: a\nresponse: { order: 3, passband: [5.6 GHz, 6.4 GHz], returnLoss: 20 dB, ${keys} }`;
  expect(() => parseSpec(text)).toThrow(message);
});
