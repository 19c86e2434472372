import { sum } from 'd3-array';
import { MEASURES } from './measures.ts';
import type { Requirement } from './requirement.ts';

/** A margin that a design keeps on one requirement, against one cause. */
export interface Allowance {
  /** The id of the requirement. */
  of: string;
  cause: 'mesh' | 'noise' | 'process' | 'loss' | 'temperature';
  basis: 'estimated' | 'solved';
  /** By how much the limit is tightened, in its unit. */
  level: number;
  /** By which shares of their frequency the lower and the upper edge of the band move outward. */
  band: [number, number];
}

/** All the margin of a design. It is sized and tuned for its requirements with these added, and judged on them without. */
export type Budget = Allowance[];

export function withBudget(requirement: Requirement, budget: Budget): Requirement {
  const { id, measure, band, limit } = requirement;
  const own = budget.filter(({ of }) => of === id);
  const [level, below, above] = [sum(own, (a) => a.level), sum(own, (a) => a.band[0]), sum(own, (a) => a.band[1])];
  return {
    ...requirement,
    band: [band[0] * (1 - below), band[1] * (1 + above)],
    limit: MEASURES[measure].bound === 'at least' ? limit + level : limit - level,
  };
}

export const scaled = (budget: Budget, times: number): Budget =>
  budget.map(({ level, band, ...rest }) => ({
    ...rest,
    level: times * level,
    band: [times * band[0], times * band[1]],
  }));

/** The budget, with each new allowance in place of the one for the same requirement and cause. */
export const updated = (budget: Budget, newer: Allowance[]): Budget => [
  ...budget.filter(({ of, cause }) => !newer.some((each) => each.of === of && each.cause === cause)),
  ...newer,
];
