import { candidatesFor } from '../families/families.ts';
import type { Spec } from '../spec/spec.ts';
import { calloutsOf } from '../structure/callouts.ts';
import type { Candidate } from '../structure/family.ts';
import type { Solver } from '../structure/solver.ts';
import type { ParametricStructure } from '../structure/structure.ts';
import { MeshedEvaluator } from '../tuning/evaluator.ts';
import { viasOf } from '../tuning/via-structure.ts';
import { CHOOSING, warnOfSinking } from './margins.ts';
import type { DrawnPart } from './outcome.ts';
import { RunRecorder } from './recorder.ts';
import { REFINEMENTS } from './refine-mesh.ts';
import { estimatedPlan, planOf, runOf } from './run.ts';
import { checkVerifiable } from './verifiable.ts';

/** What a design would start from and roughly cost. */
export interface DesignPlan {
  name: string;
  /** With `family: auto`, in the order of trial. The rest of the plan is for the first. */
  candidates?: Candidate[];
  choices: Record<string, number>;
  dimensionsUm: Record<string, number>;
  stages: PlannedStage[];
  /** Summed over all solver processes. Two run at a time when there are cores for them. */
  solverSeconds: number;
  /** What will cost the design its verdict, as far as formulas can tell. */
  warnings: string[];
  /** The file that the starting point was drawn into, where one was asked for. */
  drawing?: string;
}

export interface PlannedStage {
  stage: string;
  cellUm: number;
  /** Of each solver process. */
  cells: number;
  lines: [number, number, number];
  memoryMB: number;
  /** How many a typical design needs. */
  solves: number;
  solverSeconds: number;
}

const micrometres = (length: number): number => Math.round(length * 1e7) / 10;

/** The starting dimensions and the cost of a design, from formulas alone. */
export async function planDesign(given: Spec, solver: Solver): Promise<{ plan: DesignPlan; part: DrawnPart }> {
  checkVerifiable(given);
  const ranked = await candidatesFor(given, { ...CHOOSING, pause: solver.pause });
  const [{ spec }] = ranked;
  await solver.pause?.();
  const { plan: first, sized } = estimatedPlan(planOf(spec));
  const run = runOf(first, sized, solver, new RunRecorder(given, () => {}));
  const planned = (
    stage: string,
    structure: ParametricStructure,
    meshLevel: number,
    solves: number,
    lossy?: boolean,
  ): PlannedStage => {
    const evaluator = new MeshedEvaluator(run, structure, REFINEMENTS[meshLevel]);
    const { cells, lines, memory, seconds } = evaluator.estimate(evaluator.unknownsOf(sized.start), lossy);
    const cellUm = micrometres(structure.cell / evaluator.refine);
    return {
      stage,
      cellUm,
      cells,
      lines,
      memoryMB: Math.round(memory / 1e6),
      solves,
      solverSeconds: Math.ceil(solves * seconds),
    };
  };
  const { hasVias, process } = run;
  const { structure: solid, start } = sized;
  const final = hasVias ? viasOf(sized, start, process) : solid;
  const stages = [
    planned('solid model', solid, 0, 2),
    ...(hasVias ? [planned('via model', final, 0, 1)] : []),
    planned('finer mesh', final, 1, 2),
    planned('verification', final, 2, 1),
    planned('verification with loss', final, 2, 1, true),
    // A yield solves the whole length, for its model and for each spot check.
    ...(hasVias || spec.accept.yield ? [{ ...planned('odd modes, sinking and yield', final, 0, 12), solves: 7 }] : []),
  ];
  const plan = {
    name: spec.name,
    ...(ranked[0].candidate && { candidates: ranked.flatMap(({ candidate }) => candidate ?? []) }),
    choices: final.choices,
    dimensionsUm: Object.fromEntries(Object.entries(start).map(([name, value]) => [name, micrometres(value)])),
    stages,
    warnings: warnOfSinking(spec),
    solverSeconds: stages.reduce((sum, stage) => sum + stage.solverSeconds, 0),
  };
  const part = {
    model: final.build(start),
    callouts: calloutsOf(final, start),
    choices: final.choices,
    dimensions: start,
  };
  return { plan, part };
}
