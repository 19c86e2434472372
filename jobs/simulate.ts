import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readFabFiles } from '../adapters/fab/read-files.ts';
import { outputGuard } from '../adapters/files/output-file.ts';
import { loadSpec, type SpecSource } from '../adapters/files/spec-file.ts';
import { formatTouchstone } from '../adapters/formats/touchstone/write.ts';
import { exportFolders, specCopyName } from '../adapters/store/run-names.ts';
import { toolVersion } from '../adapters/store/versions.ts';
import { isOpen } from '../geometry/boundaries.ts';
import { hasArtwork } from '../geometry/model.ts';
import { readBack } from '../geometry/read-back.ts';
import {
  affordableRefinement,
  type GivenDesign,
  simulationOfDesign,
  simulationOfSpec,
  simulationOnSpec,
} from '../src/design/given-design.ts';
import { requirementsWithEdges, storedYield } from '../src/design/stored-verdict.ts';
import { coarserWithLoss, solveWithLoss, withLossDoubt } from '../src/design/studies/loss.ts';
import { InputError } from '../src/errors.ts';
import { halfPowerEdges } from '../src/network/measures.ts';
import type { Network } from '../src/network/network.ts';
import { needsLoss, requirementsOf } from '../src/requirements/requirement.ts';
import type { Settable } from '../src/spec/settings.ts';
import { processOf } from '../src/spec/spec.ts';
import { allSolves, refined } from '../src/structure/solver.ts';
import { responseChecks, returnLossOf } from '../src/verdict/checks.ts';
import { layoutFindings } from '../src/verdict/layout.ts';
import { leakChecks, type Radiation, radiationOf } from '../src/verdict/leak.ts';
import { allPass, type Judgement, judgeLines } from '../src/verdict/lines.ts';
import { type FinishedRun, readFinishedRun } from './finished-run.ts';
import { type SolverOptions, withSolver } from './with-solver.ts';

export interface SimulateOptions extends Settable, SolverOptions {
  /** Divides every cell: 2 halves them. */
  refine?: number;
  /** A path to write the response to. */
  touchstone?: string;
  /** Mesh the part as exported: real metal thickness, every level's metal, bare sawn sides and no mirror plane. */
  literal?: boolean;
  /** With `literal`: false puts an open circuit on the diced faces in place of the air, which is several times quicker. */
  air?: boolean;
  /** For a run folder: judge its part by this spec, on this spec's process and board. */
  spec?: SpecSource;
  /** For a run folder: solve the Gerber and drill files in this folder, or with `true` those in its own `fab`. */
  fab?: string | true;
}

/** The 3 dB edges. Null where the response has none. */
type BandEdges = Record<'lower' | 'upper', number | null>;

