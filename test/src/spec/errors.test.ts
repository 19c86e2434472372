import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { InputError } from '../../../src/errors.ts';
import { inCheckout } from '../../support/networks.ts';

const SPEC = `response:
  order: 4
  passband: [3 GHz, 4 GHz]
  returnLoss: 22 dB
process:
  tape: DuPont 951
structure:
  conductors: solid
`;

function refusal(text) {
  try {
    parseSpec(text, 'f.yaml');
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return 'accepted';
}

const adding = (section, line) => refusal(SPEC.replace(`${section}:\n`, `${section}:\n  ${line}\n`));

describe('an error gives file, line, column, key and fix', () => {
  test.each([
    ['3 GHz', '3', 'f.yaml:3:14  response.passband[0]: 3 has no unit. Write "3 GHz".'],
    ['  returnLoss', '  retrunLoss', 'f.yaml:4:3  response.retrunLoss: unknown key. Did you mean "returnLoss"?'],
    ['conductors: solid', 'familly: ridge', 'f.yaml:8:3  structure.familly: unknown key. Did you mean "family"?'],
    [
      'tape: DuPont 951',
      'minLine: 3 mil',
      'f.yaml:6:3  process.minLine: unknown key here. Move it under process.rules.',
    ],
    ['solid', 'soild', 'f.yaml:8:15  structure.conductors: "soild" is not known. Did you mean "solid"?'],
    ['22 dB', '-22 dB', 'f.yaml:4:15  response.returnLoss: levels are written as positive losses. Write "22 dB".'],
    [
      '  returnLoss: 22 dB\n',
      '',
      'f.yaml:1:1  response.returnLoss: is missing. Add it: a value such as "20 dB". Or give ripple or vswr.',
    ],
    [
      '  conductors: solid',
      '\tlayers: 0',
      'f.yaml:8:10  structure.layers: "0" is outside the limits. Give a whole number from 1 to 200.',
    ],
  ])('%j to %j', (from, to, message) => {
    expect(refusal(SPEC.replace(from, to))).toBe(message);
  });

  test('several are listed together, in the order of the file', () => {
    expect(refusal(`bogus: 1\n${SPEC.replace('22 dB', '22')}`)).toMatch(
      /^f.yaml:1:1 {2}bogus: .*\nf.yaml:5:15 .*"22 dB"\.$/,
    );
  });
});

test.each([
  ['response', 'couplings: [L, L]', /order 4 has 3 main couplings, but 2/],
  ['response', 'couplings: [L, LC, L]', /couplings\[1\]: an LC coupling places a zero/],
  ['response', 'couplings: [L, -L, L]', /couplings\[1\]: "-L" is not known/],
  ['response', 'couplings: [L, { type: LC, zeor: 5 GHz }, L]', /couplings\[1\]\.zeor: .*"zero"/],
  ['response', 'couplings: [L, { type: LC, zero: 3.5 GHz }, L]', /lies in the passband/],
  ['response', 'couplings: [L, { type: C, zero: 5 GHz }, L]', /plain C coupling has no zero/],
  ['response', 'center: 3.5 GHz', /passband already sets the band/],
  ['response', 'zeros: [4 GHz]', /zeros\[0\]: .*lies in the passband/],
  ['response', 'zeros: 5 GHz', /expected a list/],
  ['response', 'zeros: [2,5 GHz]', /:2:11 .*decimal comma in "2,5 GHz".*"2.5 GHz"/],
  ['response', 'stopbands: { lower: { edge: 5 GHz, zeros: 1 } }', /under 3 GHz/],
  ['response', 'stopbands: { upper: { edge: 2 GHz, zeros: 1 } }', /over 4 GHz/],
  ['response', 'crossCouplings: [{ between: [1, 5], type: C }]', /no resonator 5/],
  ['response', 'crossCouplings: [{ between: [1, 2], type: C }]', /skips at least one/],
  ['response', 'crossCouplings: [{ between: [1, 4], type: C }, { between: [4, 1], type: L }]', /listed twice/],
  ['response', 'order: 5', /:3:3 .*"order" is given twice/],
  ['process', 'layerThickness: 4 m', /out of range.*1 µm to 10 mm/],
  ['process', 'rules: { viaPitch: 100 um }', /would touch/],
  ['process', 'rules: { catchPad: 100 um }', /does not cover a via/],
  ['process', 'rules: { minLine: 20 um, grid: 50 um }', /grid: .*20 µm or less/],
  ['process', 'rules: { minLine: 3,5 mil }', /decimal comma/],
  ['process', 'maxLayers: 1\n  topLayers: [1 mil, 1 mil]', /list 2 layers/],
  ['structure', 'layers: 41', /more than process.maxLayers, 40/],
  ['structure', 'width: 3 mm', /structure.width: unknown key.*housing\.width/],
  ['structure', 'footprnt: { length: 3 mm }', /Did you mean "footprint"/],
  ['structure', 'housing: { width: 300 }', /structure.housing.width: 300 has no unit/],
  ['structure', 'housing.width: { min: 2 mm, mx: 3 mm }', /width.mx: .*"max"/],
  ['structure', 'housing.width: { min: 2 mm, max: 1 mm }', /Swap them/],
  ['structure', 'housing.width: 2 mm\n  housing: { width: 2 mm }', /given twice/],
  ['structure', 'probePitch: 250 um', /Add launch: probe/],
  ['structure', 'steps: 3', /steps: has no meaning in a bandpass spec/],
])('%s with %j', (section, line, message) => {
  expect(adding(section, line)).toMatch(message);
});

test.each([
  ['', /empty/],
  ['# GHz S MA\n1 2 3', /not a spec/],
  [`${SPEC}version: 2`, /not a spec version/],
  [`${SPEC}---\n${SPEC}`, /:9:1 .*second document/],
  ['// note\n{ "name": "a" }', /:1:1 .*comment with #/],
  [SPEC.slice(0, 45), /:3:\d+ .*cut short/],
  [SPEC.slice(0, -7), /conductors: has no value.*cut short/],
  [SPEC.replace('  order: 4\n', ''), /order: is missing.*accept.rejection/],
  [SPEC.replace('3 GHz', '5 GHz'), /must rise/],
  [SPEC.replace('3 GHz', '0'), /cannot pass DC/],
  [SPEC.replace('tape: DuPont 951', 'permittivity: 7'), /layerThickness: is missing.*name a tape/],
  [`${SPEC}accept: { rejection: [{ band: [3.9 GHz, 5 GHz], level: 9 dB }] }`, /meets the passband/],
  [`${SPEC}kind: lowpass\naccept: { rejection: [{ band: [1 GHz, 2 GHz], level: 9 dB }] }`, /only above/],
  [`${SPEC}  family: ridge\nkind: lowpass`, /family: has no meaning in a lowpass spec/],
  [`${SPEC}kind: coax-transition`, /connector: is missing/],
  [`${SPEC}  housing:\n\twidth: 1 mm`, /:10:1 .*Tabs and spaces are mixed/],
  [`${SPEC}__proto__: { kind: lowpass }`, /Unknown key/],
])('%j', (text, message) => {
  expect(refusal(text)).toMatch(message);
});

test.each([
  ['waveguide-wr28', ': WR-28', ': WR-15', /waveguide: .*nothing below 39.87\d* GHz/],
  ['waveguide-wr28', '95 mil', '60 mil', /substrateGuide: .*nothing below 33.1\d* GHz/],
  ['waveguide-wr28', '50 mil', '99 mil', /broad wall/],
  ['coax-lowpass', '12 mil', '70 mil', /pin does not fit/],
])('%s with %s changed to %s', (name, from, to, message) => {
  expect(refusal(readFileSync(inCheckout(`examples/${name}.yaml`), 'utf8').replace(from, to))).toMatch(message);
});

describe('limits', () => {
  const nested = Array.from({ length: 9 }, (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`).join(', ')}]`);
  test.each([
    ['size', `${SPEC}#${'x'.repeat(100_000)}`, /over 100 kB/],
    ['order', SPEC.replace('order: 4', 'order: 25'), /from 2 to 24/],
    ['order, by its couplings', SPEC.replace('order: 4', `couplings: [${'L, '.repeat(24)}]`), /from 2 to 24/],
    ['aliases of aliases', ['k0: &k0 [x]', ...nested].join('\n'), /:2:10 .*none inside an anchored value/],
    ['an alias of itself', 'structure: &a { housing: *a }', /none inside an anchored value/],
    ['many aliases', `a: &a x\nb: [${'*a, '.repeat(51)}]`, /50 aliases/],
    ['nesting', `a: ${'['.repeat(20)}${']'.repeat(20)}`, /limit of 12 levels/],
    ['nesting that would fill the stack', `a: ${'['.repeat(5000)}${']'.repeat(5000)}`, /limit of 12 levels/],
  ])('%s', (_, text, message) => {
    expect(refusal(text)).toMatch(message);
  });
});

test.each([
  ['process: { tape: DuPont 951, metalSinking: 1 }', ['100%']],
  ['process: { tape: DuPont 951, metalSinking: 0.5 }', ['50%']],
  ['process: { tape: DuPont 951, metalSinking: 50 }', ['50%']],
  ['process: { tape: DuPont 951, lossTangent: 0.2 }', ['0.2%']],
  ['process: { tape: DuPont 951, lossTangent: 2000 ppm }', ['ppm']],
  ['process: { tape: DuPont 951, conductivity: 3e7 }', ['3e7 S/m']],
  ['process: { tape: DuPont 951, metalThickness: 10 }', ['10 µm']],
  ['process: { tape: DuPont 951, layerThickness: 0.0001 }', ['0.0001 m']],
  ['process: { tape: DuPont 951, shrinkage: { xy: 0.127 } }', ['12.7%']],
  ['process: { tape: DuPont 951, tolerances: { shrinkage: 0.3 } }', ['0.3%', '30%']],
  ['accept: { yield: 1 }', ['100%']],
  ['accept: { yield: 0.9 }', ['90%']],
  ['accept: { zeroTolerance: 1 }', ['1%', '100%']],
  ['accept: { rejection: [{ at: 100, level: 20 dB }] }', ['100 GHz', '100 MHz']],
])('%s is offered only what it may mean', (line, offers) => {
  let message = '';
  try {
    parseSpec(`response: { order: 3, passband: 7-9 GHz, returnLoss: 20 dB }\n${line}`);
  } catch (error) {
    message = error.message;
  }
  expect([...message.matchAll(/"(.*?)"/g)].map(([, offer]) => offer)).toEqual(offers);
});

test.each(['0.2%', '0.2 percent', '0.002', '2e-3'])('a loss tangent of %s is 0.002', (lossTangent) => {
  const response = { order: 3, passband: '7-9 GHz', returnLoss: '20 dB' };
  expect(parseSpec({ response, process: { tape: 'DuPont 951', lossTangent } }).process.lossTangent).toBe(0.002);
});
