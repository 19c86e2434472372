import { viaRadius } from '../../../geometry/margins.ts';
import type { Crossing, Fold } from '../../../geometry/post-filter/fold.ts';
import type { DimensionValues } from '../../structure/structure.ts';
import { hasPlate, type LinkKind } from './arrangement.ts';
import { type ChainPlan, dimensionNames, electricWindow, feedOf, levelAt } from './plan.ts';

/** A resonator of the first row and its mirror image. */
export interface FacingPair {
  /** How they couple, if they do. */
  kind?: LinkKind;
  /** What the dimensions of that coupling go under: the main line's name at the turn, and else `cross1` and so on. */
  name: string;
  /** The dimension that parts their posts. Rows with one patch width are straight, and have one such gap. */
  gap: string;
}

export function facingPairs(plan: ChainPlan): FacingPair[] {
  const order = plan.grounds.length;
  return Array.from({ length: order >> 1 }, (_, i) => {
    const isTurn = 2 * i + 2 === order;
    return {
      kind: isTurn ? plan.links[i] : plan.crossLinks.find(({ from }) => from === i)?.kind,
      name: isTurn ? dimensionNames(plan).coupling(i) : `cross${i + 1}`,
      gap: plan.sharesPatchWidth ? 'rows.gap' : `rows${i + 1}.gap`,
    };
  });
}

/** The name of a patch's overhang across its row. The post on the middle line has one for both sides. */
export const wingName = ({ sharesPatchWidth, grounds }: ChainPlan, i: number, side: 'inner' | 'outer'): string =>
  2 * i + 1 === grounds.length ? `patch${i + 1}.outer` : `patch${sharesPatchWidth ? '' : i + 1}.${side}`;

/** Whether the partition's length is a dimension. Else it ends at a window for a floating patch. */
export const hasFreeTip = (plan: ChainPlan): boolean =>
  plan.grounds.length % 2 === 1 || facingPairs(plan).at(-1)?.kind !== 'floating';

/** The posts of a plan in two rows, with these dimensions. */
export function foldOf(plan: ChainPlan, values: DimensionValues): Fold {
  const { stack, rules, grounds } = plan;
  const level = levelAt(plan, 0, plan.patchDepth);
  const resonators = Array.from({ length: Math.ceil(grounds.length / 2) }, (_, i) => {
    const [before, after] = ['before', 'after'].map((side) => values[`patch${i + 1}.${side}`]);
    const [inner, outer] = [values[wingName(plan, i, 'inner')], values[wingName(plan, i, 'outer')]];
    const length = values[`post${i + 1}.length`];
    return { level, length, width: values['post.width'], patch: { before, after, inner, outer } };
  });
  const gaps = resonators.slice(1).map((_, i) => values[`coupling${i + 1}.gap`]);
  const pairs = facingPairs(plan);
  const { clearance, sill } = electricWindow(plan, level);
  const crossings = pairs.map(({ kind, name, gap }, i): Crossing => {
    const [length, width] = [values[`${name}.plateLength`], values[`${name}.plateWidth`]];
    const crossing = { gap: values[gap], plate: hasPlate(kind) ? { level: level + 1, length, width } : undefined };
    if (kind === 'floating') return { ...crossing, window: { width: width + 2 * clearance, sill } };
    // The last pair couples magnetically round the partition's tip.
    return kind && i < pairs.length - 1
      ? { ...crossing, window: { width: values[`${name}.window`], sill: 0 } }
      : crossing;
  });
  const margin = values['housing.margin'];
  const toLastPair = resonators
    .slice(0, pairs.length)
    .reduce((sum, { length }, i) => sum + (i < pairs.length - 1 ? length + gaps[i] : length / 2), margin);
  return {
    stack,
    width: values['housing.width'],
    margin,
    thickness: 2 * viaRadius(rules),
    resonators,
    gaps,
    crossings,
    tip: hasFreeTip(plan) ? values['partition.length'] - toLastPair : 0,
    feed: feedOf(plan, values, 0),
  };
}
