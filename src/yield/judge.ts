import type { Check } from '../design/outcome.ts';
import { marginOf, responseChecks } from '../design/verdict.ts';
import { halfPowerEdges, rangeOf } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { clamp } from '../numeric/linear.ts';
import type { Spec } from '../spec/spec.ts';
import { zerosOf } from '../validation/stored-design.ts';

/** One built part, by the same checks as the design's verdict. */
export interface Judged {
  checks: Check[];
  passed: boolean;
  /** By how much its worst check passes, in dB or percent. */
  margin: number;
  returnLossDb: number;
  /** The 3 dB edges. A lowpass or a transition lacks one or both. */
  edges: [number | undefined, number | undefined];
}

export function judge(network: Network, spec: Spec): Judged {
  // A rare large shift moves the far end of a band off the response. What is left of the band is judged.
  const [low, high] = rangeOf(network);
  const covered = (band: Band): Band => [clamp(band[0], low, high), clamp(band[1], low, high)];
  const response = { ...spec.response, passband: covered(spec.response.passband) };
  const rejection = spec.accept.rejection.map((mask) => ({ ...mask, band: covered(mask.band) }));
  const checks = responseChecks(network, { ...spec, response, accept: { ...spec.accept, rejection } }, zerosOf(spec));
  return {
    checks,
    passed: checks.every(({ passed }) => passed),
    margin: marginOf(checks),
    returnLossDb: checks[0].value,
    edges: halfPowerEdges(network, response.passband),
  };
}
