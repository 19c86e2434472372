import type { DesignPlan } from '../../src/design/plan.ts';

export function describePlan(plan: DesignPlan): string {
  return JSON.stringify(plan, undefined, 2);
}
