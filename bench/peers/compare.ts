import { loadReader } from '../../adapters/openems/fields/dump.ts';
import { withSolver } from '../../jobs/with-solver.ts';
import type { DesignRun } from '../../src/design/run.ts';
import { tuneAfresh, tuneOn } from '../../src/design/stages.ts';
import { processOf, type Spec } from '../../src/spec/spec.ts';
import type { CircuitObjective } from '../../src/tuning/circuit-objective.ts';
import { viasOf } from '../../src/tuning/via-structure.ts';
import { now, sizedWithGoal } from '../sized.ts';
import { finiteDifferences, mappedDerivatives } from './derivatives.ts';
import { quasiNewton } from './newton.ts';
import { minimise } from './optimisers.ts';
import { RaceEvaluator, RaceOver } from './race.ts';

/** A peer is stopped after this many times cofire's time. */
export const CAP = 10;

export interface Lap {
  method: string;
  seconds: number;
  solves: number;
  /** Whether it reached the pass line. */
  passed: boolean;
}

type Context = DesignRun & { circuit: CircuitObjective };

const METHODS: Record<string, (evaluator: RaceEvaluator, context: Context, x: number[]) => Promise<unknown>> = {
  // A forecast does not pass, so cofire's last one is solved too.
  async cofire(evaluator, context, x) {
    let tuned = await tuneAfresh(evaluator, context, 'race', x);
    for (let round = 0; round < CAP; round++)
      tuned = await tuneOn(evaluator, context, await evaluator.solve(tuned.x, tuned.best));
  },
  'Gauss-Newton': (evaluator, context, x) =>
    quasiNewton(evaluator, context, x, (point) => finiteDifferences(evaluator, point)),
  'Space mapping': (evaluator, context, x) =>
    quasiNewton(evaluator, context, x, (point) => mappedDerivatives(evaluator, context.sized, context.circuit, point)),
  SLSQP: (evaluator, { goal }, x) => minimise('LD_SLSQP', evaluator, goal.objective, x),
  BOBYQA: (evaluator, { goal }, x) => minimise('LN_BOBYQA', evaluator, goal.objective, x),
};

/** cofire, and then each peer, from the sized start of a symmetric filter to its pass lines, on the coarsest mesh. */
export async function comparePeers(spec: Spec): Promise<Lap[]> {
  const first = await withSolver({}, (solver) => sizedWithGoal(spec, solver));
  const { sized, circuit, requirements } = first;
  if (!circuit) throw new Error('The peers race on a filter that has a circuit.');
  const structure =
    spec.structure.conductors === 'vias' ? viasOf(sized, sized.start, processOf(spec)) : sized.structure;
  // From source, the reader takes seconds to load, which the built command does not.
  await loadReader();
  const laps: Lap[] = [];
  for (const [method, run] of Object.entries(METHODS)) {
    // Each has a solver of its own, so that none finds another's solves in the cache.
    await withSolver({}, async (solver) => {
      const shared = { ...first, solver, circuit };
      const started = now();
      const evaluator = new RaceEvaluator(
        shared,
        structure,
        requirements,
        started + CAP * (laps[0]?.seconds ?? Infinity),
      );
      await run(evaluator, shared, evaluator.unknownsOf(sized.start)).catch((error) => {
        if (!(error instanceof RaceOver)) throw error;
      });
      const { solves, passedAt } = evaluator;
      laps.push({ method, seconds: (passedAt ?? now()) - started, solves, passed: passedAt !== undefined });
    });
  }
  return laps;
}