export interface Simulation extends Judgement {
  name: string;
  /** Whether every check passes; or `solved`, where the spec has no limit to meet. `notJudged` lists the lines that have no check. */
  status: 'met' | 'not-met' | 'solved';
  returnLossDb: number;
  bandEdgesGHz: BandEdges;
  /** What the run folder holds of its solve without loss, to compare with. Null for a spec. */
  stored: { returnLossDb: number; bandEdgesGHz: BandEdges } | null;
  literal: boolean;
  /** Whether the response has loss, as that of an open part's spec does. */
  withLoss: boolean;
  /** Null for a shielded part. */
  radiation: Radiation | null;
  /** With `fab`: how those files differ from the verified part, layer by layer. Otherwise null. */
  fabDifferences: string[] | null;
  /** Broken design rules, and a part that is over its footprint. */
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

/**
 * A lossless solve of a run folder's model or of a spec's dimensions, and solves with loss if it is limited. Nothing is tuned. The
 * spec of an open part is solved with loss, and without it on a coarser mesh, which shows what it radiates.
 */
export async function simulate(source: SpecSource, options: SimulateOptions = {}): Promise<Simulation> {
  const { refine = 1, touchstone, literal = false, air = true } = options;
  checkRefine(refine);
  if (!air && !literal) throw new InputError('--no-air is for a literal solve. Add --literal, or leave it out.');
  const { spec, process, request, choices, dimensions, fromFormulas, stored, run, differences } = await subjectOf(
    source,
    refine,
    options,
  );
  if (literal) request.accuracy.grade = air ? 'literal' : 'literal-no-air';
  const edgesOf = (response: Network): BandEdges => {
    const [lower, upper] = halfPowerEdges(response, spec.response.passband).map((edge) => (edge ? edge / 1e9 : null));
    return { lower, upper };
  };
  const write = await outputGuard(source, options.spec)(touchstone, 'touchstone');
  // On another spec, a run's edges are held to no circuit.
  const requirements = stored && !run ? requirementsOf(spec) : requirementsWithEdges(spec, run);
  const { model, ringTime = 0 } = request;
  const { violations, ...layout } = layoutFindings(model, process, spec);
  // A layout that was read was made to some rules, and a tape's typical ones say nothing of those.
  const hasRules =
    !hasArtwork(model) ||
    process.tape ||
    Object.keys(process.rules).some((key) => !process.typical.includes(`rules.${key}`));
  const withLoss = isOpen(model) && !stored;
  const { network, cells, seconds, loss, lossless, mesh } = await withSolver(options, async (solver) => {
    if (withLoss) request.accuracy.refine = refine * affordableRefinement(request, solver);
    const mesh = request.accuracy;
    const whole = literal ? { ...request, model: { ...model, mirror: { x: false, y: false } } } : request;
    const [solution, rough] = await allSolves([
      solver.solve(withLoss ? { ...whole, lossy: true, lossFrequency: spec.response.passband[1] } : whole),
      ...(withLoss ? [solver.solve({ ...request, accuracy: refined(mesh, Math.min(mesh.refine, 1)) })] : []),
    ]);
    const response = solution.network;
    await write?.(
      formatTouchstone(response, [`cofire ${toolVersion}: one simulation, ${withLoss ? 'with loss' : 'lossless'}`]),
    );
    const before = solver.usage().solverSeconds;
    const study = {
      design: { model, mesh, response },
      requirements,
      band: spec.response.passband,
      process,
      solver,
      ringTime,
      purpose: 'verification' as const,
    };
    const limited = requirements.filter(needsLoss);
    const accuracy = refined(mesh, mesh.refine);
    const [lossy, coarser] = await allSolves(
      [
        withLoss ? response : limited.length > 0 ? solveWithLoss(study, { accuracy }) : undefined,
        coarserWithLoss(study),
      ].map(async (each) => each),
    );
    return {
      ...solution,
      mesh,
      lossless: (rough ?? solution).network,
      seconds: solution.seconds + (rough?.seconds ?? 0) + solver.usage().solverSeconds - before,
      loss: lossy ? responseChecks(lossy, limited).map((check) => withLossDoubt(study, check, lossy, coarser)) : [],
    };
  });
  const judgement = judgeLines(spec, {
    response: [
      ...responseChecks(
        network,
        requirements.filter((each) => !needsLoss(each)),
      ),
      ...leakChecks(lossless, requirements),
      ...(requirements.length === 0 ? [{ line: 'accept.limits', reason: 'the spec has none' }] : []),
    ],
    loss,
    temperature: 'one solve is of one temperature. cofire design checks the range',
    yield: differences?.length
      ? "the run's is that of another layout"
      : run
        ? storedYield(run, spec)
        : 'it needs a study of the tolerances, which cofire design makes',
    ...layout,
    ...(!hasRules && { rules: 'the spec states none for its artwork' }),
  });
  const passed = requirements.length > 0 ? 'met' : 'solved';
  return {
    name: spec.name,
    status: allPass(judgement.checks) ? passed : 'not-met',
    returnLossDb: returnLossOf(network, spec.response.passband),
    ...judgement,
    bandEdgesGHz: edgesOf(network),
    stored: stored
      ? { returnLossDb: returnLossOf(stored, spec.response.passband), bandEdgesGHz: edgesOf(stored) }
      : null,
    literal,
    withLoss,
    fabDifferences: differences ?? null,
    radiation: isOpen(model) ? radiationOf(lossless) : null,
    violations: hasRules ? violations : [],
    dimensionsUm: Object.fromEntries(Object.entries(dimensions).map(([name, size]) => [name, toMicrometres(size)])),
    fromFormulas,
    choices,
    mesh: { cellUm: toMicrometres(mesh.cell / mesh.refine), cells },
    solverSeconds: seconds,
  };
}

async function subjectOf(
  source: SpecSource,
  refine: number,
  { spec, set, fab }: SimulateOptions,
): Promise<GivenDesign & { run?: FinishedRun; differences?: string[] }> {
  const isRun = typeof source === 'string' && (await stat(source).catch(() => undefined))?.isDirectory();
  if (spec && !isRun) throw new InputError('--spec judges the part of a run folder. Name one, or leave --spec out.');
  if (fab && !isRun)
    throw new InputError(
      "--fab solves the files of a run folder. Name one, or list the files under a spec's structure.artwork.",
    );
  if (!isRun) return simulationOfSpec(await loadSpec(source, set), refine);
  const run = await readFinishedRun(source);
  if (set && !spec && run.spec.structure.custom?.artwork)
    throw new InputError(
      `${source} does not keep the layout files that its spec names. Add --spec with that spec, beside --set.`,
    );
  const other = spec ?? (set && join(source, specCopyName));
  const files =
    fab && readFabFiles(fab === true ? join(source, exportFolders.fired) : fab, run.design.model, processOf(run.spec));
  const { model, differences } = files ? readBack(run.design.model, files) : { ...run.design, differences: undefined };
  const design = { ...run.design, model };
  if (other) return { ...simulationOnSpec(design, run, await loadSpec(other, set), refine), differences };
  return { ...simulationOfDesign(design, run, refine), run, differences };
}
