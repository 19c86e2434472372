import { greatest, sum } from 'd3-array';
import { BudgetSpent, OutOfReachError, SolverError } from '../errors.ts';
import { candidatesFor, familyOf } from '../families/families.ts';
import type { Spec } from '../spec/spec.ts';
import { MOST_CANDIDATES, SHOULD_PASS } from '../structure/family.ts';
import type { Solver } from '../structure/solver.ts';
import { marginLeft } from '../verdict/checks.ts';
import { type Draft, draftOf, exported, finish, sizePlan } from './attempt.ts';
import { triesFrom } from './from-origin.ts';
import { CHOOSING, warnOfSinking } from './margins.ts';
import type { Origin } from './origin.ts';
import { isMetAsDrawn, type Outcome, type ProgressEvent } from './outcome.ts';
import { RunRecorder } from './recorder.ts';
import { lacksOnlyMesh, revisedBudget } from './revise.ts';
import { leanerPlan, planOf, runOf } from './run.ts';
import { anotherDraft, type Choice, MOST_REVISIONS, nextCandidate, offerLarger, type Search } from './search.ts';
import { describeFailure } from './shortfall.ts';
import { mayReach } from './spread.ts';
import { leavingTimeForChecks } from './time-for-checks.ts';
import { checkHasLines, checkHasTwoPorts, checkVerifiable } from './verifiable.ts';

export interface DesignContext {
  solver: Solver;
  report(event: ProgressEvent): void;
  /** A finished design to start from. */
  origin?: Origin;
}

/** Designs a spec. It depends on nothing but the spec, the origin and the solver's answers, so a run can be replayed. */
export async function runDesign(spec: Spec, { solver, report, origin }: DesignContext): Promise<Outcome> {
  checkHasLines(spec);
  checkHasTwoPorts(spec);
  checkVerifiable(spec);
  const recorder = new RunRecorder(spec, report);
  const search: Search = { recorder, solver, waiting: [], turns: MOST_CANDIDATES };
  try {
    if (origin) await searchFrom(search, spec, origin);
    if (search.best?.outcome.status !== 'met' && !search.isSpent) await searchChoices(search, spec);
  } catch (error) {
    if (!(error instanceof BudgetSpent)) throw error;
    search.isSpent = true;
    search.lateNote = `${error.message} A later design was not finished.`;
    if (!search.best) {
      const remedy = 'Run the same command with a longer --max-time: it carries on from the solves so far.';
      recorder.note(`${error.message} Nothing has been verified. ${remedy}`);
      return { ...recorder.outcome, status: 'not-met' };
    }
  }
  if (!search.best) throw search.refusal;
  const { label, studied, outcome: first } = search.best;
  const isStudied = first.design?.lossless || first.checks.some(({ topic }) => topic === 'loss');
  const outcome = isStudied ? first : await studied();
  if (search.lateNote) outcome.notes.push(search.lateNote);
  for (const other of outcome.candidates ?? [])
    if (other.verdict === SHOULD_PASS) other.verdict += ' It ranks lower, and was not tried.';
  const own = outcome.candidates?.find((each) => each.label === label);
  if (own && outcome.status === 'met') own.verdict = 'It was designed, and met.';
  if (label) outcome.notes.unshift(`This is the candidate "${label}". The report lists the others.`);
  return outcome;
}

/** Takes a finished design as far as it goes. Where that is not met, the search goes on from nothing. */
async function searchFrom(search: Search, spec: Spec, origin: Origin): Promise<void> {
  const { recorder } = search;
  const solver = leavingTimeForChecks(search.solver, recorder);
  try {
    for await (const { says, ...part } of triesFrom(origin, spec, solver, recorder)) {
      const { verdict, spent } = await finish(part, { hadRoom: true, goesFiner: false });
      const said = async (isLast: boolean): Promise<Outcome> => {
        const outcome = await verdict(isLast);
        return { ...outcome, notes: [says, ...outcome.notes] };
      };
      const { status } = await judged(search, said);
      search.isSpent = spent !== undefined || solver.isSpent();
      if (status === 'met' || search.isSpent) return;
    }
  } catch (error) {
    if (!isItsOwn(error as Error)) throw error;
    recorder.remark(`${origin.name} leads nowhere. ${(error as Error).message}`);
  }
}

/** The verdict, which becomes the search's best unless an earlier one was better. */
async function judged(
  search: Search,
  verdict: (isLast: boolean) => Promise<Outcome>,
  label?: string,
): Promise<Outcome> {
  const outcome = await verdict(false);
  for (const check of outcome.checks)
    if (!check.passed) search.recorder.remark(`It falls short. ${describeFailure(check)}`);
  if (!search.best || badnessOf(outcome) < badnessOf(search.best.outcome))
    search.best = { outcome, label, studied: () => verdict(true) };
  return outcome;
}

