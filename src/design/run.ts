import type { Process } from '../../geometry/process.ts';
import { LossOutOfReach, OutOfReachError } from '../errors.ts';
import { checkLevels } from '../families/common/ranges.ts';
import { familyOf, hasCircuit, sizingRequestOf, withUsualFamily } from '../families/families.ts';
import type { Band } from '../network/network.ts';
import type { Budget } from '../requirements/budget.ts';
import { onLosslessResponse, type Requirement, requirementsOf } from '../requirements/requirement.ts';
import { processOf, type Spec } from '../spec/spec.ts';
import type { SizedStructure, SizingRequest } from '../structure/family.ts';
import type { Solver } from '../structure/solver.ts';
import { specOrder } from '../synthesis/synthesise.ts';
import { type CircuitObjective, circuitObjective } from '../tuning/circuit-objective.ts';
import type { EvaluatorContext } from '../tuning/evaluator.ts';
import { tuningGoal } from '../tuning/goal.ts';
import { firstBudget, sizingSpecOf } from './margins.ts';
import type { RunRecorder } from './recorder.ts';

/** One way to design a spec. */
export interface Plan {
  /** It names its family. */
  spec: Spec;
  budget: Budget;
  /** The spec with as much of that budget as its sizing takes. */
  sizedFor: Spec;
  /** How many resonators that margin has added to an open order. */
  spareOrders: number;
}

export function planOf(given: Spec, margin?: Budget): Plan {
  const spec = withUsualFamily(given);
  const budget = margin ?? firstBudget(spec);
  const sizedFor = sizingSpecOf(spec, budget);
  const isOpen = spec.response.order === undefined && hasCircuit(spec) && !familyOf(spec).orderFor;
  return { spec, budget, sizedFor, spareOrders: isOpen ? specOrder(sizedFor) - specOrder(spec) : 0 };
}

/** While a plan has a resonator to spare, a refusal is not worth a search of every stack and footprint. */
export const requestOf = ({ spec, sizedFor, spareOrders }: Plan): SizingRequest => ({
  ...sizingRequestOf(sizedFor, spec.response.passband),
  keepsUsualChoices: spareOrders > 0 && spec.structure.footprint !== undefined,
});

/**
 * The plan to size next, where this one's margin is out of reach: with one resonator fewer, and at last for the spec itself. A loss
 * that the widest band cannot keep, no band can.
 */
export function leanerPlan(plan: Plan, refusal: unknown): Plan | undefined {
  const { spec, sizedFor, spareOrders } = plan;
  if (sizedFor === spec || !(refusal instanceof OutOfReachError)) return undefined;
  if (spareOrders <= 0) return refusal instanceof LossOutOfReach ? undefined : { ...plan, sizedFor: spec };
  const order = specOrder(sizedFor) - 1;
  return { ...planOf({ ...spec, response: { ...spec.response, order } }), spareOrders: spareOrders - 1 };
}

/** The first plan that formulas can size, and its part. */
export function estimatedPlan(plan: Plan): { plan: Plan; sized: SizedStructure } {
  try {
    return { plan, sized: familyOf(plan.spec).estimateDimensions(requestOf(plan)) };
  } catch (error) {
    const leaner = leanerPlan(plan, error);
    if (!leaner) throw error;
    return estimatedPlan(leaner);
  }
}

/** What the stages of one design share. */
export interface DesignRun extends EvaluatorContext {
  /** What the verdict is about: the user's own, and the 3 dB edges of the circuit. */
  requirements: Requirement[];
  /** The user's own passband, or a network's band. */
  band: Band;
  budget: Budget;
  hasVias: boolean;
  process: Process;
  recorder: RunRecorder;
  circuit?: CircuitObjective;
}

export function runOf(
  { budget, sizedFor }: Plan,
  sized: SizedStructure,
  solver: Solver,
  recorder: RunRecorder,
): DesignRun {
  // Zeros that a candidate has chosen are only a means to the user's masks, and may move.
  const { spec } = recorder.outcome;
  checkLevels(spec.structure, sized.structure);
  const { circuit: target, halfPowerBand } = sized.target ?? {};
  const [requirements, process] = [requirementsOf(spec, [halfPowerBand]), processOf(spec)];
  const goal = tuningGoal(onLosslessResponse(requirements), budget, sized, sizedFor.response.returnLoss);
  const symmetric = sized.structure.build(sized.start).mirror.x;
  const aim = { band: sizedFor.response.passband, symmetric, halfPowerBand, frequencies: goal.samples.fit };
  const circuit = target && !target.extractedPoles ? circuitObjective({ ...aim, target }) : undefined;
  const [band, hasVias] = [spec.response.passband, spec.structure.conductors === 'vias'];
  return { solver, sized, goal, rules: process.rules, requirements, band, budget, hasVias, process, recorder, circuit };
}
