import { familyOf, hasCircuit } from '../families/families.ts';
import { type Allowance, type Budget, scaled, updated } from '../requirements/budget.ts';
import { MEASURES } from '../requirements/measures.ts';
import { needsLoss, onLosslessResponse, requirementsOf, type Topic } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { type Check, marginLeft } from '../verdict/checks.ts';
import type { Draft } from './attempt.ts';
import { affordable, formulaLoss, hasRoomFor, widenedForLoss } from './margins.ts';
import type { Outcome } from './outcome.ts';
import { fallsShort, solvedProcessAllowances } from './spread.ts';

/** A redesign goes this many times as far as the last one fell short, so that one more is usually enough. */
const FURTHER = 1.25;

/** Another sizing is worth its time for this much more of a guard band, or of a level in dB. */
const WORTH_SIZING = { band: 1.15, level: 0.7 };

/** Another margin against one failed check. Undefined when there is none worth trying. */
type Revision = (spec: Spec, budget: Budget, missed: Check, outcome: Outcome) => Budget | undefined;

const lossAllowance = (of: string, level: number): Allowance[] => [
  { of, cause: 'loss', basis: 'solved', level, band: [0, 0] },
];

/** Where a line passes without loss and fails with it, the lossless response is tuned again, to a limit that leaves room for that. */
const withRoomForLoss: Revision = (spec, budget, missed, { design }) => {
  const line = requirementsOf(spec).find(({ id }) => id === missed.id);
  if (!line || !design?.lossless || budget.some(({ of, cause }) => of === line.id && cause === 'loss'))
    return undefined;
  const lossless = MEASURES[line.measure].valueIn(design.lossless, line);
  const level = Math.abs(missed.value - lossless) + (needsLoss(line) ? (missed.uncertainty ?? 0) : 0);
  return level > -marginLeft(missed) && level < missed.limit
    ? updated(budget, lossAllowance(line.id, level))
    : undefined;
};

/** The budget with its margin for the process multiplied. */
function withProcessTimes(budget: Budget, times: number): Budget {
  const own = budget.filter(({ cause }) => cause === 'process');
  return updated(budget, scaled(own, times));
}

/** A third of the margin for the process, for a part that cannot follow a circuit so wide and so deep. Undefined where it has none. */
export function leanerBudget(budget: Budget): Budget | undefined {
  const hasSome = budget.some(({ cause, level }) => cause === 'process' && level > WORTH_SIZING.level);
  return hasSome ? withProcessTimes(budget, 1 / 3) : undefined;
}

const REVISIONS: Partial<Record<Topic, Revision>> = {
  yield(spec, budget, missed, outcome) {
    const weakest = outcome.checks.find(({ name }) => name === outcome.design?.yield?.weakest);
    // The parts' losses lie about the design's, so that needs room for as much again as its doubt.
    if (weakest?.topic === 'insertionLoss')
      return REVISIONS.insertionLoss?.(spec, budget, { ...weakest, value: weakest.limit }, outcome);
    const more = withProcessTimes(budget, FURTHER);
    return missed.value > missed.limit / 2 && hasRoomFor(spec, more) ? more : undefined;
  },
  edge: (_, budget) => leanerBudget(budget),
  returnLoss: withRoomForLoss,
  rejection: withRoomForLoss,
  limit: withRoomForLoss,
  delayRipple: withRoomForLoss,
  insertionLoss(spec, budget, missed) {
    if (!hasCircuit(spec)) return undefined;
    const { id, limit } = missed;
    const share = (limit / (limit - marginLeft(missed))) ** FURTHER;
    const before = budget.find(({ of }) => of === id)?.level ?? 0;
    const next = widenedForLoss(
      spec,
      updated(budget, lossAllowance(id, limit - share * (limit - before))),
      share,
      'solved',
    );
    // The formulas must bear out at least half of the gain.
    return formulaLoss(spec, next) < Math.sqrt(share) * formulaLoss(spec, budget) ? next : undefined;
  },
};

/** A larger budget for a draft that falls short of its yield, where the masks leave room for one. */
export function budgetForYield({ plan: { spec, budget }, run, preview }: Draft): Budget | undefined {
  const { yield: least = 0 } = spec.accept;
  if (!preview || familyOf(spec).isDrawnByUser || !fallsShort(preview, least)) return undefined;
  const wanted = solvedProcessAllowances(preview, least, onLosslessResponse(run.requirements), budget);
  const next = affordable(spec, budget, wanted);
  const isMore = ({ of, cause, band, level }: Allowance): boolean => {
    const before = budget.find((each) => each.of === of && each.cause === cause);
    return band[0] > WORTH_SIZING.band * (before?.band[0] ?? 0) || level > (before?.level ?? 0) + WORTH_SIZING.level;
  };
  return hasRoomFor(spec, next) && next.some(isMore) ? next : undefined;
}

/** Another budget for a design that fails nothing but its yield, an edge, or lines that its loss breaks. */
export function revisedBudget(spec: Spec, budget: Budget, outcome: Outcome): Budget | undefined {
  let next: Budget | undefined = budget;
  const failed = outcome.checks.filter(({ passed }) => !passed);
  // A part that fails as drawn has no yield to speak of.
  for (const missed of failed.filter(({ topic }) => topic !== 'yield' || failed.length === 1))
    next = next && missed.value >= 0 ? REVISIONS[missed.topic]?.(spec, next, missed, outcome) : undefined;
  return next === budget ? undefined : next;
}

/** Whether a design would be met with half of the uncertainty that the mesh leaves in its yield, as a finer mesh would give it. */
export function lacksOnlyMesh({ checks }: Outcome): boolean {
  const [missed, ...others] = checks.filter(({ passed }) => !passed);
  const mesh = missed?.taken?.find(({ cause }) => cause === 'mesh')?.amount ?? 0;
  return others.length === 0 && missed?.topic === 'yield' && marginLeft(missed) + mesh / 2 > 0;
}