/** The one loop over the discrete choices: which candidate, which sizing, and which budget. */
async function searchChoices(search: Search, spec: Spec): Promise<void> {
  const { recorder, solver } = search;
  if (familyOf(spec).candidates) recorder.begin('choosing');
  const ranked = await candidatesFor(spec, { ...CHOOSING, pause: solver.pause });
  if (ranked[0].candidate) recorder.outcome.candidates = ranked.flatMap(({ candidate }) => candidate ?? []);
  search.waiting = ranked.filter(({ candidate }) => candidate?.sizeMm !== null);
  for (const warning of warnOfSinking(ranked[0].spec)) recorder.remark(warning);
  let revised: Choice | undefined;
  while (search.best?.outcome.status !== 'met' && !search.isSpent) {
    const choice = revised ?? nextCandidate(search);
    if (!choice) return;
    revised = await advance(search, choice).catch((error) => afterRefusal(search, choice, error));
  }
}

/** A draft that passes beats one that does not, and among those the higher yield wins. */
const meritOf = ({ shortfall, preview }: Draft): number => (shortfall > 0 ? -shortfall : (preview?.share ?? 0));

const isItsOwn = (error: Error): boolean =>
  error instanceof OutOfReachError || (error instanceof SolverError && error.blame === 'model');

/** Takes one choice as far as it deserves to go. It gives the revision of it to try next, where there is one. */
async function advance(search: Search, choice: Choice): Promise<Choice | undefined> {
  const { recorder } = search;
  const solver = leavingTimeForChecks(search.solver, recorder);
  const { rival } = choice;
  const drafted = async (): Promise<Draft> =>
    draftOf(
      choice.plan,
      runOf(choice.plan, choice.sized ?? (await sizePlan(choice.plan, solver, recorder)), solver, recorder),
    );
  const latest = choice.goesFiner
    ? undefined
    : await drafted().catch((error) => {
        if (!rival || rival.shortfall > 0 || !isItsOwn(error)) throw error;
        return void recorder.remark(`That is out of reach. ${error.message}`);
      });
  const own = latest && { ...latest, candidate: choice.candidate, larger: choice.larger };
  const draft = greatest(
    [rival, own].filter((each) => each !== undefined),
    meritOf,
  ) as NonNullable<Choice['rival']>;
  const redrafted = !latest?.tuned.spent && anotherDraft(search, { ...choice, rival: draft }, latest);
  if (redrafted) return redrafted;

  const { plan, candidate } = draft;
  const wishes = { hadRoom: mayReach(draft.preview, plan.spec.accept.yield), goesFiner: choice.goesFiner ?? false };
  const { verdict, spent } = await finish(await exported(draft), wishes);
  const outcome = await judged(search, verdict, candidate?.label);
  const failed = outcome.checks.flatMap(({ name, passed }) => (passed ? [] : name));
  if (candidate)
    candidate.verdict = `It was designed, and ${failed.length > 0 ? `failed: ${failed.join('; ')}` : 'met'}.`;
  if (!choice.hasVerdict) search.turns--;
  search.isSpent = spent !== undefined || solver.isSpent();
  // A draft that was short of its yield has had all the margin that there is room for.
  const mayGain = !isMetAsDrawn(outcome) || wishes.hadRoom;
  const budget =
    mayGain && !search.isSpent && choice.revisions < MOST_REVISIONS && revisedBudget(plan.spec, plan.budget, outcome);
  const mayGoFiner = !budget && !search.isSpent && !choice.goesFiner && mayGain && lacksOnlyMesh(outcome);
  if (mayGoFiner) return { ...choice, rival: draft, hasVerdict: true, goesFiner: true };
  if (!budget && outcome.status !== 'met' && isMetAsDrawn(outcome)) offerLarger(search, draft);
  if (!budget) return undefined;
  recorder.remark('Designing it again, with another margin.');
  const again = { plan: planOf(plan.spec, budget), revisions: choice.revisions + 1, hasVerdict: true };
  return { spec: plan.spec, shortfall: 0, candidate, larger: draft.larger, ...again };
}

/** A fault of one structure ends its choice alone. Where only its first margin was out of reach, the spec itself is tried. */
function afterRefusal(search: Search, choice: Choice, error: Error): Choice | undefined {
  const { plan, candidate, hasVerdict } = choice;
  const leaner = hasVerdict ? undefined : leanerPlan(plan, error);
  if (isItsOwn(error) && (hasVerdict || leaner)) {
    search.recorder.remark(`That margin is out of reach. ${error.message}`);
    return leaner && { ...choice, plan: leaner, sized: undefined };
  }
  if (candidate && !hasVerdict) candidate.verdict = `Given up. ${error.message.replace(/\s+/g, ' ')}`;
  if (!isItsOwn(error)) throw error;
  search.refusal ??= error;
  return undefined;
}

/** A part that does not work is far worse than one that misses its yield or its loss. Then the shortfalls count, as shares of their limits. */
const badnessOf = ({ checks }: Outcome): number =>
  sum(checks, (check) => {
    const weight = check.topic === 'yield' || check.topic === 'insertionLoss' ? 1 : 10;
    return check.passed ? 0 : weight + Math.min(1, -marginLeft(check) / check.limit || 1);
  });
