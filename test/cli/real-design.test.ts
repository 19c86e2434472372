import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readTouchstoneFile } from '../../adapters/files/touchstone-file.ts';
import { readRun } from '../../adapters/store/read-run.ts';
import { compare } from '../../jobs/compare.ts';
import { exportRun } from '../../jobs/export.ts';
import { start } from '../../scripts/faults/observe.ts';
import { lossDb } from '../../src/network/network.ts';
import { abs, scale } from '../../src/numeric/complex.ts';
import { root, temporaryFolders } from '../support/folders.ts';

const folder = temporaryFolders()();
const [run, references] = [join(folder, 'run'), join(folder, 'references')];
const script = (...args) => start([process.execPath, '--import', 'tsx', ...args], {}, root).ended;

let ended: Awaited<ReturnType<typeof script>>;
beforeAll(async () => {
  ended = await script('cli/main.ts', 'design', 'scripts/faults/small.yaml', '--out', run, '--json');
});

test('a two-pole filter goes from its spec to `met` through openEMS', async () => {
  expect(ended.code, ended.stderr).toBe(0);
  const result = JSON.parse(ended.stdout);
  expect(result).toMatchObject({ status: 'met', solverVersion: expect.stringMatching(/^openEMS \d+\.\d+\.\d+/) });
  const { frequencies, s } = await readTouchstoneFile(join(run, 'response.s2p'));
  const passband = s.filter((_, f) => frequencies[f] >= 4e9 && frequencies[f] <= 5.5e9);
  expect(Math.min(...passband.map(({ s11 }) => lossDb(s11)))).toBeCloseTo(result.returnLossDb, 6);
  expect(result.returnLossDb).toBeGreaterThanOrEqual(16);
  const { history, design } = await readRun(run);
  const powerOf = ({ s11, s21 }) => abs(s11) ** 2 + abs(s21) ** 2;
  for (const matrix of design.lossless.s) expect(powerOf(matrix)).toBeCloseTo(1, 2);
  for (const matrix of passband) expect(powerOf(matrix)).toSatisfy((power) => power > 0.9 && power < 0.995);
  const tuning = history.filter(({ stage }) => !stage.startsWith('check'));
  expect(history.at(-1).cell).toBeLessThan(Math.min(...tuning.map(({ cell }) => cell)));
  expect(readdirSync(run)).toEqual(expect.arrayContaining(['circuit.s2p', 'model.json', 'report.html']));
});

test('started from it, a spec that its part still meets changes no dimension', async () => {
  const out = join(folder, 'next');
  const flags = ['--from', run, '--set', 'accept.returnLoss=15 dB', '--out', out];
  const next = await script('cli/main.ts', 'design', 'scripts/faults/small.yaml', ...flags, '--json');
  expect(next.code, next.stderr).toBe(0);
  const [before, after] = await Promise.all([run, out].map(readRun));
  expect(after.design.dimensions).toEqual(before.design.dimensions);
  expect(after.notes.join(' ')).toContain(', unchanged.');
  expect(readFileSync(join(out, 'spec-as-run.yaml'), 'utf8')).toContain('returnLoss: 15 dB');
});

test('kept as a reference, it opens as a run and is reproduced, and a changed one is caught', async () => {
  expect((await script('scripts/keep-reference.ts', run, '--into', references)).code).toBe(0);
  const [kept, moved, misjudged] = ['small', 'moved', 'misjudged'].map((name) => join(references, name));
  expect(readdirSync(kept)).not.toContain('cache');
  expect((await compare(kept, run, { tolerance: 1e-4 })).passed).toBe(true);
  expect((await exportRun(kept, { formats: ['csv'], out: join(folder, 'fab') })).status).toBe('met');

  // All three ask for the same solve, so it is run once.
  for (const copy of [moved, misjudged]) cpSync(kept, copy, { recursive: true });
  const shifted = JSON.parse(readFileSync(join(kept, 'outcome.json'), 'utf8'));
  const { lossless: response } = shifted.design;
  response.s[0].s11 = scale(response.s[0].s11, 1 + 0.01 / abs(response.s[0].s11));
  writeFileSync(join(moved, 'outcome.json'), JSON.stringify(shifted));
  const outcome = JSON.parse(readFileSync(join(kept, 'outcome.json'), 'utf8'));
  outcome.spec.accept.returnLoss = 60;
  writeFileSync(join(misjudged, 'outcome.json'), JSON.stringify(outcome));

  const { code, stdout } = await script('bench/regression.ts', '--from', references);
  expect(stdout).toMatch(/^\| small \| met \| met \|.*\| same \|$/m);
  expect(stdout).toMatch(/^\| moved \|.*DIFFERS: S11 at .* moved/m);
  expect(stdout).toMatch(/^\| misjudged \| met \| not-met \|.*DIFFERS: the verdict changed/m);
  expect(code).toBe(1);
});
