import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { headlineOf } from '../../../adapters/report/verdict.ts';
import { withBudget } from '../../../adapters/solver/budget.ts';
import { runDesign } from '../../../src/design/design.ts';
import { isMetAsDrawn } from '../../../src/design/outcome.ts';
import { BudgetSpent, SolverError } from '../../../src/errors.ts';
import { lossDb } from '../../../src/network/network.ts';
import { stripline } from '../../../src/self-check/structures.ts';
import { written } from '../../support/estimates.ts';
import { changeOf, networkOf } from '../../support/lossless.ts';
import { MM } from '../../support/models.ts';

// The stages, the mesh refinement and the verdict are real. The structure is a strip with one dimension, and its solver is a formula.
vi.mock('../../../src/families/registry.ts', async (original) => {
  const estimateDimensions = () => ({
    structure: {
      choices: {},
      dimensions: [{ name: 'length', min: 2 * MM, max: 8 * MM, scale: MM }],
      cell: 0.1 * MM,
      build: ({ length }) => stripline(length),
      slack: () => [],
    },
    start: { length: 4 * MM },
    target: { responseAt: (frequencies) => networkOf(frequencies, () => 0) },
    span: [0.1e9, 6e9],
    ringTime: 1e-9,
  });
  const { sizedBy } = await import('../../support/families.ts');
  return sizedBy(await original(), estimateDimensions);
});

const specOf = (process, accept) =>
  written({
    kind: 'lowpass',
    response: { order: 3, passband: ['0 GHz', '5 GHz'], returnLoss: '22 dB' },
    process,
    structure: { conductors: 'solid' },
    accept: { returnLoss: '20 dB', ...accept },
  });

/** `matchedAt` gives the length, in mm, that reflects nothing on a mesh. */
async function design({
  matchedAt = () => 5,
  seconds = 1,
  maxRuns,
  maxTime,
  before = () => {},
  spec = specOf(),
  withLoss = 0,
} = {}) {
  const solves = [];
  let now = 0;
  const solver = {
    version: 'formula',
    holds: async () => false,
    estimate: ({ accuracy: mesh, lossy }) => ({ cells: 1000, seconds: (lossy ? 3 : 1) * seconds * mesh.refine ** 4 }),
    async solve(request) {
      before(request, solves);
      now += solver.estimate(request).seconds;
      if (request.seeksResonances) return { resonances: [] };
      const { model, variants, accuracy: mesh, frequencies } = request;
      const responseOf = ({ ports }) =>
        networkOf(frequencies, () => (2 * ports[1].x) / MM - matchedAt(mesh.refine) + (request.lossy ? withLoss : 0));
      const network = responseOf(model);
      solves.push({ ...request, network });
      return { network, changes: variants?.map((variant) => changeOf(network, responseOf(variant))) };
    },
  };
  const outcome = await runDesign(spec, { solver: withBudget(solver, { maxRuns, maxTime }, () => now), report() {} });
  return { ...outcome, solves, now };
}

/** The verdict must come from a solve of the exported model, on a finer mesh than any that led to it. */
function expectHonest({ status, checks, design: { response, lossless, model, mesh, verified }, solves }) {
  const index = solves.findIndex(({ network }) => network === (lossless ?? response));
  if (status === 'met') {
    const lossy = solves.find(({ network }) => network.s[0] === response.s[0]);
    expect(lossy).toMatchObject({ lossy: true, model, accuracy: mesh });
  }
  expect(solves[index]).toMatchObject({ purpose: 'verification', model, accuracy: mesh });
  expect(verified).toBe(true);
  const tunedOn = solves.slice(0, index).filter(({ purpose }) => purpose === 'tuning');
  expect(Math.max(1, ...tunedOn.map((request) => request.accuracy.refine))).toBeLessThan(mesh.refine);
  expect(checks[0].uncertainty).toBeGreaterThan(0);
  expect(status).toBe(lossDb(response.s[0].s11) - checks[0].uncertainty >= 20 ? 'met' : 'not-met');
}

