import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { stopSignal } from '../cli/signals.ts';
import { type FinishedRun, readFinishedRun } from '../jobs/finished-run.ts';
import { withSolver } from '../jobs/with-solver.ts';
import { runScript } from '../scripts/run-script.ts';
import { withoutLoss } from '../src/design/outcome.ts';
import { InputError } from '../src/errors.ts';
import { halfPowerEdges } from '../src/network/measures.ts';
import type { Network } from '../src/network/network.ts';
import type { Solver } from '../src/structure/solver.ts';
import { returnLossOf } from '../src/verdict/checks.ts';
import { extrapolated, MESH_STEP, stillToCome } from '../src/verdict/uncertainty.ts';
import { verificationRequest } from '../src/verdict/verification-request.ts';

// Holds the verdicts of finished runs against the limit of ever finer meshes that take no shortcuts.

/** The slowest that the error can fall: as the field at a corner of the metal lets it. It is a harder test than the verdict's own order. */
const SLOWEST_ORDER = 4 / 3;

async function rowOf(
  { spec, design: verified, checks }: FinishedRun,
  solver: Solver,
  steps: number,
): Promise<string[]> {
  const design = withoutLoss(verified);
  const { passband } = spec.response;
  const solves: Network[] = [];
  for (let step = 0; step <= steps; step++) {
    const request = verificationRequest(design, passband, MESH_STEP ** step);
    const accuracy = { ...request.accuracy, grade: 'literal-no-air' } as const;
    solves.push((await solver.solve({ ...request, accuracy })).network);
  }
  const limit = extrapolated(
    { coarser: solves[steps - 1], finer: solves[steps], passband },
    stillToCome(MESH_STEP, SLOWEST_ORDER),
  );
  const stored = halfPowerEdges(design.response, passband);
  const series = (figureOf: (network: Network) => string): string =>
    `${solves.map(figureOf).join(', ')} → ${figureOf(limit)}`;
  const offsets = stored.map((edge, side) =>
    edge ? series((each) => (100 * ((halfPowerEdges(each, passband)[side] ?? Number.NaN) / edge - 1)).toFixed(2)) : '-',
  );
  const [{ value, uncertainty = 0 }] = checks;
  const isCovered = returnLossOf(limit, passband) >= value - uncertainty;
  if (!isCovered) process.exitCode = 1;
  return [
    ...offsets,
    `${value.toFixed(1)} ± ${uncertainty.toFixed(1)}`,
    series((each) => returnLossOf(each, passband).toFixed(1)),
    isCovered ? 'covered' : 'WORSE',
  ];
}

await runScript('tsx bench/convergence.ts RUN... [--steps N] [--cache DIR]', async () => {
  const { values, positionals } = parseArgs({
    options: { steps: { type: 'string', default: '1' }, cache: { type: 'string' } },
    allowPositionals: true,
  });
  const steps = Number(values.steps);
  if (![1, 2, 3].includes(steps)) throw new InputError('--steps is how often the mesh is refined: 1, 2 or 3.');
  console.log('| Run | Lower edge, % | Upper edge, % | Stated return loss, dB | With no shortcuts, dB | Result |');
  await withSolver({ signal: stopSignal(), cache: values.cache }, async (solver) => {
    for (const run of positionals)
      console.log(`| ${[basename(run), ...(await rowOf(await readFinishedRun(run), solver, steps))].join(' | ')} |`);
  });
});
