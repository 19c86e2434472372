import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportRun } from '../../jobs/export.ts';
import { readFinishedRun } from '../../jobs/finished-run.ts';
import { InputError } from '../../src/errors.ts';
import {
  block,
  fabricationFiles,
  HOSTILE_NAME,
  modelOf,
  outcomeOf,
  rect,
  sheet,
  steppedGuide,
  process as tape,
  viaFilter,
} from '../adapters/fab/fixture.ts';
import { writeToScratch } from '../adapters/fab/readers.ts';

const good = outcomeOf(viaFilter(4));
const stripline = { kind: 'stripline', x: -2e-3, y: 0, direction: 1, width: 150e-6, level: 4, impedance: 50 };
const lumpedAt = (z) => ({ kind: 'lumped', signal: [0, 0, z], ground: [1e-4, 0, z], width: 0, impedance: 50 });
const withPorts = (ports, kind = 'bandpass') => ({
  ...good,
  spec: { ...good.spec, kind },
  design: { ...good.design, model: { ...good.design.model, ports } },
});
const runFolder = (outcome) => writeToScratch({ 'outcome.json': JSON.stringify({ version: 2, ...outcome }) });
const refusal = (pattern) => expect.toSatisfy((error) => error instanceof InputError && pattern.test(error.message));

describe('an export says when it must not be built', () => {
  test.each([
    ['does not meet its spec', { ...good, status: 'not-met', checks: [{ topic: 'returnLoss', passed: false }] }],
    [
      'too few built parts would',
      { ...good, status: 'not-met', checks: [{ topic: 'yield', name: 'Yield', passed: false }] },
    ],
    ['has not finished', { ...good, status: 'running' }],
    ['is not verified', { ...good, design: { ...good.design, verified: false } }],
    ['launch: smd or probe', withPorts([stripline, stripline])],
    ['port 2 is buried, with no terminals', withPorts([lumpedAt(0), lumpedAt(2e-4)])],
    ['cannot be co-fired', outcomeOf(modelOf([block(0, 2, rect(0, 500, 0, 500))]))],
    ['breaks the design rules in 1 place', outcomeOf(modelOf([sheet(1, rect(0, 500, 0, 50))]))],
  ])('%s', (reason, outcome) => {
    const files = fabricationFiles(outcome);
    expect(files['README.txt']).toContain(reason);
    for (const [path, content] of Object.entries(files).filter(([name]) => !name.endsWith('.csv'))) {
      expect(Buffer.from(content).toString('latin1'), path).toMatch(/NOT.READY/);
    }
  });

  test('but not for the one port that a transition has inside its module', () => {
    const readme = (ports) => fabricationFiles(withPorts(ports, 'coax-transition'), { formats: [] })['README.txt'];
    const coax = {
      kind: 'coax',
      x: 0,
      y: 0,
      z: 1e-3,
      direction: -1,
      pinDiameter: 3e-4,
      outerDiameter: 1e-3,
      impedance: 50,
    };
    expect(readme([coax, stripline])).not.toContain('NOT READY');
    expect(readme([stripline, stripline])).toContain('NOT READY');
  });

  test('and only then', () => {
    for (const content of Object.values(fabricationFiles(good)))
      expect(Buffer.from(content).includes('READY')).toBe(false);
  });
});

test.each([HOSTILE_NAME, '滤波器', '../..', 'x'.repeat(400)])('file names are safe for the name %#', (name) => {
  for (const path of Object.keys(fabricationFiles(outcomeOf(steppedGuide(), name)))) {
    expect(path).toMatch(/^(gerber\/|stl\/)?[A-Za-z0-9][A-Za-z0-9-]{0,80}\.[a-z]+$/);
  }
});

test('no CSV cell is a formula, and negative numbers stay numbers', () => {
  const outcome = outcomeOf(steppedGuide(), 'g');
  outcome.design.dimensions = { '=HYPERLINK("a","b")': -25.4e-6 };
  const files = fabricationFiles(outcome, { formats: ['csv'] });
  expect(files['g-dimensions.csv']).toContain(`\r\n"'=HYPERLINK(""a"",""b"")",-1.00,-25.4\r\n`);
  expect(files['g-housing.csv']).toContain('3 guide,air,box,5000.0,9000.0,-3556.0,3556.0,0.0,3556.0');
});

