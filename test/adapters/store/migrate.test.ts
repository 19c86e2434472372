import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { renderReport } from '../../../adapters/report/report.ts';
import { claimFolder } from '../../../adapters/store/claim-folder.ts';
import {
  calibrate,
  compare,
  design,
  estimateYield,
  exportRun,
  parseSpec,
  readRun,
  readSpecFile,
  simulate,
} from '../../../index.ts';
import { temporaryFolders } from '../../support/folders.ts';
import { formatOneRun, formatTwoRun } from '../../support/stored-runs.ts';

const folder = temporaryFolders();
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const copyIn = (run) => join(run, 'spec-as-run.yaml');
const isResumed = async (run, spec) => (await claimFolder(run, spec, false)).resumed;

describe.each([
  ...['combline-4', 'ku-receive', 'lowpass-6', 'waveguide-wr28'].map((name) => [name, 1, formatOneRun]),
  ...['interdigital-3', 'cavity-39'].map((name) => [name, 2, formatTwoRun]),
])('%s, of format %i', (name, version, unpack) => {
  test('opens whole', async () => {
    const run = unpack(name, folder());
    const stored = json(run, 'outcome.json');
    expect(stored.version).toBe(version);
    const outcome = await readRun(run);
    const { status, notes, checks, history, spec } = stored;
    const { model, mesh, yield: { trusted, ...summary } = {}, ...rest } = stored.design;
    // A yield that the solver did not bear out says nothing.
    expect(outcome.design.yield ?? {}).toEqual(trusted === false ? { ...summary, interval: [0, 1] } : summary);
    expect(outcome).toMatchObject({ status, notes, checks, history, design: rest });
    expect(outcome.design.mesh).toEqual({ cell: mesh.cell, refine: mesh.refine });
    expect(outcome.spec.process.rules).toEqual(stored.rules ?? spec.process.rules);
    expect(outcome.caveats?.some(({ of }) => of === 'response') ?? false).toBe(version === 1);
    expect(renderReport(outcome).includes('metal of no thickness')).toBe(version === 1);
  });

  test('keeps its meaning: as drawn, with its metal sunk, and with its responses apart', async () => {
    const run = unpack(name, folder());
    const stored = json(run, 'outcome.json');
    const outcome = await readRun(run);
    const { process, accept } = outcome.spec;
    expect([process.metalSinking, process.tolerances.metalSinking]).toEqual([1, undefined]);
    expect([accept, outcome.design.lossless]).toEqual([stored.spec.accept, undefined]);
    expect(renderReport(outcome)).toMatch(/Spec met as drawn.*simulated without loss/s);
  });

  test("is its own spec's, from a file or an object, and still opens once it is claimed", async () => {
    const run = unpack(name, folder());
    expect(await isResumed(run, await readSpecFile(copyIn(run)))).toBe(true);
    expect((await readRun(run)).status).toBe('met');
    const bare = unpack(name, folder());
    const written = parse(readFileSync(copyIn(bare), 'utf8'));
    rmSync(copyIn(bare));
    expect(await isResumed(bare, parseSpec(written))).toBe(true);
  });

  test('is not that of a changed spec, even when its own copy is changed too', async () => {
    const run = unpack(name, folder());
    const written = parse(readFileSync(copyIn(run), 'utf8'));
    for (const more of [{ accept: { ...written.accept, insertionLoss: '9 dB' } }, { name: 'another' }])
      await expect(isResumed(run, parseSpec({ ...written, ...more }))).rejects.toThrow('a different spec');
    writeFileSync(copyIn(run), JSON.stringify({ ...written, accept: { ...written.accept, returnLoss: '7 dB' } }));
    await expect(isResumed(run, await readSpecFile(copyIn(run)))).rejects.toThrow('a different spec');
  });
});

test("a default that a run's release did not have leaves it that spec's", async () => {
  const run = formatTwoRun('interdigital-3', folder());
  const stored = json(run, 'outcome.json');
  delete stored.spec.accept.zeroTolerance;
  stored.spec.process.conductivity *= 2;
  writeFileSync(join(run, 'outcome.json'), JSON.stringify(stored));
  rmSync(join(run, 'run.json'));
  expect(await isResumed(run, await readSpecFile(copyIn(run)))).toBe(true);
});

test.each(['interdigital-3', 'cavity-39'])('%s is compared, and exported over its old export', async (name) => {
  const run = formatTwoRun(name, folder());
  expect(await compare(run, copyIn(run))).toMatchObject({ passed: true });
  const fresh = await exportRun(run, { formats: ['csv'], out: folder() });
  expect(fresh.violations).toEqual([]);
  expect((await exportRun(run, { formats: ['csv'] })).warnings).toEqual(fresh.warnings);
  expect(existsSync(join(run, `fab/gerber/${name}-fired-M01.gbr`))).toBe(true);
});

