import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTouchstoneFile } from '../../adapters/files/touchstone-file.ts';
import { synth } from '../../jobs/synth.ts';
import { abs, sub } from '../../src/numeric/complex.ts';
import { chain, drawn, GHz, specOf } from '../src/synthesis/specs.ts';
import { root, temporaryFolders } from '../support/folders.ts';
import { hasNgspice, ngspice } from '../support/readers.ts';

const newFolder = temporaryFolders();
const example = join(root, 'examples/combline-4.yaml');
const cofire = (...args) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'cli/main.ts', 'synth', ...args], { cwd: root, encoding: 'utf8' });

describe.skipIf(!hasNgspice)('the netlist in ngspice (needs ngspice)', () => {
  test.each([
    ['a chain', example],
    ['composite couplings', join(root, 'examples/quasi-elliptic-4.yaml')],
    [
      'negative elements and loss',
      specOf({ couplings: chain('LLCLL'), zeros: GHz(10.8), crossCouplings: drawn('2-5C'), unloadedQ: 120 }),
    ],
    [
      'extracted poles and loss',
      specOf({ order: 5, passband: GHz(7.5, 8.5), extractedPoles: GHz(9, 7), unloadedQ: 120 }),
    ],
    ['a source-load inductor', specOf({ order: 4, zeros: GHz(3, 5, 11, 14), sourceLoad: 'L' })],
    ['a source-load capacitor and loss', specOf({ order: 3, zeros: GHz(4, 5, 12), sourceLoad: 'C', unloadedQ: 120 })],
    [
      'order 20 at 2% and 75 ohm',
      {
        ...specOf({ order: 20, passband: GHz(9.9, 10.1), zeros: GHz(9.88, 10.13) }),
        structure: { portImpedance: 75, limits: {} },
      },
    ],
  ])('gives the response of the Touchstone file: %s', async (_, spec) => {
    const [spice, touchstone] = ['filter.cir', 'filter.s2p'].map((name) => join(newFolder(), name));
    await synth(spec, { spice, touchstone, points: 201 });
    const { s } = await readTouchstoneFile(touchstone);
    const errorOf = (netlist) => {
      const voltages = ngspice(netlist);
      expect(voltages('v(s11)')).toHaveLength(201);
      return Math.max(
        ...['s11', 's21'].flatMap((entry) => voltages(`v(${entry})`).map((value, i) => abs(sub(value, s[i][entry])))),
      );
    };
    const text = readFileSync(spice, 'utf8');
    expect(text).not.toMatch(/^\.option/m);
    expect(errorOf(spice)).toBeLessThan(1e-4);

    // ngspice cannot skip the DC solution of a circuit that has a line.
    if (/^TP1 /m.test(text)) return;

    // With the resistors that give it a DC solution taken out, the circuit is exact.
    const ideal = text.replace(/^R(\d+_\d+ \S+ \S+) .*/gm, 'V$1 0').replace(/^RS_L .*/m, '');
    writeFileSync(spice, ideal.replace('.ac ', '.options noopac\n.ac '));
    expect(errorOf(spice)).toBeLessThan(1e-8);
  });
});

test('each plot is a drawing with finite coordinates', async () => {
  const plots = Object.fromEntries(
    ['plot', 'delayPlot', 'narrowbandPlot'].map((kind) => [kind, join(newFolder(), 'plot.svg')]),
  );
  await synth(example, plots);
  const [response, delay, stray] = Object.values(plots).map((path) => readFileSync(path, 'utf8'));
  expect(response).toContain('S21 lossless');
  expect(delay).toContain('group delay');
  expect(stray).toContain('S11 narrowband model');
  expect(response + delay + stray).not.toMatch(/NaN|Infinity/);
});

