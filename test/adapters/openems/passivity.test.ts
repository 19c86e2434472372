import { expect, test } from 'vitest';
import { checkPassive } from '../../../adapters/openems/passivity.ts';
import { complex } from '../../../src/numeric/complex.ts';

const check = (forward, backward) => {
  const [s21, s12] = [forward, backward].map((power) => complex(Math.sqrt(power)));
  const s = [{ s11: complex(0), s21, s12, s22: complex(0) }];
  checkPassive({ frequencies: [50e9], s, impedances: [50, 50] }, 0.03);
};

test('gain one way passes only where it is small, and the other way loses', () => {
  expect(() => check(0.965, 1.035)).not.toThrow();
  expect(() => check(1.035, 1.035)).toThrow(/50.00 GHz shows 3.5% gain/);
  expect(() => check(0.9, 1.07)).toThrow(/7.0% gain/);
  expect(() => check(1, Number.NaN)).toThrow(/not a finite number/);
});
