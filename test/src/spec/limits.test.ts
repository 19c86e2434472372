import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { estimateStructure } from '../../../src/families/families.ts';
import { starterSpec } from '../../../src/spec/starter.ts';

const filter = (accept) => parseSpec(`response: { order: 3, passband: 3-4 GHz, returnLoss: 22 dB }\naccept: ${accept}`);
const network = (limits, more = '') =>
  parseSpec(`kind: network\nresponse: { band: 1-6 GHz }\naccept: { limits: [${limits}] }\n${more}`);
const THROUGH = '{ of: S21, band: 1-2 GHz, maxLoss: 1 dB }';

test('limits and delay ripple are read, and a spec without them has no such keys', () => {
  const { accept } = filter('{ delayRipple: 0.3 ns, limits: [{ of: s21, at: 5 GHz, minLoss: 3 dB, maxLoss: 9 dB }] }');
  expect(accept.limits).toEqual([{ to: 1, from: 0, band: [5e9, 5e9], minLoss: 3, maxLoss: 9 }]);
  expect(accept.delayRipple).toBe(0.3e-9);
  expect(Object.keys(filter('{}').accept).sort()).toEqual([
    'rejection',
    'returnLoss',
    'unstated',
    'yield',
    'zeroTolerance',
  ]);
});

test('a network with no structure may name any port, and has no return loss', () => {
  const { response, accept } = network('{ of: S43, band: 1-2 GHz, minLoss: 20 dB }');
  expect(response).toMatchObject({ passband: [1e9, 6e9], returnLoss: 0 });
  expect(accept).toMatchObject({ returnLoss: 0, limits: [{ to: 3, from: 2 }] });
});

test("a network's part is swept over just its band", () => {
  expect(estimateStructure(parseSpec(starterSpec('line', 'network'))).span).toEqual([1e9, 6e9]);
});

test.each([
  [() => filter('{ limits: [{ of: S31, at: 5 GHz, minLoss: 3 dB }] }'), /S31 needs a port 3, and this part has 2/],
  [() => parseSpec(starterSpec('line', 'network').replace('S11', 'S13')), /S13 needs a port 3, and this part has 2/],
  [() => network(''), /accept.limits: is missing/],
  [() => network('{ of: S01, at: 2 GHz, minLoss: 3 dB }'), /"S01" is not an S-parameter/],
  [() => network('{ of: S21, at: 2 GHz }'), /sets no limit/],
  [() => network('{ of: S21, minLoss: 3 dB }'), /band: is missing/],
  [() => network('{ of: S21, at: 2 GHz, minLoss: 3 dB, maxLoss: 2 dB }'), /leaves no room/],
  [() => network('{ of: S21, band: 5-7 GHz, minLoss: 3 dB }'), /outside response.band/],
  [() => parseSpec('kind: network\nresponse: { band: 1-6 GHz, returnLoss: 20 dB }'), /no meaning in a network spec/],
  [() => estimateStructure(network(THROUGH, 'process: { tape: 951 }')), /family: custom/],
])('refusal %#', (read, message) => expect(read).toThrow(message));
