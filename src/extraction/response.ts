import type { SMatrix } from '../network/network.ts';
import { abs, type Complex, complex, mul, polar, sub } from '../numeric/complex.ts';
import { passes } from './mismatch.ts';
import { buildModel, type FitSetup } from './model.ts';
import { NodalCircuit } from './nodal.ts';
import { type FittedValues, stateOf } from './values.ts';

/** The response of a fit, with its strays, feeds and loss. */
export function fittedResponse(fit: FittedValues & { setup: FitSetup }, frequencies: number[]): SMatrix[] {
  const model = buildModel(fit.setup);
  const { x, polarity } = stateOf(model, fit);
  const circuit = new NodalCircuit(model);
  const entry = (e: number, sign: number): Complex => {
    const travelled = (feeds: Float64Array): number => passes(0, e) * feeds[0] + passes(1, e) * feeds[1];
    const feeds = polar(sign * Math.exp(-travelled(circuit.loss)), -travelled(circuit.phase));
    return mul(complex(circuit.s[e], circuit.s[e + 1]), feeds);
  };
  return frequencies.map((frequency) => {
    circuit.solve(x, frequency / model.target.center);
    const s21 = entry(2, polarity);
    return { s11: entry(0, 1), s21, s12: s21, s22: entry(4, 1) };
  });
}

export const ENTRIES = ['s11', 's21', 's12', 's22'] as const;

export function rmsDifference(a: SMatrix[], b: SMatrix[]): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) for (const entry of ENTRIES) sum += abs(sub(a[k][entry], b[k][entry])) ** 2;
  return Math.sqrt(sum / (ENTRIES.length * a.length));
}
