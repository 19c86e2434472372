import { SAGITTA } from '../layout/polygons.ts';
import type { Vertex } from '../model.ts';
import type { DesignRules } from '../process.ts';

export type Rule = keyof DesignRules | 'footprint' | 'maxLayers' | 'outline' | 'solid' | 'standIn';

export interface Violation {
  rule: Rule;
  /** The rule, the layers, the position and what is wrong. A fault that repeats up the stack is one violation. */
  message: string;
}

/** A fault on one layer, placed in nanometres. */
export interface Fault extends Vertex {
  rule: Rule;
  /** The name of the shape at fault, where there is one. */
  subject?: string;
  problem: string;
}

/** A distance between two round edges reads short by up to this, since circles are polygons here. */
export const SLACK: number = 2 * SAGITTA + 5;

export const inMicrometres = (nanometres: number, digits = 1): number => Number((nanometres / 1000).toFixed(digits));

export function tooSmall(rule: Rule, { x, y }: Vertex, what: string, found: number, limit: number): Fault {
  // One decimal would show a near miss as equal to the rule.
  const digits = limit - found < 100 ? 3 : 1;
  const [is, needs] = [found, limit].map((length) => inMicrometres(length, digits));
  return { rule, x, y, problem: `${what} is ${is} µm, and the rule asks for ${needs} µm` };
}