test.each([
  [{ unloadedQ: -1 }, /above 0/],
  [{ band: GHz(5, 2) }, /must rise/],
  [{ points: 1e9 }, /from 3 to/],
  [{ plot: 'plot.png' }, /End its name with .svg/],
])('a bad option is refused: %o', async (options, reason) => {
  await expect(synth(example, options)).rejects.toThrow(reason);
});

test('an output never overwrites the spec, and a folder is not a file', async () => {
  const folder = newFolder();
  const path = join(folder, 'filter.yaml');
  writeFileSync(path, readFileSync(example));
  await expect(synth(path, { spice: path })).rejects.toThrow(/it is the input/);
  await expect(synth(path, { spice: folder })).rejects.toThrow(/Cannot write .* it is a folder/);
  expect(readFileSync(path)).toEqual(readFileSync(example));
});

test('the command prints the circuit as JSON', () => {
  const { status, stdout } = cofire(example, '--json');
  expect(status).toBe(0);
  const { circuit, met } = JSON.parse(stdout);
  expect(met).toBe(true);
  expect(circuit.centerGHz).toBe(3.9);
  expect(circuit.couplings[0]).toEqual({ between: [1, 2], kL: expect.closeTo(0.486, 3), kC: 0 });
});

test('the command exits 1 when the order given misses the mask', () => {
  const path = join(newFolder(), 'filter.yaml');
  writeFileSync(path, `${readFileSync(example, 'utf8')}  rejection: [{ band: [5.5 GHz, 8 GHz], level: 60 dB }]\n`);
  const { status, stdout } = cofire(path, '--unloaded-q', '150', '--series', '--narrowband');
  expect(status).toBe(1);
  expect(stdout).toMatch(/Insertion loss at unloaded Q 150.*60.00 dB +FAIL.*Series dual.*Narrowband matrix/s);
});

test('the command prints a source-load coupling, and extracts it from its own response', () => {
  const [spec, touchstone] = ['filter.yaml', 'filter.s2p'].map((name) => join(newFolder(), name));
  writeFileSync(
    spec,
    'response: { order: 2, passband: 3.9-4.1 GHz, returnLoss: 20 dB, zeros: [4.6 GHz], sourceLoad: C }',
  );
  const { stdout } = cofire(spec, '--touchstone', touchstone, '--points', '101');
  const [, mutual] = stdout.match(/Source-load coupling, M = (\S+):.*ground to the ports' +- +\d/s);
  const args = ['--import', 'tsx', 'cli/main.ts', 'extract', touchstone, '--spec', spec];
  const table = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' }).stdout;
  expect(Number(table.match(/^Coupling S-L +(\S+).* ok$/m)[1])).toBeCloseTo(Number(mutual), 4);
});

test('the lines are judged with the unloaded Q, and those that a circuit cannot show are named', async () => {
  const notched = {
    response: { order: 3, passband: ['2.4 GHz', '2.5 GHz'], returnLoss: '20 dB', zeros: ['2.55 GHz'] },
    process: { tape: 'DuPont 951' },
    structure: { footprint: { length: '5 mm', width: '5 mm' } },
    accept: {
      returnLoss: '18 dB',
      rejection: [{ band: '2.548-2.552 GHz', level: '35 dB' }],
      insertionLoss: '9 dB',
      yield: '90%',
    },
  };
  const lossless = await synth(notched);
  expect(lossless.met).toBe(true);
  expect(lossless.notJudged.map(({ line }) => line)).toEqual([
    'accept.insertionLoss',
    'accept.yield',
    'structure.footprint',
    'process.rules and maxLayers',
  ]);
  const lossy = await synth(notched, { unloadedQ: 80 });
  expect(lossy).toMatchObject({ met: false, rejection: [{ met: false, reachedDb: expect.closeTo(24.8, 1) }] });
  expect(lossy.checks.map(({ name, passed }) => [name.split(',')[0], passed])).toEqual([
    ['Return loss', false],
    ['Rejection', false],
    ['Offset of the zero at 2.55 GHz', true],
    ['Insertion loss', true],
  ]);
});
