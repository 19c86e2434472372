import { expect, test, vi } from 'vitest';
import { meshOf } from '../../../../adapters/openems/mesh/mesh.ts';
import { adapterFor } from '../../../../adapters/openems/ports/adapters.ts';
import { timeStep } from '../../../../adapters/openems/time-step.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { linspace } from '../../../../src/network/network.ts';
import { abs, sub } from '../../../../src/numeric/complex.ts';
import { NOISE_FLOOR } from '../../../../src/structure/solver.ts';
import { mountedPair } from '../../../support/mounted.ts';

const air = vi.hoisted(() => ({ isTrue: false }));
vi.mock('../../../../adapters/openems/mesh/slow-air.ts', async (original) => {
  const own = await original();
  // A hair over 1 keeps the terminals' lines where slow air has them.
  return { ...own, slowingOf: (...asked) => (air.isTrue ? 1 + 1e-9 : own.slowingOf(...asked)) };
});

const [model, accuracy] = [mountedPair(), { cell: 300e-6, refine: 1 }];

test('the air is as slow as the board under 3 GHz, and true from 8 GHz on and in a literal solve', () => {
  const slowingAt = (top, grade) => meshOf(model, { ...accuracy, grade }, top, adapterFor).slowing;
  expect([slowingAt(3e9), slowingAt(8e9), slowingAt(3e9, 'literal')]).toEqual([Math.sqrt(3.66), 1, 1]);
});

test('in openEMS, slow air takes longer steps to the response of true air', async () => {
  const frequencies = linspace(0.5e9, 3.5e9, 13);
  const solved = async (isTrue) => {
    air.isTrue = isTrue;
    const request = { model, frequencies, accuracy, purpose: 'verification' };
    const { network } = await withSolver({}, (solver) => solver.solve(request));
    return { s: network.s, step: timeStep(meshOf(model, accuracy, 3.5e9, adapterFor)) };
  };
  const [real, slow] = [await solved(true), await solved(false)];
  const worst = (entry) => Math.max(...real.s.map((matrix, f) => abs(sub(matrix[entry], slow.s[f][entry]))));
  expect(slow.step / real.step).toBeGreaterThan(1.5);
  expect(worst('s11')).toBeLessThan(0.005);
  expect(worst('s21')).toBeLessThan(NOISE_FLOOR);
});

test("a terminal's lines follow a small change of its print smoothly", () => {
  const mesh = meshOf(model, accuracy, 3e9, adapterFor);
  const wider = (shape) => (shape.kind === 'sheet' ? { ...shape, x0: shape.x0 - 2e-9, x1: shape.x1 + 2e-9 } : shape);
  const { lines } = mesh.linesFor({ ...model, shapes: model.shapes.map(wider) });
  const moves = lines.flatMap((own, axis) => own.map((line, n) => Math.abs(line - mesh.lines[axis][n])));
  expect(Math.max(...moves)).toBeLessThan(1e-8);
});
