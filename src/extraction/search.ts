import { descend } from '../numeric/normal-equations.ts';
import { Mismatch } from './mismatch.ts';
import type { Model } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';
import { starts } from './starts.ts';
import type { State } from './values.ts';

/** An rms error that a real structure leaves in the right circuit, and that false minima lie well above. */
export const GOOD_FIT = 0.02;
const TRANSMISSION_FLOOR = 1e-4;

/** Finds the valley of the best fit, with no knowledge of the feeds and little of the circuit. */
export function search(model: Model, samples: Samples): State {
  let best = { x: model.prior, polarity: 1, cost: Infinity };
  for (const start of starts(model, samples)) {
    const found = approach(model, samples, start);
    if (found.cost < best.cost) best = found;
    if (best.cost < GOOD_FIT ** 2) break;
  }
  return best;
}

/** Fits with the denominator cleared, letting go of the target step by step, and then fits S itself. */
function approach(model: Model, samples: Samples, start: State): State & { cost: number } {
  const { ratios, s } = samples;
  const transmission = ratios.map((_, k) => Math.hypot(s[PARTS * k + 2], s[PARTS * k + 3], TRANSMISSION_FLOOR));
  const relative = { ...samples, emphasis: transmission.map((size) => 0.5 / size) };
  const circuit = new NodalCircuit(model);
  const denominators = ratios.map((ratio, k) => {
    circuit.solve(start.x, ratio);
    return (
      (Math.hypot(...circuit.determinant) * Math.hypot(circuit.s[2], circuit.s[3], TRANSMISSION_FLOOR)) /
      transmission[k]
    );
  });
  let { x } = start;
  for (const price of [0.2, 0.04, 0.008]) {
    const stiffness = model.stiffness.map((value) => value && Math.max(9 * value, value < 1e-6 ? price ** 2 : 0));
    const mismatch = new Mismatch({ ...model, stiffness }, relative, start.polarity);
    mismatch.denominators = price > 0.01 ? denominators : mismatch.denominatorsAt(x);
    x = descend(mismatch, x, { steps: 30, tolerance: 1e-3, damping: 1e-2 }).x;
  }
  const mismatch = new Mismatch(model, samples, start.polarity);
  return { ...descend(mismatch, x, { steps: 15, tolerance: 1e-2, damping: 1e-4 }), polarity: start.polarity };
}
