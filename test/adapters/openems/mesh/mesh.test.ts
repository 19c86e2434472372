import { expect, test } from 'vitest';
import { meshOf } from '../../../../adapters/openems/mesh/mesh.ts';
import { adapterFor } from '../../../../adapters/openems/ports/adapters.ts';
import { wavelength } from '../../../../geometry/constants.ts';
import { heightOf } from '../../../../geometry/model.ts';
import { chainModel } from '../../../../geometry/post-filter/chain.ts';
import { pitchCounts } from '../../../../geometry/vias/pitch.ts';
import { viaModel } from '../../../../geometry/vias/via-model.ts';
import { linspace } from '../../../../src/network/network.ts';
import { MM, PROCESS, pair } from '../../../support/models.ts';

const [CELL, TOP] = [0.1 * MM, 12e9];
const solid = (gap) => chainModel(pair({ links: [{ gap }] }));
const counts = pitchCounts(solid(0.8 * MM), PROCESS.rules, TOP);
const MODELS = Object.entries({ solid, vias: (gap) => viaModel(solid(gap), PROCESS.rules, counts) });
const mesh = (model, request = {}) => meshOf(model, { cell: CELL, refine: 1, ...request }, TOP, adapterFor);
const cellsOf = (lines) => lines.slice(1).map((line, n) => line - lines[n]);
const largestMove = (a, b) => Math.max(...a.flat().map((line, n) => Math.abs(line - b.flat()[n])));

test.each(MODELS)('%s: lines rise, resolve the wavelength, and have no slivers', (_, build) => {
  for (const refine of [1, 2.25]) {
    const cells = mesh(build(0.8 * MM), { refine }).lines.flatMap(cellsOf);
    expect(Math.min(...cells)).toBeGreaterThan(CELL / refine / 20);
    expect(Math.max(...cells)).toBeLessThan(wavelength(TOP, 7.8) / refine / 10);
  }
});

test.each(MODELS)('%s: under `like`, lines keep their count and move no faster than the metal', (_, build) => {
  const like = build(0.8 * MM);
  const gaps = linspace(0.78 * MM, 0.82 * MM, 11);
  const meshes = gaps.map((gap) => mesh(build(gap), { like }).lines);
  for (const [n, lines] of meshes.slice(1).entries()) {
    expect(lines.map(({ length }) => length)).toEqual(meshes[n].map(({ length }) => length));
    expect(largestMove(lines, meshes[n])).toBeGreaterThan(0);
    expect(largestMove(lines, meshes[n])).toBeLessThan(gaps[1] - gaps[0]);
  }
});

test('`like` holds the count where a fresh mesh would change it', () => {
  const gaps = linspace(0.7 * MM, MM, 16);
  const changes = (likeOf) =>
    gaps.slice(1).filter((gap, n) => {
      const [before, after] = [gaps[n], gap].map((at) => mesh(solid(at), { like: likeOf(n) }).lines[0].length);
      return before !== after;
    });
  expect(changes(() => undefined).length).toBeGreaterThan(0);
  expect(changes((n) => solid(gaps[n]))).toEqual([]);
});

test.each(MODELS)("%s: a variant's lines are those that `like` gives it", (_, build) => {
  const [model, variant] = [build(0.8 * MM), build(0.80001 * MM)];
  expect(mesh(model).linesFor(model).lines).toEqual(mesh(model).lines);
  expect(largestMove(mesh(model).linesFor(variant).lines, mesh(variant, { like: model }).lines)).toBeLessThan(1e-12);
});

test('refine 2 halves the cells along every axis', () => {
  const [coarse, fine] = [2, 4].map((refine) => mesh(solid(0.8 * MM), { refine }).lines.map(cellsOf));
  for (const axis of [0, 1, 2]) {
    const ratios = [fine[axis].length / coarse[axis].length, Math.max(...coarse[axis]) / Math.max(...fine[axis])];
    for (const ratio of ratios) expect(Math.abs(ratio / 2 - 1)).toBeLessThan(0.25);
  }
});

test('a sheet lies exactly on its level, and its free edge is drawn in by less than a cell', () => {
  const model = solid(0.8 * MM);
  for (const refine of [1, 3]) {
    const { lines, solids } = mesh(model, { refine });
    const { solid: patch, min, max } = solids.find((each) => /^patch/.test(each.solid.label));
    expect([lines[2][min[2]], lines[2][max[2]]]).toEqual(
      [0, 1].map(() => expect.closeTo(heightOf(model.stack, 8), 12)),
    );
    const drawnIn = (patch.max[1] - lines[1][max[1]]) / (CELL / refine);
    expect(drawnIn).toBeGreaterThan(0);
    expect(drawnIn).toBeLessThan(1);
  }
});

test('a long strip keeps its width where its edge passes close to a via, though a catch pad gives way', () => {
  const base = solid(0.8 * MM);
  const [y, reach] = [0.2 * MM, 0.085 * MM];
  const via = {
    kind: 'via',
    name: 'via',
    part: 'resonator',
    role: 'post',
    x: 0,
    y,
    diameter: 0.12 * MM,
    from: 0,
    to: 5,
  };
  const edgeOf = (x0) => {
    const print = { kind: 'sheet', name: 'print', part: 'feed', level: 5, x0, x1: reach, y0: y - reach, y1: y + reach };
    const shapes = [...base.shapes.filter(({ part }) => part === 'housing'), via, print];
    const { solids } = mesh({ ...base, shapes, ports: [], mirror: { x: false, y: false } }, { grade: 'sizing' });
    const lineOf = (name) => solids.find((each) => each.solid.label === name).max[1];
    return lineOf('print') - lineOf('via');
  };
  expect(edgeOf(-reach)).toBe(0);
  expect(edgeOf(-MM)).not.toBe(0);
});

test('a diced side absorbs once the sweep nears the quarter-wave resonance of its margin', () => {
  const model = viaModel(solid(0.8 * MM), PROCESS.rules, counts);
  const fence = Math.max(...model.shapes.flatMap(({ kind, y }) => (kind === 'via' ? [y] : [])));
  const resonance = wavelength(1, 7.8) / (4 * (model.outline.y1 - fence));
  const sidesAt = (share) => meshOf(model, { cell: CELL, refine: 1 }, share * resonance, adapterFor).scene.dampedSides;
  expect(sidesAt(0.8)).toEqual([]);
  expect(sidesAt(1)).toContainEqual({ axis: 1, side: 1 });
});
