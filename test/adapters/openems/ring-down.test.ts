import { describe, expect, test } from 'vitest';
import { firstRows } from '../../../adapters/openems/probes.ts';
import { settlingTest } from '../../../adapters/openems/record.ts';
import { fitRingDown, spectraOf, weightsAt } from '../../../adapters/openems/ring-down.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, add, complex, div, mul, polar, sub } from '../../../src/numeric/complex.ts';
import { dot } from '../../../src/numeric/linear.ts';

const INTERVAL = 20e-12;
const frequencies = linspace(3e9, 6e9, 61);
const MODES = [
  { frequency: 4e9, decay: 30e-9, size: 0.004 },
  { frequency: 4.3e9, decay: 8e-9, size: -0.01 },
  { frequency: 5.2e9, decay: 1e-9, size: 0.05 },
];

function sampled(valueAt, rows, start = 0) {
  const times = Array.from({ length: rows }, (_, n) => start + n * INTERVAL);
  return { times, values: times.map((_, n) => valueAt(n * INTERVAL)) };
}

const ringing = (modes) => (time) =>
  modes.reduce(
    (sum, { frequency, decay, size }) =>
      sum + size * Math.exp(-time / decay) * Math.cos(2 * Math.PI * frequency * time),
    0,
  );

/** The transform of the endless record: two geometric series for each mode. */
const spectrumOf = (modes, at) =>
  modes
    .flatMap(({ frequency, decay, size }) =>
      [frequency, -frequency].map((pole) =>
        div(
          complex(size / 2),
          sub(complex(1), polar(Math.exp(-INTERVAL / decay), 2 * Math.PI * (pole - at) * INTERVAL)),
        ),
      ),
    )
    .reduce(add);

describe('the ring-down', () => {
  test.each([120, 500])('gives the spectra of endless records from %i rows, while they still ring', (rows) => {
    const signals = [sampled(ringing(MODES), rows), sampled(ringing(MODES.slice(1)), rows, INTERVAL / 2)];
    expect(rows * INTERVAL).toBeLessThan(MODES[0].decay / 2);
    const ringDown = fitRingDown(signals, 10);
    for (const frequency of frequencies) {
      const late = polar(1, -Math.PI * frequency * INTERVAL);
      const exact = [spectrumOf(MODES, frequency), mul(late, spectrumOf(MODES.slice(1), frequency))];
      for (const [n, found] of spectraOf(ringDown, signals)(frequency).entries())
        expect(abs(sub(found, exact[n]))).toBeLessThan(1e-4);
    }
  });

  test('tells close modes apart in a shorter record when it also has their fields', () => {
    const modes = linspace(4e9, 4.5e9, 6).map((frequency) => ({ frequency, decay: 5e-9, size: 0.01 }));
    const heard = (each) => sampled((time) => Math.fround(ringing(each)(time)), 110);
    const points = linspace(0.3, 2.8, 12).map((x) =>
      heard(modes.map((mode, k) => ({ ...mode, size: mode.size * Math.sin((k + 1) * x) }))),
    );
    const signal = heard(modes);
    const missWith = (field) => {
      const spectraAt = spectraOf(fitRingDown([signal], 10, field), [signal]);
      return Math.max(...frequencies.map((at) => abs(sub(spectraAt(at)[0], spectrumOf(modes, at)))));
    };
    const field = signal.times.map((_, row) => Float64Array.from(points, ({ values }) => values[row]));
    expect(missWith(field)).toBeLessThan(missWith([]) / 10);
  });

  test('gives the same spectra as weights on the samples', () => {
    const signal = sampled(ringing(MODES), 301);
    const ringDown = fitRingDown([signal], 10);
    for (const frequency of frequencies) {
      const { re, im } = weightsAt(ringDown, frequency);
      const found = complex(dot(re, signal.values), dot(im, signal.values));
      expect(abs(sub(found, spectrumOf(MODES, frequency)))).toBeLessThan(1e-4);
    }
  });

  test('of a record that has ended is its plain transform', () => {
    const signal = sampled((time) => Number(time === 3 * INTERVAL), 60);
    const [found] = spectraOf(fitRingDown([signal], 10), [signal])(4e9);
    expect(abs(sub(found, polar(1, -2 * Math.PI * 4e9 * 3 * INTERVAL)))).toBeLessThan(1e-12);
  });
});

describe('the judge of a record', () => {
  const testOf = () =>
    settlingTest({ frequencies, pulseDuration: 10 * INTERVAL, driven: 0, wavesOf: ([a, b]) => [{ a, b }] });
  const judge = () => testOf().recordOf;
  const impulse = (time) => Number(time === 0);
  const signalsOf = (reflected) => [sampled(impulse, 1500), sampled(reflected, 1500)];
  // The solver's fields have single precision.
  const signals = signalsOf((time) => Math.fround(ringing(MODES)(time)));

  test('settles long before the ringing ends, on the right answer', () => {
    const { ringDown, waves } = judge()(signals);
    expect(ringDown.rows * INTERVAL).toBeLessThan(MODES[0].decay / 2);
    for (const [f, [{ a, b }]] of waves.entries())
      expect(abs(sub(div(b, a), spectrumOf(MODES, frequencies[f])))).toBeLessThan(1e-3);
  });

  test('gives the same answer whenever it is asked', () => {
    const whole = judge()(signals);
    for (const step of [1, 37]) {
      const watching = judge();
      let rows = 0;
      while (!watching(firstRows(signals, rows)) && rows < 1500) rows += step;
      expect(rows).toBeGreaterThanOrEqual(whole.ringDown.rows);
      expect(watching(signals)).toEqual(whole);
    }
  });

  test('does not settle on a signal that no few modes explain', () => {
    const chirp = sampled((time) => Math.sin((time / INTERVAL) ** 3), 300);
    expect(judge()([sampled(impulse, 300), chirp])).toBeUndefined();
  });

  test('tells at which frequency an undamped resonance keeps it from settling', () => {
    const trapped = frequencies[20];
    const { recordOf, unsettledAt } = testOf();
    const reflected = (time) => Math.fround(ringing(MODES)(time) + 1e-4 * Math.sin(2 * Math.PI * trapped * time));
    expect(recordOf(signalsOf(reflected))).toBeUndefined();
    expect(unsettledAt()).toEqual([trapped]);
  });

  test('names a diverged field and a dead source', () => {
    const fault = (name) => expect.objectContaining({ fault: name });
    expect(() => judge()(signalsOf(() => Number.NaN))).toThrow(fault('not-finite'));
    const runaway = (time) => Math.exp(time / 0.02e-9 - 10) * Math.cos(3e10 * time);
    expect(() => judge()(signalsOf(runaway))).toThrow(/grows after the pulse/);
    expect(() => judge()([sampled(() => 0, 100), sampled(() => 0, 100)])).toThrow(fault('zero-field'));
  });
});
