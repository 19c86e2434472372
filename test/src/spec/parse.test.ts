import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { InputError } from '../../../src/errors.ts';
import { inCheckout } from '../../support/networks.ts';

const example = (name) => readFileSync(inCheckout(`examples/${name}`), 'utf8');
const RESPONSE = 'response:\n  order: 4\n  passband: [3 GHz, 4 GHz]\n  returnLoss: 22 dB\n';
const read = (more = '') => parseSpec(RESPONSE + more, 'folder/my.filter.yaml');

test.each(readdirSync(inCheckout('examples')).filter((name) => name.endsWith('.yaml')))(
  '%s reads the same as JSON, as an object, with tabs, and with CRLF, a mark and blank lines',
  (name) => {
    const text = example(name);
    const spec = parseSpec(text, name);
    expect(`${spec.name}.yaml`).toBe(name);
    expect(JSON.parse(JSON.stringify(spec))).toStrictEqual(spec);
    const forms = [
      JSON.stringify(parse(text), undefined, '\t'),
      parse(text),
      JSON.parse(JSON.stringify(spec)),
      text.replaceAll('  ', '\t'),
      `\uFEFF${text.replaceAll('\n', '\r\n\r\n')}`,
    ];
    for (const form of forms) expect(parseSpec(form, name)).toEqual(spec);
  },
);

test('an object that is no spec is refused with its key, and with no position', () => {
  const response = { order: 3, passband: '3-4 GHz', returnLoss: '20 dB' };
  const circular = { response, structure: {} };
  circular.structure = circular;
  const refusals = [
    [{}, /^spec {2}response: is missing/],
    [{ response: { ...response, returnLoss: 20 } }, /^spec {2}response.returnLoss: 20 has no unit/],
    [{ response: { ...response, order: Number.NaN } }, /response.order: "NaN"/],
    [circular, /contains itself/],
    [undefined, /empty/],
    [[response], /not a spec/],
    [5, /not a spec/],
  ];
  for (const [given, message] of refusals) {
    expect(() => parseSpec(given)).toThrow(InputError);
    expect(() => parseSpec(given)).toThrow(message);
  }
});

test('a response alone is a spec, with every default', () => {
  expect(read()).toStrictEqual({
    version: 1,
    name: 'my.filter',
    kind: 'bandpass',
    response: {
      order: 4,
      passband: [3e9, 4e9],
      returnLoss: 22,
      couplings: 'L',
      zeros: [],
      delayZeros: [],
      stopbands: {},
    },
    structure: {
      family: 'auto',
      isUnnamed: true,
      conductors: 'vias',
      portImpedance: 50,
      launch: 'stripline',
      probePitch: 500e-6,
      limits: {},
    },
    accept: { returnLoss: 22, yield: 0.8, unstated: ['returnLoss', 'yield'], rejection: [], zeroTolerance: 0.03 },
  });
});

test('center and bandwidth are arithmetic, and a list of couplings gives the order', () => {
  for (const bandwidth of ['400 MHz', '10%']) {
    const { response } = parseSpec(
      `response: { center: 4 GHz, bandwidth: ${bandwidth}, returnLoss: 20 dB, couplings: [l, C] }`,
    );
    expect(response).toMatchObject({ order: 3, passband: [3.8e9, 4.2e9], couplings: [{ type: 'L' }, { type: 'C' }] });
  }
});

test('cross couplings and delay zeros', () => {
  expect(
    read('  crossCouplings: [{ between: [4,1], type: C }]\n  delayZeros: [{ sigma: 1 GHz }]').response,
  ).toMatchObject({
    crossCouplings: [{ between: [1, 4], type: 'C' }],
    delayZeros: [{ sigma: 1e9, frequency: 0 }],
  });
});

test('a name is text, whatever it looks like', () => {
  for (const name of ['007', '1.10', 'no']) expect(read(`name: ${name}`).name).toBe(name);
});

