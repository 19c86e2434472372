import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BudgetSpent, SolverError } from '../../../src/errors.ts';
import { linspace, lossDb } from '../../../src/network/network.ts';
import { dot, norm } from '../../../src/numeric/linear.ts';
import { characteristicLimit, responseObjective } from '../../../src/tuning/response-objective.ts';
import { broydenUpdate, extrapolated, proposeStep } from '../../../src/tuning/step.ts';
import { tune } from '../../../src/tuning/tune.ts';
import { changeOf, lossless, networkOf } from '../../support/lossless.ts';

const frequencies = linspace(1e9, 3e9, 11);
const bound = (frequency, side, level) => ({
  frequency,
  side,
  limit: characteristicLimit(level),
  slack: 1.1,
  weight: 1,
});
const objective = responseObjective(frequencies.map((frequency) => bound(frequency, 'pass', 30)));
const FREE = { lower: [-3, -3], upper: [3, 3], slack: () => [] };

/** Matched at x = [1, -0.5] alone, and not linear in either unknown. */
const responseAt = ([a, b]) =>
  networkOf(frequencies, (f) => 0.4 * Math.sinh(a - 1) + (f / 1e9 - 2) * (0.5 * (b + 0.5) + 0.1 * (a - 1) ** 2));

function sampleAt(x, withDerivatives) {
  const network = responseAt(x);
  const changes = x.map((value, j) => changeOf(network, responseAt(x.with(j, value + 1e-6)), 1e6));
  return { x, anchor: x, network, changes: withDerivatives ? changes : undefined };
}

const costOf = ({ network }) => norm(objective.residuals(objective.features(network)));

async function run({ from = [0, 0.5], before = () => {}, ...stage } = {}) {
  const [asked, trials, faults] = [[], [], []];
  const start = sampleAt(from, true);
  const tuned = await tune({
    space: FREE,
    objective,
    start,
    derivatives: 'always',
    maxSolves: 30,
    radius: 0.6,
    async solve(x, withDerivatives) {
      before(asked.push({ x, withDerivatives }));
      return sampleAt(x, withDerivatives);
    },
    onTrial: (sample, accepted) => trials.push({ sample, accepted }),
    onFault: (error) => faults.push(error),
    ...stage,
  });
  return { ...tuned, start, asked, trials, faults };
}

test('a ratio stands for its return loss, and for its rejection', () => {
  expect(lossDb(lossless(characteristicLimit(22)).s11)).toBeCloseTo(22, 9);
  expect(lossDb(lossless(1 / characteristicLimit(40)).s21)).toBeCloseTo(40, 9);
});

test("the objective's columns are the derivatives of its features, on both sides of a mask", () => {
  const both = responseObjective([bound(1e9, 'pass', 20), bound(3e9, 'stop', 20)]);
  const { network, changes } = sampleAt([0, 1.5], true);
  const [before, after] = [network, responseAt([1e-6, 1.5])].map(both.features);
  expect(both.columns(network, changes)[0]).toEqual(after.map((at, i) => expect.closeTo((at - before[i]) / 1e-6, 3)));
});

test.each(['always', 'when-poor', 'never'])('with derivatives %s, it meets the goal from afar', async (derivatives) => {
  const place = fc.integer({ min: -10, max: 20 }).map((tenths) => tenths / 10);
  const property = fc.asyncProperty(place, place, async (a, b) => {
    const { met, best, asked } = await run({ from: [a, b - 1], derivatives });
    expect(met).toBe(true);
    expect(Math.min(...best.network.s.map(({ s11 }) => lossDb(s11)))).toBeGreaterThan(29);
    if (derivatives === 'never') expect(asked.some(({ withDerivatives }) => withDerivatives)).toBe(false);
  });
  await fc.assert(property, { seed: 5, numRuns: 6 });
});

test('a start that meets the goal costs no solve', async () => {
  expect(await run({ from: [1, -0.5] })).toMatchObject({ met: true, asked: [] });
});

test('it never leaves the bounds or breaks a clearance, and says that it fell short', async () => {
  const space = { lower: [-3, -3], upper: [0.6, 3], slack: ([a, b]) => [a + b - 0.4] };
  const { met, best, start, asked } = await run({ space });
  expect(met).toBe(false);
  expect(costOf(best)).toBeLessThan(costOf(start));
  expect(Math.max(...asked.map(({ x }) => x[0]))).toBeLessThan(0.6 + 1e-9);
  expect(Math.min(...asked.flatMap(({ x }) => space.slack(x)))).toBeGreaterThan(-1e-3);
});

test('a step that the solver shows to be worse is undone, whatever the derivatives promised', async () => {
  const start = sampleAt([0, 0.5], false);
  const { changes } = sampleAt(start.x, true);
  const columns = objective.columns(start.network, changes).map((column) => column.map((value) => -value));
  const { best, trials } = await run({ start, columns, derivatives: 'never' });
  expect(trials[0].accepted).toBe(false);
  expect(costOf(best)).toBe(Math.min(costOf(start), ...trials.map(({ sample }) => costOf(sample))));
});

const failing = (count, error) => (solves) => {
  if (solves === count) throw error;
};

test('it steps around a solve that fails, but not around a solver that is missing', async () => {
  const { met, faults, asked } = await run({ before: failing(1, new SolverError('gain', 'Gain.')) });
  expect([met, faults.length]).toEqual([true, 1]);
  expect(asked[1].x).not.toEqual(asked[0].x);
  await expect(run({ before: failing(1, new SolverError('missing', 'No solver.')) })).rejects.toThrow('No solver.');
});

test('a spent budget, or the last solve allowed, ends it on the best point so far', async () => {
  const from = [-2, 2];
  const spent = await run({ from, before: failing(2, new BudgetSpent('Spent.')) });
  expect(spent).toMatchObject({ met: false, spent: { message: 'Spent.' }, best: { x: spent.asked[0].x } });
  const short = await run({ from, maxSolves: 1 });
  expect(short).toMatchObject({ met: false, spent: undefined, best: { x: spent.asked[0].x } });
});

test('with unknowns to spare, the step is the shortest that does the job, within the radius', async () => {
  const model = { x: [0, 0], features: [-5], columns: [[3], [4]] };
  const { x } = await proposeStep(model, { residuals: (features) => features }, FREE, 10);
  expect(x).toEqual([expect.closeTo(0.6, 2), expect.closeTo(0.8, 2)]);
  const held = await proposeStep(model, { residuals: (features) => features }, FREE, 0.3);
  expect(norm(held.x)).toBeCloseTo(0.3, 6);
  expect(held.cost).toBeCloseTo((dot(held.x, [3, 4]) - 5) ** 2, 9);
  expect(held.cost).toBeLessThan(25);
});

test("Broyden's update explains the step, and changes nothing across it", () => {
  const model = { x: [1, 1], features: [2], columns: [[3], [4]] };
  const columns = broydenUpdate(model, [2, 3], [7]);
  expect(extrapolated([2], columns, [1, 2])[0]).toBeCloseTo(7, 12);
  expect(extrapolated([0], columns, [2, -1])[0]).toBeCloseTo(2, 12);
});

test('it crosses a jump in the response that bars the way', async () => {
  // Past the start the match is worse at once, and better only further on than the trust region reaches.
  const solve = async (x) => ({ ...sampleAt([x[0] - (x[0] > 0.001 ? 0.5 : 0), x[1]], true), x, anchor: x });
  const { met, best } = await run({ from: [0, -0.5], radius: 0.3, solve });
  expect(met).toBe(true);
  expect(best.x[0]).toBeGreaterThan(1.3);
});
