import type { Matrix } from 'ml-matrix';
import { EPSILON_0, MU_0 } from '../../../geometry/constants.ts';
import { heightOf } from '../../../geometry/model.ts';
import { facingLevel, isInChannel, type PostFilter, postLevels } from '../../../geometry/post-filter/filter.ts';
import { clamp } from '../../numeric/linear.ts';
import { channelMutual, staticMutual, strapGain } from './channel-formulas.ts';
import { cavityHeight, isStacked } from './stacked-patches.ts';

// The posts as a bundle of short lines along z.

interface Extent {
  /** Heights of a post's foot, its open end and the ground that it faces. */
  foot: number;
  tip: number;
  facing: number;
}

export function extentsOf(filter: PostFilter): Extent[] {
  if (isStacked(filter)) {
    // Among the patches a post's current falls evenly to nothing, so that part of it counts a third.
    const [roof, lid] = [cavityHeight(filter), heightOf(filter.stack, filter.stack.thicknesses.length)];
    const tip = roof + (lid - roof) / 3;
    return filter.resonators.map(() => ({ foot: 0, tip, facing: tip }));
  }
  return filter.resonators.map((resonator) => {
    const { from, to } = postLevels(filter, resonator);
    const [foot, tip, facing] = [
      resonator.ground === 'floor' ? from : to,
      resonator.level,
      facingLevel(filter, resonator),
    ];
    return {
      foot: heightOf(filter.stack, foot),
      tip: heightOf(filter.stack, tip),
      facing: heightOf(filter.stack, facing),
    };
  });
}

/**
 * A post's current goes on across the gap as displacement current, spread over the patch, which counts about half. In a
 * channel the gap is wide, and that current has spread out within a via's radius.
 */
export function pathEnd(filter: PostFilter, { tip, facing }: Extent): number {
  const reach = isInChannel(filter) ? filter.resonators[0].post.y1 : Infinity;
  return clamp((tip + facing) / 2, tip - reach, tip + reach);
}

export function postInductance(filter: PostFilter, perLength: Matrix, frequency = 0): number[][] {
  const paths = extentsOf(filter).map((extent) => [extent.foot, pathEnd(filter, extent)]);
  return paths.map((a, i) =>
    paths.map((b, j) => {
      const shared = Math.min(Math.max(...a), Math.max(...b)) - Math.max(Math.min(...a), Math.min(...b));
      const sign = Math.sign((a[1] - a[0]) * (b[1] - b[0]));
      if (i === j || !isInChannel(filter)) return sign * MU_0 * perLength.get(i, j) * Math.max(shared, 0);
      const ofStraps = (perLength.get(i, j) - staticMutual(filter, i, j)) * Math.max(shared, 0);
      return sign * MU_0 * (channelMutual(filter, i, j, frequency) + strapGain(filter, i, j, frequency) * ofStraps);
    }),
  );
}

/** The voltage on a short post rises evenly from its foot. */
export function postCapacitance(filter: PostFilter, section: number[][]): number[][] {
  const extents = extentsOf(filter);
  const voltage = ({ foot, tip }: Extent, z: number): number => (z - foot) / (tip - foot);
  return extents.map((a, i) =>
    extents.map((b, j) => {
      if (i !== j && isInChannel(filter)) return 0;
      const low = Math.max(Math.min(a.foot, a.tip), Math.min(b.foot, b.tip));
      const high = Math.max(low, Math.min(Math.max(a.foot, a.tip), Math.max(b.foot, b.tip)));
      const product = (z: number): number => voltage(a, z) * voltage(b, z);
      const integral = ((high - low) * (product(low) + 4 * product((low + high) / 2) + product(high))) / 6;
      return EPSILON_0 * filter.stack.permittivity * section[i][j] * integral;
    }),
  );
}
