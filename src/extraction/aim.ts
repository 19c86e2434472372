import { linspace } from '../network/network.ts';
import { descend } from '../numeric/least-squares.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { circuitResponse } from '../synthesis/response.ts';
import type { CircuitFit } from './fit.ts';
import { FitCost } from './fit-cost.ts';
import { fitModelOf, isDesigned, TermKind } from './model.ts';
import { samplesOf } from './samples.ts';
import { fittedValuesOf, stateOf } from './values.ts';

/** Against an rms |ΔS|: what holds a term still, and what holds a value to the spec's where the response does not care. */
const HOLD = { still: 1e3, lightly: 3e-3 };

/**
 * The values to tune to. With stray couplings the spec's own do not give its response, and these are the nearest that do.
 * A coupling that changes with frequency in another way than the spec's is fitted as strays too.
 */
export function aimOf(fit: CircuitFit, target: Circuit, passband: [number, number]): Circuit {
  if (fit.strays.length === 0) return target;
  const model = fitModelOf({ ...fit.setup, target, band: passband, lossless: true, unmeasured: ['s21', 's12'] });
  const [near, far] = fit.feeds.map(({ slope }) => ({ slope, phase: 0, delay: 0, bend: 0, loss: 0 }));
  const start = stateOf(model, { ...fit, circuit: target, feeds: [near, far] });
  const stiffness = model.stiffness.slice();
  for (const { kind, slot } of model.terms) {
    const isKept = [TermKind.stray, TermKind.slope, TermKind.tilt, TermKind.sourceLoad].includes(kind);
    if (isKept || isDesigned(kind)) stiffness[slot] = (isKept ? HOLD.still : HOLD.lightly) ** 2;
  }
  const wanted = circuitResponse(target, linspace(...passband, 8 * model.order));
  const cost = new FitCost({ ...model, prior: start.x, stiffness }, samplesOf(model, wanted), 1);
  const { x } = descend(cost, start.x, { steps: 100, tolerance: 1e-9, damping: 1e-6 });
  return fittedValuesOf(model, { x, polarity: 1 }).circuit;
}
