import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFabFiles } from '../../adapters/fab/read-files.ts';
import { artworkOf } from '../../geometry/layout/artwork.ts';
import { subtract } from '../../geometry/layout/polygons.ts';
import { beyondRounding, readBack } from '../../geometry/read-back.ts';
import { exportRun } from '../../jobs/export.ts';
import { readFinishedRun } from '../../jobs/finished-run.ts';
import { simulate } from '../../jobs/simulate.ts';
import { root, temporaryFolders } from '../support/folders.ts';

const folder = temporaryFolders();

async function exported(name, green = false) {
  const [run, out] = [join(root, 'runs/reference', name), folder()];
  await exportRun(run, { formats: ['gerber'], out, green });
  const { design, spec } = await readFinishedRun(run);
  const pathOf = (ending) =>
    join(
      out,
      'gerber',
      readdirSync(join(out, 'gerber')).find((each) => each.endsWith(ending)),
    );
  const edit = (ending, change) => writeFileSync(pathOf(ending), change(readFileSync(pathOf(ending), 'utf8')));
  const files = () => readFabFiles(out, design.model, spec.process);
  return { run, out, model: design.model, pathOf, edit, files };
}

const rectangle = (polarity, x0, y0, x1, y1) => (text) =>
  text.replace(
    'M02*',
    `%LP${polarity}*%\nG36*\nX${x0}Y${y0}D02*\nX${x1}D01*\nY${y1}D01*\nX${x0}D01*\nY${y0}D01*\nG37*\nM02*`,
  );

test.each([
  ['smd-3', true],
  ['coax-lowpass', false],
  ['waveguide-wr28', false],
  ['splitter-3', false],
])('the files of %s hold its model, and nothing else (green: %s)', async (name, green) => {
  const { model, files } = await exported(name, green);
  expect(readBack(model, files())).toEqual({ model, differences: [] });
});

test('an edited copy gives a model with exactly its metal and its vias', async () => {
  const { model, edit, files } = await exported('splitter-3');
  edit('M03.gbr', rectangle('D', -500000, 0, -300000, 600000));
  edit('M03.gbr', rectangle('C', -1500000, 30000, -1000000, 900000));
  edit('V02.drl', (text) => text.replace(/\nX.*/, '\nX0.4000Y0.0000'));
  const { model: edited, differences } = readBack(model, files());
  expect(differences.map((line) => line.replace(/[\d.]+ mm²|, most.*/g, ''))).toEqual([
    'V02: 1 via added',
    'V02: 1 via gone',
    'M03:  of metal added',
    'M03:  of metal gone',
  ]);
  const [made, read] = [artworkOf(edited), files()];
  for (const [level, polygons] of read.metal.entries()) {
    const [a, b] = [polygons.flat(), made.metal[level].flat()];
    expect(beyondRounding([...subtract(a, b), ...subtract(b, a)])).toEqual([]);
  }
  const places = (vias) => vias.map(({ x, y }) => `${x} ${y}`).sort();
  expect(made.vias.map(places)).toEqual(read.vias.map(places));
  expect(edited.shapes.some(({ kind }) => kind === 'polygon')).toBe(false);
});

test('a line that the foundry has cut fails the solve of its files', async () => {
  const { run, out, edit } = await exported('splitter-3');
  edit('M03.gbr', rectangle('C', -1200000, -600000, -1000000, 600000));
  const { status, returnLossDb, fabDifferences, notJudged } = await simulate(run, { fab: out, refine: 0.45 });
  expect([status, fabDifferences.length, notJudged[0].line]).toEqual(['not-met', 1, 'accept.yield']);
  expect(returnLossDb).toBeLessThan(1);
});

test("files that are missing, or are another part's, are refused", async () => {
  const [own, other] = [await exported('splitter-3'), await exported('smd-3')];
  const { spec } = await readFinishedRun(own.run);
  expect(() => readFabFiles(other.out, own.model, spec.process)).toThrow("is not this run's");
  rmSync(own.pathOf('V04.drl'));
  expect(own.files).toThrow('0 files whose names end in V04.drl');
});
