import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readTouchstoneFile } from '../adapters/files/touchstone-file.ts';
import { touchstoneExtension } from '../adapters/formats/touchstone/write.ts';
import { stopSignal } from '../cli/signals.ts';
import { describeFailure } from '../jobs/failure.ts';
import { readFinishedRun } from '../jobs/finished-run.ts';
import { withSolver } from '../jobs/with-solver.ts';
import { runScript } from '../scripts/run-script.ts';
import type { Design, Outcome } from '../src/design/outcome.ts';
import { InputError, SolverError } from '../src/errors.ts';
import { differencesAt } from '../src/network/difference.ts';
import { entriesOf } from '../src/network/matrix.ts';
import { halfPowerEdges, rangeOf } from '../src/network/measures.ts';
import { portCount } from '../src/network/network.ts';
import { needsLoss, type Requirement, requirementsOf } from '../src/requirements/requirement.ts';
import { processOf, type Spec } from '../src/spec/spec.ts';
import { allSolves, type Solver } from '../src/structure/solver.ts';
import { judged, responseChecks, returnLossOf } from '../src/verdict/checks.ts';
import { layoutFindings } from '../src/verdict/layout.ts';
import { MESH_STEP, meshBracket, verifiedChecks } from '../src/verdict/uncertainty.ts';
import { verificationRequest } from '../src/verdict/verification-request.ts';
import { holdMeasured } from './measured/compare.ts';
import { MEASURED_PARTS } from './measured/figures.ts';
import { redesign } from './redesign.ts';

// Solves each reference again: as stored, or meshed literally. Or designs it again. It also holds the measured parts.

/** In |S|: ten times what a settled record may still change, since a thinned sweep can end its record sooner. */
const TOLERANCE = '0.003';

type Reference = Outcome & { name: string; design: Design };

interface Row {
  cells: string[];
  /** Empty when the reference is reproduced. */
  differences: string[];
  /** Of a literal solve: whether its return loss lies within the stated uncertainty. */
  isCovered?: boolean;
}

const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

/** All are read before any is solved, so that a damaged one shows at once. */
async function readReferences(parent: string, wanted: string[]): Promise<Reference[]> {
  const entries = await readdir(parent, { withFileTypes: true }).catch(() => []);
  const known = entries.flatMap((entry) => (entry.isDirectory() ? [entry.name] : [])).sort();
  if (known.length === 0) {
    throw new InputError(`${parent} holds no references. Make them with: tsx scripts/keep-reference.ts RUN...`);
  }
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown) throw new InputError(`There is no reference named ${unknown}. Choose from ${known.join(', ')}.`);
  return Promise.all(
    (wanted.length > 0 ? wanted : known).map(async (name) => {
      const folder = join(parent, name);
      const run = await readFinishedRun(folder);
      const response = await readTouchstoneFile(join(folder, `response.${touchstoneExtension(run.design.response)}`));
      // A solve with loss takes several times as long, so it is the one without that is made again.
      return { ...run, name, design: { ...run.design, response: run.design.lossless ?? response } };
    }),
  );
}

const losslessOf = (spec: Spec): Requirement[] => requirementsOf(spec).filter((each) => !needsLoss(each));

async function replay(reference: Reference, solver: Solver, tolerance: number): Promise<Row> {
  const { spec, design, status, checks } = reference;
  const { network, seconds } = await solver.solve(verificationRequest(design, spec.response.passband));
  const largest = differencesAt(
    design.response,
    network,
    entriesOf(portCount(design.response)),
    rangeOf(network),
  ).reduce((a, b) => (b.size > a.size ? b : a));
  // One solve has no uncertainty and no loss of its own, so each stored check is moved by as much as its figure has.
  const storedOf = (id: string) => checks.find((check) => check.id === id);
  const before = responseChecks(design.response, losslessOf(spec));
  const now = responseChecks(network, losslessOf(spec)).map((check, n) => {
    const { value = before[n].value, uncertainty } = storedOf(check.id) ?? {};
    return judged({ ...check, value: value + check.value - before[n].value, uncertainty });
  });
  const others = checks.filter(({ id, unit }) => unit !== 'violations' && !now.some((check) => check.id === id));
  const broken = layoutFindings(design.model, processOf(spec), spec, network.frequencies.at(-1)).violations;
  const verdict = broken.length === 0 && [...now, ...others].every(({ passed }) => passed) ? 'met' : 'not-met';
  const where = `${largest.entry.toUpperCase()} at ${(largest.frequency / 1e9).toPrecision(4)} GHz`;
  const differences = [
    largest.size > tolerance && `${where} moved by more than ${tolerance}`,
    verdict !== status && 'the verdict changed',
    ...now.map(
      ({ id, name, passed }) => passed !== storedOf(id)?.passed && `"${name}" now ${passed ? 'passes' : 'fails'}`,
    ),
    broken.length !== design.violations.length && `design rules broken: ${broken.length}`,
  ].filter((difference) => difference !== false);
  const levels = [design.response, network].map((each) => returnLossOf(each, spec.response.passband).toFixed(2));
  return { cells: [status, verdict, ...levels, largest.size.toFixed(5), seconds.toFixed(0)], differences };
}

/** How far a 3 dB edge of the literal solve may lie from the stored one. */
const EDGE_TOLERANCE = 0.005;

/** The share of the references whose literal return loss must lie within the stated uncertainty. */
const LEAST_COVERED = 0.9;

/**
 * A literal solve must pass each line. Its return loss is held against the uncertainty that a design would state today, for which
 * the reference is also solved on the mesh before its own.
 */
