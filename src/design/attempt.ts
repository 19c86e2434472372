import { BudgetSpent, OutOfReachError, SolverError } from '../errors.ts';
import { unlessRefused } from '../families/common/choices.ts';
import { familyOf } from '../families/families.ts';
import type { Band } from '../network/network.ts';
import { onLosslessResponse, type Topic } from '../requirements/requirement.ts';
import type { SizedStructure } from '../structure/family.ts';
import type { Solver } from '../structure/solver.ts';
import type { DimensionValues, ParametricStructure } from '../structure/structure.ts';
import { MeshedEvaluator } from '../tuning/evaluator.ts';
import { equivalentSolidStructure, viasOf } from '../tuning/via-structure.ts';
import { describeBand, marginOf, responseChecks, returnLossOf } from '../verdict/checks.ts';
import type { YieldPreview } from '../yield/preview.ts';
import { finalVerdict } from './final-verdict.ts';
import { aimedAtMostYield } from './most-yield.ts';
import { recipeOf } from './origin.ts';
import { type Outcome, targetAt } from './outcome.ts';
import type { RunRecorder } from './recorder.ts';
import { HOPELESS, REFINEMENTS, type Refinement, refineMesh } from './refine-mesh.ts';
import { type DesignRun, type Plan, requestOf } from './run.ts';
import { fallsShort } from './spread.ts';
import { orUntuned, tuneAfresh, type Untested } from './stages.ts';
import { refuseLossy } from './studies/loss.ts';
import { studyOf } from './studies/study.ts';
import { previewOf } from './studies/yield.ts';

// The steps from a plan to its verdict. design.ts decides between them whether to go on.

/** With the budget spent, the formulas alone size it. */
export async function sizePlan(plan: Plan, solver: Solver, recorder: RunRecorder): Promise<SizedStructure> {
  await solver.pause?.();
  recorder.begin('sizing');
  const { spec } = plan;
  const [family, request] = [familyOf(spec), requestOf(plan)];
  const sized = await family.size(request, solver).catch((error) => {
    if (error instanceof BudgetSpent) return family.estimateDimensions(request);
    throw error;
  });
  if (sized.bare)
    recorder.outcome.bare = { response: sized.bare, returnLossDb: returnLossOf(sized.bare, spec.response.passband) };
  return sized;
}

/** A structure that has been tuned in solid metal. */
export interface Draft {
  plan: Plan;
  run: DesignRun;
  tuned: Untested;
  /** In dB or percent: by how much its worst check fails. Infinite where it was never solved. */
  shortfall: number;
  /** What the first check that fails is about. */
  missed?: Topic;
  /** Where it is near to passing, and the spec asks for a yield. */
  preview?: YieldPreview;
}

/** Posts and walls are first tuned as solid metal, which needs far fewer cells than their vias do. */
export async function draftOf(plan: Plan, run: DesignRun): Promise<Draft> {
  const { hasVias, sized, process, recorder } = run;
  recorder.outcome.target = targetAt(sized, run.goal.samples.verification);
  const solid = hasVias && !sized.toVias ? equivalentSolidStructure(sized.structure, process) : sized.structure;
  const evaluator = new MeshedEvaluator(run, solid, 1);
  const x = evaluator.unknownsOf(sized.start);
  exportedAt(run, x);
  const tunedFrom = async (on: DesignRun, start: number[]): Promise<Draft> => {
    const tuned = await orUntuned(tuneAfresh(evaluator, on, 'solid model', start), start);
    const checks = tuned.network && responseChecks(tuned.network, onLosslessResponse(run.requirements));
    return {
      plan,
      run: on,
      tuned,
      shortfall: checks ? -marginOf(checks) : Infinity,
      missed: checks?.find(({ passed }) => !passed)?.topic,
    };
  };
  const first = await tunedFrom(run, x);
  const { best, network, spent } = first.tuned;
  if (!best || !network || spent || first.shortfall > HOPELESS || first.missed === 'edge') return first;
  const model = solid.build(evaluator.valuesOf(first.tuned.x));
  const preview = await previewOf(run, { model, mesh: evaluator.mesh, response: network });
  if (!preview) return first;
  const aimed = fallsShort(preview, plan.spec.accept.yield)
    ? await aimedAtMostYield(run, preview, { best, network, space: evaluator.space })
    : { run, preview };
  recorder.remark(`About ${Math.round(100 * aimed.preview.share)}% of the parts would pass.`);
  // A goal that was out of reach may be why it falls short.
  const mayMend = first.shortfall > 0 && aimed.run !== run;
  return { ...(mayMend ? await tunedFrom(aimed.run, first.tuned.x) : first), ...aimed };
}

