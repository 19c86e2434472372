import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTouchstoneFile } from '../../adapters/files/touchstone-file.ts';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { simulate } from '../../jobs/simulate.ts';
import { model, solve, spec, specText, writeRun } from '../support/built-part.ts';
import { root, temporaryFolders } from '../support/folders.ts';

const folder = temporaryFolders();
const small = (extra = '') =>
  parseSpec(readFileSync(join(root, 'scripts/faults/small.yaml'), 'utf8') + extra, 'small.yaml');

test('pinned dimensions are simulated as given, even when they cannot meet the spec', async () => {
  const touchstone = join(folder(), 'wide.s2p');
  const result = await simulate(small('  coupling1.gap: 3 mm\n'), { refine: 0.5, touchstone });
  expect(result.dimensionsUm['coupling1.gap']).toBe(3000);
  expect(result.fromFormulas).toContain('housing.width');
  expect(result.fromFormulas).not.toContain('coupling1.gap');
  expect(result.status).toBe('not-met');
  expect(result.returnLossDb).toBeLessThan(3);
  expect((await readTouchstoneFile(touchstone)).frequencies.length).toBeGreaterThan(200);
});

test('a literal solve bears out the corrected cells, and shows up a response of metal with no thickness', async () => {
  const cache = folder();
  const mesh = { cell: 100e-6, refine: 1.5 };
  const asSheets = { ...model, stack: { ...model.stack, metalThickness: 0 } };
  const edgeErrors = async (solvedAs) => {
    const run = writeRun(folder(), await solve(solvedAs, cache, mesh), spec, mesh);
    const { bandEdgesGHz, stored, literal } = await simulate(run, { literal: true, air: false, cache });
    expect(literal).toBe(true);
    return ['lower', 'upper'].map((side) => Math.abs(stored.bandEdgesGHz[side] / bandEdgesGHz[side] - 1));
  };
  expect(Math.max(...(await edgeErrors(model)))).toBeLessThan(0.005);
  expect(Math.min(...(await edgeErrors(asSheets)))).toBeGreaterThan(0.01);
});

test('a line is held to its loss and its footprint, and its yield is named as not judged', async () => {
  const cache = folder();
  const line = (insertionLoss, length) => ({
    response: { passband: ['7 GHz', '9 GHz'], returnLoss: '18 dB' },
    process: { tape: 'DuPont 951' },
    structure: {
      family: 'custom',
      layers: 8,
      footprint: { length, width: '3 mm' },
      outline: { x0: '-2.5 mm', x1: '2.5 mm', y0: '-0.7 mm', y1: '0.7 mm' },
      shapes: [{ kind: 'sheet', level: 4, x0: '-2.5 mm', x1: '2.5 mm', y0: '-80 um', y1: '80 um', part: 'feed' }],
      ports: [{ kind: 'stripline', x: '-1.5 mm', width: '160 um', level: 4, mirror: 'x' }],
    },
    accept: { insertionLoss, yield: '99%' },
  });
  const failing = async (...limits) => {
    const { status, checks, notJudged } = await simulate(line(...limits), { refine: 0.5, cache, jobs: 1 });
    expect(notJudged.map(({ line: key }) => key)).toEqual(['accept.yield']);
    return [status, ...checks.filter(({ passed }) => !passed).map(({ name }) => name)];
  };
  expect(await failing('0.5 dB', '5 mm')).toEqual(['met']);
  expect(await failing('0.03 dB', '5 mm')).toEqual(['not-met', 'Insertion loss, 7 to 9 GHz']);
  expect(await failing('0.5 dB', '4.9 mm')).toEqual(['not-met', 'Footprint']);
});

test('bad input is refused before anything is solved', async () => {
  const directory = folder();
  await expect(simulate(small(), { refine: 0 })).rejects.toThrow('refine must be from');
  await expect(simulate(small('  coupling1.gpa: 1 mm\n'))).rejects.toThrow('Did you mean "coupling1.gap"');
  await expect(simulate(small(), { air: false })).rejects.toThrow('Add --literal');
  await expect(simulate(directory)).rejects.toThrow('is not a run folder');
  await expect(simulate(small(), { touchstone: directory })).rejects.toThrow('it is a folder');
  const own = join(folder(), 'own.yaml');
  writeFileSync(own, specText);
  await expect(simulate(own, { touchstone: own })).rejects.toThrow('would be lost');
  const unfinished = { version: 1, spec: small(), status: 'running', notes: [], checks: [], history: [] };
  writeFileSync(join(directory, 'outcome.json'), JSON.stringify(unfinished));
  await expect(simulate(directory, { touchstone: join(directory, 'a.s2p') })).rejects.toThrow('no verified design');
  expect(existsSync(join(directory, 'a.s2p'))).toBe(false);
});
