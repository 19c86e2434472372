import { abs } from '../../../src/numeric/complex.ts';
import { circuitResponse } from '../../../src/synthesis/response.ts';

export const GHz = (...values) => values.map((value) => value * 1e9);

/** A bandpass spec; 6 to 10 GHz at 22 dB with inductive couplings unless `response` says otherwise. */
export const specOf = (response, rejection = []) => ({
  version: 1,
  name: 'test',
  kind: 'bandpass',
  response: {
    passband: GHz(6, 10),
    returnLoss: 22,
    couplings: 'L',
    zeros: [],
    delayZeros: [],
    stopbands: {},
    ...response,
  },
  structure: { portImpedance: 50, limits: {} },
  accept: { returnLoss: 20, rejection, zeroTolerance: 0.03 },
});

/** `LLC` as a main line. */
export const chain = (types) => [...types].map((type) => ({ type }));

/** `2-5C 2-4L` as cross couplings. */
export const drawn = (text) =>
  [...text.matchAll(/(\d+)-(\d+)(\w+)/g)].map(([, a, b, type]) => ({ between: [Number(a), Number(b)], type }));

export const sizes = (circuit, frequencies, entry, options) =>
  circuitResponse(circuit, frequencies, options).s.map((s) => abs(s[entry]));

export const largestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));
