import { BudgetSpent, SolverError } from '../errors.ts';
import type { Network } from '../network/network.ts';
import { MeshedEvaluator } from '../tuning/evaluator.ts';
import { bestStep, type SolvedPoint, type Step } from '../tuning/step.ts';
import { LARGE_GAIN, type TuningProblem, type TuningResult, tune } from '../tuning/tune.ts';
import { marginOf, responseChecks, returnLossOf } from '../verdict/checks.ts';
import { MESH_STEP } from '../verdict/uncertainty.ts';
import type { DesignRun } from './run.ts';

/** How the tuner is run on the coarsest mesh, and on a finer one, where a solve is dear and a step is short. */
const COARSE = { maxSolves: 24, radius: 1 };
export const FINE = { maxSolves: 5, radius: 0.45, curvature: 5, patience: 2 };

/** The share of its aim by which the worst miss must be forecast to fall, for a solve on a finer mesh. It is about 1 dB. */
const WORTH_A_FINE_SOLVE = 0.2;

/** Derivatives need the whole field written to disk. Above this many cells that is too much, but for a start that has none. */
export const MOST_CELLS = 600_000;

/** In dB. From a return loss this good, no minimum of the response's own cost lies in the way. */
const WITHIN_SIGHT = 10;

/** Tunes toward a goal on one mesh, and records each solve. On any but the coarsest, it ends on a point that has been solved. */
export function tuneOn(
  evaluator: MeshedEvaluator,
  { goal, recorder }: Pick<DesignRun, 'goal' | 'recorder'>,
  start: SolvedPoint,
  changes: Partial<TuningProblem> = {},
): Promise<TuningResult> {
  const isCoarse = evaluator.refine === 1;
  // From mesh 3 on, tuning follows a failed check, and any step that mends it is cheaper than another failed one.
  const isShort = (network: Network): boolean => evaluator.refine > MESH_STEP && !goal.isEnough(network);
  const mayDump = evaluator.estimate(start.x).cells < MOST_CELLS;
  return tune({
    ...(isCoarse ? COARSE : FINE),
    space: evaluator.space,
    objective: isCoarse ? goal.objective : { ...goal.objective, curvature: FINE.curvature * goal.objective.curvature },
    start,
    mayForecast: isCoarse,
    isEnough: goal.isEnough,
    isDone: ({ network }) => goal.isReached(network) && !isShort(network),
    isWorthSolving: ({ from, network, cost }, before) =>
      isCoarse || before ** 0.5 - cost ** 0.5 > WORTH_A_FINE_SOLVE || (isShort(from.network) && !isShort(network)),
    solve({ x, from }, earlier) {
      // On a finer mesh the step is solved as it will be rounded, so that the next mesh differs from it by the mesh alone.
      const at = isCoarse ? x : evaluator.unknownsOf(evaluator.onGrid(x, from));
      // Where one step on borrowed derivatives has not been enough, this mesh gives its own.
      return evaluator.solve(at, from, mayDump && (isCoarse || earlier > 0)).catch((error) => {
        if (!(error instanceof SolverError) || error.blame === 'machine') throw error;
        return void recorder.remark(`Stepping around a failed solve. ${error.message}`);
      });
    },
    onTrial: ({ x, network }, isKept) => recorder.record(evaluator, evaluator.valuesOf(x), network, isKept),
    ...changes,
  });
}

/** A passband can also be matched with a pole too few, by a wider filter. No step toward the response leads back from there. */
export const isAstray = ({ circuit, band }: DesignRun, network: Network): boolean =>
  circuit !== undefined && (returnLossOf(network, band) < WITHIN_SIGHT || circuit.hasStrayPole(network));

/** Dimensions to check, with all that the mesh before knows of them. One whose tuning never began has no response. */
export type Untested = Pick<TuningResult, 'x' | 'spent'> & Partial<TuningResult>;

export const orUntuned = (stage: Promise<Untested>, x: number[]): Promise<Untested> =>
  stage.catch((error) => {
    if (error instanceof BudgetSpent) return { x, spent: error };
    throw error;
  });

/**
 * Tunes from a start that may be far off. A filter goes straight toward its response where it has modes to forecast by. Where it has none,
 * or they lead it astray, it first goes toward its circuit, or toward that of a `similar` structure once tuned.
 */
export async function tuneAfresh(
  evaluator: MeshedEvaluator,
  run: DesignRun,
  label: string,
  x: number[],
  similar?: Network,
): Promise<TuningResult> {
  const { recorder, circuit, goal } = run;
  const matchOf = (network: Network): number => returnLossOf(network, run.band);
  const solved = async (on: MeshedEvaluator, at: number[]): Promise<SolvedPoint> => {
    const point = await on.solve(at);
    recorder.record(on, on.valuesOf(at), point.network, true);
    return point;
  };
  recorder.begin(`${label}: response`);
  const start = await solved(evaluator, x).catch((error) => {
    if (circuit && error instanceof SolverError && error.fault === 'unsettled') return undefined;
    throw error;
  });
  if (!circuit) return tuneOn(evaluator, run, start as SolvedPoint);

  // From far off, a step that gains little is nearing a minimum that is not the goal.
  const isWorthSolving = (step: Step, cost: number): boolean =>
    matchOf(step.network) >= WITHIN_SIGHT || step.cost < (1 - LARGE_GAIN) * cost;
  const direct = start?.surrogate.trustedStep ? await tuneOn(evaluator, run, start, { isWorthSolving }) : undefined;
  if (direct && (direct.spent || !isAstray(run, direct.network))) return direct;

  recorder.begin(`${label}: circuit`);
  // A resonator that starts far from its neighbours is hardly loaded, and rings until it is tuned. So those solves are cut short.
  const rough = start
    ? evaluator
    : new MeshedEvaluator({ ...run, isRough: true }, evaluator.structure, evaluator.refine);
  const objective = similar ? circuit.aimedAt(similar) : circuit;
  const isWithinSight = async (point: SolvedPoint): Promise<boolean> =>
    point !== start &&
    point.surrogate.trustedStep > 0 &&
    !isAstray(
      run,
      (await bestStep(point, goal.objective, evaluator.space, COARSE.radius, goal.objective.curvature)).network,
    );
  const near = await tuneOn(rough, run, start ?? (await solved(rough, x)), {
    objective,
    mayForecast: false,
    maxSolves: COARSE.maxSolves / 2,
    isEnough: objective.isNear,
    isDone: (point) => objective.isNear(point.network) || isWithinSight(point),
  });
  if (near.spent) return near;
  recorder.begin(`${label}: response`);
  const tuned = await tuneOn(evaluator, run, start ? near.best : await solved(evaluator, near.x));
  // A filter with all its poles is kept although it is matched less well, unless that leaves it short.
  const rankOf = ({ network }: TuningResult): number =>
    goal.isEnough(network) && !isAstray(run, network) ? Infinity : marginOf(responseChecks(network, goal.needed));
  return direct && rankOf(direct) > rankOf(tuned) ? { ...direct, spent: tuned.spent } : tuned;
}
