import type { Entry, Network } from '../network/network.ts';
import type { FitModel } from './model.ts';
import { PARTS } from './nodal.ts';

/** A response, laid out for the fit. */
export interface Samples {
  /** f/f0. */
  ratios: Float64Array;
  /** S11, the mean of S21 and S12, and S22 at each frequency. */
  s: Float64Array;
  /** The weight of an error in transmission, against one in reflection. */
  emphasis: Float64Array;
}

/** Where the target has transmission zeros, errors in S21 count in proportion down to this level (−20 dB). */
const STOPBAND_FLOOR = 0.1;
/** From there to a known noise floor, a relative error in S21 counts this much against an error in S11. */
const DEEP_WEIGHT = 0.03;

/** Takes evenly spread points when the network has more than `limit`. */
export function samplesOf(
  model: FitModel,
  { frequencies, s }: Pick<Network, 'frequencies' | 's'>,
  limit = Infinity,
): Samples {
  const { noiseFloor, unmeasured = [] } = model;
  const { center, couplings, sourceLoad } = model.target;
  const hasZeros =
    sourceLoad !== undefined ||
    couplings.some(({ between, kL, kC }) => kL * kC !== 0 || Math.abs(between[0] - between[1]) > 1);
  const [forward, back]: Entry[] = [
    unmeasured.includes('s21') ? 's12' : 's21',
    unmeasured.includes('s12') ? 's21' : 's12',
  ];
  const count = Math.min(limit, frequencies.length);
  const samples = {
    ratios: new Float64Array(count),
    s: new Float64Array(PARTS * count),
    emphasis: new Float64Array(count),
  };
  for (let k = 0; k < count; k++) {
    const index = Math.round((k * (frequencies.length - 1)) / Math.max(count - 1, 1));
    const { s11, s22 } = s[index];
    const [s21, s12] = [s[index][forward], s[index][back]];
    const [re, im] = [(s21.re + s12.re) / 2, (s21.im + s12.im) / 2];
    samples.ratios[k] = frequencies[index] / center;
    samples.s.set([s11.re, s11.im, re, im, s22.re, s22.im], PARTS * k);
    const power = re * re + im * im;
    const deep = noiseFloor === undefined ? 0 : DEEP_WEIGHT ** 2 / (power + noiseFloor ** 2);
    // The factor 2 counts S21 and S12.
    samples.emphasis[k] = Math.sqrt(hasZeros ? 2 / (power + STOPBAND_FLOOR ** 2) + deep : 2);
  }
  return samples;
}
