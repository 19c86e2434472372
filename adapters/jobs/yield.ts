import { setImmediate } from 'node:timers/promises';
import { processOf } from '../../src/design/kinds.ts';
import { stopIfAborted } from '../../src/design/solvers/stops.ts';
import { InputError } from '../../src/errors.ts';
import { refineFor } from '../../src/yield/mesh.ts';
import { studyYield, type YieldStudy } from '../../src/yield/monte-carlo.ts';
import { readFinishedRun } from './finished-run.ts';
import { checkRefine } from './simulate.ts';
import { type SolverOptions, withSolver } from './with-solver.ts';

export interface YieldOptions extends SolverOptions {
  /** How many parts to draw. Default: 1000. */
  samples?: number;
  seed?: number;
  /** How many of the worst parts to solve for real. Default: 3. */
  spotChecks?: number;
  /** Divides the cells of the design's coarsest mesh, on which the changes are solved. Default: enough for its narrowest line. */
  refine?: number;
  /** The share of parts, from 0 to 1, under which the result is not `passed`. Default: 0. */
  minYield?: number;
}

export interface YieldResult extends YieldStudy {
  name: string;
  samples: number;
  seed: number;
  refine: number;
  /** Whether the estimate is trusted and reaches `minYield`. */
  passed: boolean;
  minYield: number;
  /** Whether the solver bore the surrogate out at every spot check. */
  trusted: boolean;
  solverSeconds: number;
}

/** Beyond this a tolerance is no longer a small change, as the surrogate takes it to be. */
const WIDEST_FRACTION = 0.15;

function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

/** How many parts of a finished run would pass, under the tolerances of its process. */
export async function estimateYield(run: string, options: YieldOptions = {}): Promise<YieldResult> {
  const { samples = 1000, seed = 1, spotChecks = 3, minYield = 0 } = options;
  checkWhole('samples', samples, 20, 100_000);
  checkWhole('seed', seed, 0, 2 ** 31 - 1);
  checkWhole('spotChecks', spotChecks, 1, 20);
  if (!(minYield >= 0 && minYield <= 1))
    throw new InputError(`minYield must be from 0 to 100%, not ${100 * minYield}%.`);
  const { spec, design } = await readFinishedRun(run);
  if (spec.kind === 'waveguide-transition') {
    throw new InputError(
      'The yield of a waveguide transition cannot be estimated: it depends on how the ceramic fits its machined housing, and the process has no tolerances for that. To see what one tolerance does, pin the dimensions in a spec, change that value and run cofire simulate.',
    );
  }
  const { tolerances, rules } = processOf(spec);
  const { shrinkage, layerThickness, permittivity, lineWidth, misregistration } = tolerances;
  if (
    Math.max(shrinkage, layerThickness, permittivity) > WIDEST_FRACTION ||
    lineWidth + misregistration > Math.min(rules.minLine, rules.minSpace)
  ) {
    throw new InputError(
      `The tolerances are too wide to study. Keep each percentage within ${100 * WIDEST_FRACTION}%, and lineWidth and misregistration together within the least line and space. They are under process.tolerances.`,
    );
  }
  const { refine = refineFor(design, lineWidth) } = options;
  checkRefine(refine);
  const pause = async (): Promise<void> => {
    await setImmediate();
    stopIfAborted(options.signal);
  };
  return withSolver(options, async (solver) => {
    const study = await studyYield(design, spec, { samples, seed, spotChecks, refine, pause }, solver);
    const trusted = study.spotChecks.every(({ agrees }) => agrees);
    const passed = trusted && study.yield >= minYield;
    const { solverSeconds } = solver.usage();
    return { name: spec.name, passed, trusted, minYield, samples, seed, refine, ...study, solverSeconds };
  });
}
