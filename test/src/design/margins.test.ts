import { expect, test } from 'vitest';
import { warnOfSinking } from '../../../src/design/margins.ts';
import { revisedBudget } from '../../../src/design/revise.ts';
import { planOf } from '../../../src/design/run.ts';
import { estimateStructure } from '../../../src/families/families.ts';
import { linspace } from '../../../src/network/network.ts';
import { withBudget } from '../../../src/requirements/budget.ts';
import { requirementsOf } from '../../../src/requirements/requirement.ts';
import { groupDelay } from '../../../src/synthesis/figures.ts';
import { circuitResponse } from '../../../src/synthesis/response.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { checkOf, judged, responseChecks, yieldCheckOf } from '../../../src/verdict/checks.ts';
import { normalDeviate } from '../../../src/yield/statistics.ts';
import { written } from '../../support/estimates.ts';

const specOf = (bandwidth, order, accept = {}) =>
  written({
    response: { order, center: '10 GHz', bandwidth, returnLoss: '20 dB' },
    structure: { family: 'combline' },
    accept: { returnLoss: '17 dB', ...accept },
  });
const mask = (low, high, level) => ({ band: [`${low} GHz`, `${high} GHz`], level: `${level} dB` });
const circuitOf = ({ sizedFor }) => synthesise(sizedFor).circuit;

/** Whether the ideal part of a plan still passes its spec when it lies higher by a share of its frequency. */
function passesShifted(plan, shift) {
  const frequencies = linspace(0.9e9, 15e9, 5001);
  const moved = circuitResponse(
    circuitOf(plan),
    frequencies.map((f) => f / (1 + shift)),
  );
  return responseChecks({ ...moved, frequencies }, requirementsOf(plan.spec)).every(({ passed }) => passed);
}

const revised = (plan, check) => {
  const budget = revisedBudget(plan.spec, plan.budget, { checks: [check], design: { yield: {} } });
  return budget && planOf(plan.spec, budget);
};
const yieldOf = (share, least) => judged(yieldCheckOf(share, least));

test('the normal deviate is that of the tables', () => {
  expect([0.5, 0.95, 0.99].map(normalDeviate)).toEqual([0, 1.645, 2.326].map((value) => expect.closeTo(value, 1)));
});

test('a wide band is sized for its own circuit', () => {
  const spec = specOf('40%', 4);
  expect(planOf(spec).sizedFor).toBe(spec);
});

test.each([
  ['2%', 4],
  ['4%', 6],
])('a band of %s and order %i is sized to survive the shift that finer meshes bring', (bandwidth, order) => {
  const plan = planOf(specOf(bandwidth, order));
  expect(passesShifted({ ...plan, sizedFor: plan.spec }, 0.004)).toBe(false);
  expect(passesShifted(plan, 0.004)).toBe(true);
});

test.each(['2%', '6%', '40%'])('a band of %s is tuned to survive that shift', (bandwidth) => {
  const { spec, budget } = planOf(specOf(bandwidth, 8));
  const [low, high] = withBudget(requirementsOf(spec)[0], budget).band;
  expect(low * 1.004).toBeLessThan(spec.response.passband[0]);
  expect(high).toBeGreaterThan(spec.response.passband[1]);
});

test.each([0, 1, 3, 6, 10, 20])(
  'margin never costs a mask that the circuit clears by %i dB, nor raises the order',
  (room) => {
    const [{ reached }] = synthesise(specOf('6%', 5, { rejection: [mask(10.6, 12, 10)] })).rejection;
    const spec = specOf('6%', undefined, { rejection: [mask(10.6, 12, reached - room - 0.01)] });
    const plan = planOf(spec);
    expect(passesShifted(plan, 0)).toBe(true);
    expect(circuitOf(plan).resonators).toHaveLength(synthesise(spec).circuit.resonators.length);
  },
);

