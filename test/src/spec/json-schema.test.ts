import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { specJsonSchema } from '../../../scripts/json-schema.ts';
import { FAMILIES } from '../../../src/families/families.ts';
import { inCheckout } from '../../support/networks.ts';

const read = (path) => parse(readFileSync(inCheckout(path), 'utf8'));
const published = read('schema/spec.schema.json');
const validate = new Ajv({ strict: false }).compile(published);

test('the published schema is current (npx tsx scripts/write-schema.ts writes it)', () => {
  expect(published).toEqual(JSON.parse(JSON.stringify(specJsonSchema(FAMILIES))));
});

test('a validator accepts every example', () => {
  for (const name of readdirSync(inCheckout('examples')).filter((file) => file.endsWith('.yaml'))) {
    expect(validate(read(`examples/${name}`)), `${name}: ${JSON.stringify(validate.errors)}`).toBe(true);
  }
});

test.each([
  ['structure: { housing: { width: 300 mil }, post1.length: { max: 1mm } }', true],
  ['process: { tape: DuPont 951, layerThickness: 100 µm, shrinkage: { z: 15% } }', true],
  ['response: { passband: [0, 2850mhz], returnLoss: 20 dB }', true],
  ['response: { passband: [2, 3], returnLoss: 20 dB }', false],
  ['response: { passband: [2 GHz, 3 GHz] }', true],
  ['{ response: { passband: [2 GHz, 3 GHz] }, accept: { yield: none } }', false],
  ['response: { passband: 2-3 GHz, vswr: 1.5 }', true],
  ['response: { centre: 2 GHz, bandwidth3dB: 5%, ripple: 0.1 dB }', true],
  ['accept: { vswr: "2:1", rejection: [{ band: [DC, 1 GHz], level: 9 dB }, { at: 7 GHz, level: 9 dB }] }', true],
  ['structure: { familly: ridge }', false],
  ['structure: { housing: { width: 3 GHz } }', false],
  ['proces: {}', false],
])('%s is valid: %s', (change, isValid) => {
  expect(validate({ ...read('examples/combline-4.yaml'), ...parse(change) })).toBe(isValid);
});
