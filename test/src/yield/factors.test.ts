import { expect, test } from 'vitest';
import { withProbeLaunches } from '../../../geometry/launch/probe.ts';
import { stackOf } from '../../../geometry/stack.ts';
import { stripline } from '../../../src/self-check/structures.ts';
import { builtModel, factorsOf } from '../../../src/yield/factors.ts';
import { refinementForYield } from '../../../src/yield/mesh.ts';
import { misprinted } from '../../../src/yield/printing.ts';
import { drawParts, spreadOf, wilsonInterval } from '../../../src/yield/statistics.ts';
import { model, spec } from '../../support/built-part.ts';
import { written } from '../../support/estimates.ts';

test("Wilson's interval for 81 of 263 is that of Newcombe (1998)", () => {
  expect(wilsonInterval(81 / 263, 263).map((end) => end.toFixed(4))).toEqual(['0.2553', '0.3662']);
});

test('a tolerance is three standard deviations, and a seed repeats its parts', () => {
  const factors = factorsOf(model, spec.process);
  const parts = drawParts(factors, 2000, 7);
  const permittivities = parts.map(
    (amounts) => builtModel({ ...model, shapes: [] }, factors, amounts).stack.permittivity,
  );
  expect((3 * spreadOf(permittivities).sigma) / 7.8 / spec.process.tolerances.permittivity).toBeCloseTo(1, 1);
  expect(drawParts(factors, 5, 7)).toEqual(parts.slice(0, 5));
  expect(drawParts(factors, 5, 8)).not.toEqual(parts.slice(0, 5));
});

test('a thin, shifted print keeps the feed joined to its line, and the line to the edge', () => {
  const printed = misprinted(model, { lineWidth: -20e-6, shiftOf: () => [15e-6, 0] });
  const [feed, line] = ['feed1', 'feed1 line'].map((wanted) => printed.shapes.find(({ name }) => name === wanted));
  expect(line.x1).toBeCloseTo(feed.x0, 12);
  expect(line.x0).toBe(model.outline.x0);
  expect(line.y1 - line.y0).toBeCloseTo(150e-6, 12);
  expect(printed.ports[0].width).toBeCloseTo(150e-6, 12);
});

test('the foot of a probe launch is printed with its line, and the pad in the lid as drawn', () => {
  const probed = withProbeLaunches(stripline(5e-3), { pitch: 250e-6, backshort: 1e-3 }, spec.process.rules);
  const widthsOf = ({ shapes }) =>
    shapes
      .filter(({ kind, name }) => kind === 'sheet' && ['strip', 'launch1'].includes(name))
      .map(({ y0, y1 }) => y1 - y0);
  const [drawn, printed] = [probed, misprinted(probed, { lineWidth: 20e-6, shiftOf: () => [0, 0] })].map(widthsOf);
  expect(printed.map((width, n) => Math.round(1e6 * (width - drawn[n])))).toEqual([20, 20, 0]);
});

test('a level is shifted only where that has a first-order effect', () => {
  const axesOf = (of) => factorsOf(of, spec.process).flatMap(({ shift }) => shift?.axis ?? []);
  expect(axesOf(model)).toEqual([0, 0]);
  expect(axesOf({ ...model, mirror: { x: true, y: false } })).toEqual([0, 1, 0, 1]);
  expect(axesOf(stripline(5e-3))).toEqual([]);
});

test('the mesh is refined until a thin print of the narrowest line spans a cell, but not past the verified one', () => {
  const refine = (cell: number) => refinementForYield({ model, mesh: { cell, refine: 2.25 } }, 20e-6);
  expect(refine(50e-6)).toBe(1);
  expect(200e-6 / refine(200e-6)).toBeLessThan(150e-6);
  expect(refine(1e-3)).toBe(2.25);
});

test('a sinking that is not stated is as likely anywhere from none to all, and one that is stated is exact', () => {
  const sinkingsOf = (metalSinking) => {
    const { process } = written({
      response: { order: 2, passband: '9-11 GHz', returnLoss: '20 dB' },
      process: { metalSinking },
    });
    const own = { ...model, shapes: [], stack: stackOf(process, model.stack.thicknesses.length) };
    const factors = factorsOf(own, process);
    return drawParts(factors, 2000, 3).map((amounts) => builtModel(own, factors, amounts).stack.metalSinking);
  };
  const unknown = sinkingsOf(undefined);
  const { p5, median, p95 } = spreadOf(unknown);
  expect([p5, median, p95]).toEqual([0.05, 0.5, 0.95].map((share) => expect.closeTo(share, 1)));
  expect([Math.min(...unknown) >= 0, Math.max(...unknown) <= 1]).toEqual([true, true]);
  expect(new Set(sinkingsOf('30%'))).toEqual(new Set([0.3]));
});
