import { expect, test } from 'vitest';
import { calibrated, checkPassive } from '../../../adapters/openems/passivity.ts';
import { complex } from '../../../src/numeric/complex.ts';

const [LAUNCH, FILTER, GUIDES] = [
  ['coax', 'stripline'],
  ['stripline', 'stripline'],
  ['waveguide', 'waveguide'],
].map((kinds) => kinds.map((kind) => ({ kind })));

const through = (...powers) => {
  const [s21, s12] = powers.map((power) => complex(Math.sqrt(power)));
  return [{ s11: complex(0), s21, s12, s22: complex(0) }];
};

const check = (ports, forward, backward) => () =>
  checkPassive({ frequencies: [50e9], s: calibrated(through(forward, backward), ports), impedances: [50, 50] }, 0.03);

test('a launch whose stripline port under-counts its power is given its true transmission', () => {
  const [{ s21, s12 }] = calibrated(through(0.81 / 1.035, 0.81 * 1.035), LAUNCH);
  expect(s21.re).toBeCloseTo(0.9, 3);
  expect(s12).toEqual(s21);
  expect(check(LAUNCH, 1 / 1.035, 1.035)).not.toThrow();
});

test('calibration hides neither a gain nor a gross fault, and leaves like ports alone', () => {
  expect(check(LAUNCH, 1.035, 1.035)).toThrow(/50.00 GHz shows 3.5% gain/);
  expect(check(LAUNCH, 0.9, 1.07)).toThrow(/7.0% gain/);
  expect(check(LAUNCH, 1, Number.NaN)).toThrow(/not a finite number/);
  for (const ports of [FILTER, GUIDES]) expect(check(ports, 1 / 1.035, 1.035)).toThrow(/3.5% gain/);
});
