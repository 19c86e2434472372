import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { claimFolder } from '../../../adapters/store/claim-folder.ts';
import { design, estimateYield, exportRun, readRun, readSpecFile, simulate } from '../../../index.ts';
import { temporaryFolders } from '../../support/folders.ts';
import { formatOneRun } from '../../support/stored-runs.ts';

const folder = temporaryFolders();
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const NAMES = ['combline-4', 'ku-receive', 'lowpass-6', 'waveguide-wr28'];

test.each(NAMES)('%s opens whole, and its spec reads as it did', async (name) => {
  const run = formatOneRun(name, folder());
  const { version, ...stored } = json(run, 'outcome.json');
  expect(version).toBe(1);
  expect(await readRun(run)).toEqual({ ...stored, sheetVerdict: true });
  const spec = await readSpecFile(join(run, 'spec-as-run.yaml'));
  expect(spec).toEqual(stored.spec);
  expect(await claimFolder(run, spec, false)).toMatchObject({ resumed: true });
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
  expect((await readRun(join(run, 'previous/1'))).sheetVerdict).toBe(true);
  for (const [key, value] of Object.entries(old)) expect(typeof result[key], key).toBe(typeof value);
  expect(result).toMatchObject({ version: old.version, status: 'met' });
  expect(result.checks.map(({ name }) => name)).toEqual(old.checks.map(({ name }) => name));
  expect(result.yield.share).toBeGreaterThan(0.5);
  expect(result.otherSinking.metalSinking).toBe(0);
  expect(readFileSync(join(run, 'report.html'), 'utf8')).toMatch(
    /Uncertainty.*Yield: \d+%.*process.metalSinking at 0%/s,
  );
  expect((await exportRun(run, { formats: ['csv'] })).warnings).toEqual([expect.stringContaining('no terminals')]);
  expect(existsSync(join(run, 'fab/report.html'))).toBe(false);
  // Its mask reaches the end of its stopband, where the yield is hardest to predict.
  expect((await estimateYield(run)).spotChecks.map(({ agrees }) => agrees)).toEqual([true, true, true]);
});
