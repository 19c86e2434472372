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
const SHARES = { band: [0.25, 0.5, 0.75, 1], level: [1 / 3, 2 / 3, 1] };

/** In scaled unknowns: as far as a surrogate is trusted. */
const RADIUS = 0.45;

/** A forecast must gain this share of the parts, which is about what a preview can tell. */
const LEAST_GAIN = 0.02;

/**
 * Where masks leave no room for all the margin that the process calls for, guard band and depth compete. This tunes the part on its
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
  const marginIn = (each: Network): number => Math.min(0, marginOf(responseChecks(each, asDrawn)));
  let found = { run, preview };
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
    const share = marginIn(step.network) >= marginIn(network) ? preview.shareAbout(step.network) : 0;
    if (share > Math.max(found.preview.share, preview.share + LEAST_GAIN))
      found = { run: { ...run, budget, goal }, preview: { ...preview, share } };
  }
  return found;
}
