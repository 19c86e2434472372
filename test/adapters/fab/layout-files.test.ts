import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  block,
  circle,
  fabricationFiles,
  HOSTILE_NAME,
  modelOf,
  outcomeOf,
  rect,
  sheet,
  slanted,
  steppedGuide,
  viaFilter,
} from './fixture.ts';
import { askPython, hasEzdxf, hasGerbv, hasKlayout, writeToScratch } from './readers.ts';

function rebuild(outcome, { green = false, against = outcome.design.model } = {}) {
  const files = fabricationFiles(outcome, { green, formats: ['dxf', 'gdsii', 'gerber', 'csv'] });
  const stackup = files[Object.keys(files).find((path) => path.endsWith('stackup.csv'))];
  const rows = stackup
    .trim()
    .split('\r\n')
    .slice(1)
    .map((row) => row.split(','));
  const numbers = Object.fromEntries(rows.map(([name, , number]) => [name, Number(number)]));
  return askPython('rebuild.py', {
    folder: writeToScratch(files),
    model: against,
    numbers,
    scale: green ? 1 / 0.873 : 1,
  });
}

const agreement = (all, plotted, drilled, differ = []) => ({
  gdsii: { checked: all, differ },
  ezdxf: { checked: all, differ },
  klayoutDxf: { checked: all, differ },
  gerber: { checked: plotted, differ },
  excellon: { checked: drilled, differ: [] },
  dxf: { units: 4, faults: [] },
});

describe.skipIf(!hasKlayout || !hasEzdxf)(
  'KLayout and ezdxf read back the model within 1 µm',
  { timeout: 60_000 },
  () => {
    test('a via filter, whose name stays one text', () => {
      const read = rebuild(outcomeOf(viaFilter(), HOSTILE_NAME));
      expect(read).toMatchObject(agreement(18, 17, 8));
      expect(read.dxf.notes).toEqual([
        expect.stringMatching(/^Design: =1\+1.*0 EOF.*Ωé$/),
        expect.stringContaining('fired size'),
      ]);
    });

    test('at green size', () => {
      expect(rebuild(outcomeOf(viaFilter(4)), { green: true })).toMatchObject(agreement(10, 9, 4));
    });

    test('shaped ceramic, a solid block and a plane with many holes', () => {
      const model = steppedGuide();
      const holes = [-2500, -1500, -500].flatMap((x) => [circle(x, -700, 700), circle(x + 100, 500, 300)]);
      model.shapes.push(block(0, 2, rect(500, 900, 100, 700)), sheet(3, rect(-3000, 0, -1500, 1500), 'housing', holes));
      expect(rebuild(outcomeOf(model))).toMatchObject(agreement(14, 9, 0));
    });

    test('polygons at any angle, and a board that is no rectangle', () => {
      expect(rebuild(outcomeOf(slanted()))).toMatchObject(agreement(6, 5, 0));
    });

    test('and they notice an edge that is 2 µm out', () => {
      const [exported, against] = [500, 502].map((end) => modelOf([sheet(1, rect(0, end, 0, 500))], 2));
      expect(rebuild(outcomeOf(exported), { against })).toMatchObject(agreement(6, 5, 0, ['M01']));
    });
  },
);

test.skipIf(!hasGerbv)('gerbv opens every Gerber and drill file without complaint', { timeout: 60_000 }, () => {
  for (const model of [viaFilter(4), steppedGuide(), slanted()]) {
    const files = fabricationFiles(outcomeOf(model, HOSTILE_NAME), { formats: ['gerber'] });
    const cwd = writeToScratch(files);
    const paths = Object.keys(files).filter((path) => path.startsWith('gerber/'));
    const { status, stderr } = spawnSync('gerbv', ['-x', 'svg', '-o', 'all.svg', ...paths], { cwd, encoding: 'utf8' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(readFileSync(join(cwd, 'all.svg'), 'utf8')).toContain('<path');
  }
});

test('Gerber attributes count the metal from the top', () => {
  const files = fabricationFiles(outcomeOf(viaFilter(4), 'f'), { formats: ['gerber'] });
  const functions = ['M04', 'V04', 'M03', 'V03', 'V01', 'M00'].map(
    (layer) => files[`gerber/f-fired-${layer}.gbr`].match(/FileFunction,(.*)\*/)[1],
  );
  expect(functions).toEqual([
    'Copper,L1,Top',
    'Plated,1,2,Blind',
    'Copper,L2,Inr',
    'Plated,2,3,Buried',
    'Plated,4,5,Blind',
    'Copper,L5,Bot',
  ]);
});
