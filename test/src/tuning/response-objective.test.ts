import { expect, test } from 'vitest';
import { responseObjective } from '../../../src/tuning/response-objective.ts';
import { proposeStep } from '../../../src/tuning/step.ts';

/** A lossless response at 1 Hz whose S11/S21 is j·ratio. */
function networkOf(ratio) {
  const size = 1 / Math.hypot(1, ratio);
  const [s11, s21] = [
    { re: 0, im: ratio * size },
    { re: size, im: 0 },
  ];
  return { frequencies: [1], s: [{ s11, s21, s12: s21, s22: s11 }], impedances: [50, 50] };
}

const edge = responseObjective([{ frequency: 1, side: 'stop', limit: 1, slack: 1.5, weight: 1 }]);

test('a 3 dB edge is met outside the band, and has a finite residual at a reflection zero', () => {
  const [outside, near, atZero] = [2, 0.99, 0].map((ratio) => edge.features(networkOf(ratio)));
  expect([outside, atZero].map((features) => edge.isMet(features))).toEqual([true, false]);
  expect(edge.residuals(outside)).toEqual([0]);
  expect(edge.residuals(near)[0]).toBeCloseTo(1 / 0.99 - 1, 3);
  expect(edge.residuals(atZero)[0]).toBeLessThan(5);
});

test('from next to a reflection zero, one step reaches the edge of a response that is linear in S11/S21', async () => {
  const column = [0, 1];
  const model = { x: [0.03], features: edge.features(networkOf(0.03)), columns: [column] };
  const { x } = await proposeStep(model, edge, { lower: [-5], upper: [5], slack: () => [] }, 2);
  expect(x[0]).toBeCloseTo(1, 1);
});

test.each([
  ['pass', 0.1, 0.4],
  ['stop', 0.01, 20],
  ['stop', 1, 0.6],
])('the slopes of a %s bound at %d are those of its cost', (side, limit, ratio) => {
  const { features, residuals, slopes } = responseObjective([{ frequency: 1, side, limit, slack: 1, weight: 2 }]);
  const [re, im] = features(networkOf(ratio));
  const [before, after] = [-1e-7, 1e-7].map((by) => residuals([re, im + by])[0] ** 2);
  expect(slopes([re, im])[1] / ((after - before) / 2e-7)).toBeCloseTo(1, 5);
});
