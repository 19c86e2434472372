import { heightOf } from '../../../geometry/model.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import { familyOf } from '../../families/registry.ts';
import { leastLoss } from '../../network/measures.ts';
import { linspace } from '../../network/network.ts';
import { processOf, type Spec } from '../../spec/spec.ts';
import type { SizedStructure } from '../../structure/family.ts';
import { circuitResponse } from '../../synthesis/response.ts';
import { viasOf } from '../../tuning/via-structure.ts';
import { describeBand, gigahertz } from '../../verdict/checks.ts';
import type { Candidate } from '../outcome.ts';
import { sizingRequestOf } from '../sizing-request.ts';
import { specsToTry } from './responses.ts';

/** A candidate, and the spec that designs it. One that sizing refuses has no size. */
export interface RankedSpec {
  spec: Spec;
  candidate: Candidate;
  /** In dB: by how much the formulas say that it misses its masks and its loss. 0 where it should pass. */
  shortfall: number;
}

export const SHOULD_PASS = 'It should pass.';

/** A run ends after this many designs that reach a verdict. */
export const MOST_CANDIDATES = 3;

/** In dB. The band that tuning adds costs a skirt about this much. */
const MASK_ROOM = 2;

/** A dB of insertion loss is this many times harder to find than one of rejection. */
const LOSS_WEIGHT = 10;

/**
 * Sizes every candidate for `family: auto` by formulas. Those that should pass come first, from the smallest up, then those in
 * doubt, from the nearest miss, and last those that are refused.
 */
export async function rankCandidates(
  spec: Spec,
  pause?: () => Promise<void>,
  keepsUsualChoices = true,
): Promise<RankedSpec[]> {
  const volumeOf = ({ candidate }: RankedSpec): number =>
    candidate.sizeMm?.reduce((volume, side) => volume * side) ?? 0;
  const assessed = async (tried: Spec): Promise<ReturnType<typeof assess>> => {
    await pause?.();
    return assess(tried, spec, keepsUsualChoices);
  };
  const firsts = [];
  for (const tried of specsToTry(spec)) firsts.push(await assessed(tried));
  const ranked: RankedSpec[] = [...firsts];
  for (const first of firsts.toSorted((a, b) => volumeOf(a) - volumeOf(b))) {
    const { response } = first.spec;
    if (!first.missesMask || spec.response.order !== undefined || !response.order) continue;
    // One more resonator makes it larger still, so it could not be among those that are tried.
    const ahead = ranked.filter((other) => other.shortfall === 0 && volumeOf(other) <= volumeOf(first));
    if (ahead.length < MOST_CANDIDATES && typeof response.couplings === 'string')
      ranked.push(await assessed({ ...first.spec, response: { ...response, order: response.order + 1 } }));
  }
  ranked.sort((a, b) => a.shortfall - b.shortfall || volumeOf(a) - volumeOf(b));
  if (ranked[0].candidate.sizeMm) return ranked;
  // Every stack of every candidate takes ten times as long, so it is spent only on a spec that would be refused.
  if (keepsUsualChoices) return rankCandidates(spec, pause, false);
  throw new OutOfReachError(
    [
      'No family can build this spec.',
      ...ranked.map(({ candidate }) => `${candidate.label}: ${candidate.verdict}`),
    ].join('\n'),
  );
}

function assess(tried: Spec, own: Spec, keepsUsualChoices: boolean): RankedSpec & { missesMask?: boolean } {
  const { order, couplings, zeros } = tried.response;
  const label = [
    `${tried.structure.family}, order ${order}`,
    ...(couplings === 'C' ? ['couplings C'] : []),
    ...(zeros.length > 0
      ? [`zeros at ${zeros.map((zero) => gigahertz(Number(zero.toPrecision(3)))).join(' and ')} GHz`]
      : []),
  ].join(', ');
  let sized: SizedStructure;
  try {
    // Sizing for low loss takes several times as long, and is left to the design.
    const request = sizingRequestOf({ ...tried, accept: { ...tried.accept, insertionLoss: undefined } });
    sized = familyOf(request).estimateDimensions({ ...request, keepsUsualChoices });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof OutOfReachError)) throw error;
    const candidate = {
      label,
      sizeMm: null,
      insertionLossDb: null,
      verdict: `Refused. ${error.message.replace(/\s+/g, ' ')}`,
    };
    return { spec: tried, candidate, shortfall: Number.MAX_VALUE };
  }
  const { outline, stack } = viasOf(sized, sized.start, processOf(own)).build(sized.start);
  const sides = [outline.x1 - outline.x0, outline.y1 - outline.y0, heightOf(stack, stack.thicknesses.length)];
  const { insertionLoss: loss = 0 } = sized;
  const masks = maskDoubts(sized, own);
  // The formulas read high by about as much as the verdict's uncertainty adds.
  const tooLossy = LOSS_WEIGHT * (loss - (own.accept.insertionLoss ?? Infinity));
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
    spec: tried,
    candidate,
    shortfall: doubts.reduce((sum, { by }) => sum + by, 0),
    missesMask: masks.length > 0,
  };
}

function maskDoubts({ circuitAt, start, target }: SizedStructure, { accept }: Spec): { by: number; text: string }[] {
  const withStrays = circuitAt?.(start);
  return accept.rejection.flatMap(({ band, level }) => {
    const frequencies = linspace(band[0] || band[1] / 100, band[1], 60);
    const response = withStrays ? circuitResponse(withStrays, frequencies) : target?.responseAt(frequencies);
    const reached = (response && leastLoss(response, ['s21'], [frequencies[0], band[1]])) ?? 0;
    const by = level + MASK_ROOM - reached;
    return by > 0
      ? { by, text: `With its stray couplings it rejects about ${reached.toFixed(0)} dB, ${describeBand(band)}.` }
      : [];
  });
}