test('a part with a yield to reach is tuned to survive a larger shift, and a larger still once it has missed it', () => {
  const rejection = [mask(12.5, 14, 30)];
  const [plain, first] = [{}, { yield: '90%' }].map((more) => planOf(specOf('15%', undefined, { rejection, ...more })));
  const second = revised(first, yieldOf(0.7, 0.9));
  const reach = ({ spec, budget }) => requirementsOf(spec).flatMap((each) => withBudget(each, budget).band[0]);
  for (const n of [0, 1]) {
    expect(reach(first)[n]).toBeLessThan(reach(plain)[n]);
    expect(reach(second)[n]).toBeLessThan(reach(first)[n]);
  }
  expect([passesShifted(plain, 0.012), passesShifted(second, 0.012), passesShifted(second, -0.012)]).toEqual([
    false,
    true,
    true,
  ]);
});

test('with a pinned order, the redesigns for yield end where the masks allow no more', () => {
  let plan = planOf(specOf('15%', 5, { rejection: [mask(11.9, 14, 30)], yield: '99%' }));
  for (let n = 0; plan && n < 20; n++) {
    expect(passesShifted(plan, 0)).toBe(true);
    plan = revised(plan, yieldOf(0.7, 0.99));
  }
  expect(plan).toBeUndefined();
});

const masks = [mask(1, 8, 25), mask(12.5, 14, 25)];
const edgeDelayOf = (plan) => Math.max(...groupDelay(circuitOf(plan), plan.spec.response.passband));

test('a limit on loss widens a band that has masks on both sides, as far as they allow, and no other', () => {
  const lossOf = ({ sizedFor, spec }) => estimateStructure(sizedFor, spec.response.passband).insertionLoss;
  const free = planOf(specOf('4%', 3, { rejection: masks }));
  const insertionLoss = `${0.7 * lossOf(free)} dB`;
  const limited = planOf(specOf('4%', 3, { rejection: masks, insertionLoss }));
  expect(lossOf(limited)).toBeLessThan(0.7 * lossOf(free));
  expect(passesShifted(limited, 0)).toBe(true);
  expect(edgeDelayOf(planOf(specOf('4%', 3, { rejection: masks.slice(1), insertionLoss })))).toBe(edgeDelayOf(free));

  const [match, , , loss] = requirementsOf(limited.spec);
  expect(edgeDelayOf(revised(limited, checkOf(loss, 1.1 * loss.limit)))).toBeLessThan(edgeDelayOf(limited) / 1.1);
  expect(revised(limited, checkOf(match, 16.9))).toBeUndefined();
});

test('sizing gives up size for a limit on loss', () => {
  const response = { order: 3, passband: ['9.8 GHz', '10.2 GHz'], returnLoss: '18 dB' };
  const lossWith = (accept) =>
    estimateStructure(written({ response, process: { lossTangent: 0.0005 }, accept })).insertionLoss;
  const free = lossWith({});
  expect(lossWith({ insertionLoss: `${0.9 * free} dB` })).toBeLessThan(0.92 * free);
});

test('a return loss that is stated once is the pass line, and the part is sized for more', () => {
  for (const [response, accept] of [
    [{ vswr: 1.5 }, {}],
    [{}, { vswr: 1.5 }],
  ]) {
    const spec = written({ response: { order: 3, passband: ['9 GHz', '11 GHz'], ...response }, accept });
    expect(spec.accept.returnLoss).toBeCloseTo(13.98, 2);
    expect(planOf(spec).sizedFor.response.returnLoss).toBeGreaterThan(14.5);
  }
});

test('before any solve, a sinking that is not known is named where it alone will cost the yield', () => {
  const warningsOf = (room, metalSinking, least = '80%') => {
    const response = { order: 4, passband: ['2.4 GHz', '2.6 GHz'], returnLoss: '18 dB' };
    const spec = (level) => ({
      response,
      process: { metalSinking, layerThickness: '50 um' },
      structure: { family: 'stacked' },
      accept: { returnLoss: '15 dB', yield: least, rejection: [mask(2.8, 3, level)] },
    });
    const [{ reached }] = synthesise(written(spec(10))).rejection;
    return warnOfSinking(written(spec(reached - room)));
  };
  expect(warningsOf(2)).toEqual([expect.stringMatching(/how far the metal sinks.*±\d.\d%.*set process.metalSinking/)]);
  expect([warningsOf(25), warningsOf(2, '100%'), warningsOf(2, undefined, 'none')]).toEqual([[], [], []]);
});
