import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { readRun } from '../../../adapters/store/read-run.ts';
import { compare } from '../../../jobs/compare.ts';
import { synth } from '../../../jobs/synth.ts';
import { judgedOf } from '../../../src/design/outcome.ts';
import { matrixOf, scaled } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { groupDelays } from '../../../src/network/slopes.ts';
import { add, complex } from '../../../src/numeric/complex.ts';
import { circuitResponse } from '../../../src/synthesis/response.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { inCheckout, scratchFolder } from '../../support/networks.ts';

const specWith = (accept = {}, response = {}) =>
  parseSpec({
    response: { order: 4, passband: ['3.4 GHz', '3.6 GHz'], returnLoss: '20 dB', ...response },
    accept: { returnLoss: '16 dB', ...accept },
  });
const MASK = { rejection: [{ band: '4.2-4.5 GHz', level: '60 dB' }] };
const sweep = (low = 3, high = 4.5, count = 301) => linspace(low * 1e9, high * 1e9, count);
const built = (frequencies = sweep(), unloadedQ = undefined, spec = specWith()) =>
  circuitResponse(synthesise(spec).circuit, frequencies, { unloadedQ });
const changed = (network, change) => ({ ...network, s: network.s.map(change) });

/** The kind of each check that fails, with a question mark where the data cannot show it. */
async function failing(a, b, options = {}) {
  const { passed, checks } = await compare(a, b, options);
  const names = checks
    .filter((check) => !check.passed)
    .map(({ name, doubt }) => name.split(/,| at /)[0] + (doubt ? '?' : ''));
  expect(passed).toBe(names.length === 0);
  return names;
}

const reference = (name) => inCheckout(`runs/reference/${name}`);

test.each(readdirSync(reference('')))('%s passes against its own spec, and its response against it', async (name) => {
  const run = reference(name);
  expect(await failing(join(run, 'spec-as-run.yaml'), run)).toEqual([]);
  const response = readdirSync(run).find((file) => file.startsWith('response.'));
  expect(await failing(run, join(run, response))).toEqual([]);
});

test('a leak that is within the tolerance fails its mask, on either side and by a named spec', async () => {
  const leaky = changed(built(), (s) => ({ ...s, s21: add(s.s21, complex(0.005)) }));
  expect(await failing(specWith(MASK), built())).toEqual([]);
  expect(await failing(specWith(MASK), leaky)).toEqual(['Rejection']);
  const backward = changed(leaky, (s) => ({ ...s, s21: s.s12, s12: s.s21 }));
  expect(await failing(specWith(MASK), backward)).toEqual(['Rejection']);
  expect(await failing(leaky, specWith(MASK), { tolerance: 0.02 })).toEqual(['Rejection']);
  expect((await compare(built(), leaky)).passed).toBe(true);
  expect(await failing(built(), leaky, { spec: specWith(MASK) })).toEqual(['Rejection']);
});

test('the distance decides only when a tolerance is given', async () => {
  const wider = built(sweep(), undefined, specWith({}, { passband: ['3.39 GHz', '3.61 GHz'] }));
  const result = await compare(specWith(), wider);
  expect(result).toMatchObject({ passed: true, decidedBy: ['checks'] });
  expect(result.maxDifference).toBeGreaterThan(0.1);
  expect((await compare(specWith(), wider, { tolerance: 0.1 })).passed).toBe(false);
});

test('a filter that is much wider than its circuit fails, with or without loss', async () => {
  const wide = specWith({}, { passband: ['3.3 GHz', '3.6 GHz'] });
  for (const unloadedQ of [undefined, 200])
    expect(await failing(specWith(), built(sweep(), unloadedQ, wide))).toEqual(['Lower 3 dB edge']);
});

test('a line that the data do not cover, or step over, cannot pass', async () => {
  const spec = specWith(MASK);
  expect(await failing(spec, built(sweep(3, 4.4)))).toEqual(['Rejection?']);
  expect(await failing(spec, built([...sweep(3, 4.2), 4.5e9]))).toEqual(['Rejection?']);
  expect(await failing(spec, built(sweep(3, 4.5, 16)))).toContain('Return loss?');
  expect(await failing(spec, built(sweep(3.5, 4.5)))).toContain('Return loss?');
  const fromDc = specWith({ rejection: [{ band: 'DC-3.1 GHz', level: '30 dB' }] });
  expect(await failing(fromDc, built(sweep(3, 4.5)))).toEqual(['Rejection?']);
  expect(await failing(fromDc, built(sweep(0.01, 4.5, 901)))).toEqual([]);
  const chosen = await compare(spec, built(sweep(3, 4)), { band: [3.3e9, 3.7e9] });
  expect(chosen).toMatchObject({ passed: true, notJudged: [{ side: 'b', line: 'Rejection, 4.2 to 4.5 GHz' }] });
});

