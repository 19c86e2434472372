import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';

const text = `response: { order: 3, passband: 3-4 GHz, returnLoss: 20 dB }
process: { tape: DuPont 951 }
accept:
  rejection:
    - { band: 5-6 GHz, level: 20 dB }
`;
const withSet = (set) => parseSpec(text, 'f.yaml', set);

test.each([
  [{ 'response.order': '4' }, ['order: 3', 'order: 4']],
  [{ 'response.passband': '[3100 MHz, 3.9 GHz]' }, ['3-4 GHz', '3.1-3.9 GHz']],
  [{ 'response.order': '' }, ['order: 3, ', '']],
  [{ 'process.tolerances.lineWidth': '5 µm' }, ['951', '951, tolerances: { lineWidth: 5 um }']],
  [{ 'accept.rejection[0].level': '25 dB' }, ['level: 20', 'level: 25']],
  [{ 'structure.post1.length': '1 mm' }, ['accept:', 'structure: { post1.length: 1 mm }\naccept:']],
])('%o is as if the spec had it', (set, [from, to]) => {
  expect(withSet(set)).toEqual(parseSpec(text.replace(from, to), 'f.yaml'));
});

test.each([
  [{ 'response.passband': '3-4 mm' }, /--set +response\.passband/],
  [{ 'process.tap': 'x' }, /--set +process\.tap.*tape/s],
  [{ 'accept.rejection[5].level': '3 dB' }, /has no part "5"/],
  [{ 'response.order.x': '3' }, /has no part "x"/],
  [{ 'a b': '3' }, /is not a key/],
])('%o is refused by its key', (set, message) => {
  expect(() => withSet(set)).toThrow(message);
});