test('dimensions are pinned or bounded, nested or dotted', () => {
  const { limits } = read(`structure:
  housing: { width: 300 mil, length: { max: 20 mm } }
  post1.length: &post 24 mil
  post2: { length: *post }
  patch1.width: { min: 1 mm, max: 2 mm }`).structure;
  expect(limits).toEqual({
    'housing.width': { min: 7.62e-3, max: 7.62e-3 },
    'housing.length': { max: 0.02 },
    'post1.length': { min: 609.6e-6, max: 609.6e-6 },
    'post2.length': { min: 609.6e-6, max: 609.6e-6 },
    'patch1.width': { min: 1e-3, max: 2e-3 },
  });
});

test('a guide by name has its standard size', () => {
  const text = example('waveguide-wr28.yaml');
  const size = { width: 7.112e-3, height: 3.556e-3 };
  expect(parseSpec(text.replace(': WR-28', ': wr28')).structure.waveguide).toEqual({ name: 'WR-28', ...size });
  expect(parseSpec(text.replace(': WR-28', ': { width: 280 mil, height: 140 mil }')).structure.waveguide).toEqual(size);
});

describe('process', () => {
  test.each([
    ['951', 'DuPont 951', 7.8, 95e-6, 0.127],
    ['dupont-9k7', 'DuPont 9K7', 7.1, 112e-6, 0.091],
    ['Ferro A6M', 'Ferro A6M', 5.9, 96e-6, 0.155],
  ])('tape %s', (written, tape, permittivity, layerThickness, xy) => {
    const { process } = read(`process: { tape: ${written} }`);
    expect(process).toMatchObject({ tape, permittivity, layerThickness, shrinkage: { xy }, maxLayers: 40 });
    expect(process.typical).toEqual(expect.arrayContaining(['permittivity', 'shrinkage.z', 'rules.minLine']));
    expect(process.rules).toEqual({
      minLine: 100e-6,
      minSpace: 100e-6,
      viaDiameter: 120e-6,
      viaPitch: 300e-6,
      catchPad: 150e-6,
      viaToEdge: 400e-6,
      metalToEdge: 300e-6,
      viaToLine: 180e-6,
      grid: 1e-6,
    });
  });

  test("the user's values replace the tape's, and are not called typical", () => {
    const { process } = read(`process:
  tape: A6M
  permittivity: 5.7
  lossTangent: 0
  shrinkage: { z: 26% }
  topLayers: [40 um]
  rules: { viaDiameter: 200 um }
  tolerances: { lineWidth: 0 um }`);
    expect(process).toMatchObject({
      permittivity: 5.7,
      lossTangent: 0,
      shrinkage: { xy: 0.155, z: 0.26 },
      topLayers: [40e-6],
      rules: { viaPitch: 500e-6, catchPad: 230e-6 },
      tolerances: { lineWidth: 0 },
    });
    const given = ['permittivity', 'lossTangent', 'shrinkage.z', 'rules.viaDiameter', 'tolerances.lineWidth'];
    expect(process.typical.filter((key) => given.includes(key))).toEqual([]);
    expect(process.typical).toContain('rules.viaPitch');
  });

  test('shrinkage is never assumed without a tape', () => {
    expect(parseSpec(example('combline-4.yaml')).process.shrinkage).toBeUndefined();
  });
});

test('no damage gives anything but a spec or an error with its position', () => {
  const text = example('quasi-elliptic-4.yaml');
  const insert = fc.constantFrom(
    '',
    '\n',
    '\t',
    ' ',
    '[',
    '{',
    ':',
    ',',
    '"',
    '*a',
    '&a ',
    '!!set ',
    '? ',
    '- ',
    '---\n',
    '%',
    '|',
  );
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(30), insert, (at, cut, extra) => {
      try {
        return parseSpec(text.slice(0, at) + extra + text.slice(at + cut)).version === 1;
      } catch (error) {
        return error instanceof InputError && /^spec:\d+:\d+ {2}/.test(error.message);
      }
    }),
    { seed: 5, numRuns: 500 },
  );
});
