import { describe, expect, test } from 'vitest';
import { checkRules } from '../../../../geometry/rules/check.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { estimateStructure, sizingRequestOf } from '../../../../src/families/families.ts';
import { absorbedStrays } from '../../../../src/families/post-filter/calibrate.ts';
import { cellOf } from '../../../../src/families/post-filter/cell.ts';
import { chainRequestOf } from '../../../../src/families/post-filter/family.ts';
import { rippleAimOf } from '../../../../src/families/post-filter/fold-circuit.ts';
import { estimateCircuit } from '../../../../src/families/post-filter/formulas.ts';
import { measureCircuit } from '../../../../src/families/post-filter/measure.ts';
import { filterOf } from '../../../../src/families/post-filter/plan.ts';
import { quantitiesOf } from '../../../../src/families/post-filter/quantities.ts';
import { resizeChain, sizeChain } from '../../../../src/families/post-filter/size-chain.ts';
import { linspace, lossDb } from '../../../../src/network/network.ts';
import { processOf } from '../../../../src/spec/spec.ts';
import { calloutsOf } from '../../../../src/structure/callouts.ts';
import { sizingAimOf } from '../../../../src/synthesis/aim.ts';
import { transmissionZerosOf } from '../../../../src/synthesis/mirrored.ts';
import { circuitResponse } from '../../../../src/synthesis/response.ts';
import { synthesise } from '../../../../src/synthesis/synthesise.ts';
import { example, viaEstimate, written } from '../../../support/estimates.ts';

const PASSBAND = [5.6e9, 6.4e9];
const specOf = (order, zeros, structure = {}, response = {}) =>
  written({
    response: {
      order,
      passband: ['5.6 GHz', '6.4 GHz'],
      returnLoss: '20 dB',
      zeros: zeros.map((zero) => `${zero} GHz`),
      ...response,
    },
    structure,
  });
const requestOf = (spec) => chainRequestOf(sizingRequestOf(spec));
const sizedOf = (request) =>
  sizeChain(
    request,
    quantitiesOf(request.arrangement).map(() => 1),
  );
const returnLossOf = (circuit, band = PASSBAND) =>
  Math.min(...circuitResponse(circuit, linspace(...band, 401)).s.map(({ s11 }) => lossDb(s11)));

test('a spec with zeros, stopbands or cross couplings is folded, unless it names a family', () => {
  const specs = [
    specOf(4, [7.2]),
    specOf(4, [], {}, { stopbands: { upper: { edge: '7 GHz', zeros: 1 } } }),
    specOf(4, [7.2], {}, { crossCouplings: [{ between: [1, 3], type: 'L' }] }),
    specOf(4, []),
  ];
  expect(specs.map(({ structure }) => structure.family)).toEqual(['folded', 'folded', 'folded', 'auto']);
  expect(() => estimateStructure(specOf(4, [7.2], { family: 'ridge' }))).toThrow(/stands in a line.*family: folded/);
});

test('the verdict checks the zeros that are listed, and those that the stopbands come to', () => {
  expect(sizingAimOf(example('folded-4')).zeros).toEqual([4.95e9, 7.25e9]);
  expect(sizingAimOf(example('folded-6')).zeros).toEqual(synthesise(example('folded-6')).zeros);
  expect(sizingAimOf(example('folded-6')).zeros).toHaveLength(2);
});

test.each([
  [3, [7.2]],
  [3, [4.9]],
  [4, [7]],
  [4, [4.95, 7.25]],
  [4, [5.2, 7.5]],
  [5, [6.8]],
  [6, [5.2, 6.9]],
])('order %i with zeros at %j gets equal ripples from real elements, with no diagonal', (order, zeros) => {
  const { target } = requestOf(specOf(order, zeros));
  expect(returnLossOf(target)).toBeCloseTo(20, 0);
  const found = transmissionZerosOf(target, PASSBAND);
  for (const zero of zeros) expect(Math.min(...found.map((own) => Math.abs(own / zero / 1e9 - 1)))).toBeLessThan(0.015);
  for (const {
    between: [i, j],
    kL,
    kC,
  } of target.couplings) {
    expect(j === i + 1 || i + j === order + 1).toBe(true);
    expect(kL >= 0 && kC <= 0).toBe(true);
  }
});

test('what cannot be folded, or checked, is refused with the fix', () => {
  expect(() => estimateStructure(specOf(3, [5.3, 6.7, 7.5]))).toThrow(
    /cannot place these 3 zeros.*\n.*response\.order/,
  );
  expect(() => estimateStructure(specOf(4, [], {}, { delayZeros: [{ sigma: '400 MHz' }] }))).toThrow(
    /neither tunes nor checks/,
  );
});

describe.each([
  ['a triplet with a window', 3, [7.2], 'stripline'],
  ['a triplet with a floating patch', 3, [4.9], 'probe'],
  ['a quadruplet with solder pads', 4, [4.95, 7.25], 'smd'],
  ['a quadruplet with an open turn', 4, [7], 'stripline'],
  ['a quadruplet with a composite cross coupling', 4, [5.2, 7.5], 'stripline'],
  ['five posts', 5, [6.8], 'stripline'],
])('%s', (_, order, zeros, launch) => {
  test('keeps the rules as vias, is its own mirror image, and shows every dimension', () => {
    const spec = specOf(order, zeros, { launch, layers: 14 });
    const { exported, x, structure, sized } = viaEstimate(spec);
    const model = exported(x);
    expect(checkRules(model, processOf(spec)).map(({ message }) => message)).toEqual([]);
    expect(model.mirror).toEqual({ x: true, y: false });
    const lengths = calloutsOf(structure, sized.start).map(({ name, from, to }) => [
      name,
      expect.closeTo(Math.hypot(...from.map((at, n) => at - to[n])), 9),
    ]);
    expect(sized.start).toEqual(Object.fromEntries(lengths));
  });
});

test('strays that are absorbed no longer spoil the passband', () => {
  const request = requestOf(example('folded-6', { 'process.metalSinking': '' }));
  const first = sizedOf(request);
  const again = resizeChain(request, absorbedStrays(first, request.target, rippleAimOf(request.aim)), first);
  const [before, after] = [first, again].map(({ plan, values }) =>
    returnLossOf(estimateCircuit(filterOf(plan, values), request.target.center), request.aim.passband),
  );
  expect(before).toBeLessThan(13);
  expect(after).toBeGreaterThan(17);
});

test('in openEMS, a window and a floating patch couple with opposite signs, near enough to the formulas to correct them', async () => {
  const request = requestOf(specOf(4, [4.95, 7.25], { layers: 12, conductors: 'solid' }));
  const { plan, values } = sizedOf(request);
  const { center } = request.target;
  const mesh = { cell: 1.5 * cellOf(filterOf(plan, values)), refine: 1, grade: 'sizing' };
  const netOf = ({ couplings: [{ kL, kC }] }) => kL + kC;
  for (const [pair, sign] of [
    [[0, 3], 1],
    [[1, 2], -1],
  ]) {
    const part = plan.placement.excerpt(plan, values, pair);
    const solved = netOf(await withSolver({}, (solver) => measureCircuit(part, center, { solver, accuracy: mesh })));
    expect(Math.sign(solved)).toBe(sign);
    expect(Math.abs(Math.log(solved / netOf(estimateCircuit(part, center))))).toBeLessThan(Math.log(2.5));
  }
});
