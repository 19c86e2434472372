import type { BudgetSpent } from '../errors.ts';
import { SolverError } from '../errors.ts';
import type { Network } from '../network/network.ts';
import { add, scale, sub } from '../numeric/complex.ts';
import type { Spec } from '../spec/spec.ts';
import { indicesOf } from '../tuning/objective.ts';
import { responseObjective } from '../tuning/response-objective.ts';
import type { Tuned } from '../tuning/tune.ts';
import { Bench, type BenchContext } from './bench.ts';
import { tuneOn } from './coarse.ts';
import type { Journal } from './journal.ts';
import type { Design } from './outcome.ts';
import type { Structure } from './structure.ts';
import { responseChecks } from './verdict.ts';

/** Each mesh of the ladder divides the cells of the one before by this. */
export const RUNG = 1.5;
const HIGHEST_RUNG = 4;

/** The cost goes as the fourth power of a step, so the last and dearest one is shorter. */
const LAST_RUNG = 1.25;

const refineAt = (rung: number): number =>
  rung < HIGHEST_RUNG ? RUNG ** rung : RUNG ** (HIGHEST_RUNG - 1) * LAST_RUNG;

/** In dB. Part of each change is the noise of whole cell counts, which extrapolation magnifies. */
const EXTRAPOLATION_DOUBT = 0.5;

/** Estimated solver seconds. A rung cheaper than the first is always climbed, and one dearer than the second never. */
const CHEAP_RUNG = 400;
const DEAREST_RUNG = 6000;

/**
 * Checks the design on the next finer mesh. While that fails, or may yet fail on a finer one, the mesh becomes a tuning
 * mesh, and the check moves up. The last check is the verification, and its design is left in the journal.
 * It resolves with the budget's refusal when that ended the climb.
 */
export async function climb(
  structure: Structure,
  coarse: Tuned,
  spec: Spec,
  context: BenchContext,
  journal: Journal,
): Promise<BudgetSpent | undefined> {
  const passes = (network: Network): boolean =>
    responseChecks(network, spec, context.brief.zeros).every((check) => check.passed);
  const nearlyPasses = (network: Network): boolean =>
    responseChecks(network, spec, []).every(({ value, limit }) => value > limit - EXTRAPOLATION_DOUBT);
  const objective = responseObjective(context.goal.bounds);
  let tuned = coarse;
  let lastChecked: Design | undefined;
  for (let rung = 1; ; rung++) {
    const bench = new Bench(context, structure, refineAt(rung));
    const next = new Bench(context, structure, refineAt(rung + 1)).estimate(tuned.best.x);
    const nextSeconds = next.refusal ? Infinity : next.seconds;
    journal.secondsLeft = rung === 1 && nextSeconds <= CHEAP_RUNG ? nextSeconds / 2 : 0;
    journal.begin(`check on mesh ${rung + 1}`);
    const checked = await bench.verify(tuned.best.x).catch((error) => {
      if (!(error instanceof SolverError && lastChecked)) throw error;
      journal.note(
        `The check on mesh ${rung + 1} failed, so the design that was checked on mesh ${rung} stands. ${error.message}`,
      );
    });
    if (!checked) {
      journal.outcome.design = lastChecked;
      return tuned.spent;
    }
    journal.record(bench, checked, true);
    lastChecked = journal.outcome.design;

    const limit = extrapolated(tuned.best.network, checked.network, refineAt(rung) / refineAt(rung - 1));
    const isSettled = passes(checked.network) && nearlyPasses(limit);
    const isStuck =
      !tuned.met && !passes(tuned.best.network) && !passes(checked.network) && (rung > 1 || nextSeconds > CHEAP_RUNG);
    if (isSettled && (rung > 1 || nextSeconds > CHEAP_RUNG)) return tuned.spent;
    if (tuned.spent || isStuck) return tuned.spent;
    if (rung === HIGHEST_RUNG || nextSeconds > DEAREST_RUNG) {
      if (next.refusal && rung < HIGHEST_RUNG) journal.note(`No finer mesh was tried. ${next.refusal}`);
      if (passes(checked.network))
        journal.note(
          'The margin is thin: the trend from mesh to mesh suggests that a still finer one would fall short.',
        );
      return tuned.spent;
    }

    journal.secondsLeft = (nextSeconds + 2 * bench.estimate(checked.x).seconds) / 2;
    journal.begin(`tune on mesh ${rung + 1}`);
    tuned = await tuneOn(bench, journal, objective, checked, {
      maxSolves: 8,
      radius: 0.25,
      columns: tuned.columns,
      suffices: context.goal.suffices,
    });
    // Nothing was tuned on this mesh after all, so its check stands as the verification.
    if (tuned.spent && tuned.best === checked) return tuned.spent;
  }
}

/** What the response would be on an endlessly fine mesh, by Richardson's rule. It only ever makes the tool more careful. */
function extrapolated(coarser: Network, finer: Network, ratio: number): Network {
  // With edges corrected, mesh error falls about as the square of the cell size.
  const stillToCome = 1 / (ratio ** 2 - 1);
  const s = indicesOf(finer, coarser.frequencies).map((index, f) => {
    const entry = (name: 's11' | 's21' | 's12' | 's22'): Network['s'][number]['s11'] =>
      add(finer.s[index][name], scale(sub(finer.s[index][name], coarser.s[f][name]), stillToCome));
    return { s11: entry('s11'), s21: entry('s21'), s12: entry('s12'), s22: entry('s22') };
  });
  return { ...coarser, s };
}
