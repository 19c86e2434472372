import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { readRun } from '../../../adapters/store/read-run.ts';
import { simulationOnSpec } from '../../../src/design/given-design.ts';
import { distanceFrom } from '../../../src/design/origin.ts';
import { estimateStructure } from '../../../src/families/families.ts';
import { linearisedOf, movedBy, structureFrom } from '../../../src/structure/linearised.ts';
import { example, viaEstimate } from '../../support/estimates.ts';
import { root } from '../../support/folders.ts';

const closely = (value) =>
  JSON.parse(JSON.stringify(value), (_, each) => (typeof each === 'number' ? expect.closeTo(each, 8) : each));

test.each(['smd-3', 'lowpass-6'])('the stored recipe of %s builds what its family builds', (name) => {
  const { sized, structure } = viaEstimate(example(name));
  const { start } = sized;
  const recipe = JSON.parse(JSON.stringify(linearisedOf(structure, start)));
  const rebuilt = structureFrom(recipe, {
    model: structure.build(start),
    dimensions: start,
    choices: structure.choices,
  });
  for (const { name } of structure.dimensions.filter(({ scale, min, max }) => scale && max > min)) {
    const moved = movedBy(structure.dimensions, start, name, 3e-6);
    expect(rebuilt.build(moved).shapes, name).toEqual(closely(structure.build(moved).shapes));
  }
});

test('a finished part is put on another lot and another board, and is itself unchanged', async () => {
  const run = await readRun(join(root, 'runs/reference/smd-3'));
  const on = (set) => simulationOnSpec(run.design, run, example('smd-3', set), 1).request.model;
  const { model } = run.design;
  expect(on({ 'process.permittivity': 8 })).toMatchObject({
    stack: { permittivity: 8 },
    shapes: model.shapes,
    board: model.board,
  });
  const { shapes, board } = on({ 'structure.board.thickness': '100 um' });
  expect(shapes).toEqual(model.shapes);
  expect(board.thickness).toBeCloseTo(100e-6, 9);
  expect(board.lines.map(({ land }) => [land.y0, land.y1])).toEqual(
    model.board.lines.map(({ land }) => [land.y0, land.y1]),
  );
  expect(() => on({ 'structure.launch': 'stripline' })).toThrow(/another structure\.launch/);
});

test('a level is pinned as a length is', () => {
  const choicesWith = (set) => estimateStructure(example('combline-4', set)).structure.choices;
  const usual = choicesWith({});
  const level = usual['feed1.level'] - 1;
  expect(choicesWith({ 'structure.feed1.level': level })['feed1.level']).toBe(level);
  expect(() => choicesWith({ 'structure.fed1.level': 3 })).toThrow(/feed1\.level/);
  expect(() => choicesWith({ 'structure.feed1.level': '3 mm' })).toThrow(/whole number/);
});

test('a design that named no family serves a spec that names the one it chose, and the other way round', () => {
  const written = { response: { order: 3, passband: '4-5 GHz', returnLoss: '20 dB' }, process: { tape: 'DuPont 951' } };
  const [unnamed, named] = [written, { ...written, structure: { family: 'combline' } }].map((each) => parseSpec(each));
  const recipe = { family: 'combline', response: named.response };
  const design = { model: { stack: { thicknesses: Array(8).fill(1e-4) } } };
  expect(distanceFrom({ spec: unnamed, recipe, design }, named)).toBe(0);
  expect(distanceFrom({ spec: named, recipe, design }, unnamed)).toBe(0);
});
