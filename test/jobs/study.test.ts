import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { readRun } from '../../adapters/store/read-run.ts';
import { status } from '../../jobs/status.ts';
import { combinationsOf, startingOrder } from '../../jobs/study/combinations.ts';
import { planStudy } from '../../jobs/study.ts';
import { readLog, start, until } from '../../scripts/faults/observe.ts';
import { temporaryFolders } from '../support/folders.ts';
import { hasJunitReader, junitCases } from '../support/readers.ts';
import { buildToyCofire, toySolver, writeToySpec } from '../support/toy/cofire.ts';

const folder = temporaryFolders()();
const spec = writeToySpec(join(folder, 'toy.yaml'));
const vary = ['--vary', 'name==1+1,out of reach', '--vary', 'accept.returnLoss=20 dB,25 dB,40 dB,twenty'];
let cofire: string[];
const study = (out, ...more) =>
  start([...cofire, 'study', spec, ...vary, '--out', join(folder, out), '--jobs', '1', '--json', ...more], {
    OPENEMS_PATH: toySolver,
  });
const table = (out) => readFileSync(join(folder, out, 'study.csv'), 'utf8');

let whole: { code: number; stdout: string };
beforeAll(async () => {
  cofire = await buildToyCofire(folder);
  whole = await study('whole', '--junit', join(folder, 'study.xml')).ended;
});

test('a study goes on past designs that miss, are refused or cannot be read, and its table says why', () => {
  const { runs } = JSON.parse(whole.stdout);
  expect(runs.map((run) => run.status)).toEqual(['met', 'met', 'not-met', ...Array(5).fill('failed')]);
  expect(runs.filter(({ from }) => from === runs[0].name || from === runs[1].name).length).toBeGreaterThan(0);
  const [header, ...rows] = table('whole').trim().split('\r\n');
  expect(header).toContain(
    'name,accept.returnLoss,status,lengthMm,widthMm,heightMm,insertionLossDb,returnLossDb,yield',
  );
  expect(rows[0]).toMatch(/^'=1\+1,20 dB,met,6\.000,2\.000,/);
  expect(rows[3]).toContain('accept.returnLoss');
  expect(rows[4]).toContain('The coupling is out of reach.');
});

test.skipIf(!hasJunitReader)('its JUnit file has a suite for each design', () => {
  const outcomes = junitCases(join(folder, 'study.xml')).map(({ outcome }) => outcome);
  expect(outcomes).toEqual(['passed', 'passed', 'Failure', ...Array(5).fill('Error')]);
});

test('killed twice, it is never called running, and ends with the same table', async () => {
  const out = join(folder, 'killed');
  for (const ended of [0, 1]) {
    const running = study('killed');
    let directory: string;
    await until(async () => {
      const { runs = [] } = await status(out).catch(() => ({}));
      directory = runs.find((run) => run.status === 'running' && run.name.startsWith('='))?.directory;
      const isTuning = directory && readLog(directory).some(({ type }) => type === 'step');
      return (
        isTuning &&
        existsSync(join(directory, 'outcome.json')) &&
        runs.filter((run) => run.status.endsWith('met')).length >= ended
      );
    }, 'a design is being tuned');
    expect((await status(out)).status).toBe('running');
    running.child.kill('SIGKILL');
    await running.ended;
    const after = await status(out);
    expect(after.status).toBe('interrupted');
    expect(after.runs.map((run) => run.status)).not.toContain('running');
    expect(after.runs.find((run) => run.directory === directory)).toMatchObject({
      status: 'interrupted',
      stage: 'tuning',
    });
    expect((await readRun(directory)).status).toBe('interrupted');
  }
  expect((await study('killed').ended).code).toBe(whole.code);
  expect(table('killed')).toBe(table('whole'));
  expect((await status(out)).status).toBe('ended');
});

test('each design starts from the nearest earlier one that can share its part', () => {
  const text = readFileSync(spec, 'utf8');
  const values = {
    'process.permittivity': [7, 7.2, 7.4, 7.6, 7.8, 20],
    'structure.portImpedance': ['50 ohm', '75 ohm'],
  };
  const combinations = combinationsOf(values, (set) => parseSpec(text, 'toy', set));
  const order = startingOrder(combinations);
  for (const [rank, { index, from }] of order.entries()) {
    const [step, group] = combinations[index].place;
    const earlier = order
      .slice(0, rank)
      .map((each) => combinations[each.index].place)
      .filter((place) => place[1] === group && place[0] < 5);
    if (step === 5 || earlier.length === 0) expect(from).toBeUndefined();
    else
      expect(Math.abs(combinations[from].place[0] - step)).toBe(
        Math.min(...earlier.map((place) => Math.abs(place[0] - step))),
      );
  }
});

test('too many designs, and a key that no spec has, are refused before any work', async () => {
  const forty = Array.from({ length: 40 }, (_, n) => `${n}`);
  await expect(planStudy(spec, { vary: { a: forty, b: forty } })).rejects.toThrow(
    /1600 designs, and the limit is 1000/,
  );
  await expect(planStudy(spec, { vary: { 'response.oder': [2, 3] } })).rejects.toThrow(/order/);
});
