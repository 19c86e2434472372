import { OutOfReachError } from '../../errors.ts';
import type { Spec } from '../../spec/spec.ts';
import { type Choosing, type Family, MOST_CANDIDATES, type RankedSpec } from '../../structure/family.ts';
import { type Assessed, assess, isLossSettled } from './assess.ts';
import { HIGHEST_ORDER, type Offer, offersFor } from './responses.ts';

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
    return { ...assess(offer, choosing, isGlance), ...(mayGrow && { larger }) };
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
  // A small part that is too lossy as it is usually sized may not be, once it is sized for its limit.
  for (const small of ranked
    .filter(({ candidate, missesMask }) => candidate.sizeMm && !missesMask)
    .sort((a, b) => a.cost - b.cost)) {
    await choosing.pause?.();
    const again = small.shortfall > 0 ? assess(small, choosing, isGlance, true) : small;
    if (again.shortfall < small.shortfall) Object.assign(small, again);
    if (small.shortfall === 0) break;
  }
  ranked.sort((a, b) => a.shortfall - b.shortfall || a.cost - b.cost);
  if (ranked[0].candidate.sizeMm) return [...squeezed(ranked[0], choosing), ...ranked];
  // Every stack of every candidate takes ten times as long, so it is spent only on a spec that would be refused.
  if (isGlance) return rankCandidates(spec, families, choosing, false);
  throw new OutOfReachError(
    [
      'No family can build this spec.',
      ...ranked.map(({ candidate }) => `${candidate.label}: ${candidate.verdict}`),
    ].join('\n'),
  );
}

/** Of its usual length, in the order of trial. Its feeds and gaps then shrink, and its stack grows. */
const SQUEEZES = [0.6, 0.75];

/** Where size alone counts and the spec gives no footprint: the best candidate in a shorter one, if it should pass there too. */
function squeezed({ family, spec, candidate, shortfall }: Assessed, choosing: Choosing): Assessed[] {
  // A shorter part has less room to tune, which a yield needs.
  const isWanted = spec.structure.prefer === 'size' || (isLossSettled(spec) && !spec.accept.yield);
  if (!isWanted || shortfall > 0 || !candidate.sizeMm || spec.structure.footprint) return [];
  const [length, width] = candidate.sizeMm.map((side) => side / 1e3);
  for (const share of SQUEEZES) {
    const footprint = { length: share * length, width };
    const offer = { family, spec: { ...spec, structure: { ...spec.structure, footprint } } };
    const own = assess(offer, choosing, true, true);
    own.candidate.label += ', shortened';
    if (own.shortfall === 0 && (own.candidate.sizeMm?.[0] ?? Infinity) < candidate.sizeMm[0]) return [own];
  }
  return [];
}
