import { type PostFilter, patchOf } from '../../../geometry/post-filter/filter.ts';
import { cellOf } from './cell.ts';
import type { ChainPlan } from './plan.ts';

/**
 * In cells. The mesh insets each of two facing edges by up to a third of a cell, and keeps their lines a fifth apart.
 * So over this range it does not follow their overlap, and the coupling has no slope to tune by. Misregistration would
 * also take much of so small an overlap.
 */
const BLURRED = { from: -0.2, to: 0.9 };

/** In cells: sizing leaves this much more on either side, for the tuner to move in. */
const ROOM = 0.8;

/** How far the patches of each `overlap` link reach over each other. It is negative where they stop short. */
function overlapsOf({ links }: ChainPlan, { resonators }: PostFilter): number[] {
  return links.flatMap((link, i) =>
    link === 'overlap' ? [patchOf(resonators[i]).x1 - patchOf(resonators[i + 1]).x0] : [],
  );
}

/** In cells: how deep each overlap lies in the range that sizing avoids. */
export function blurOf(plan: ChainPlan, filter: PostFilter): number[] {
  if (!plan.links.includes('overlap')) return [];
  const cell = cellOf(filter);
  return overlapsOf(plan, filter).map((overlap) =>
    Math.max(0, ROOM + Math.min(overlap / cell - BLURRED.from, BLURRED.to - overlap / cell)),
  );
}

/** The clearances that keep each overlap out of that range, on the side where it starts. One that starts inside has none. */
export function overlapClearances(plan: ChainPlan, start: PostFilter, cell: number): (filter: PostFilter) => number[] {
  const sidesOf = (overlap: number): number[] => [overlap - BLURRED.to * cell, BLURRED.from * cell - overlap];
  const atStart = overlapsOf(plan, start).flatMap(sidesOf);
  return (filter) =>
    overlapsOf(plan, filter)
      .flatMap(sidesOf)
      .filter((_, n) => atStart[n] > 0);
}