test('a run of format 2 solves again as it was verified', async () => {
  const { status, bandEdgesGHz, stored } = await simulate(formatTwoRun('interdigital-3', folder()));
  expect(status).toBe('met');
  for (const side of ['lower', 'upper']) expect(bandEdgesGHz[side] / stored.bandEdgesGHz[side]).toBeCloseTo(1, 2);
});

test('a verdict for sheets passes no comparison, and gives no yield and no calibration', async () => {
  const run = formatOneRun('lowpass-6', folder());
  expect(await compare(run, copyIn(run))).toMatchObject({ passed: false });
  await expect(estimateYield(run)).rejects.toThrow(/metal of no thickness.*cofire design/);
  await expect(calibrate(run, 'measured.s2p')).rejects.toThrow(/metal of no thickness.*cofire design/);
});

test('the export and its report say that the verdict was for sheets', async () => {
  const run = formatOneRun('lowpass-6', folder());
  const before = readFileSync(join(run, 'outcome.json'));
  const { status, ready, warnings, directory } = await exportRun(run, { formats: ['csv'] });
  expect({ status, ready }).toEqual({ status: 'met', ready: false });
  for (const text of [
    warnings.join(),
    ...['README.txt', 'report.html'].map((file) => readFileSync(join(directory, file), 'utf8')),
  ])
    expect(text).toContain('metal of no thickness');
  expect(readFileSync(join(run, 'outcome.json')).equals(before)).toBe(true);
});

test('it keeps the rules that it was made with, and is told of those that it lacks', async () => {
  const run = formatOneRun('combline-4', folder());
  const stored = json(run, 'outcome.json');
  const closest = 180e-6;
  stored.spec.process.rules.viaToEdge = closest;
  const [strap] = stored.design.model.shapes.filter(({ kind, name }) => kind === 'sheet' && name === 'housing');
  strap.y0 = stored.design.model.outline.y0 + closest / 2;
  writeFileSync(join(run, 'outcome.json'), JSON.stringify(stored));
  rmSync(join(run, 'run.json'));
  const { violations, warnings } = await exportRun(run, { formats: ['csv'] });
  expect(violations).toEqual([]);
  expect(warnings.join()).toMatch(
    /before the rules metalToEdge and viaToLine\. It breaks .* is 90 µm, and the rule asks for 135/,
  );
});

// The edges are from an independent FDTD solver, with the metal as exported, extrapolated to zero cell size.
test.each([
  ['combline-4', 2.17, 5.22],
  ['ku-receive', 10.12, 12.56],
])('%s, which was met on sheets, fails with its real metal, at %s to %s GHz', async (name, lower, upper) => {
  const { status, bandEdgesGHz, stored } = await simulate(formatOneRun(name, folder()));
  expect(status).toBe('not-met');
  expect(Math.abs(bandEdgesGHz.lower / lower - 1)).toBeLessThan(0.005);
  expect(Math.abs(bandEdgesGHz.upper / upper - 1)).toBeLessThan(0.005);
  expect(stored.bandEdgesGHz.upper / upper).toBeGreaterThan(1.025);
});

test('designing again keeps the old result, and gives every key that it had', async () => {
  const run = formatOneRun('lowpass-6', folder());
  const old = json(run, 'result.json');
  const result = await design(join(run, 'spec-as-run.yaml'), { out: run });
  expect(json(run, 'previous/1/result.json')).toEqual(old);
  expect((await readRun(join(run, 'previous/1'))).caveats[0].text).toContain('no thickness');
  for (const [key, value] of Object.entries(old)) expect(typeof result[key], key).toBe(typeof value);
  expect(result).toMatchObject({ version: old.version, status: 'met' });
  const titlesOf = ({ checks }) => checks.map(({ name }) => name.split(',')[0]);
  expect(titlesOf(result)).toEqual([...titlesOf(old), 'Yield']);
  expect(result.yield.share).toBeGreaterThan(0.5);
  expect(result.otherSinking.metalSinking).toBe(0);
  expect(readFileSync(join(run, 'report.html'), 'utf8')).toMatch(/Uncertainty.*Yield: \d+%.*If 0% of the metal/s);
  expect((await exportRun(run, { formats: ['csv'] })).warnings).toEqual([expect.stringContaining('no terminals')]);
  expect(existsSync(join(run, 'fab/report.html'))).toBe(false);
  // Its mask reaches the end of its stopband, where the yield is hardest to predict.
  expect((await estimateYield(run)).spotChecks.map(({ agrees }) => agrees)).toEqual([true, true, true]);
});
