import { expect, test } from 'vitest';
import { BudgetSpent } from '../../../src/errors.ts';
import { leastLoss } from '../../../src/network/measures.ts';
import { abs, complex, sub } from '../../../src/numeric/complex.ts';
import { forecastOf } from '../../../src/tuning/forecast.ts';
import { characteristicLimit, responseObjective } from '../../../src/tuning/response-objective.ts';
import { tuneByForecast } from '../../../src/tuning/tune-by-forecast.ts';
import { coupledPair, FREQUENCIES, modesOf, networkAfter } from '../../support/modal.ts';

// The structure is a pair of resonators that is tuned at x = [0, 0].
const truth = modesOf(coupledPair(20, 0.055));
const BAND = [FREQUENCIES[35], FREQUENCIES[45]];
const limit = characteristicLimit(19);
const objective = responseObjective(
  FREQUENCIES.slice(35, 46).map((frequency) => ({ frequency, side: 'pass', limit, slack: 1.1, weight: 1 })),
);
const returnLossAt = (x) => leastLoss(networkAfter(truth, x), ['s11'], BAND);

/** `jump` is added to the first unknown, as a new mesh might. */
function solvedAt(x, jump = 0) {
  const modes = { ...truth, after: (step) => truth.after([x[0] + jump + step[0], x[1] + step[1]]) };
  const network = networkAfter(modes, [0, 0]);
  return { x, anchor: x, network, forecast: forecastOf(modes, x, network) };
}

async function run(from, solve = solvedAt) {
  const accepted = [];
  const tuned = await tuneByForecast({
    space: { lower: [-5, -0.3], upper: [5, 5], slack: () => [] },
    objective,
    start: solvedAt(from),
    derivatives: 'always',
    maxSolves: 10,
    radius: 1,
    solve: async (x) => solve(x),
    onTrial: (_, isBetter) => accepted.push(isBetter),
    onFault() {},
  });
  return { ...tuned, accepted };
}

test('a short step takes no solve, and its result says that it is a forecast', async () => {
  const { best, accepted } = await run([0.3, 0.2]);
  expect(returnLossAt([0.3, 0.2])).toBeLessThan(10);
  expect([accepted, best.isForecast]).toEqual([[], true]);
  expect(returnLossAt(best.x)).toBeGreaterThan(18);
});

test('long steps are solved, and a band that starts three widths away is found in a few', async () => {
  const { best, accepted } = await run([1.6, 0.3]);
  expect(accepted.length).toBeGreaterThan(0);
  expect(accepted.length).toBeLessThan(4);
  expect(returnLossAt(best.x)).toBeGreaterThan(18);
});

test('it goes on from a worse point, where a short step from there reaches the goal', async () => {
  const { best, accepted } = await run([0.1, 0.8], (x) => solvedAt(x, 0.44));
  expect(accepted).toHaveLength(1);
  expect(returnLossAt([best.x[0] + 0.44, best.x[1]])).toBeGreaterThan(15);
});

test('a spent budget ends it on the start', async () => {
  const { best, spent, met } = await run([1.6, 0.3], () => Promise.reject(new BudgetSpent('Spent.')));
  expect([best.x, spent.message, met]).toEqual([[1.6, 0.3], 'Spent.', false]);
});

test('modes that are aligned to a shifted response forecast that one, and not their own', () => {
  const shifted = solvedAt([0, 0], 0.4);
  const { network } = solvedAt([0, 0]).forecast.alignedTo([0, 0], shifted.network).at([-0.4, 0.1]);
  const misses = networkAfter(truth, [0, 0.1]).s.map(({ s11 }, f) => abs(sub(s11, network.s[f].s11)));
  expect(Math.max(...misses)).toBeLessThan(0.01);
});

test('modes that do not hold their own response give no forecast', () => {
  const network = networkAfter(truth, [0, 0]);
  const lossy = { ...network, s: network.s.map((s) => ({ ...s, s11: complex(0) })) };
  expect(forecastOf(truth, [0, 0], lossy)).toBeUndefined();
});
