import type { Model } from '../../geometry/model.ts';
import { bisect } from '../numeric/bisect.ts';
import { clamp } from '../numeric/linear.ts';
import { onLosslessResponse } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { movedBy } from '../structure/linearised.ts';
import type { Solver } from '../structure/solver.ts';
import type { DimensionValues, ParametricStructure } from '../structure/structure.ts';
import { MeshedEvaluator } from '../tuning/evaluator.ts';
import { bestStep } from '../tuning/step.ts';
import { viasOf } from '../tuning/via-structure.ts';
import { marginOf, responseChecks } from '../verdict/checks.ts';
import type { Exported } from './attempt.ts';
import { distanceFrom, isSame, type Origin, scaleFor, takenOver } from './origin.ts';
import type { RunRecorder } from './recorder.ts';
import { REFINEMENTS } from './refine-mesh.ts';
import { runOf } from './run.ts';
import { FINE, MOST_CELLS, orUntuned, tuneAfresh, tuneOn } from './stages.ts';

/** As `distanceFrom` has it. Within this, which is 4% in frequency, the earlier part is tuned on the mesh that it was last tuned on. */
const NEAR = 0.2;

/** In metres: less than any grid, so that a dimension which is held stays among the unknowns and one solve serves every try. */
const HELD_WITHIN = 1e-12;

/** The structure with only those dimensions free that `mayMove`. */
const holding = (
  structure: ParametricStructure,
  values: DimensionValues,
  mayMove: (name: string) => boolean,
): ParametricStructure => ({
  ...structure,
  dimensions: structure.dimensions.map((each) =>
    mayMove(each.name) || each.max === each.min
      ? each
      : { ...each, min: values[each.name] - HELD_WITHIN, max: values[each.name] + HELD_WITHIN },
  ),
});

/** What would need new punches, a new body or another land pattern. */
const toolingOf = ({ outline, layerOutlines, bodies, board, ports, shapes }: Model): unknown[] => [
  [outline, layerOutlines, bodies, board, ports],
  shapes.filter((shape) => 'from' in shape || shape.role === 'floor' || shape.role === 'lid'),
];

/** The dimensions, as far toward `scale` times their size as the rules allow. */
function scaledUp(evaluator: MeshedEvaluator, values: DimensionValues, scale: number): number[] {
  const { lower, upper, slack } = evaluator.space;
  const x = evaluator.unknownsOf(values);
  const at = (share: number): number[] => x.map((value, j) => clamp(value * scale ** share, lower[j], upper[j]));
  const least = slack(x).map((each) => Math.min(each, 0));
  const breaksRule = (share: number): boolean => slack(at(share)).some((each, n) => each < least[n] - 1e-9);
  return at(breaksRule(1) ? bisect((share) => (breaksRule(share) ? 1 : -1), 0, 1, 1e-3) : 1);
}

/**
 * The tries that start from a finished design, each ready for its check: the part as it is, the part with only its prints moved,
 * and the part with every dimension free. One that its first solve shows to be hopeless is left out.
 */
export async function* triesFrom(
  origin: Origin,
  spec: Spec,
  solver: Solver,
  recorder: RunRecorder,
): AsyncGenerator<Exported & { says: string }> {
  const distance = distanceFrom(origin, spec);
  const taken = typeof distance === 'number' ? takenOver(origin, spec) : undefined;
  if (typeof distance === 'string' || !taken) {
    const why = typeof distance === 'string' ? distance : 'its record is damaged';
    return recorder.remark(`${origin.name} cannot be the start, since ${why}. Designing afresh.`);
  }
  const { plan, sized, budget } = taken;
  const run = runOf({ ...plan, budget }, sized, solver, recorder);
  const { start: values } = sized;
  const free = run.hasVias ? viasOf(sized, values, run.process) : sized.structure;
  const on = (structure: ParametricStructure, level: number): MeshedEvaluator =>
    new MeshedEvaluator(run, structure, REFINEMENTS[level]);
  const retuned = `It is the part of ${origin.name}, tuned again with the same layers and vias.`;
  if (distance > NEAR) {
    const x = scaledUp(on(free, 0), values, scaleFor(origin, spec));
    const tuned = await orUntuned(tuneAfresh(on(free, 0), run, 'earlier part', x), x);
    return yield { plan, run, structure: free, tuned, from: 0, says: retuned };
  }

  const x = on(free, 0).unknownsOf(values);
  const from = Math.max(
    0,
    REFINEMENTS.findLastIndex(
      (refine, level) => refine < origin.design.mesh.refine && on(free, level).estimate(x).cells < MOST_CELLS,
    ),
  );
  recorder.begin(`earlier part on mesh ${from + 1}`);
  const start = await on(free, from).solve(x);
  recorder.record(on(free, from), values, start.network, true);
  const requirements = onLosslessResponse(run.requirements);
  if (marginOf(responseChecks(start.network, requirements)) > 0) {
    const tuned = { best: start, x, network: start.network };
    const structure = holding(free, values, () => false);
    yield { plan, run, structure, tuned, from, isFixed: true, says: `It is the part of ${origin.name}, unchanged.` };
  }

  const tooling = toolingOf(free.build(values));
  const prints = holding(free, values, (name) =>
    isSame(toolingOf(free.build(movedBy(free.dimensions, values, name, 1e-6))), tooling),
  );
  const { objective, isEnough } = run.goal;
  const forecast = await bestStep(start, objective, on(prints, from).space, FINE.radius, objective.curvature);
  const says = `It is the part of ${origin.name} with only prints moved. Its body, terminals and vias are the same.`;
  for (const structure of isEnough(forecast.network) ? [prints, free] : [free]) {
    recorder.begin(`tune on mesh ${from + 1}`);
    const tuned = await tuneOn(on(structure, from), run, start);
    yield { plan, run, structure, tuned, from, says: structure === free ? retuned : says };
  }
}
