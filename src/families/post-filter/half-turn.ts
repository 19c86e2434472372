import type { Dimension, DimensionValues } from '../../structure/structure.ts';
import { isUpsideDownAtEnd, readsBothWays } from './arrangement.ts';
import type { ChainRequest } from './chain-problems.ts';
import { type ChainPlan, dimensionNames } from './plan.ts';
import { isTightForRings } from './ranges.ts';

/*
 * An interdigital filter of even order has no mirror plane, but half a turn lays it onto itself. So its halves can share their
 * dimensions too, which halves the unknowns, and the solver then drives one port only.
 */

/**
 * The request with its halves alike, where nothing tells top from bottom or one end from the other. Pads, a channel's casing and a
 * trap do, and so may the user's limits.
 */
export function withHalfTurn(request: ChainRequest): ChainRequest {
  const { arrangement, constraints, target } = request;
  const mayTurn =
    isUpsideDownAtEnd(arrangement) &&
    readsBothWays(target) &&
    constraints.launch === 'stripline' &&
    Object.keys(constraints.limits).length === 0 &&
    !target.extractedPoles &&
    !isTightForRings(request);
  return mayTurn ? { ...request, arrangement: { ...arrangement, mirrored: true } } : request;
}

/** A chain whose every dimension has a name of its own. Those of a turned half follow the first half's. */
export function withBothHalves(
  plan: ChainPlan,
  dimensions: Dimension[],
  values: DimensionValues,
): { plan: ChainPlan; dimensions: Dimension[]; values: DimensionValues } {
  if (!plan.mirrored || !isUpsideDownAtEnd(plan)) return { plan, dimensions, values };
  const whole = { ...plan, mirrored: false };
  const [shared, own] = [plan, whole].map(namesIn);
  const twins = own.flatMap((name, n): Required<Omit<Dimension, 'scale'>>[] => {
    const first = dimensions.find((dimension) => dimension.name === shared[n]);
    return first && name !== first.name ? [{ name, min: first.min, max: first.max, sameAs: first.name }] : [];
  });
  return {
    plan: whole,
    dimensions: [...dimensions, ...twins],
    values: { ...values, ...Object.fromEntries(twins.map(({ name, sameAs }) => [name, values[sameAs]])) },
  };
}

/** The dimensions that an interdigital filter has for each resonator, coupling and feed. */
function namesIn(plan: ChainPlan): string[] {
  const names = dimensionNames(plan);
  return [
    ...plan.grounds.flatMap((_, i) => [
      `${names.post(i)}.length`,
      names.patchWidth(i),
      names.overhang(i, 'before'),
      names.overhang(i, 'after'),
    ]),
    ...plan.links.map((_, i) => `${names.coupling(i)}.gap`),
    ...[0, 1].flatMap((side) => ['width', 'length', 'lineWidth'].map((part) => `${names.feed(side)}.${part}`)),
  ];
}
