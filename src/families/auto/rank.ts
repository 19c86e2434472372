import { heightOf } from '../../../geometry/model.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import type { Network } from '../../network/network.ts';
import { gigahertz } from '../../requirements/requirement.ts';
import { processOf, type Spec } from '../../spec/spec.ts';
import {
  type Candidate,
  type Choosing,
  type Family,
  MOST_CANDIDATES,
  type RankedSpec,
  SHOULD_PASS,
  type SizedStructure,
} from '../../structure/family.ts';
import { circuitResponse } from '../../synthesis/response.ts';
import { viasOf } from '../../tuning/via-structure.ts';
import { describeBand } from '../../verdict/checks.ts';
import { rejectionOver } from '../common/bandpass.ts';
import { requestFor } from '../common/request.ts';
import { HIGHEST_ORDER, type Offer, offersFor } from './responses.ts';

interface Assessed extends Offer {
  candidate: Candidate;
  shortfall: number;
  missesMask?: boolean;
  /** What the spec prefers to have least of. */
  cost: number;
  larger?(): Assessed;
}

/** In ranking, a dB of insertion loss counts as this many of rejection. It is a choice: a resonator more buys the one, and not the other. */
const LOSS_WEIGHT = 10;

/**
 * Sizes every candidate for `family: auto` by formulas. Those that should pass come first, from the least costly up, then those in
 * doubt, from the nearest miss, and last those that are refused.
 */
export async function rankCandidates(
  spec: Spec,
  families: Family[],
  choosing: Choosing,
  isGlance = true,
): Promise<RankedSpec[]> {
  const assessed = (offer: Offer): Assessed => {
    const { response } = offer.spec;
    const order = (response.order ?? Infinity) + 1;
    const mayGrow =
      spec.response.order === undefined && typeof response.couplings === 'string' && order <= HIGHEST_ORDER;
    const larger = (): Assessed => assessed({ ...offer, spec: { ...offer.spec, response: { ...response, order } } });
    return { ...assess(offer, choosing.maskRoom, isGlance), ...(mayGrow && { larger }) };
  };
  const firsts: Assessed[] = [];
  const orderIn = ({ spec: { response } }: Offer): number => response.order ?? 0;
  for (const offer of offersFor(spec, families, choosing).sort((a, b) => orderIn(a) - orderIn(b))) {
    await choosing.pause?.();
    // More resonators of one kind are larger and lossier, and the slowest to size.
    const outdoes = (other: Assessed): boolean =>
      other.family === offer.family && other.shortfall === 0 && orderIn(other) < orderIn(offer);
    if (!firsts.some(outdoes)) firsts.push(assessed(offer));
  }
  const ranked = [...firsts];
  for (const first of firsts.toSorted((a, b) => a.cost - b.cost)) {
    if (!first.missesMask || !first.larger) continue;
    // One more resonator costs more still, so it could not be among those that are tried.
    const ahead = ranked.filter((other) => other.shortfall === 0 && other.cost <= first.cost);
    await choosing.pause?.();
    if (ahead.length < MOST_CANDIDATES) ranked.push(first.larger());
  }
  ranked.sort((a, b) => a.shortfall - b.shortfall || a.cost - b.cost);
  if (ranked[0].candidate.sizeMm) return ranked;
  // Every stack of every candidate takes ten times as long, so it is spent only on a spec that would be refused.
  if (isGlance) return rankCandidates(spec, families, choosing, false);
  throw new OutOfReachError(
    [
      'No family can build this spec.',
      ...ranked.map(({ candidate }) => `${candidate.label}: ${candidate.verdict}`),
    ].join('\n'),
  );
}

function assess({ family, spec }: Offer, maskRoom: number, isGlance: boolean): Assessed {
  const { order, couplings, zeros } = spec.response;
  const label = [
    `${family.name}, order ${order}`,
    ...(couplings === 'C' ? ['couplings C'] : []),
    ...(zeros.length > 0
      ? [`zeros at ${zeros.map((zero) => gigahertz(Number(zero.toPrecision(3)))).join(' and ')} GHz`]
      : []),
  ].join(', ');
  let sized: SizedStructure;
  try {
    // Sizing for low loss takes several times as long, and is left to the design.
    const request = requestFor(family, { ...spec, accept: { ...spec.accept, insertionLoss: undefined } });
    sized = family.estimateDimensions({ ...request, keepsUsualChoices: isGlance, isGlance });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof OutOfReachError)) throw error;
    const candidate = {
      label,
      sizeMm: null,
      insertionLossDb: null,
      verdict: `Refused. ${error.message.replace(/\s+/g, ' ')}`,
    };
    return { family, spec, candidate, shortfall: Number.MAX_VALUE, cost: 0 };
  }
  const { outline, stack } = viasOf(sized, sized.start, processOf(spec)).build(sized.start);
  const sides = [outline.x1 - outline.x0, outline.y1 - outline.y0, heightOf(stack, stack.thicknesses.length)];
  const { insertionLoss: loss = 0 } = sized;
  const masks = maskDoubts(sized, spec, maskRoom);
  // The formulas read high by about as much as the verdict's uncertainty adds.
  const tooLossy = LOSS_WEIGHT * (loss - (spec.accept.insertionLoss ?? Infinity));
  const doubts = [
    ...masks,
    ...(tooLossy > 0 ? [{ by: tooLossy, text: `Its loss is about ${loss.toFixed(1)} dB.` }] : []),
  ];
  const candidate = {
    label,
    sizeMm: sides.map((side) => Number((side * 1e3).toFixed(2))),
    insertionLossDb: Number(loss.toFixed(2)),
    verdict: doubts.map(({ text }) => text).join(' ') || SHOULD_PASS,
  };
  return {
    family,
    spec,
    candidate,
    shortfall: doubts.reduce((sum, { by }) => sum + by, 0),
    missesMask: masks.length > 0,
    cost: costOf(spec, sized, sides[0] * sides[1] * sides[2]),
  };
}

/** In dB. With no limit on loss, this much more of it is as bad as twice the volume. It is a choice: catalogue parts lose 1 to 3 dB. */
const LOSS_FOR_HALF_THE_SIZE = 1;

function costOf(
  { structure, accept, process }: Spec,
  { insertionLoss = 0, shifts }: SizedStructure,
  volume: number,
): number {
  if (structure.prefer === 'loss') return insertionLoss;
  // The tape moves every candidate alike, so the yield differs by what the print does.
  if (structure.prefer === 'yield')
    return Math.hypot(
      shifts?.print ?? 0,
      ((shifts?.sinking ?? 0) * (process?.tolerances.metalSinking ?? 0)) / Math.sqrt(3),
    );
  const isLossSettled = structure.prefer === 'size' || accept.insertionLoss !== undefined;
  return volume * 2 ** (isLossSettled ? 0 : insertionLoss / LOSS_FOR_HALF_THE_SIZE);
}

function maskDoubts(
  { circuitAt, start, target }: SizedStructure,
  { accept }: Spec,
  room: number,
): { by: number; text: string }[] {
  const withStrays = circuitAt?.(start);
  const responseAt = withStrays ? (at: number[]): Network => circuitResponse(withStrays, at) : target?.responseAt;
  return accept.rejection.flatMap(({ band, level }) => {
    const reached = responseAt ? rejectionOver(band, responseAt) : 0;
    const by = level + room - reached;
    return by > 0
      ? { by, text: `With its stray couplings it rejects about ${reached.toFixed(0)} dB, ${describeBand(band)}.` }
      : [];
  });
}