const valuesAt = (run: DesignRun, x: number[]): DimensionValues =>
  new MeshedEvaluator(run, run.sized.structure, 1).valuesOf(x);

/** The structure sized again, knowing which circuit a draft's dimensions turned out to give. */
export function resizedAfter({ run, tuned: { x, network } }: Draft): SizedStructure | undefined {
  const found = network && run.circuit?.fit(network).circuit;
  return found && unlessRefused(() => run.sized.resize?.(valuesAt(run, x), found), OutOfReachError);
}

/** The structure as it will be exported. One that could not be verified within the limits on cells and memory is refused. */
function exportedAt(run: DesignRun, x: number[]): ParametricStructure {
  const { hasVias, sized, process, recorder } = run;
  const structure = hasVias ? viasOf(sized, valuesAt(run, x), process) : sized.structure;
  const [first, second] = REFINEMENTS.slice(0, 2).map((refine) =>
    new MeshedEvaluator(run, structure, refine).estimate(x),
  );
  const { refusal } = new MeshedEvaluator(run, structure, REFINEMENTS[1]).estimate(x, true);
  if (refusal) throw new SolverError('too-large', refusal);
  recorder.partSeconds = [first.seconds, second.seconds];
  recorder.secondsLeft = first.seconds + second.seconds + (3 * second.seconds ** 2) / first.seconds;
  return structure;
}

/** The structure that will be exported, tuned on one mesh. */
export interface Exported extends Pick<Refinement, 'from' | 'isFixed'> {
  plan: Plan;
  run: DesignRun;
  structure: ParametricStructure;
  tuned: Untested;
}

/** Turns a draft into vias, and tunes out what that changes. */
export async function exported({ plan, run, tuned: solid, shortfall }: Draft): Promise<Exported> {
  const { recorder, sized, hasVias } = run;
  const { spec } = plan;
  const structure = exportedAt(run, solid.x);
  const coarsest = new MeshedEvaluator(run, structure, 1);
  const asVias = (): Promise<Untested> =>
    orUntuned(tuneAfresh(coarsest, run, 'via model', solid.x, solid.network), solid.x);
  // The solid model's response says nothing of the via model's mesh error.
  const tuned = !hasVias ? solid : solid.spent ? { x: solid.x, spent: solid.spent } : await asVias();

  const mayLoseTooMuch = (sized.insertionLoss ?? Infinity) > (spec.accept.insertionLoss ?? Infinity);
  if (mayLoseTooMuch && !tuned.spent && shortfall <= 0) {
    const values = coarsest.onGrid(tuned.x, tuned.best);
    const { network, model } = await coarsest.verify(values);
    await refuseLossy(studyOf(run, recorder.record(coarsest, values, network, true, model), 'verification'));
  }
  return { plan, run, structure, tuned, from: 0 };
}

/** Tunes out what each finer mesh changes, and gives the verdict. */
export async function finish(
  { plan, run, structure, tuned, from, isFixed }: Exported,
  wishes: Pick<Refinement, 'hadRoom' | 'goesFiner'>,
): Promise<{ verdict(isLast: boolean): Promise<Outcome>; spent?: BudgetSpent }> {
  const { recorder, sized, budget } = run;
  const { spec, sizedFor } = plan;
  Object.assign(recorder.outcome, { notes: [], budget, target: targetAt(sized, run.goal.samples.verification) });
  const { passband, returnLoss } = sizedFor.response;
  if (String(passband) !== String(spec.response.passband) || returnLoss > spec.response.returnLoss) {
    const band = describeBand(passband.map((edge) => Number(edge.toPrecision(4))) as Band);
    recorder.note(
      `It is sized for ${band} at a return loss of ${Number(returnLoss.toFixed(1))} dB, which is more than the spec asks, for the sake of its loss, its yield or the finer meshes. That softens its skirts.`,
    );
  }
  const verification = await refineMesh(run, structure, tuned, { ...wishes, from, isFixed });
  const { spent, design } = verification;
  if (spent)
    recorder.note(
      `${spent.message} This is the best design found until then. With a higher limit, the same command carries on.`,
    );
  // Dimensions that this design held are free again for the next.
  const recipe = recipeOf(plan, { ...structure, dimensions: sized.structure.dimensions }, design.dimensions);
  return {
    verdict: async (isLast) => ({ ...(await finalVerdict(run, structure, verification, isLast)), recipe }),
    spent,
  };
}