test('a design whose mesh error dies away is retuned, and met', async () => {
  const outcome = await design({ matchedAt: (refine) => 5 + 0.4 / refine ** 2 });
  expectHonest(outcome);
  expect(outcome.status).toBe('met');
  expect(outcome.solves.some(({ purpose, accuracy: mesh }) => purpose === 'tuning' && mesh.refine > 1)).toBe(true);
  const steps = outcome.design.dimensions.length / outcome.spec.process.rules.grid;
  expect(steps).toBeCloseTo(Math.round(steps), 6);
});

test('a design that passes on every mesh that it is tuned on, and never on the next, is not met', async () => {
  const outcome = await design({ matchedAt: (refine) => 5 + Math.log(refine) });
  expectHonest(outcome);
  expect(outcome.status).toBe('not-met');
  expect(Math.max(...outcome.history.map(({ returnLossDb }) => returnLossDb))).toBeGreaterThan(20);
  expect(outcome.notes.join()).toMatch(/Return loss.*limit of 20 dB/);
});

test('a design that passes its last check, but not with the trend of its meshes taken off, is not met', async () => {
  // Only the second mesh can be afforded. It reflects 0.09, which is 21 dB, and the first reflected nothing.
  const outcome = await design({ matchedAt: (refine) => (refine === 1 ? 4 : 4.09), seconds: 10_000 });
  expectHonest(outcome);
  const [{ value, uncertainty }] = outcome.checks;
  expect(value).toBeGreaterThan(20);
  // With an error that falls as the power 1.5 of the cell, it is heading for 0.1975. An unseen 0.01 adds to that as a square.
  const [solved, limit] = [0.09, 0.1975].map((ratio) => ratio / Math.hypot(1, ratio));
  expect(value - uncertainty).toBeCloseTo(-20 * Math.log10(solved + Math.hypot(limit - solved, 0.01) + 3e-4), 2);
  expect(outcome.status).toBe('not-met');
  expect(outcome.notes.join()).toMatch(/with an uncertainty of 6.\d+ dB/);
});

test('a mask in the noise of the simulation is refused before anything is solved', async () => {
  const masked = (level) => specOf({}, { rejection: [{ band: ['5.5 GHz', '6 GHz'], level }] });
  const before = () => expect.unreachable();
  await expect(design({ spec: masked('65 dB'), before })).rejects.toThrow('no more than 64 dB can be verified');
  expect((await design({ spec: masked('64 dB') })).status).toBe('not-met');
});

test('a design whose odd modes cannot be searched for is not met', async () => {
  const before = ({ seeksResonances }) => {
    if (seeksResonances) throw new SolverError('crashed', 'It crashed.');
  };
  const { status, notes } = await design({ before });
  expect(status).toBe('not-met');
  expect(notes.join()).toMatch(/It crashed.*Odd modes: it could not be verified/);
});

test('no mesh error, cost or budget makes the verdict rest on a tuning mesh', async () => {
  const error = fc.integer({ min: -30, max: 30 }).map((hundredths) => hundredths / 100);
  const cases = fc.record({
    errors: fc.array(error, { minLength: 8, maxLength: 8 }),
    seconds: fc.constantFrom(1, 100, 10_000),
    maxRuns: fc.option(fc.integer({ min: 1, max: 8 }), { nil: undefined }),
  });
  const statuses = new Set();
  const property = fc.asyncProperty(cases, async ({ errors, ...options }) => {
    const outcome = await design({ ...options, matchedAt: (refine) => 5 + errors[Math.floor(2 * refine) % 8] });
    expectHonest(outcome);
    statuses.add(outcome.status);
    const tuning = outcome.solves.filter(({ purpose }) => purpose !== 'verification');
    expect(tuning.length).toBeLessThanOrEqual(options.maxRuns ?? Infinity);
  });
  await fc.assert(property, { seed: 6, numRuns: 20 });
  expect(statuses.size).toBe(2);
});

test('a budget of one solve still ends on a verified design, and says why it stopped', async () => {
  const outcome = await design({ maxRuns: 1 });
  expectHonest(outcome);
  expect(outcome.status).toBe('not-met');
  expect(outcome.notes.join()).toContain('The limit on solves, 1, is reached.');
});

test.each([50, 80, 120, 200, 400])('within %i s, tuning leaves time for every check', async (maxTime) => {
  const outcome = await design({ matchedAt: (refine) => 5 + 0.4 / refine ** 2, maxTime });
  expectHonest(outcome);
  expect(outcome.now).toBeLessThanOrEqual(maxTime);
});

