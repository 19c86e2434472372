import { heightOf } from '../../../geometry/model.ts';
import { channelWidth, facingLevel, isInChannel, type PostFilter } from '../../../geometry/post-filter/filter.ts';
import { isStacked } from './stacked-patches.ts';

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
    channelWidth(filter) / (isStacked(filter) || isInChannel(filter) ? 22 : 50),
    1.6 * Math.min(...gaps),
    0.8 * Math.min(...strips),
  );
}
