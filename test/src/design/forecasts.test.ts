import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { runDesign } from '../../../src/design/design.ts';
import { modalResponseOf } from '../../../src/network/modal.ts';
import { stripline } from '../../../src/self-check/structures.ts';
import { returnLossOf } from '../../../src/verdict/checks.ts';
import { written } from '../../support/estimates.ts';
import { changeOf } from '../../support/lossless.ts';
import { coupledPair } from '../../support/modal.ts';
import { MM } from '../../support/models.ts';

// The structure is a strip. The solver takes its length as the tuning of a pair of resonators, and gives their modes.
vi.mock('../../../src/families/registry.ts', async (original) => {
  const estimateDimensions = () => ({
    structure: {
      choices: {},
      dimensions: [{ name: 'length', min: 2 * MM, max: 8 * MM, scale: MM }],
      cell: 0.1 * MM,
      build: ({ length }) => stripline(length),
      slack: () => [],
    },
    start: { length: 4.7 * MM },
    span: [0.9e9, 1.1e9],
    ringTime: 1e-9,
  });
  const { sizedBy } = await import('../../support/families.ts');
  return sizedBy(await original(), estimateDimensions);
});

const spec = written({
  kind: 'lowpass',
  response: { order: 2, passband: ['0.993 GHz', '1.007 GHz'], returnLoss: '19 dB' },
  structure: { conductors: 'solid' },
  accept: { returnLoss: '15 dB' },
});

/** The pair is tuned at a length of 5 mm plus a mesh's error. Its modes overstate the effect of a step `lie` times. */
async function design(errorOn, lie, seconds) {
  const solves = [];
  const pairOf = ({ ports }, refine, step = 0) =>
    coupledPair(20, 0.055).map(({ resonances: [own], taps, changes: [{ magnetic }] }) => ({
      resonances: [own + magnetic[0] * ((2 * ports[1].x) / MM - 5 - errorOn(refine))],
      taps,
      changes: [{ electric: [0], magnetic: [magnetic[0] * lie * step] }],
    }));
  const solver = {
    estimate: ({ accuracy }) => ({ cells: 1000, seconds: seconds * accuracy.refine ** 4 }),
    resonances: async () => [],
    async solve(request) {
      const { model, variants, accuracy, frequencies } = request;
      const responseOf = (each) => ({
        frequencies,
        s: modalResponseOf(pairOf(each, accuracy.refine), frequencies)([0]).s,
        impedances: [50, 50],
      });
      const network = responseOf(model);
      solves.push({ ...request, network });
      if (!variants) return { network };
      const modal = pairOf(model, accuracy.refine, (2 * (variants[0].ports[1].x - model.ports[1].x)) / MM);
      return { network, modal, changes: [changeOf(network, responseOf(variants[0]))] };
    },
  };
  return { ...(await runDesign(spec, { solver, report() {} })), solves };
}

test('true modes need one solve on the coarsest mesh', async () => {
  const { status, solves } = await design(() => 0, 1, 1);
  expect([status, solves.filter(({ accuracy }) => accuracy.refine === 1).length]).toEqual(['met', 1]);
});

test('however the modes lie, a verdict rests on two solves of the exported part, and on no forecast', async () => {
  const error = fc.integer({ min: -15, max: 15 }).map((hundredths) => hundredths / 100);
  const cases = fc.tuple(
    fc.array(error, { minLength: 5, maxLength: 5 }),
    fc.constantFrom(1, 0.4, 3, -1),
    fc.constantFrom(1, 1000),
  );
  const statuses = new Set();
  const property = fc.asyncProperty(cases, async ([errors, lie, seconds]) => {
    const {
      status,
      checks,
      design: found,
      solves,
    } = await design((refine) => errors[Math.floor(2 * refine) % 5] / refine, lie, seconds);
    const own = solves.filter(({ model }) => Math.abs(2 * model.ports[1].x - found.dimensions.length) < 1e-9);
    const [finer, coarser] = [...new Set(own.map(({ accuracy }) => accuracy.refine))].sort((a, b) => b - a);
    expect([finer, coarser > 0]).toEqual([found.mesh.refine, true]);
    expect(solves.find(({ network }) => network === (found.lossless ?? found.response))).toMatchObject({
      purpose: 'verification',
      model: found.model,
    });
    const levels = own
      .filter(({ accuracy }) => accuracy.refine >= coarser)
      .map(({ network }) => returnLossOf(network, spec.response.passband));
    expect(checks[0].value).toBe(returnLossOf(found.response, spec.response.passband));
    if (status === 'met') expect(Math.min(...levels)).toBeGreaterThan(14);
    statuses.add(status);
  });
  await fc.assert(property, { seed: 4, numRuns: 16 });
  expect(statuses.size).toBe(2);
});
