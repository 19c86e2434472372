import type { DesignRules } from './process.ts';

// The lengths that the design rules come to, on the manufacturing grid.

export const upToGrid = (length: number, { grid }: DesignRules): number => Math.ceil(length / grid - 1e-6) * grid;

export const viaRadius = (rules: DesignRules): number => upToGrid(rules.viaDiameter / 2, rules);

/** Half the width of a catch pad, and of the strap along a row of vias. */
export const padRadius = (rules: DesignRules): number => upToGrid(Math.max(rules.catchPad, rules.minLine) / 2, rules);

/** How far a via's catch pad stands out beyond it. */
export const rimOf = (rules: DesignRules): number => padRadius(rules) - viaRadius(rules);

/** From the rim of a via that has a catch pad to any other metal. */
export const viaClearance = (rules: DesignRules): number =>
  Math.max(rules.minSpace + rimOf(rules), rules.viaToLine ?? 0);

/** From the rim of a via to that of another conductor's, where both have catch pads. */
export const viaToVia = (rules: DesignRules): number =>
  Math.max(rules.viaPitch - rules.viaDiameter, viaClearance(rules) + rimOf(rules));

/** From the rim of a fence's vias to the diced edge, which its straps must also keep clear of. */
export const edgeMargin = (rules: DesignRules): number =>
  upToGrid(Math.max(rules.viaToEdge, (rules.metalToEdge ?? 0) + rimOf(rules)), rules);
