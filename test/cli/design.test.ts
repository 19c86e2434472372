import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readTouchstoneFile } from '../../adapters/files/touchstone-file.ts';
import { readRun } from '../../adapters/store/read-run.ts';
import { readLog, start } from '../../scripts/faults/observe.ts';
import { lossDb } from '../../src/network/network.ts';
import { temporaryFolders } from '../support/folders.ts';
import { buildToyCofire, toySolver, writeToySpec } from '../support/toy/cofire.ts';

const newFolder = temporaryFolders();
let command: string[];
beforeAll(async () => {
  command = await buildToyCofire(newFolder());
});

/** A working directory with a spec in it, and cofire as run from there. */
function workplace(spec = {}) {
  const folder = newFolder();
  const path = (...names) => join(folder, ...names);
  writeToySpec(path('toy.yaml'), spec);
  const run = (args, env = {}) => start([...command, ...args], { OPENEMS_PATH: toySolver, ...env }, folder).ended;
  const json = async (args, env) => {
    const ended = await run([...args, '--json'], env);
    return { ...ended, document: JSON.parse(ended.stdout) };
  };
  return { path, run, json, read: (name) => readFileSync(path(name), 'utf8') };
}

test('a design fills its run folder, and running it again solves nothing', async () => {
  const { path, json, run, read } = workplace({ conductors: 'vias' });
  const { code, document, stderr } = await json(['design', 'toy.yaml']);
  expect(code).toBe(0);
  const { directory, ...result } = document;
  expect(directory).toBe('runs/toy');
  expect(JSON.parse(read('runs/toy/result.json'))).toEqual(result);
  expect(result).toMatchObject({ version: 1, status: 'met', solverSeconds: 2.25, solverVersion: 'openEMS 0.toy' });
  expect(result.solverRuns).toEqual({ total: 9, wholeStructure: 7, cached: 0 });
  expect(result.dimensionsUm.length).toBeCloseTo(1000 * Math.SQRT2, -2);
  expect(lossDb((await readTouchstoneFile(path('runs/toy/response.s2p'))).s[0].s11)).toBeCloseTo(
    result.returnLossDb,
    5,
  );
  expect((await readRun(path('runs/toy'))).design.verified).toBe(true);
  expect(read('runs/toy/spec-as-run.yaml')).toBe(read('toy.yaml'));
  expect(readdirSync(path('runs/toy/fab')).length).toBeGreaterThan(0);
  expect(existsSync(path('runs/toy/scratch'))).toBe(false);
  expect(stderr).toMatch(/tuning, 3 solves, return loss 10\.\d dB, about \d s left\n/);
  expect(stderr).not.toContain('\r');

  appendFileSync(path('toy.yaml'), '# A comment is no change.\n');
  const again = await run(['design', 'toy.yaml']);
  expect(again.stdout).toMatch(/^toy: met as drawn\n[\s\S]*9 solves \(7 of the whole structure, 9 cached\)/);
  expect(existsSync(path('runs/toy/previous'))).toBe(false);
  expect(readLog(path('runs/toy')).at(-1)).toMatchObject({ type: 'end', status: 'met' });
});

test('a changed spec is refused, and with --replace the old result is kept', async () => {
  const { path, run, json, read } = workplace();
  await run(['design', 'toy.yaml', '--out', 'run']);
  const finished = read('run/result.json');
  writeToySpec(path('toy.yaml'), { returnLoss: 45 });

  const refused = await run(['design', 'toy.yaml', '--out', 'run']);
  expect([refused.code, read('run/result.json')]).toEqual([2, finished]);
  expect(refused.stderr).toContain('--replace');

  const { code, document } = await json(['design', 'toy.yaml', '--out', 'run', '--replace']);
  expect([code, document.status, document.solverRuns.cached]).toEqual([1, 'not-met', 9]);
  expect(read('run/previous/1/result.json')).toBe(finished);
  expect(read('run/previous/1/spec-as-run.yaml')).toContain('25 dB');
});

test('a spent budget ends on a verified design, and a larger one carries on', async () => {
  const { json, read } = workplace();
  const limited = await json(['design', 'toy.yaml', '--max-runs', '3']);
  expect(limited.code).toBe(1);
  expect(limited.document).toMatchObject({ status: 'not-met', notes: ['The limit on solves, 3, is reached.'] });
  expect(limited.document.solverRuns.total).toBe(4);
  expect(limited.document.returnLossDb).toBeGreaterThan(0);

  const carried = await json(['design', 'toy.yaml']);
  expect([carried.code, carried.document.solverRuns.cached]).toEqual([0, 3]);
  expect(JSON.parse(read('runs/toy/previous/1/result.json')).status).toBe('not-met');
});

test('failed specs do not stop a batch, which ends with a table', async () => {
  const { path, run, read } = workplace();
  writeToySpec(path('far.yaml'), { name: 'out of reach' });
  mkdirSync(path('other'));
  writeToySpec(path('other/toy.yaml'), { returnLoss: 45 });
  const { code, stdout } = await run([
    'design',
    'absent.yaml',
    'far.yaml',
    'toy.yaml',
    'other/toy.yaml',
    '--out',
    'all',
  ]);
  expect(code).toBe(2);
  const rows = stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(/ +/)[1])).toEqual(['failed', 'failed', 'met', 'not-met']);
  expect(rows[1]).toContain('The coupling is out of reach.');
  expect(rows[3]).toContain('all/toy-2');
  expect(JSON.parse(read('all/far/result.json'))).toMatchObject({ status: 'failed', returnLossDb: null });
});

test('a solver that always crashes fails the run, but never spoils a finished one', async () => {
  const { path, json, read } = workplace();
  writeFileSync(path('crash'), '#!/bin/sh\necho openEMS version v9\nkill -SEGV $$\n', { mode: 0o755 });
  const crashed = await json(['design', 'toy.yaml'], { OPENEMS_PATH: './crash' });
  expect(crashed.code).toBe(3);
  expect(crashed.document.error).toMatchObject({ kind: 'solver', fault: 'crashed' });
  expect(JSON.parse(read('runs/toy/result.json')).status).toBe('failed');
  expect(existsSync(path('runs/toy/response.s2p'))).toBe(false);

  expect((await json(['design', 'toy.yaml'])).code).toBe(0);
  const finished = read('runs/toy/result.json');
  const missing = await json(['design', 'toy.yaml'], { OPENEMS_PATH: path('nowhere') });
  expect([missing.code, read('runs/toy/result.json')]).toEqual([3, finished]);
  expect(missing.stderr).toContain('cofire setup');
});

test.each([
  [['design'], 'missing required argument'],
  [['design', 'toy.yaml', '--jobs', '0'], 'whole number above 0'],
  [['design', 'toy.yaml', '--partition', 'main'], 'Add --executor slurm'],
  [['design', 'toy.yaml', '--out', 'toy.yaml/run'], 'a file is in the way'],
])('bad input exits 2 with a JSON document: %j', async (args, message) => {
  const { code, document, stderr } = await workplace().json(args);
  expect(code).toBe(2);
  expect(document.error.message).toContain(message);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('    at ');
});