test('a chosen band excuses a mask that is too sparse, and not one that is seen to fail', async () => {
  const band = [3.3e9, 3.7e9];
  const sparse = built([...sweep(3, 4.2), 4.5e9]);
  expect(await failing(specWith(MASK), sparse, { band })).toEqual([]);
  const deeper = specWith({ rejection: [{ band: '4.2-4.5 GHz', level: '80 dB' }] });
  expect(await failing(deeper, built(), { band })).toEqual(['Rejection']);
});

test('samples that all pass do not hide a ripple that fails between them', async () => {
  const spec = specWith({ returnLoss: '21 dB' });
  const offPeaks = built(sweep(3.2, 3.8, 601)).frequencies.filter((_, f, all) => {
    const { re, im } = built([all[f]]).s[0].s11;
    return all[f] < 3.4e9 || all[f] > 3.6e9 || Math.hypot(re, im) < 10 ** (-21.5 / 20);
  });
  const narrower = { ...spec, response: { ...spec.response, passband: [3.405e9, 3.595e9] } };
  expect(await failing(narrower, built(offPeaks))).toEqual(['Return loss?']);
});

test('loss is compared like with like, and judged by its own line', async () => {
  const lossy = built(sweep(), 200);
  const matched = await compare(specWith(), lossy, { tolerance: 1e-4 });
  expect(matched).toMatchObject({ passed: true, notes: [expect.stringContaining('unloaded Q of 200')] });
  expect((await compare(specWith({}, { unloadedQ: 200 }), built(), { tolerance: 1e-9 })).passed).toBe(true);
  expect((await compare(specWith({}, { unloadedQ: 400 }), lossy, { tolerance: 0.02 })).passed).toBe(false);
  expect(await failing(specWith({ insertionLoss: '3 dB' }), lossy)).toEqual([]);
  expect(await failing(specWith({ insertionLoss: '1 dB' }), lossy)).toEqual(['Insertion loss']);
  const { notJudged } = await compare(specWith({ insertionLoss: '1 dB', yield: '90%' }), built());
  expect(notJudged.map(({ line }) => line)).toEqual(['accept.insertionLoss', 'accept.yield']);
});

test('a part that absorbs everything does not pass, and a reflection that was not measured is not judged', async () => {
  expect(
    await failing(
      specWith(MASK),
      changed(built(), (s) => scaled(s, 0.1)),
    ),
  ).toEqual(['Loss of a working part']);
  const unreflected = changed(built(sweep(), 200), (s) => ({ ...s, s11: complex(0), s22: complex(0) }));
  expect((await compare(specWith(), unreflected)).notJudged).toMatchObject([
    { reason: 'S11 and S22 were not measured' },
  ]);
  const onePath = await compare(
    specWith(),
    changed(built(), (s) => ({ ...s, s12: complex(0), s22: complex(0) })),
  );
  expect(onePath).toMatchObject({ passed: true, notJudged: [{ line: 'Return loss at port 2' }] });
});

test('a zero is found in data with loss, and not in their noise', async () => {
  const [near, far] = ['3.7 GHz', '4.2 GHz'].map((zero) => specWith({}, { zeros: [zero] }));
  const frequencies = sweep(3, 4.5, 1501);
  const noisy = (network) =>
    changed(network, (s, f) =>
      matrixOf(2, (key) => add(s[key], complex(5e-4 * Math.sin(f ** 2), 5e-4 * Math.cos(f ** 3)))),
    );
  expect(await failing(near, noisy(built(frequencies, 300, near)))).toEqual([]);
  for (const spec of [near, far])
    expect(await failing(spec, noisy(built(frequencies, 300)))).toEqual([
      expect.stringContaining('Offset of the zero'),
    ]);
});

test('a run passes against its response with loss, which is taken out of the difference', async () => {
  const run = reference('smd-3');
  const response = judgedOf((await readRun(run)).design);
  const delays = groupDelays(response);
  const lossy = changed(response, (s, f) =>
    scaled(s, Math.exp((-Math.PI * response.frequencies[f] * delays[f]) / 100)),
  );
  expect((await compare(response, lossy)).passed).toBe(false);
  expect(await compare(run, lossy, { tolerance: 0.002 })).toMatchObject({ passed: true, b: { kind: 'network' } });
});

