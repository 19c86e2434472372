import type { Design } from '../design/outcome.ts';
import type { SolveRequest } from '../design/solver.ts';
import { inBand } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { arg, div } from '../numeric/complex.ts';
import type { Spec } from '../spec/spec.ts';

/** The solve that gave a design its response, with the cells divided by `refine`. It needs no sizing, so old runs stay valid. */
export function requestOf({ model, mesh, response }: Design, spec: Spec, refine = 1): SolveRequest {
  return {
    model,
    frequencies: response.frequencies,
    mesh: { cell: mesh.cell, refine: mesh.refine * refine },
    purpose: 'verification',
    ringTime: longestDelay(response, spec.response.passband),
  };
}

/** The transmission zeros that a spec's verdict includes. */
export function zerosOf({ response: { couplings } }: Spec): number[] {
  return Array.isArray(couplings) ? couplings.flatMap((each) => (each.type === 'LC' ? [each.zero] : [])) : [];
}

/** The peak of the group delay is at least the time constant of the slowest pole. */
function longestDelay({ frequencies, s }: Network, band: Band): number {
  const delays = frequencies.slice(1).map((frequency, f) => {
    const step = frequency - frequencies[f];
    return inBand(frequency, band) && step > 1e-5 * frequency
      ? -arg(div(s[f + 1].s21, s[f].s21)) / (2 * Math.PI * step)
      : 0;
  });
  return Math.max(1 / band[1], ...delays);
}
