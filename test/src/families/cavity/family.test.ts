import { expect, test } from 'vitest';
import { checkRules } from '../../../../geometry/rules/check.ts';
import { stackOf } from '../../../../geometry/stack.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { fitCircuit } from '../../../../src/extraction/fit.ts';
import { metalDamping } from '../../../../src/families/cavity/formulas.ts';
import { estimateStructure } from '../../../../src/families/families.ts';
import { linspace } from '../../../../src/network/network.ts';
import { powersOf } from '../../../../src/network/with-loss.ts';
import { processOf } from '../../../../src/spec/spec.ts';
import { calloutsOf } from '../../../../src/structure/callouts.ts';
import { viaEstimate, written } from '../../../support/estimates.ts';

const specOf = (band, { response, structure, ...rest } = {}) =>
  written({
    response: { order: 3, passband: band.map((edge) => `${edge} GHz`), returnLoss: '18 dB', ...response },
    structure: { family: 'cavity', ...structure },
    ...rest,
  });

const FINE = { minLine: '40 um', minSpace: '40 um', viaDiameter: '50 um', catchPad: '70 um', viaToEdge: '200 um' };

test.each([
  [[20, 22], { structure: { launch: 'smd' } }],
  [[27, 30], { structure: { launch: 'probe' } }],
  [[37, 40], { response: { order: 6 } }],
  [[66, 70], {}],
  [[100, 110], { process: { permittivity: 5.9, layerThickness: '50 um', rules: FINE } }],
])('cavities for %j with %j keep the rules as vias', (band, changes) => {
  const spec = specOf(band, changes);
  const { exported, x } = viaEstimate(spec);
  expect(checkRules(exported(x), processOf(spec)).map(({ message }) => message)).toEqual([]);
});

test('for a narrow band at 68 GHz the loop draws back into its slot, and no dimension is negative', () => {
  const { structure, start } = estimateStructure(specOf([66, 70]));
  const { shapes } = structure.build(start);
  const named = (wanted, kind) => shapes.find((shape) => shape.name === wanted && shape.kind === kind);
  expect(named('feed1', 'via').x).toBeLessThan(named('feed1 wall', 'block').x1);
  expect(Math.min(...Object.values(start), ...structure.dimensions.map(({ min }) => min))).toBeGreaterThanOrEqual(0);
  expect(calloutsOf(structure, start).map(({ name }) => name)).toContain('feed1.length');
});

test("the metal's Q is that of the textbook's square cavity", () => {
  // A cube in its lowest mode has Q = side / (3 · skin depth).
  const side = 2e-3;
  const stack = { ...stackOf(processOf(specOf([37, 40])), 20), permittivity: 1 };
  const frequency = 299792458 / (side * Math.SQRT2);
  const depth = 1 / Math.sqrt(Math.PI * frequency * 4e-7 * Math.PI * stack.conductivity);
  expect(1 / metalDamping({ stack, width: side, frequency }, 1) / (side / (3 * depth))).toBeCloseTo(1, 5);
});

test.each([
  [[100, 110], {}, /finer rules/, { process: { permittivity: 5.9, layerThickness: '50 um', rules: FINE } }],
  [[22, 40], {}, /nearest that fits/, { response: { passband: ['29 GHz', '33 GHz'] } }],
  [
    [37, 40],
    { accept: { rejection: [{ band: ['50 GHz', '70 GHz'], level: '20 dB' }] } },
    /resonate again.*\n.*End the masks below/,
    { accept: { rejection: [{ band: ['45 GHz', '50 GHz'], level: '20 dB' }] } },
  ],
  [[37, 40], { response: { couplings: 'C' } }, /Use "couplings: L"/, {}],
  [
    [37, 40],
    { accept: { insertionLoss: '0.3 dB' } },
    /can reach only about.*\nRaise the limit/,
    { accept: { insertionLoss: '3 dB' } },
  ],
])('cavities for %j with %j are refused, and the advice helps', (band, changes, message, advised) => {
  expect(() => estimateStructure(specOf(band, changes))).toThrow(message);
  expect(estimateStructure(specOf(band, advised)).start['cavity1.length']).toBeGreaterThan(0);
});

test('in openEMS, the formulas give the resonances within 3% and the couplings within a quarter', async () => {
  const band = [27e9, 29e9];
  const { structure, start, target, ringTime } = estimateStructure(
    specOf([27, 29], { structure: { conductors: 'solid' } }),
  );
  const request = {
    model: structure.build(start),
    frequencies: linspace(25e9, 31e9, 61),
    accuracy: { cell: structure.cell, refine: 1 },
    purpose: 'sizing',
    ringTime,
  };
  const { network } = await withSolver({}, (solver) => solver.solve(request));
  const { resonators, couplings } = fitCircuit(network, target.circuit, {
    band,
    lossless: true,
    symmetric: true,
  }).circuit;
  for (const frequency of resonators) expect(Math.abs(frequency / 28e9 - 1)).toBeLessThan(0.03);
  expect(Math.abs(couplings[0].kL / target.circuit.couplings[0].kL - 1)).toBeLessThan(0.25);
});

test('a band that is too wide is refused with the nearest that is not', () => {
  const refusal = (() => {
    try {
      return estimateStructure(specOf([25, 36]));
    } catch (error) {
      return error.message;
    }
  })();
  const band = /response.passband: \[(.*) GHz, (.*) GHz\]/.exec(refusal).slice(1).map(Number);
  expect(estimateStructure(specOf(band)).structure.dimensions.length).toBeGreaterThan(0);
  const [middle, width] = [(band[0] + band[1]) / 2, band[1] - band[0]];
  expect(() => estimateStructure(specOf([middle - 0.7 * width, middle + 0.7 * width]))).toThrow(/couple enough/);
});

test('in openEMS, a second row of vias keeps in the power that one lets out at 62 GHz', async () => {
  const spec = specOf([60, 64.5]);
  const { exported, x } = viaEstimate(spec);
  const { structure, ringTime } = estimateStructure(spec);
  const twice = exported(x);
  const once = { ...twice, shapes: twice.shapes.filter(({ name }) => name !== 'outer fence') };
  const [accuracy, frequencies] = [{ cell: structure.cell, refine: 1 }, linspace(58e9, 67e9, 46)];
  const leaks = await withSolver({}, (solver) =>
    Promise.all(
      [once, twice].map(async (model) => {
        const { network } = await solver.solve({ model, frequencies, accuracy, ringTime, purpose: 'tuning' });
        return Math.max(...network.s.map((matrix) => 1 - powersOf(matrix)[0]));
      }),
    ),
  );
  expect(leaks[0]).toBeGreaterThan(0.01);
  expect(leaks[1]).toBeLessThan(leaks[0] / 4);
});
