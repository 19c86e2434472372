import { BudgetSpent, SolverError } from '../errors.ts';
import type { Network } from '../network/network.ts';
import { stepBetween } from '../numeric/linear.ts';
import { type Budget, updated } from '../requirements/budget.ts';
import { onLosslessResponse } from '../requirements/requirement.ts';
import type { ParametricStructure } from '../structure/structure.ts';
import { MeshedEvaluator } from '../tuning/evaluator.ts';
import { type Check, marginOf, responseChecks } from '../verdict/checks.ts';
import { allPass } from '../verdict/lines.ts';
import { MESH_STEP, type MeshBracket, type MeshPair, meshBracket, verifiedChecks } from '../verdict/uncertainty.ts';
import type { YieldPreview } from '../yield/preview.ts';
import { solvedMeshAllowances } from './allowances.ts';
import type { Design } from './outcome.ts';
import type { DesignRun } from './run.ts';
import { isWorthStudying } from './spread.ts';
import { isAstray, MOST_CELLS, orUntuned, tuneAfresh, tuneOn, type Untested } from './stages.ts';
import { previewOf } from './studies/yield.ts';

/** By how much each mesh divides the coarsest one's cells. The cost goes as the fourth power of that, so the last step is smaller. */
export const REFINEMENTS = [1, MESH_STEP, MESH_STEP ** 2, MESH_STEP ** 3, 1.25 * MESH_STEP ** 3];

/** Estimated solver seconds. Two meshes say little of a trend, so a third that costs less is always solved. */
const CHEAP_SOLVE_SECONDS = 400;

/** Estimated solver seconds: about an hour on two cores. No mesh that costs more is tried. */
const LONGEST_SOLVE_SECONDS = 6000;

/** In dB. A part that ends this far short is seldom saved by another sizing or mesh, which takes longer than another candidate does. */
export const HOPELESS = 8;

/** The last check on a finer mesh, which the verdict rests on. */
export interface Verification {
  design: Design;
  bracket: MeshBracket;
  checks: Check[];
  budget: Budget;
  notes: string[];
  /** Where it passes as drawn, and the spec asks for a yield. */
  preview?: YieldPreview;
  /** Set when the run's limit on time or solves ended the refinement. */
  spent?: BudgetSpent;
}

export interface Refinement {
  /** The index of the mesh that the design was tuned on. */
  from: number;
  /** Set where no dimension may move, so that a check which fails ends it. */
  isFixed?: boolean;
  hadRoom: boolean;
  goesFiner: boolean;
}

/**
 * Checks the design on the next finer mesh. While that fails, with its uncertainty taken off, the design is tuned on that mesh
 * with the margin that the meshes have shown it to need, and the check moves up. So it is, once, where a draft that `hadRoom` for its yield now misses it, or `goesFiner`.
 */
