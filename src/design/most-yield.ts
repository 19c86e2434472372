import { cross } from 'd3-array';
import type { Network } from '../network/network.ts';
import { type Budget, updated, withBudget } from '../requirements/budget.ts';
import { onLosslessResponse } from '../requirements/requirement.ts';
import { bestStep, type SearchSpace, type SolvedPoint } from '../tuning/step.ts';
import { marginOf, responseChecks } from '../verdict/checks.ts';
import type { YieldPreview } from '../yield/preview.ts';
import type { DesignRun } from './run.ts';
import { solvedProcessAllowances } from './spread.ts';

/** The shares of the guard band and of the depth that are tried against each other. */
const SHARES = { band: [0.1, 0.3, 0.5, 0.75, 1], level: [0.2, 0.6, 1] };

/** In scaled unknowns: as far as a surrogate is trusted. */
const RADIUS = 0.45;

/** A forecast must gain this share of the parts, which is about what a preview can tell. */
const LEAST_GAIN = 0.02;

/** Each dB by which the part as drawn falls short of what the finer meshes need counts as this share of the parts. */
const PER_DECIBEL = 0.1;

/**
 * Where masks, or a geometry's own limits, leave no room for all the margin that the process calls for, guard band and depth compete. This tunes the part on its
 * surrogate for each mix of the two, and gives the run with the goal under which most parts pass. It takes no solve.
 */
export async function aimedAtMostYield(
  run: DesignRun,
  preview: YieldPreview,
  { best, network, space }: { best: SolvedPoint; network: Network; space: SearchSpace },
): Promise<{ run: DesignRun; preview: YieldPreview }> {
  const requirements = onLosslessResponse(run.requirements);
  const wanted = solvedProcessAllowances(preview, run.recorder.outcome.spec.accept.yield ?? 0, requirements, []);
  const others = run.budget.filter(({ cause }) => cause !== 'process');
  const asDrawn = requirements.map((each) => withBudget(each, others));
  const meritOf = (each: Network, share: number): number =>
    share + PER_DECIBEL * Math.min(0, marginOf(responseChecks(each, asDrawn)));
  let [found, toBeat] = [{ run, preview }, meritOf(network, preview.share) + LEAST_GAIN];
  for (const [ofBand, ofLevel] of cross(SHARES.band, SHARES.level)) {
    await run.solver.pause?.();
    const mix: Budget = wanted.map(({ level, band: [guard], ...rest }) => ({
      ...rest,
      level: ofLevel * level,
      band: [ofBand * guard, ofBand * guard],
    }));
    const budget = updated(others, mix);
    const goal = run.goal.withBudget(budget, 0);
    const step = await bestStep(best, goal.objective, space, RADIUS, goal.objective.curvature);
    const share = preview.shareAbout(step.network);
    const merit = meritOf(step.network, share);
    if (merit > toBeat) [found, toBeat] = [{ run: { ...run, budget, goal }, preview: { ...preview, share } }, merit];
  }
  return found;
}