async function referee({ spec, design }: Reference, solver: Solver, hasAir: boolean): Promise<Row> {
  const [request, requirements] = [verificationRequest(design, spec.response.passband), losslessOf(spec)];
  const grade = hasAir ? 'literal' : 'literal-no-air';
  const whole = { ...request.model, mirror: { x: false, y: false } };
  const [{ network, seconds }, coarser] = await allSolves([
    solver.solve({ ...request, model: whole, accuracy: { ...request.accuracy, grade } }),
    solver.solve({ ...request, accuracy: { ...request.accuracy, refine: request.accuracy.refine / MESH_STEP } }),
  ]);
  const checks = verifiedChecks(
    design.response,
    meshBracket({ coarser: coarser.network, finer: design.response, passband: spec.response.passband }, MESH_STEP),
    requirements,
  );
  const [before, after] = [design.response, network].map((each) => halfPowerEdges(each, spec.response.passband));
  const shifts = before.map((edge, side) => edge && (after[side] ?? Number.NaN) / edge - 1);
  const now = responseChecks(network, requirements);
  const differences = [
    ...shifts.map(
      (shift, side) =>
        shift !== undefined && !(Math.abs(shift) <= EDGE_TOLERANCE) && `the ${side ? 'upper' : 'lower'} edge moved`,
    ),
    ...now.map(({ name, passed }) => !passed && `"${name}" fails`),
  ].filter((difference) => difference !== false);
  const isCovered = Math.abs(now[0].value - checks[0].value) <= (checks[0].uncertainty ?? 0);
  const stored = (n: number): string => `${checks[n].value.toFixed(1)} ± ${(checks[n].uncertainty ?? 0).toFixed(1)}`;
  const cells = [
    design.model.layerOutlines ? 'housing' : design.model.board ? 'board and air' : hasAir ? 'air' : 'open circuit',
    ...shifts.map((shift) => (shift === undefined ? '-' : `${(100 * shift).toFixed(2)}%`)),
    stored(0),
    now[0].value.toFixed(1),
    String(now[0].limit),
    now.flatMap(({ value, unit }, n) => (n > 0 ? `${stored(n)}, ${value.toFixed(1)} ${unit}` : [])).join('; '),
    seconds.toFixed(0),
  ];
  return { cells, differences, isCovered };
}

await runScript(
  'npm run regression -- [NAME...] [--tolerance X] [--from DIR] [--cache DIR] [--plots DIR] [--literal [--no-air] | --design]',
  async () => {
    const { values, positionals } = parseArgs({
      options: {
        design: { type: 'boolean' },
        literal: { type: 'boolean' },
        'no-air': { type: 'boolean' },
        plots: { type: 'string' },
        cache: { type: 'string' },
        tolerance: { type: 'string', default: TOLERANCE },
        from: { type: 'string', default: fileURLToPath(new URL('../runs/reference', import.meta.url)) },
      },
      allowPositionals: true,
    });
    const tolerance = Number(values.tolerance);
    if (!(tolerance >= 0 && tolerance < 1))
      throw new InputError('Write --tolerance as a difference in |S|, such as 0.003.');
    const isPlain = !values.design && !values.literal && !process.argv.includes('--from');
    const parts = MEASURED_PARTS.filter(
      ({ name }) => positionals.includes(name) || (isPlain && positionals.length === 0),
    );
    const names = positionals.filter((name) => !parts.some((part) => part.name === name));
    const references = names.length === 0 && positionals.length > 0 ? [] : await readReferences(values.from, names);
    const signal = stopSignal();
    if (parts.length > 0 && !(await holdMeasured(parts, { signal, plots: values.plots }))) process.exitCode = 1;
    if (references.length === 0) return;
    if (values.design) {
      const folders = references.map(({ name }) => join(values.from, name));
      if (!(await redesign(folders, signal))) process.exitCode = 1;
      return;
    }
    const figures = values.literal
      ? [
          'Beyond the faces',
          'Lower edge',
          'Upper edge',
          'Return loss, dB: stored',
          'Literal',
          'Pass line',
          'Other checks: stored, literal',
          'Solver seconds',
        ]
      : ['Stored', 'Now', 'Stored return loss, dB', 'Now, dB', 'Largest change in S', 'Solver seconds'];
    const heading = ['Reference', ...figures, 'Result'];
    printRow(heading);
    printRow(heading.map(() => '---'));
    let covered = 0;
    await withSolver({ signal, cache: values.cache }, async (solver) => {
      for (const reference of references) {
        const row = values.literal
          ? referee(reference, solver, !values['no-air'])
          : replay(reference, solver, tolerance);
        const { cells, differences, isCovered } = await row.catch((error): Row => {
          if (!(error instanceof SolverError) || signal.aborted) throw error;
          process.exitCode = describeFailure(error).exitCode;
          return { cells: figures.map(() => '-'), differences: [error.message.replace(/\s+/g, ' ')] };
        });
        const result = values.literal ? (isCovered ? 'within ±' : 'OUTSIDE ±') : 'same';
        printRow([reference.name, ...cells, differences.length === 0 ? result : `DIFFERS: ${differences.join('; ')}`]);
        if (differences.length > 0) process.exitCode ||= 1;
        if (isCovered) covered++;
      }
    });
    if (!values.literal) return;
    console.log(`\n${covered} of ${references.length} lie within the stated uncertainty. At least 9 in 10 must.`);
    if (covered < LEAST_COVERED * references.length) process.exitCode ||= 1;
  },
);
