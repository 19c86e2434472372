import { least } from 'd3-array';
import { onLosslessResponse } from '../../requirements/requirement.ts';
import type { SolvedModel } from '../../structure/solver.ts';
import { type Check, withUncertainty, yieldCheckOf } from '../../verdict/checks.ts';
import type { MeshBracket } from '../../verdict/uncertainty.ts';
import { checkTolerances } from '../../yield/factors.ts';
import { refinementForYield } from '../../yield/mesh.ts';
import { studyYield } from '../../yield/monte-carlo.ts';
import { previewYield, type YieldPreview } from '../../yield/preview.ts';
import type { YieldSummary } from '../outcome.ts';
import type { DesignRun } from '../run.ts';
import { isFailedStudy, type StudyContext } from './study.ts';

/** The sampling leaves the yield uncertain by about 1%. */
const SAMPLE_SIZES = { samples: 2000, samplesAlone: 200, spotChecks: 3, refits: 2 };

/** A quick look, for a spec that asks for a yield. Where it cannot be had, the design goes on without. */
export function previewOf(
  run: DesignRun,
  design: SolvedModel,
  bracket?: MeshBracket,
): Promise<YieldPreview | undefined> {
  if (!run.recorder.outcome.spec.accept.yield) return Promise.resolve(undefined);
  return previewYield(
    { ...run, design, requirements: onLosslessResponse(run.requirements) },
    run.solver,
    bracket,
  ).catch((error) => {
    if (!isFailedStudy(error)) throw error;
    return undefined;
  });
}

/** The yield, and the check that the lower end of its interval reaches `wanted`. */
export async function yieldOf(
  study: StudyContext,
  wanted: number,
  bracket: MeshBracket,
): Promise<{ summary: YieldSummary; check: Check }> {
  const { design, process, purpose, solver } = study;
  checkTolerances(process);
  const refine = refinementForYield(design, process.tolerances.lineWidth);
  // `cofire yield` starts from seed 1, and so draws other parts.
  const found = await studyYield(study, { ...SAMPLE_SIZES, seed: 0, refine, purpose, wanted, bracket }, solver);
  const spreads = Object.values(found.bandEdgesGHz).flatMap((edge) => (edge ? [edge.sigma / edge.nominal] : []));
  const summary = {
    share: found.yield,
    interval: found.interval,
    mostHarmful: found.tolerances[0].name,
    edgeSpread: spreads.length > 0 ? Math.max(...spreads) : null,
    weakest: least(found.checks, (check) => check.yield)?.name,
    ...(found.remedies.length > 0 && { remedies: found.remedies }),
  };
  return { summary, check: withUncertainty(yieldCheckOf(found.yield, wanted), found.taken) };
}
