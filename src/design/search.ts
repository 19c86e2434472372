import { OutOfReachError } from '../errors.ts';
import type { RankedSpec, SizedStructure } from '../structure/family.ts';
import type { Solver } from '../structure/solver.ts';
import { type Draft, resizedAfter } from './attempt.ts';
import type { Outcome } from './outcome.ts';
import type { RunRecorder } from './recorder.ts';
import { HOPELESS } from './refine-mesh.ts';
import { budgetForYield, leanerBudget } from './revise.ts';
import { type Plan, planOf } from './run.ts';
import { mayReach } from './spread.ts';

// What a design tries next. design.ts runs the loop.

/** A candidate, with what its earlier tries have taught. */
export interface Choice extends RankedSpec {
  plan: Plan;
  /** A sizing that allows for what the solves showed. */
  sized?: SizedStructure;
  /** The best draft so far, which goes on to the verdict unless this one beats it. */
  rival?: Draft & Pick<RankedSpec, 'candidate' | 'larger'>;
  revisions: number;
  hasVerdict?: boolean;
  /** Set where the rival itself is to go on, to one mesh more than its verdict had. */
  goesFiner?: boolean;
}

/** How far the search has come. */
export interface Search {
  recorder: RunRecorder;
  solver: Solver;
  /** The candidates that have not been tried, best first. */
  waiting: RankedSpec[];
  /** How many more may be taken to a verdict. */
  turns: number;
  best?: { outcome: Outcome; label?: string; studied(): Promise<Outcome> };
  refusal?: Error;
  isSpent?: boolean;
  /** Why the search ended before it was done. */
  lateNote?: string;
}

/** A candidate is revised this often at most, and the last of those is kept for after a verdict. */
export const MOST_REVISIONS = 4;

export function nextCandidate({ turns, waiting, recorder }: Search): Choice | undefined {
  const next = turns === 0 ? undefined : waiting.shift();
  if (next?.candidate) recorder.remark(`Trying ${next.candidate.label}.`);
  return next && { ...next, plan: planOf(next.spec), revisions: 0 };
}

/** Where masks leave a candidate too little room for its yield, the same with one more resonator is tried next. */
export function offerLarger(
  { recorder, waiting }: Search,
  { plan, candidate, larger }: Pick<Choice, 'plan' | 'candidate' | 'larger'>,
): void {
  const { candidates = [] } = recorder.outcome;
  const next = plan.spec.accept.rejection.length > 0 ? larger?.() : undefined;
  if (!candidate || next?.shortfall !== 0 || !next.candidate) return;
  const { label } = next.candidate;
  if (candidates.some((each) => each.label === label)) return;
  candidates.splice(candidates.indexOf(candidate) + 1, 0, next.candidate);
  waiting.unshift(next);
}

/** What is worth a draft before the best so far goes to the fine meshes: another sizing, more margin, or another candidate. */
export function anotherDraft(search: Search, choice: Choice & { rival: Draft }, latest?: Draft): Choice | undefined {
  const { recorder } = search;
  const { rival, plan, candidate, revisions, hasVerdict } = choice;
  const [mayRevise, hasOther] = [
    revisions < MOST_REVISIONS - 1,
    search.waiting[0]?.shortfall === 0 && search.turns > 1,
  ];
  const revised = { ...choice, revisions: revisions + 1 };
  if (rival.shortfall > 0) {
    if (rival.shortfall > HOPELESS && hasOther) {
      const short = `Its solid model ends ${rival.shortfall.toFixed(0)} dB short of a pass line.`;
      throw new OutOfReachError(`${short}\nNarrow the passband, or move the masks away from it.`);
    }
    // Where the solves' own corrections have not helped, or a 3 dB edge is out of reach, the margin may be what is too much.
    const leaner = mayRevise && (choice.sized || latest?.missed === 'edge') && leanerBudget(plan.budget);
    if (leaner) {
      recorder.remark('The structure could not be tuned to its goal. Sizing it again with less margin.');
      return { ...revised, plan: planOf(plan.spec, leaner), sized: undefined };
    }
    const sized = mayRevise && latest && resizedAfter(latest);
    if (sized)
      recorder.remark('The structure could not be tuned to its goal. Sizing it again with what the solves showed.');
    return sized ? { ...revised, sized } : undefined;
  }
  const budget = mayRevise && latest && budgetForYield(latest);
  if (budget) {
    recorder.remark('Sizing it again, with the margin that its tolerances call for.');
    return { ...revised, plan: planOf(plan.spec, budget), sized: undefined };
  }
  if (candidate && !hasVerdict) {
    const share = latest?.preview?.share ?? (rival.candidate === candidate ? rival.preview?.share : undefined);
    candidate.verdict =
      share === undefined
        ? 'Given up. It could not be tuned.'
        : `Set aside. About ${Math.round(100 * share)}% of its parts would pass.`;
  }
  if (hasVerdict || search.turns <= 1 || mayReach(rival.preview, plan.spec.accept.yield)) return undefined;
  offerLarger(search, choice);
  if (search.waiting[0]?.shortfall !== 0) return undefined;
  search.turns--;
  const next = nextCandidate(search);
  return next && { ...next, rival };
}
