import { heightOf } from '../../../geometry/model.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import type { Network } from '../../network/network.ts';
import { gigahertz } from '../../requirements/requirement.ts';
import { processOf, type Spec } from '../../spec/spec.ts';
import { type Candidate, type Choosing, SHOULD_PASS, type SizedStructure } from '../../structure/family.ts';
import { circuitResponse } from '../../synthesis/response.ts';
import { viasOf } from '../../tuning/via-structure.ts';
import { describeBand } from '../../verdict/checks.ts';
import { rejectionOver } from '../common/bandpass.ts';
import { requestFor } from '../common/request.ts';
import type { Offer } from './responses.ts';

export interface Assessed extends Offer {
  candidate: Candidate;
  shortfall: number;
  missesMask?: boolean;
  /** What the spec prefers to have least of. */
  cost: number;
  larger?(): Assessed;
}

/** In ranking, a dB of insertion loss counts as this many of rejection. It is a choice: a resonator more buys the one, and not the other. */
const LOSS_WEIGHT = 10;

/** One candidate by its formulas. Sizing for a limit on loss takes several times as long, and is done only `forLoss`. */
export function assess(
  { family, spec }: Offer,
  { maskRoom, sizedFor }: Choosing,
  isGlance: boolean,
  forLoss = false,
): Assessed {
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
    const own = forLoss ? sizedFor(spec) : { ...spec, accept: { ...spec.accept, insertionLoss: undefined } };
    const request = requestFor(family, own, spec.response.passband);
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

/** Whether size alone counts, among the candidates that pass. */
export const isLossSettled = ({ structure: { prefer }, accept }: Spec): boolean =>
  prefer ? prefer === 'size' : accept.insertionLoss !== undefined;

function costOf(spec: Spec, { insertionLoss = 0, shifts }: SizedStructure, volume: number): number {
  const { structure, process } = spec;
  if (structure.prefer === 'loss') return insertionLoss;
  // The tape moves every candidate alike, so the yield differs by what the print does.
  if (structure.prefer === 'yield')
    return Math.hypot(
      shifts?.print ?? 0,
      ((shifts?.sinking ?? 0) * (process?.tolerances.metalSinking ?? 0)) / Math.sqrt(3),
    );
  return volume * 2 ** (isLossSettled(spec) ? 0 : insertionLoss / LOSS_FOR_HALF_THE_SIZE);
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
