import { median, range } from 'd3-array';
import { expect, test } from 'vitest';
import { fitDeviation, flawOf } from '../../../src/yield/fit-deviation.ts';
import { seededMeasurement } from '../../support/measurements.ts';

function acceptedFits(count, options) {
  return range(1, count + 1).flatMap((seed) => {
    const { predict, data, band, truth } = seededMeasurement(seed, options);
    const fit = fitDeviation(predict, data, band);
    return flawOf(fit) ? [] : [{ seed, error: Math.abs(fit.deviation - truth), uncertainty: fit.uncertainty }];
  });
}

test('through mismatch, loss, noise and cut sweeps, the uncertainty covers the truth and is still of use', () => {
  const fits = acceptedFits(80);
  expect(fits.filter(({ error, uncertainty }) => error > uncertainty)).toEqual([]);
  expect(fits.length).toBeGreaterThan(64);
  expect(median(fits, ({ uncertainty }) => uncertainty)).toBeLessThan(0.015);
});

test('a passband with no skirts is never fitted', () => {
  expect(acceptedFits(15, { skirts: false })).toEqual([]);
});
