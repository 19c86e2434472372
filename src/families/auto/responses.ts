import { InputError } from '../../errors.ts';
import { topologyOf } from '../../spec/family-keys.ts';
import type { ResponseSpec, Spec } from '../../spec/spec.ts';
import type { Choosing, Family } from '../../structure/family.ts';
import { sizingAimOf } from '../../synthesis/aim.ts';
import { specOrder } from '../../synthesis/synthesise.ts';
import { withMaskRoom, withOrderOf } from '../common/order.ts';

/** Beyond this order, a part is too long and too lossy to be anyone's choice. */
export const HIGHEST_ORDER = 12;

/** A zero helps a mask that starts within this many bandwidths of the passband. Further out, the skirt does as well. */
const NEAR_MASK = 1.5;

export interface Offer {
  family: Family;
  spec: Spec;
}

/**
 * Every family and response that is worth sizing. What the spec gives is kept. Where no order has room for all the margin that the
 * mesh calls for, the highest is offered, with what room it has.
 */
export function offersFor(spec: Spec, families: Family[], choosing: Choosing, needsAllMargin = true): Offer[] {
  const faults: InputError[] = [];
  const offers = responsesOf(spec).flatMap((response) => {
    try {
      const own = withOrder({ ...spec, response }, choosing, needsAllMargin, response === spec.response);
      return families.flatMap((family) => {
        if (!own || !family.name || !family.topologies?.includes(topologyOf(response))) return [];
        const named = { ...own, structure: { ...spec.structure, family: family.name } };
        return { family, spec: response.order === undefined ? withOrderOf(family, named) : named };
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  // Capacitors are harder to build, and are worth it only where they save a resonator.
  const fewest = Math.min(
    ...offers.flatMap(({ spec: { response } }) =>
      response.couplings === 'L' && response.zeros.length === 0 ? (response.order ?? []) : [],
    ),
  );
  if (offers.length > 0)
    return offers.filter(({ spec: { response } }) => response.couplings !== 'C' || (response.order ?? 0) < fewest);
  if (needsAllMargin) return offersFor(spec, families, choosing, false);
  throw (
    faults[0] ??
    new InputError(
      `No order up to ${HIGHEST_ORDER} meets the masks. Move them away from the passband, or lower their levels.`,
    )
  );
}

/** Where the masks begin, on each side of the passband. */
function nearestMasks({ response: { passband }, accept }: Pick<Spec, 'response' | 'accept'>): number[] {
  const edges = accept.rejection.flatMap(({ band }) => band);
  return [
    Math.max(...edges.filter((edge) => edge < passband[0])),
    Math.min(...edges.filter((edge) => edge > passband[1])),
  ];
}

/** A zero must follow its mask, when margin brings that nearer. */
function withStopbandsAtMasks(spec: Spec): Spec {
  const [{ lower, upper }, [below, above]] = [spec.response.stopbands, nearestMasks(spec)];
  const stopbands = { lower: lower && { ...lower, edge: below }, upper: upper && { ...upper, edge: above } };
  return { ...spec, response: { ...spec.response, stopbands } };
}

function responsesOf({ response, structure, accept }: Spec): ResponseSpec[] {
  if (structure.keepsCouplings || topologyOf(response) !== 'inductive') return [response];
  const [low, high] = response.passband;
  const [below, above] = nearestMasks({ response, accept });
  const lower = low - below < NEAR_MASK * (high - low) ? { lower: { edge: below, zeros: 1 } } : undefined;
  const upper = above - high < NEAR_MASK * (high - low) ? { upper: { edge: above, zeros: 1 } } : undefined;
  const withZeros = [lower, upper, lower && upper && { ...lower, ...upper }].filter((each) => each !== undefined);
  return [
    response,
    // Capacitors steepen the lower skirt.
    ...(below > 0 ? [{ ...response, couplings: 'C' as const }] : []),
    ...withZeros.map((stopbands) => ({ ...response, stopbands })),
  ];
}

/** The spec with its order, and with its stopbands' zeros listed, so that they stay put when the band is widened. */
function withOrder(
  spec: Spec,
  { maskRoom, withMargin }: Choosing,
  needsAllMargin: boolean,
  hasOwnZeros: boolean,
): Spec | undefined {
  const { response } = spec;
  const roomy = withMaskRoom(spec, maskRoom);
  const aimed = needsAllMargin ? withMargin(roomy, specOrder(roomy)) : spec;
  const placed = hasOwnZeros ? aimed : withStopbandsAtMasks(aimed);
  const order = needsAllMargin ? specOrder(placed) : (response.order ?? Math.max(specOrder(spec), HIGHEST_ORDER));
  if (response.order === undefined && order > HIGHEST_ORDER) return undefined;
  const ordered = { ...spec, response: { ...response, order } };
  if (!(response.stopbands.lower || response.stopbands.upper) || typeof response.couplings !== 'string') return ordered;
  const { zeros } = sizingAimOf(hasOwnZeros ? ordered : { ...placed, response: { ...placed.response, order } });
  return { ...spec, response: { ...ordered.response, stopbands: {}, zeros } };
}
