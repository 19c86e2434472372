import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSilentIn, LEAST_PERIODS } from '../../../adapters/openems/peaks.ts';

const [BAND, INTERVAL, QUIET] = [[3e9, 5e9], 30e-12, 10 * 30e-12];

/** A pulse of 1, the charge that it leaves, and modes that ring for so many seconds after it. */
function signalOf(modes, seconds) {
  const times = Array.from({ length: Math.ceil((QUIET + seconds) / INTERVAL) + 2 }, (_, n) => n * INTERVAL);
  const ringing = (time) =>
    modes.reduce((sum, { size, frequency, phase }) => sum + size * Math.cos(2 * Math.PI * frequency * time + phase), 0);
  return { times, values: times.map((time, n) => (n === 3 ? 1 : 0.2 + ringing(time))) };
}

const far = { size: 0.05, frequency: 13e9, phase: 1 };

test('a band is silent beside a static field and a strong mode far above it', () => {
  expect(isSilentIn([signalOf([far], 1.5 * (LEAST_PERIODS / BAND[0]))], QUIET, BAND)).toBe(true);
});

test('the weakest mode that counts is heard anywhere in the band, in the shortest record', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(...BAND), between(0, 2 * Math.PI), (frequency, phase) => {
      const signal = signalOf([far, { size: 1e-4, frequency, phase }], LEAST_PERIODS / BAND[0]);
      expect(isSilentIn([signal], QUIET, BAND)).toBe(false);
    }),
    { seed: 1 },
  );
});