test("a run is held to another spec's lines with its own uncertainty, loss, yield and layout", async () => {
  const run = reference('smd-wifi-6e');
  const { spec, checks } = await readRun(run);
  const asking = (accept, structure = {}) => ({
    ...spec,
    accept: { ...spec.accept, ...accept },
    structure: { ...spec.structure, ...structure },
  });
  const { value, uncertainty } = checks.find(({ name }) => name.startsWith('Return loss'));
  expect(await failing(asking({ returnLoss: value - uncertainty / 2 }), run)).toEqual(['Return loss']);
  expect(await failing(asking({ insertionLoss: 0.5 }), run)).toEqual(['Insertion loss']);
  expect(await failing(asking({}, { footprint: { length: 1e-3, width: 1e-3 } }), run)).toEqual(['Footprint']);
  expect(await failing({ ...spec, process: { ...spec.process, maxLayers: 3 } }, run)).toEqual(['Design rules']);

  const copy = scratchFolder();
  cpSync(join(run, 'response.s2p'), join(copy, 'response.s2p'));
  const outcome = JSON.parse(readFileSync(join(run, 'outcome.json'), 'utf8'));
  outcome.design.yield = { ...outcome.design.yield, share: 0.8, interval: [0.76, 0.84] };
  outcome.checks = outcome.checks.filter(({ topic }) => topic !== 'yield');
  writeFileSync(join(copy, 'outcome.json'), JSON.stringify(outcome));
  expect(await failing(asking({ yield: 0.75 }), copy)).toEqual([]);
  expect(await failing(asking({ yield: 0.78 }), copy)).toEqual(['Yield']);
  const { notJudged } = await compare(asking({ yield: 0.75, returnLoss: 15 }), copy);
  expect(notJudged).toMatchObject([{ line: 'accept.yield' }]);
  outcome.status = 'not-met';
  outcome.checks.push({
    id: 'oddMode',
    topic: 'oddMode',
    name: 'Odd modes',
    value: null,
    limit: 14,
    unit: 'dB',
    passed: false,
  });
  writeFileSync(join(copy, 'outcome.json'), JSON.stringify(outcome));
  expect(await failing(asking({ yield: 0.75 }), copy)).toEqual(['Odd modes']);
});

test('a run with no solve with loss still fails a limit on loss that its lossless response breaks', async () => {
  const run = reference('combline-4');
  const { spec } = await readRun(run);
  const limits = [{ to: 1, from: 0, band: [5.5e9, 5.7e9], maxLoss: 1 }];
  expect(await failing({ ...spec, accept: { ...spec.accept, limits } }, run)).toEqual(['Most loss of S21']);
});

test('a run that made no check of its edges is held to those of its circuit', async () => {
  const [run, copy] = [reference('combline-4'), scratchFolder()];
  const { spec } = await readRun(run);
  cpSync(join(run, 'response.s2p'), join(copy, 'response.s2p'));
  const outcome = JSON.parse(readFileSync(join(run, 'outcome.json'), 'utf8'));
  const failingAfter = (passband) => {
    const { circuit } = synthesise({ ...spec, response: { ...spec.response, passband } });
    writeFileSync(
      join(copy, 'outcome.json'),
      JSON.stringify({
        ...outcome,
        checks: outcome.checks.filter(({ topic }) => topic !== 'edge'),
        target: { circuit },
      }),
    );
    return failing(spec, copy);
  };
  expect(await failingAfter(spec.response.passband)).toEqual([]);
  expect(await failingAfter([3.3e9, 4.95e9])).toEqual(['Lower 3 dB edge']);
});

test('a plain through is no filter, though its spec has no mask', async () => {
  const { spec, design } = await readRun(reference('lowpass-6'));
  const unmasked = { ...spec, accept: { ...spec.accept, rejection: [] } };
  const through = changed(design.response, () => matrixOf(2, (_, row, column) => complex(row === column ? 0 : 1)));
  expect(await failing(unmasked, design.response)).toEqual([]);
  expect(await failing(unmasked, through)).toEqual(['Rejection of a working part?']);
  expect(await failing(specWith(), { ...built(), s: sweep().map(() => through.s[0]) })).toContain('Lower 3 dB edge?');
});

test('a spec with no circuit has checks and no distance', async () => {
  const [spec, run] = [join(reference('lowpass-6'), 'spec-as-run.yaml'), reference('lowpass-6')];
  expect(await compare(spec, run)).toMatchObject({ passed: true, maxDifference: null, returnLossDb: { a: null } });
  await expect(compare(spec, run, { tolerance: 0.1 })).rejects.toThrow('no circuit to hold to a tolerance');
});

test('an object that is no network is refused by its fault', async () => {
  const good = built();
  await expect(compare(good, { ...good, s: good.s.slice(1) })).rejects.toThrow('B is not a network');
  await expect(compare({ ...good, frequencies: good.frequencies.toReversed() }, good)).rejects.toThrow('rising');
  await expect(
    compare(
      good,
      changed(good, (s) => scaled(s, Number.NaN)),
    ),
  ).rejects.toThrow('s[0] needs');
  await expect(compare(good, { ...good, impedances: undefined })).rejects.toThrow('"impedances"');
});

test.each([
  ['order: 3, passband: 2.41-2.497 GHz, vswr: 1.5'],
  ['order: 7, center: 10.3 GHz, bandwidth: 37%, returnLoss: 22 dB'],
  ['order: 5, passband: 0.9-1.13 GHz, ripple: 0.1 dB, zeros: [1.3 GHz]'],
])('the circuit of { %s } keeps the level that it states once', async (response) => {
  const [spec, touchstone] = [parseSpec(`response: { ${response} }`), join(scratchFolder(), 'circuit.s2p')];
  expect((await synth(spec, { touchstone })).met).toBe(true);
  const { passed, checks } = await compare(spec, touchstone);
  expect(passed, JSON.stringify(checks)).toBe(true);
});
