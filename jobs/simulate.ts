import { stat } from 'node:fs/promises';
import { reserveOutput } from '../adapters/files/output-file.ts';
import { readSpecFile } from '../adapters/files/spec-file.ts';
import { formatTouchstone } from '../adapters/formats/touchstone/write.ts';
import { toolVersion } from '../adapters/store/versions.ts';
import { checkRules } from '../geometry/rules/check.ts';
import { type GivenDesign, simulationOfDesign, simulationOfSpec } from '../src/design/given-design.ts';
import { InputError } from '../src/errors.ts';
import { halfPowerEdges } from '../src/network/measures.ts';
import type { Network } from '../src/network/network.ts';
import type { Spec } from '../src/spec/spec.ts';
import { requirementsOf } from '../src/synthesis/requirements.ts';
import { type Check, responseChecks, returnLossOf } from '../src/verdict/checks.ts';
import { readFinishedRun } from './finished-run.ts';
import { type SolverOptions, withSolver } from './with-solver.ts';

export interface SimulateOptions extends SolverOptions {
  /** Divides every cell: 2 halves them. */
  refine?: number;
  /** A path to write the response to. */
  touchstone?: string;
  /** Mesh the part as exported: real metal thickness, every level's metal, bare sawn sides and no mirror plane. */
  literal?: boolean;
  /** With `literal`: false puts an open circuit on the diced faces in place of the air, which is several times quicker. */
  air?: boolean;
}

/** The 3 dB edges. Null where the response has none. */
type BandEdges = Record<'lower' | 'upper', number | null>;

export interface Simulation {
  name: string;
  /** From the checks on the response. Broken design rules do not change it. */
  status: 'met' | 'not-met';
  returnLossDb: number;
  checks: Check[];
  bandEdgesGHz: BandEdges;
  /** What the run folder holds, to compare with. Null for a spec. */
  stored: { returnLossDb: number; bandEdgesGHz: BandEdges } | null;
  literal: boolean;
  /** Broken design rules. */
  violations: string[];
  dimensionsUm: Record<string, number>;
  /** The dimensions that the spec does not pin. Empty for a run. */
  fromFormulas: string[];
  /** What is a whole number: layers, levels and counts of vias. */
  choices: Record<string, number>;
  mesh: { cellUm: number; cells: number };
  solverSeconds: number;
}

/** The cost goes as the fourth power, so this is from 1/256 to 4096 times that of the usual mesh. */
const REFINE = { least: 0.25, most: 8 };

export function checkRefine(refine: number): void {
  if (refine >= REFINE.least && refine <= REFINE.most) return;
  throw new InputError(`refine must be from ${REFINE.least} to ${REFINE.most}, not ${refine}. 2 halves the cells.`);
}

export const toMicrometres = (length: number): number => Math.round(length * 1e8) / 100;

/** One lossless full-wave solve of a run folder's model, or of a spec's dimensions. Nothing is tuned. */
export async function simulate(source: string | Spec, options: SimulateOptions = {}): Promise<Simulation> {
  const { refine = 1, touchstone, literal = false, air = true } = options;
  checkRefine(refine);
  if (!air && !literal) throw new InputError('--no-air is for a literal solve. Add --literal, or leave it out.');
  const { spec, process, request, choices, dimensions, fromFormulas, stored } = await subjectOf(source, refine);
  if (literal) request.mesh.literal = air ? 'air' : 'open-circuit';
  const edgesOf = (response: Network): BandEdges => {
    const [lower, upper] = halfPowerEdges(response, spec.response.passband).map((edge) => (edge ? edge / 1e9 : null));
    return { lower, upper };
  };
  const write = touchstone === undefined ? undefined : await reserveOutput(touchstone);
  const { network, cells, seconds } = await withSolver(options, (solver) => solver.solve(request));
  await write?.(formatTouchstone(network, [`cofire ${toolVersion}: one simulation, lossless`]));
  const checks = responseChecks(network, requirementsOf(spec));
  return {
    name: spec.name,
    status: checks.every((check) => check.passed) ? 'met' : 'not-met',
    returnLossDb: returnLossOf(network, spec.response.passband),
    checks,
    bandEdgesGHz: edgesOf(network),
    stored: stored
      ? { returnLossDb: returnLossOf(stored, spec.response.passband), bandEdgesGHz: edgesOf(stored) }
      : null,
    literal,
    violations: checkRules(request.model, process)
      .filter(({ rule }) => rule !== 'solid')
      .map(({ message }) => message),
    dimensionsUm: Object.fromEntries(Object.entries(dimensions).map(([name, size]) => [name, toMicrometres(size)])),
    fromFormulas,
    choices,
    mesh: { cellUm: toMicrometres(request.mesh.cell / request.mesh.refine), cells },
    solverSeconds: seconds,
  };
}

async function subjectOf(source: string | Spec, refine: number): Promise<GivenDesign> {
  if (typeof source !== 'string') return simulationOfSpec(source, refine);
  const entry = await stat(source).catch(() => undefined);
  if (!entry?.isDirectory()) return simulationOfSpec(await readSpecFile(source), refine);
  const run = await readFinishedRun(source);
  return simulationOfDesign(run.design, run, refine);
}
