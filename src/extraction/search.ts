import { randomLcg } from 'd3-random';
import { descend } from '../numeric/least-squares.ts';
import { FitCost } from './fit-cost.ts';
import { type FitModel, isDesigned, partsFitted, TermKind, unanchored } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';
import { starts } from './starts.ts';
import type { FitState } from './values.ts';

/** An rms error that a real structure leaves in the right circuit, and that false minima lie well above. */
export const GOOD_FIT = 0.02;
/** A poorer fit is believed once this many starts have ended in it. */
const CONFIRMATIONS = 5;

/** A circuit with a composite coupling is tried from this many starts at least. */
const COMPOSITE_TRIES = 8;
/** Below this (−80 dB), S21 is taken for noise. */
const TRANSMISSION_FLOOR = 1e-4;

/** How firmly each round holds the circuit to the target. The first, firm round finds the feeds. */
const PRIOR_WEIGHTS = [0.2, 0.04, 0.008];

type Candidate = FitState & { error: number };

/** Finds a start near the fit's best minimum, knowing nothing of the feeds and little of the circuit. */
export function searchForFit(model: FitModel, samples: Samples): FitState {
  let best: Candidate = { x: model.prior, polarity: 1, error: Infinity };
  let confirmed = 0;
  // A composite coupling can mimic a shift of the feed's phase, so its first good fit need not be the best.
  let owed = model.terms.some(({ kind }) => kind === TermKind.tilt) ? COMPOSITE_TRIES : 1;
  for (const { x, prior } of starts(model, samples)) {
    for (const fitCost of clearedCosts({ ...model, prior }, samples, x)) {
      const found = polish(model, samples, relaxPrior(fitCost, x));
      if (Math.abs(found.error / best.error - 1) < 0.05) confirmed++;
      else if (found.error < best.error) confirmed = 1;
      if (found.error < best.error) best = found;
      if (--owed > 0) continue;
      if (best.error < GOOD_FIT || (confirmed >= CONFIRMATIONS && best.error < 3 * GOOD_FIT)) return best;
    }
  }
  return best;
}

/** How many scattered starts are tried. */
const SCATTERED_STARTS = 36;
/** How far they put each resonator from its target, in half bandwidths. They take these in turn. */
const SCATTER = [1, 2.5, 4.5];

/**
 * Other minima of the fit, from starts scattered about the target. A filter far out of tune can have a false minimum
 * near the target that fits well enough to end the first search.
 */
export function searchForRivals(model: FitModel, samples: Samples, known: FitState): Candidate[] {
  const random = randomLcg(0.5);
  return Array.from({ length: SCATTERED_STARTS }, (_, attempt) => {
    const x = model.prior.slice();
    for (const { kind, slot } of model.terms) {
      if (kind === TermKind.resonator) x[slot] += SCATTER[attempt % SCATTER.length] * (2 * random() - 1);
      if (kind === TermKind.phase) x[slot] = known.x[slot] + (attempt % 2) * Math.PI * (random() - 0.5);
      if (kind === TermKind.delay && attempt % 4 < 3) x[slot] = known.x[slot];
    }
    const [likelier] = clearedCosts({ ...model, prior: x }, samples, x);
    return polish(unanchored(model), samples, relaxPrior(likelier, x));
  });
}

/**
 * The cost with the denominator of S multiplied out, for each sign of S21, the likelier first. S21 = P/D, and the target's P
 * is close enough to give the size of the data's D. With S21 compared in relative terms, this cost sees even the resonators
 * that a detuned filter hides from both ports. With no S21, the start's own D must serve.
 */
function clearedCosts(model: FitModel, samples: Samples, x: Float64Array): FitCost[] {
  const passes = partsFitted(model)[1];
  const level = (s: Float64Array, at: number): number => Math.hypot(s[at + 2], s[at + 3], TRANSMISSION_FLOOR);
  const emphasis = samples.ratios.map((_, k) => 0.5 / level(samples.s, PARTS * k));
  const circuit = new NodalCircuit(model);
  const denominators = samples.ratios.map((ratio, k) => {
    circuit.solve(x, ratio);
    return Math.hypot(...circuit.determinant) * (passes ? level(circuit.s, 0) / level(samples.s, PARTS * k) : 1);
  });
  const costs = (passes ? [1, -1] : [1]).map(
    (polarity) => new FitCost(unanchored(model), { ...samples, emphasis }, polarity),
  );
  for (const fitCost of costs) fitCost.denominators = denominators;
  return costs.sort((a, b) => a.cost(x) - b.cost(x));
}

/** Fits with the denominator cleared, letting go of the target step by step. */
function relaxPrior(fitCost: FitCost, start: Float64Array): FitState {
  const { model, polarity } = fitCost;
  let x = start;
  for (const price of PRIOR_WEIGHTS) {
    const stiffness = model.stiffness.map((value) => 4 * value);
    for (const { kind, slot } of model.terms) {
      if (isDesigned(kind) || kind === TermKind.delay || kind === TermKind.loss) stiffness[slot] = price ** 2;
    }
    fitCost.model = { ...model, stiffness };
    if (price === PRIOR_WEIGHTS.at(-1)) fitCost.denominators = fitCost.denominatorsAt(x);
    x = descend(fitCost, x, { steps: 30, tolerance: 1e-3, damping: 1e-2 }).x;
  }
  return { x, polarity };
}

function polish(model: FitModel, samples: Samples, { x, polarity }: FitState): Candidate {
  const plain = new FitCost(model, samples, polarity);
  const end = descend(plain, x, { steps: 30, tolerance: 1e-2, damping: 1e-4 });
  return { x: end.x, polarity, error: Math.sqrt(end.cost) };
}
