import { sum } from 'd3-array';
import { halfPowerEdges, rangeOf } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { clamp } from '../numeric/linear.ts';
import { MEASURES } from '../requirements/measures.ts';
import { isOverBand, needsLoss, type Requirement } from '../requirements/requirement.ts';
import { type Check, marginLeft, marginOf, responseChecks, returnLossOf } from '../verdict/checks.ts';
import type { BuiltResponse } from './forecast.ts';

/** One built part, by the same checks as the design's verdict. */
export interface PartVerdict {
  checks: Check[];
  passed: boolean;
  /** By how much its worst check passes, in dB or percent. */
  margin: number;
  returnLossDb: number;
  /** The 3 dB edges. A lowpass or a transition lacks one or both. */
  edges: [number | undefined, number | undefined];
}

/**
 * What a part must do to pass. A limit on loss is less the doubt that `checks` have on that loss. For a response that lacks the
 * loss, as an earlier release's does, it is less the loss itself too.
 */
export const lessTheirLoss = (requirements: Requirement[], response: Network, checks: Check[]): Requirement[] =>
  requirements.map((each) => {
    const found = needsLoss(each) && checks.find(({ id }) => id === each.id);
    if (!found || !Number.isFinite(found.value)) return each;
    const doubt = sum(found.taken ?? [], ({ cause, amount }) => (cause === 'metal' ? amount : 0));
    return { ...each, limit: each.limit - doubt - found.value + MEASURES.maxLoss.valueIn(response, each) };
  });

/** A rare large shift moves the far end of a band off the response. What is left of the band is judged. */
const coveredBy = (network: Network, band: Band): Band => [
  clamp(band[0], ...rangeOf(network)),
  clamp(band[1], ...rangeOf(network)),
];

/** Each check is the worst over the range of temperature. The response must reach that far beyond its bands. */
export function judgePart(network: BuiltResponse, part: { requirements: Requirement[]; band: Band }): PartVerdict {
  const covered = (band: Band): Band => coveredBy(network, band);
  const lossy = network.lossy ?? network;
  const checksAt = (drift: number): Check[] => {
    const [shape, levels] = [network, lossy].map((each) =>
      drift ? { ...each, frequencies: each.frequencies.map((f) => f * (1 + drift)) } : each,
    );
    return part.requirements.flatMap((own) =>
      responseChecks(isOverBand(own) ? levels : shape, [{ ...own, band: coveredBy(shape, own.band) }]),
    );
  };
  const checks = [0, ...(part.requirements[0]?.temperature?.drifts ?? [])]
    .map(checksAt)
    .reduce((worst, others) =>
      worst.map((check, n) => (marginLeft(others[n]) < marginLeft(check) ? others[n] : check)),
    );
  return {
    checks,
    passed: checks.every(({ passed }) => passed),
    margin: marginOf(checks),
    returnLossDb: checks.find(({ topic }) => topic === 'returnLoss')?.value ?? returnLossOf(lossy, covered(part.band)),
    edges: halfPowerEdges(network, covered(part.band)),
  };
}
