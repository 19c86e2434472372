import { heightOf, type Stack } from '../../../geometry/model.ts';
import type { Callout, DimensionValues } from '../../structure/structure.ts';

/** Gathers one callout for each dimension: the first that is offered, from one point [x, y] on a level to another. */
export function calloutList(
  stack: Stack,
  values: DimensionValues,
): { callouts: Map<string, Callout>; add(name: string, from: number[], to: number[], level: number): void } {
  const callouts = new Map<string, Callout>();
  return {
    callouts,
    add(name, [x0, y0], [x1, y1], level) {
      const z = heightOf(stack, level);
      if (name in values && !callouts.has(name)) callouts.set(name, { name, from: [x0, y0, z], to: [x1, y1, z] });
    },
  };
}
