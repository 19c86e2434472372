import { heightOf, type Model } from '../../../geometry/model.ts';
import { channelWidth, facingLevel, type PostFilter } from '../../../geometry/post-filter/filter.ts';
import { postFilterModel } from '../../../geometry/post-filter/model.ts';
import type { SizingRequest } from '../../structure/family.ts';
import type { DimensionValues, ParametricStructure } from '../../structure/structure.ts';
import { launcherOf } from '../common/launch.ts';
import { dimensionsOf } from '../common/ranges.ts';
import { dimensionNames, filterOf, trapName } from './plan.ts';
import type { SizedChain } from './solve-dimensions.ts';
import { isStacked } from './stacked-patches.ts';

/** Gives a chain's model, or that of a part of it, the terminals that the spec asks for. */
export function chainLauncher(request: SizingRequest, first: Model, values: DimensionValues): (model: Model) => Model {
  return launcherOf(request, first, { backshort: values['slot.width'] / 2, mouth: values['slot.width'] });
}

/** A sized chain, as the tuner takes it. */
export function chainStructure(
  { plan, ranges, values, problem }: SizedChain,
  request: SizingRequest,
): ParametricStructure {
  const filter = filterOf(plan, values);
  const choices: Record<string, number> = { layers: plan.stack.thicknesses.length };
  const names = dimensionNames(plan);
  for (const [i, { level }] of filter.resonators.entries()) choices[`${names.post(i)}.level`] = level;
  for (const [side, end] of filter.ports.entries())
    if (end.kind === 'feed') choices[`${names.feed(side)}.level`] = end.level;
  for (const [side, level] of plan.trapLevels?.entries() ?? []) choices[`${trapName(plan, side)}.stubLevel`] = level;
  for (const [i, { ridge }] of filter.couplings.entries())
    if (ridge) choices[`${names.coupling(i)}.ridgeLevel`] = ridge.level;
  if (plan.tiers > 0) choices.tiers = plan.tiers;
  const launched = chainLauncher(request, postFilterModel(filter), values);
  return {
    choices,
    dimensions: dimensionsOf(ranges, values),
    cell: cellOf(filter),
    build: (at) => launched(postFilterModel(filterOf(plan, at))),
    slack: (at) => plan.placement.clearances(plan, at, problem.room),
    callouts: (at) => plan.placement.callouts(plan, at),
  };
}

/** The coarsest cell that still shows the narrowest strip and the thinnest capacitor. */
export function cellOf(filter: PostFilter): number {
  const { stack, resonators, couplings, ports } = filter;
  const between = (a: number, b: number): number => Math.abs(heightOf(stack, a) - heightOf(stack, b));
  const gaps = [
    ...resonators.map((resonator) => between(resonator.level, facingLevel(filter, resonator))),
    ...couplings.flatMap(
      ({ plate, between: [i, j] }) => between(resonators[i].level, plate?.level ?? resonators[j].level) || [],
    ),
  ];
  const strips = ports.flatMap((end) => (end.kind === 'feed' ? [end.width, end.lineWidth] : []));
  // Between inner grounds the field is flat, and a stacked housing is half as wide for its frequency.
  return Math.min(
    channelWidth(filter) / (isStacked(filter) ? 22 : 50),
    1.6 * Math.min(...gaps),
    0.8 * Math.min(...strips),
  );
}
