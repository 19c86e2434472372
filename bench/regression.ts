import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readTouchstoneFile } from '../adapters/files/touchstone-file.ts';
import { describeFailure } from '../adapters/jobs/failure.ts';
import { readFinishedRun } from '../adapters/jobs/finished-run.ts';
import { withSolver } from '../adapters/jobs/with-solver.ts';
import { readRun } from '../adapters/store/read-run.ts';
import { stopSignal } from '../cli/signals.ts';
import { checkRules } from '../geometry/rules/check.ts';
import { runScript } from '../scripts/run-script.ts';
import { processOf } from '../src/design/kinds.ts';
import type { Design, Outcome } from '../src/design/outcome.ts';
import type { Solver } from '../src/design/solver.ts';
import { responseChecks, returnLossOf } from '../src/design/verdict.ts';
import { InputError, SolverError } from '../src/errors.ts';
import { differencesAt } from '../src/network/difference.ts';
import { rangeOf } from '../src/network/measures.ts';
import { requestOf, zerosOf } from '../src/validation/stored-design.ts';

// Solves each reference again, as stored.

/** In |S|: ten times what a settled record may still change, since a thinned sweep can end its record sooner. */
const TOLERANCE = '0.003';

type Reference = Outcome & { name: string; design: Design };

interface Row {
  cells: string[];
  /** Empty when the reference is reproduced. */
  differences: string[];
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
      const { design } = await readFinishedRun(folder);
      const response = await readTouchstoneFile(join(folder, 'response.s2p'));
      return { ...(await readRun(folder)), name, design: { ...design, response } };
    }),
  );
}

async function replay({ spec, design, status, checks }: Reference, solver: Solver, tolerance: number): Promise<Row> {
  const { network, seconds } = await solver.solve(requestOf(design, spec));
  const largest = differencesAt(design.response, network, rangeOf(network)).reduce((a, b) => (b.size > a.size ? b : a));
  const now = responseChecks(network, spec, zerosOf(spec));
  const broken = checkRules(design.model, processOf(spec)).filter(
    ({ rule }) => spec.structure.conductors === 'vias' || rule !== 'solid',
  );
  const verdict = broken.length === 0 && now.every(({ passed }) => passed) ? 'met' : 'not-met';
  const where = `${largest.entry.toUpperCase()} at ${(largest.frequency / 1e9).toPrecision(4)} GHz`;
  const differences = [
    largest.size > tolerance && `${where} moved by more than ${tolerance}`,
    verdict !== status && 'the verdict changed',
    ...now.map(({ name, passed }, n) => passed !== checks[n]?.passed && `"${name}" now ${passed ? 'passes' : 'fails'}`),
    broken.length !== design.violations.length && `design rules broken: ${broken.length}`,
  ].filter((difference) => difference !== false);
  const levels = [design.returnLossDb, returnLossOf(network, spec)].map((level) => level.toFixed(2));
  return { cells: [status, verdict, ...levels, largest.size.toFixed(5), seconds.toFixed(0)], differences };
}

await runScript('npm run regression -- [NAME...] [--tolerance X] [--from DIR]', async () => {
  const { values, positionals } = parseArgs({
    options: {
      tolerance: { type: 'string', default: TOLERANCE },
      from: { type: 'string', default: fileURLToPath(new URL('../runs/reference', import.meta.url)) },
    },
    allowPositionals: true,
  });
  const tolerance = Number(values.tolerance);
  if (!(tolerance >= 0 && tolerance < 1))
    throw new InputError('Write --tolerance as a difference in |S|, such as 0.003.');
  const references = await readReferences(values.from, positionals);
  const figures = ['Stored', 'Now', 'Stored return loss, dB', 'Now, dB', 'Largest change in S', 'Solver seconds'];
  const heading = ['Reference', ...figures, 'Result'];
  printRow(heading);
  printRow(heading.map(() => '---'));
  const signal = stopSignal();
  await withSolver({ signal }, async (solver) => {
    for (const reference of references) {
      const { cells, differences } = await replay(reference, solver, tolerance).catch((error): Row => {
        if (!(error instanceof SolverError) || signal.aborted) throw error;
        process.exitCode = describeFailure(error).exitCode;
        return { cells: figures.map(() => '-'), differences: [error.message.replace(/\s+/g, ' ')] };
      });
      printRow([reference.name, ...cells, differences.length === 0 ? 'same' : `DIFFERS: ${differences.join('; ')}`]);
      if (differences.length > 0) process.exitCode ||= 1;
    }
  });
});
