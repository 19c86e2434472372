import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSpecFile } from '../../adapters/files/spec-file.ts';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { design, extract, plan, sweep } from '../../index.ts';
import { sweepableDimensions, sweepValues, sweptDimension } from '../../src/sweep/points.ts';
import { STRUCTURES } from '../../src/sweep/structures.ts';
import { sweptPairOf } from '../../src/sweep/swept-pair.ts';
import { root, temporaryFolders } from '../support/folders.ts';

const folder = temporaryFolders();
const small = await readSpecFile(join(root, 'scripts/faults/small.yaml'));
const sized = sweptPairOf(small);
const quick = { points: 2, refine: 0.5 };

test('a wider gap couples less, and leaves the feed alone', async () => {
  const [csv, plot] = ['k.csv', 'k.svg'].map((name) => join(folder(), name));
  const { dimension, points } = await sweep(small, { ...quick, from: '20 mil', to: 1e-3, csv, plot });
  const [near, far] = points;
  expect([dimension, near.value, far.value]).toEqual(['coupling1.gap', 508, 1000]);
  expect(far.kM).toBeGreaterThan(0);
  expect(near.kM).toBeGreaterThan(1.2 * far.kM);
  expect(near.externalQ).toBe(far.externalQ);
  expect(readFileSync(csv, 'utf8')).toContain(`\r\n1000,${far.resonancesGHz[0].toFixed(4)},`);
  expect(readFileSync(plot, 'utf8').match(/role="img"/g)).toHaveLength(3);
});

test('between inner grounds the coupling is electric, and grows with the overlap', async () => {
  const [less, more] = (await sweep(small, { ...quick, structure: 'inner-grounds' })).points;
  expect(more.kE).toBeGreaterThan(less.kE);
  expect(more.kE).toBeGreaterThan(Math.abs(more.kM));
  expect(more.kM).toBeLessThan(0);
  expect(more.externalQ).toBeNull();
});

test.each(Object.keys(STRUCTURES))('every dimension of the %s structure has a default range', (structure) => {
  const cut = STRUCTURES[structure](sized);
  expect(sweepableDimensions(cut)).toContain(sweptDimension(cut));
  for (const name of sweepableDimensions(cut)) expect(sweepValues(cut, name, {}).length, name).toBeGreaterThan(1);
});

test.each([
  ['C', ['plateLength', 'plateWidth', 'sillLevel', 'window']],
  ['[{ type: LC, zero: 3 GHz }]', ['plateLength', 'plateWidth', 'window']],
  ['[{ type: LC, zero: 7 GHz }]', ['plateLength', 'plateWidth']],
])('couplings: %s can be swept in its gap and in %j', (couplings, own) => {
  const text = readFileSync(join(root, 'scripts/faults/small.yaml'), 'utf8')
    .replace('couplings: L', `couplings: ${couplings}`)
    .replace('[4 GHz, 5.5 GHz]', '[4.3 GHz, 5 GHz]');
  const cut = sweptPairOf(parseSpec(text, 'small.yaml'));
  const names = sweepableDimensions(cut).filter((name) => name.startsWith('coupling1.'));
  expect(names.sort()).toEqual(['gap', ...own].map((name) => `coupling1.${name}`));
  for (const name of names) expect(sweepValues(cut, name, {}).length, name).toBeGreaterThan(1);
});

test('the tap moves with the open end of a shorter post', () => {
  const { build, values } = sized;
  const { fed } = build({ ...values, 'post.level': values['post.level'] - 3 });
  expect([fed.resonators[0].level, fed.ends[0].level]).toEqual([values['post.level'] - 3, values['feed1.level'] - 3]);
});

test.each([
  [{ dimension: 'coupling1.gapp' }, /Did you mean "coupling1.gap"\?\nIts dimensions are .*feed1.level/],
  [{ from: '10 um' }, /touch or do not fit/],
  [{ from: '300' }, /has no unit/],
  [{ from: '2 mm', to: '1 mm' }, /rising range/],
  [{ dimension: 'feed1.level', from: 2.5 }, /whole number of layers/],
  [{ pair: 2 }, /from 1 to 1/],
  [{ structure: 'rigde' }, /Did you mean "ridge"/],
])('%o is refused', async (options, message) => {
  await expect(sweep(small, options)).rejects.toThrow(message);
});

test('its outputs do not replace its spec or a measurement', async () => {
  const [spec, measured] = ['small.yaml', 'part.s2p'].map((name) => join(folder(), name));
  copyFileSync(join(root, 'scripts/faults/small.yaml'), spec);
  writeFileSync(measured, '# GHz S DB R 50\n');
  await expect(sweep(spec, { csv: spec })).rejects.toThrow('it is the input');
  await expect(sweep(spec, { plot: measured })).rejects.toThrow('is not a plot that cofire wrote');
});

test('sweep, plan, design and extract read a plain object as a spec', async () => {
  const plain = { response: { passband: ['7 GHz', 9] } };
  const reference = join(root, 'runs/reference/smd-3');
  for (const job of [sweep, plan, design, (spec) => extract(reference, spec)])
    await expect(job(plain)).rejects.toThrow(/response.passband.*unit/);
});