test('a run with no time for a check is not met', async () => {
  const outOfTimeAt = (isLate) => (request) => {
    if (isLate(request)) throw new BudgetSpent('The time is up.');
  };
  const unverified = await design({ before: outOfTimeAt(({ purpose }) => purpose === 'verification') });
  expect([unverified.status, unverified.design.verified]).toEqual(['not-met', false]);
  expect(unverified.notes.join()).toContain('The time is up. Nothing has been verified.');
  const unstudied = await design({ before: outOfTimeAt(({ seeksResonances }) => seeksResonances) });
  expect([unstudied.status, unstudied.design.verified]).toEqual(['not-met', true]);
});

const refusing = (allowed) => (request, solves) => {
  const checks = solves.filter(({ purpose }) => purpose === 'verification');
  if (request.purpose === 'verification' && checks.length >= allowed) throw new SolverError('too-large', 'Too large.');
};

test('when a finer check cannot be solved, the last checked design stands, and not the one tuned after it', async () => {
  const outcome = await design({ matchedAt: (refine) => 5 + Math.log(refine), before: refusing(1) });
  expectHonest(outcome);
  expect(outcome.status).toBe('not-met');
  expect(outcome.notes.join()).toContain('Too large.');
});

test('with no check at all there is no verdict', async () => {
  await expect(design({ before: refusing(0) })).rejects.toThrow('Too large.');
});

test('a good response does not excuse a broken design rule', async () => {
  const { status, checks, design: found } = await design({ spec: specOf({ rules: { minLine: '500 um' } }) });
  expect([status, ...checks.map(({ passed }) => passed)]).toEqual(['not-met', true, false]);
  expect(found.violations.join()).toContain('minLine');
});

test('a design that runs into a bound names it', async () => {
  const { status, notes } = await design({ matchedAt: () => 8.5 });
  expect(status).toBe('not-met');
  expect(notes.join()).toContain('length is at its most');
});

test('a shortfall names a pass line that the part keeps, and with that line it is met', async () => {
  const outOfRange = { matchedAt: () => 8.2 };
  const short = await design(outOfRange);
  const [, level] = /This part passes accept.returnLoss: (\S+ dB)/.exec(short.notes.join(' '));
  const followed = await design({ ...outOfRange, spec: specOf(undefined, { returnLoss: level }) });
  expect([short.status, followed.status]).toEqual(['not-met', 'met']);
});

test('a design that passes only without loss is not met', async () => {
  const { status, checks, design: found } = await design({ withLoss: 0.3 });
  expect([status, checks[0].value < 15, lossDb(found.lossless.s[0].s11) > 20]).toEqual(['not-met', true, true]);
});

test('a design whose solve with loss fails is not met', async () => {
  const before = ({ lossy }) => {
    if (lossy) throw new SolverError('crashed', 'It crashed.');
  };
  const { status, notes } = await design({ before });
  expect(status).toBe('not-met');
  expect(notes.join()).toMatch(/It crashed.*Response with loss: it could not be verified/);
});

test('the yield is a check unless the spec turns it off, and a miss of it alone is told apart', async () => {
  // The strip passes within 0.1 mm of its 5 mm. A tolerance of 6% is three times that, so 68% of the parts pass at best.
  const outcomeOf = (shrinkage, least) =>
    design({ spec: specOf({ tolerances: { shrinkage } }, { yield: least }), matchedAt: () => 5 });
  const [tight, loose, drawn] = [await outcomeOf('1%'), await outcomeOf('6%'), await outcomeOf('6%', 'none')];
  expect([tight, loose, drawn].map((each) => [each.status, isMetAsDrawn(each), headlineOf(each)])).toEqual([
    ['met', true, 'Spec met'],
    ['not-met', true, 'Spec not met. It works as drawn, but its yield is not shown to reach 80%'],
    ['met', true, 'Spec met as drawn'],
  ]);
  const { share, interval } = loose.design.yield;
  expect([share > 0.5, share < 0.7, interval[0] < share]).toEqual([true, true, true]);
  expect(loose.notes.join()).toMatch(/Holding the x-y shrinkage to ±3% .* from \d+% to [89]\d%/);
  expect(isMetAsDrawn(await design({ matchedAt: () => 8.5 }))).toBe(false);
});
