import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';

const accepting = (accept) => parseSpec({ response: { order: 4, passband: '4.4-5 GHz', returnLoss: '20 dB' }, accept });
const masked = (band) => accepting({ rejection: [{ band, level: '30 dB' }] }).accept.rejection[0].band;

test.each(['<= 4 GHz', '<4GHz', '≤ 4000 MHz', 'Below 4 GHz', 'up to 4 GHz', '4 GHz and below', 'from DC to 4 GHz'])(
  'a mask %j starts at DC',
  (band) => expect(masked(band)).toEqual([0, 4e9]),
);

test.each(['>= 6 GHz', 'above 6 GHz', 'from 6 GHz', '6 GHz+', '6 GHz and up', '6 GHz to infinity', ['6 GHz', 'inf']])(
  'a mask %j is asked for its upper end',
  (band) => expect(() => masked(band)).toThrow(/has no upper end.*as in \[6 GHz, 12 GHz\]/),
);

test("an open limit of a network ends with the network's band", () => {
  const limits = ['below 2 GHz', 'above 2 GHz'].map((band) => ({ of: 'S21', band, maxLoss: '1 dB' }));
  const { accept } = parseSpec({ kind: 'network', response: { band: '1-6 GHz' }, accept: { limits } });
  expect(accept.limits.map(({ band }) => band)).toEqual([
    [1e9, 2e9],
    [2e9, 6e9],
  ]);
});

test.each(['groupDelay', 'group_delay_variation', 'maxDelay', 'delayFlatness', 'GDV'])(
  '%s points to delayRipple',
  (key) => expect(() => accepting({ [key]: '5 ns' })).toThrow(/use accept.delayRipple/),
);
