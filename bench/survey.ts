import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { stopSignal } from '../cli/signals.ts';
import { design } from '../jobs/design.ts';
import { plan } from '../jobs/plan.ts';
import { runScript } from '../scripts/run-script.ts';
import { InputError, OutOfReachError, SolverError } from '../src/errors.ts';
import { parseQuantity } from '../src/text/units.ts';
import { surveySpec } from './survey-specs.ts';

// Designs seeded random specs, and prints the share that is met, the solves and the time.

interface Row {
  status: string;
  solves?: number;
  seconds: number;
  cause?: string;
}

const median = (values: number[]): number | undefined => values.toSorted((a, b) => a - b)[values.length >> 1];

async function rowOf(run: () => Promise<Omit<Row, 'seconds'>>): Promise<Row> {
  const start = performance.now();
  const row = await run().catch((error: unknown) => {
    if (!(error instanceof OutOfReachError || error instanceof InputError || error instanceof SolverError)) throw error;
    return { status: error instanceof SolverError ? 'failed' : 'refused', cause: error.message };
  });
  return { ...row, seconds: Math.round((performance.now() - start) / 1000) };
}

await runScript(
  'npm run survey -- [--first SEED] [--count N] [--auto] [--sinking SHARE] [--yield SHARE] [--under FREQUENCY] [--dry-run] [--minutes M] [--out DIR]',
  async () => {
    const { values } = parseArgs({
      options: {
        first: { type: 'string', default: '1' },
        count: { type: 'string', default: '40' },
        minutes: { type: 'string', default: '10' },
        out: { type: 'string', default: 'runs/survey' },
        auto: { type: 'boolean', default: false },
        sinking: { type: 'string' },
        yield: { type: 'string' },
        under: { type: 'string', default: '1 THz' },
        'dry-run': { type: 'boolean', default: false },
      },
    });
    const [first, count, minutes] = [values.first, values.count, values.minutes].map(Number);
    if (![first, count, minutes].every((value) => Number.isInteger(value) && value > 0))
      throw new InputError('--first, --count and --minutes each take a whole number above 0.');
    await mkdir(values.out, { recursive: true });
    const signal = stopSignal();
    const rows: Row[] = [];
    for (let seed = first; rows.length < count && !signal.aborted; seed++) {
      const out = join(values.out, `${values.auto ? 'auto' : 'pinned'}-${seed}`);
      const drawn = JSON.parse(surveySpec(seed, values.auto));
      const { response, structure } = drawn;
      if (parseQuantity(response.passband[1], 'frequency') >= parseQuantity(values.under, 'frequency')) continue;
      drawn.process.metalSinking = values.sinking;
      drawn.accept.yield = values.yield;
      await writeFile(`${out}.yaml`, JSON.stringify(drawn, null, 2));
      const row = await rowOf(async () => {
        if (values['dry-run'])
          return plan(`${out}.yaml`).then(({ solverSeconds }) => ({
            status: 'sized',
            cause: `about ${solverSeconds} solver seconds`,
          }));
        const result = await design(`${out}.yaml`, { out, jobs: 1, maxTime: 60 * minutes, signal });
        if (result.returnLossDb === null) return { status: 'out of time' };
        const { status, solverRuns } = result;
        return {
          status,
          solves: solverRuns.wholeStructure,
          cause: status === 'met' ? undefined : result.checks.find(({ passed }) => !passed)?.name,
        };
      });
      rows.push(row);
      const cells = [
        seed,
        structure.family,
        response.order,
        response.passband.join(' to '),
        row.status,
        row.solves,
        `${row.seconds} s`,
        row.cause?.split('\n')[0],
      ];
      console.log(`| ${cells.join(' | ')} |`);
    }
    const countOf = (status: string, seconds: number): number =>
      rows.filter((row) => row.status === status && row.seconds <= seconds).length;
    const met = rows.filter(({ status }) => status === 'met');
    console.log(
      `Of ${rows.length}: ${countOf('refused', 60)} refused within a minute, ${values['dry-run'] ? `${countOf('sized', Infinity)} sized` : `${countOf('met', 60 * minutes)} met within ${minutes} minutes on one core`}.`,
    );
    if (met.length > 0)
      console.log(
        `The median of those met: ${median(met.map(({ solves = 0 }) => solves))} whole-structure solves, ${median(met.map(({ seconds }) => seconds))} s.`,
      );
  },
);
