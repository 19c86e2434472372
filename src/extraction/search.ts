import { descend } from '../numeric/normal-equations.ts';
import { Mismatch } from './mismatch.ts';
import { isDesigned, Kind, type Model } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';
import { starts } from './starts.ts';
import type { State } from './values.ts';

/** An rms error that a real structure leaves in the right circuit, and that false minima lie well above. */
export const GOOD_FIT = 0.02;
/** A poorer fit is believed once this many starts have ended in it. */
const CONFIRMATIONS = 5;
const COMPOSITE_TRIES = 8;
/** Below this (−80 dB), S21 is taken for noise. */
const TRANSMISSION_FLOOR = 1e-4;
/** The price of leaving the target in each round. A high one first finds the feeds while the circuit stays sane. */
const PRICES = [0.2, 0.04, 0.008];

type Candidate = State & { error: number };

/** Finds the valley of the best fit, with no knowledge of the feeds and little of the circuit. */
export function search(model: Model, samples: Samples): State {
  const anchor = model.anchor.map(() => 0);
  let best: Candidate = { x: model.prior, polarity: 1, error: Infinity };
  let confirmed = 0;
  // A composite coupling can mimic a shift of the feed's phase, so its first good fit need not be the best.
  let owed = model.terms.some(({ kind }) => kind === Kind.tilt) ? COMPOSITE_TRIES : 1;
  for (const { x, prior } of starts(model, samples)) {
    const cleared = [1, -1].map((polarity) => clearedMismatch({ ...model, anchor, prior }, samples, { x, polarity }));
    if (cleared[1].cost(x) < cleared[0].cost(x)) cleared.reverse();
    for (const mismatch of cleared) {
      const found = settle(model, samples, approach(mismatch, x));
      if (Math.abs(found.error / best.error - 1) < 0.05) confirmed++;
      else if (found.error < best.error) confirmed = 1;
      if (found.error < best.error) best = found;
      if (--owed > 0) continue;
      if (best.error < GOOD_FIT || (confirmed >= CONFIRMATIONS && best.error < 3 * GOOD_FIT)) return best;
    }
  }
  return best;
}

/**
 * S21 = P/D, so the data's denominator D is known in size as soon as P is, and the target's P will do. With that
 * cleared and S21 compared in relative terms, even resonators that a detuned filter hides from both ports are seen.
 */
function clearedMismatch(model: Model, samples: Samples, { x, polarity }: State): Mismatch {
  const level = (s: Float64Array, at: number): number => Math.hypot(s[at + 2], s[at + 3], TRANSMISSION_FLOOR);
  const emphasis = samples.ratios.map((_, k) => 0.5 / level(samples.s, PARTS * k));
  const mismatch = new Mismatch(model, { ...samples, emphasis }, polarity);
  const circuit = new NodalCircuit(model);
  mismatch.denominators = samples.ratios.map((ratio, k) => {
    circuit.solve(x, ratio);
    return (Math.hypot(...circuit.determinant) * level(circuit.s, 0)) / level(samples.s, PARTS * k);
  });
  return mismatch;
}

/** Fits with the denominator cleared, letting go of the target step by step. */
function approach(mismatch: Mismatch, start: Float64Array): State {
  const { model, polarity } = mismatch;
  let x = start;
  for (const price of PRICES) {
    const stiffness = model.stiffness.map((value) => 4 * value);
    for (const { kind, slot } of model.terms) {
      if (isDesigned(kind) || kind === Kind.delay || kind === Kind.loss) stiffness[slot] = price ** 2;
    }
    mismatch.model = { ...model, stiffness };
    if (price === PRICES.at(-1)) mismatch.denominators = mismatch.denominatorsAt(x);
    x = descend(mismatch, x, { steps: 30, tolerance: 1e-3, damping: 1e-2 }).x;
  }
  return { x, polarity };
}

function settle(model: Model, samples: Samples, { x, polarity }: State): Candidate {
  const plain = new Mismatch(model, samples, polarity);
  const end = descend(plain, x, { steps: 30, tolerance: 1e-2, damping: 1e-4 });
  return { x: end.x, polarity, error: Math.sqrt(end.cost) };
}