export async function refineMesh(
  run: DesignRun,
  structure: ParametricStructure,
  first: Untested,
  { hadRoom, goesFiner, from, isFixed }: Refinement,
): Promise<Verification> {
  const { recorder } = run;
  const { yield: leastYield = 0 } = recorder.outcome.spec.accept;
  const requirements = onLosslessResponse(run.requirements);
  const meshes = REFINEMENTS.map((refine) => new MeshedEvaluator(run, structure, refine));
  let [tuned, budget] = [first, run.budget];
  let last: (() => Promise<Verification>) | undefined;
  for (let level = from + 1; ; level++) {
    const [coarser, mesh] = [meshes[level - 1], meshes[level]];
    const { best, spent } = tuned;
    const next = meshes[level + 1]?.estimate(tuned.x);
    const refusal = meshes[level + 1]?.estimate(tuned.x, true).refusal;
    const nextSeconds = !next || refusal ? Infinity : next.seconds;
    const mustGoOn = level === 1 && nextSeconds <= CHEAP_SOLVE_SECONDS;
    recorder.secondsLeft = mustGoOn ? nextSeconds / 2 : 0;
    recorder.begin(`check on mesh ${level + 1}`);
    const values = mesh.onGrid(tuned.x, best);
    let checked: Awaited<ReturnType<typeof mesh.verify>>;
    try {
      checked = await mesh.verify(values);
    } catch (error) {
      if (last && error instanceof BudgetSpent) return { ...(await last()), spent: error };
      if (!(last && error instanceof SolverError)) throw error;
      recorder.note(`The check on mesh ${level + 1} failed, so the design from mesh ${level} stands. ${error.message}`);
      return { ...(await last()), spent };
    }
    const { network, model } = checked;
    const design = recorder.record(mesh, values, network, true, model);
    const ratio = mesh.refine / coarser.refine;
    const pairWith = (before: Network): MeshPair => ({ coarser: before, finer: network, passband: run.band });
    const tunedWith = budget;
    const beside = (before: Network): Verification => {
      const bracket = meshBracket(pairWith(before), ratio);
      const checks = verifiedChecks(network, bracket, run.requirements);
      return { design, bracket, checks, spent, budget: tunedWith, notes: recorder.outcome.notes };
    };
    // A forecast may guide the next mesh's tuning, but a verdict needs the coarser mesh solved.
    const solved = best && best.x === tuned.x ? best.network : undefined;
    last = async () => beside(solved ?? (await coarser.verify(values)).network);
    if (!best || !tuned.network || spent) return last();
    const found = mustGoOn ? beside(tuned.network) : await last();
    const { checks, bracket } = found;
    recorder.remark(`Uncertainty of "${checks[0].name}": ${checks[0].uncertainty?.toFixed(2)} ${checks[0].unit}.`);

    // A miss that is smaller than what the mesh moves may be the mesh's doing, and a finer one gets its turn. So may
    // any miss on the coarsest, which shows small features too poorly for a good part to be found on it.
    const [before, after] = [tuned.network, network].map((each) => marginOf(responseChecks(each, requirements)));
    if (Math.max(before, after) + Math.abs(after - before) < (level === 1 ? -HOPELESS : 0)) return last();
    if (allPass(checks.filter(({ topic }) => topic !== 'insertionLoss')) && !mustGoOn) {
      const preview = await previewOf(run, design, bracket);
      const share = preview?.share ?? 1;
      const isShort = !isWorthStudying(preview, leastYield);
      if (isShort)
        recorder.remark(`With this mesh's uncertainty, about ${Math.round(100 * share)}% of the parts would pass.`);
      // One more mesh can tune out what this one has shown, but not make room that the draft did not have.
      const isWanted = goesFiner || (hadRoom && isShort);
      if (!isWanted || isFixed || level > 2 || nextSeconds > CHEAP_SOLVE_SECONDS) return { ...found, preview };
    }
    if (isFixed && !mustGoOn) return last();
    if (nextSeconds > LONGEST_SOLVE_SECONDS) {
      if (refusal) recorder.note(`No finer mesh was tried. ${refusal}`);
      return last();
    }

    budget = updated(budget, solvedMeshAllowances(pairWith(tuned.network), ratio, requirements, budget));
    recorder.outcome.budget = budget;
    recorder.secondsLeft = (nextSeconds + 2 * mesh.estimate(tuned.x).seconds) / 2;
    const [x, goal] = [mesh.unknownsOf(values), run.goal.withBudget(budget)];
    if (isAstray(run, network) && !isAstray(run, tuned.network) && mesh.estimate(x).cells < MOST_CELLS) {
      // The coarser mesh's modes cannot be told which resonator has moved this far, so this mesh gives its own.
      tuned = await orUntuned(tuneAfresh(mesh, { ...run, goal }, `mesh ${level + 1}`, x, tuned.network), x);
      // Where the budget ended with its first solve, nothing was tuned on this mesh either.
      if (!tuned.best || (tuned.spent && String(tuned.x) === String(x)))
        return { ...(await last()), spent: tuned.spent };
      continue;
    }
    recorder.begin(`tune on mesh ${level + 1}`);
    const start = { x, anchor: x, network, surrogate: best.surrogate.alignedTo(stepBetween(best.x, x), network) };
    tuned = await tuneOn(mesh, { recorder, goal }, start);
    // Nothing was tuned on this mesh after all, so its check stands as the verification.
    if (tuned.spent && tuned.best === start) return { ...(await last()), spent: tuned.spent };
  }
}