test('the green stack-up undoes the shrinkage in z, and that of the vias in x and y', () => {
  const files = fabricationFiles(good, { formats: ['csv'], green: true });
  expect(files['two-posts-stackup.csv']).toMatch(
    /\nV01,tape and its vias,2,100,100,117\.65,7\.8,0\.006,54,171\.821,\r/,
  );
  expect(files['README.txt']).toContain('GREEN SIZE');
});

describe('exportRun', () => {
  test('writes fired and green files apart, and the same files again', async () => {
    const run = runFolder(good);
    const fired = await exportRun(run, { formats: ['DXF,gds'] });
    const first = readFileSync(join(run, 'fab', 'two-posts-fired.dxf'));
    await exportRun(run, { formats: ['dxf'] });
    await exportRun(run, { formats: ['dxf'], green: true });
    expect(fired).toMatchObject({ ready: true, files: ['README.txt', 'two-posts-fired.dxf', 'two-posts-fired.gds'] });
    expect(readFileSync(join(run, 'fab', 'two-posts-fired.dxf')).equals(first)).toBe(true);
    expect(readdirSync(join(run, 'fab-green')).sort()).toEqual([
      '.cofire-export-files.json',
      'README.txt',
      'two-posts-green.dxf',
    ]);
  });

  test.each([
    [/"pdf" is not a format/, good, { formats: ['pdf'] }],
    [/holds no design/, { ...good, status: 'failed', design: undefined }, {}],
    [
      /process\.shrinkage/,
      { ...good, spec: { ...good.spec, process: { ...tape, shrinkage: undefined } } },
      { green: true },
    ],
  ])('refuses with %s and writes nothing', async (pattern, outcome, options) => {
    const run = runFolder(outcome);
    await expect(exportRun(run, options)).rejects.toEqual(refusal(pattern));
    expect(readdirSync(run)).toEqual(['outcome.json']);
  });

  test.each(['outcome.json', 'outcome.json/fab'])('refuses %s as a folder', async (path) => {
    const run = runFolder(good);
    await expect(exportRun(run, { out: join(run, path) })).rejects.toEqual(refusal(/a file is in the way/));
  });

  test('never mixes its files with those of another design', async () => {
    const { directory } = await exportRun(runFolder(good), { formats: ['csv'] });
    await expect(exportRun(runFolder(outcomeOf(viaFilter(6))), { out: directory })).rejects.toEqual(
      refusal(/empty folder/),
    );
    expect(existsSync(join(directory, 'gerber'))).toBe(false);
  });
});

const command = [process.execPath, '--import', 'tsx', 'cli/main.ts', 'export'];

test('the command exits 1 for a design that is met but not ready, and still writes it', () => {
  const run = runFolder(withPorts([stripline]));
  const args = [...command.slice(1), run, '--format', 'svg', '--json'];
  const { status, stdout, stderr } = spawnSync(command[0], args, { encoding: 'utf8' });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'met', ready: false, size: 'fired' });
  expect(stderr).toContain('no terminals');
  expect(existsSync(join(run, 'fab', 'two-posts-drawing.svg'))).toBe(true);
});

const inNamespace = (...args) => spawnSync('unshare', ['--map-root-user', '--mount', ...args], { encoding: 'utf8' });

test.skipIf(inNamespace('true').status !== 0)('a full disk leaves nothing of an export', () => {
  const script = 'disk=$1; shift; mount -t tmpfs -o size=32k none $disk; "$@" --out $disk/order; echo $?; ls -A $disk';
  const { stdout, stderr } = inNamespace('sh', '-c', script, 'sh', writeToScratch({}), ...command, runFolder(good));
  expect(stdout).toBe('3\n');
  expect(stderr).toMatch(/is full.*Free some space/);
});

test('a stored run whose grounds are missing is not ready, and no other command trusts it', async () => {
  const stored = JSON.parse(readFileSync('runs/reference/hairpin/outcome.json', 'utf8'));
  await readFinishedRun(runFolder(stored));
  const { model } = stored.design;
  model.shapes = model.shapes.filter(({ kind, level }) => kind !== 'sheet' || level > 0);
  const run = runFolder(stored);
  expect((await exportRun(run, { formats: ['csv'] })).violations.join()).toMatch(/M00/);
  await expect(readFinishedRun(run)).rejects.toEqual(refusal(/M00/));
});
