import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { describeAssumptions } from '../../../adapters/report/process.ts';

const assumedBy = (process, structure = {}) =>
  describeAssumptions(
    parseSpec({ response: { order: 3, passband: '4-5 GHz', returnLoss: '20 dB' }, process, structure }),
  );

test('a bare tape assumes every value, and says where its figures hold', () => {
  expect(assumedBy({ tape: 'DuPont 951' })).toEqual([
    'Assumed: permittivity 7.8 at 3 GHz, loss tangent 0.006 at 3 GHz, fired layer 95 µm, conductivity 30 MS/m, roughness 0 µm, ' +
      'metal thickness 10 µm, metal sinking anywhere from 0% to 100%, all design rules and all tolerances. Confirm each with the foundry.',
  ]);
});

test('what the spec states is not assumed', () => {
  const stated = {
    permittivity: 7.5,
    lossTangent: 0.005,
    roughness: '0 um',
    metalSinking: '50%',
    rules: { minLine: '80 um' },
  };
  expect(assumedBy({ tape: 'DuPont 951', ...stated })[0]).toMatch(
    /^Assumed: fired layer 95 µm, conductivity 30 MS\/m, metal thickness 10 µm, 8 of the design rules and all tolerances/,
  );
});

test('a soldered part names its board', () => {
  expect(assumedBy({ tape: '9K7' }, { launch: 'smd', board: { thickness: '100 um' } })[1]).toMatch(
    /permittivity 3.66, 100 µm down/,
  );
});
