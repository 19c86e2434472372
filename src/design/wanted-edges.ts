import { halfPowerEdges } from '../network/measures.ts';
import type { Requirements } from '../spec/requirements.ts';
import { hasCircuit, type Spec } from '../spec/spec.ts';
import { requirementsOf } from '../synthesis/requirements.ts';
import { synthesise } from '../synthesis/synthesise.ts';
import { halfPowerBandOf } from '../verdict/edges.ts';
import type { Outcome } from './outcome.ts';

/**
 * A spec's requirements, with the 3 dB edges that a part for it must have. A run that was held to edges gives those of
 * the circuit that it was sized for. A spec alone gives them only where a design may neither choose the order nor widen the band.
 */
export function requirementsWithEdges(spec: Spec, run?: Outcome): Requirements {
  const requirements = requirementsOf(spec);
  const { passband, order, couplings } = spec.response;
  if (run) {
    const wasHeld = run.checks.some(({ name }) => name.includes('3 dB edge'));
    const [lower, upper] = wasHeld && run.target ? halfPowerEdges(run.target.response, passband) : [];
    return lower && upper ? { ...requirements, halfPowerBand: [lower, upper] } : requirements;
  }
  const isOrderGiven = order !== undefined || Array.isArray(couplings);
  const isFixed = hasCircuit(spec) && isOrderGiven && (spec.accept.yield ?? spec.accept.insertionLoss) === undefined;
  return isFixed
    ? { ...requirements, halfPowerBand: halfPowerBandOf(synthesise(spec).circuit, passband) }
    : requirements;
}
