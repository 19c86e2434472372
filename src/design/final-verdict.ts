import { BudgetSpent, InputError, SolverError } from '../errors.ts';
import { allSolves } from '../structure/solver.ts';
import type { ParametricStructure } from '../structure/structure.ts';
import type { Check } from '../verdict/checks.ts';
import { layoutFindings } from '../verdict/layout.ts';
import { allPass } from '../verdict/lines.ts';
import { type Design, type Outcome, targetAt } from './outcome.ts';
import type { Verification } from './refine-mesh.ts';
import { explainShortfall, explainSkirts, explainWidth } from './shortfall.ts';
import type { DesignRun } from './size-and-tune.ts';
import { lossCheckName, lossOf, verifyLoss } from './studies/loss.ts';
import { oddModeChecks, oddModesOf } from './studies/odd-modes.ts';
import { otherSinkingOf } from './studies/sinking.ts';
import type { StudyContext } from './studies/study.ts';
import { wideSweepOf } from './studies/wide-sweep.ts';
import { YIELD_CHECK, yieldCheck, yieldOf } from './studies/yield.ts';

export function studyContext(run: DesignRun, design: Design, purpose: StudyContext['purpose']): StudyContext {
  const { requirements, process, solver, sized } = run;
  return { design, requirements, process, solver, ringTime: sized.ringTime, purpose };
}

const isFailedStudy = (error: unknown): error is Error =>
  error instanceof BudgetSpent || error instanceof SolverError || error instanceof InputError;

/** The verdict, from solves of the exported model and from its polygons alone. */
export async function finalVerdict(
  run: DesignRun,
  structure: ParametricStructure,
  verification: Verification,
): Promise<Outcome> {
  const { hasVias, process, sized, recorder } = run;
  const { model, response } = verification.design;
  const { violations } = layoutFindings(model, process, recorder.outcome.spec, response.frequencies.at(-1));
  const design: Design = { ...verification.design, verified: true, violations };
  const fit = run.circuit?.fit(design.response);
  if (fit) design.extracted = { circuit: fit.circuit, fitError: fit.error };
  const broken = violations.length;
  const checks: Check[] = [
    ...verification.checks,
    { name: 'Design rules', value: broken, limit: 0, unit: 'violations', uncertainty: 0, passed: broken === 0 },
  ];
  // With the budget spent, more solves are made only where they could still turn "met" into "not met".
  if (!verification.spent || allPass(checks)) checks.push(...(await studyChecks(run, design, verification)));

  const isMet = allPass(checks);
  const target = targetAt(sized, design.response.frequencies);
  const outcome: Outcome = { ...recorder.outcome, status: isMet ? 'met' : 'not-met', checks, target, design };
  const notes = [
    ...outcome.notes,
    ...(isMet ? [...explainWidth(outcome), ...explainSkirts(outcome)] : explainShortfall(outcome, structure, process)),
  ];
  if (!hasVias) notes.push('Solid conductors cannot be co-fired. Use "conductors: vias" for a part to order.');
  return { ...outcome, notes };
}

/** What one study adds to a design, to its checks and to its notes. */
interface Findings {
  found?: Pick<Design, 'oddModes' | 'lossy' | 'yield'>;
  checks: Check[];
  note?: string;
}

/** The checks that need solves of their own. One that cannot be made fails. What they find is added to the design. */
async function studyChecks(run: DesignRun, design: Design, { bracket, checks }: Verification): Promise<Check[]> {
  const { requirements, recorder } = run;
  const study = studyContext(run, design, 'verification');
  const attempt = async (
    stage: string,
    wanted: Pick<Check, 'name' | 'limit' | 'unit'>,
    make: () => Promise<Findings>,
  ): Promise<Findings> => {
    recorder.begin(stage);
    try {
      return await make();
    } catch (error) {
      if (!isFailedStudy(error)) throw error;
      return {
        checks: [{ ...wanted, value: Number.NaN, passed: false }],
        note: `The study of ${stage} failed. ${error.message}`,
      };
    }
  };
  const { insertionLoss, yield: leastYield, returnLoss } = requirements;
  const started: Promise<Findings>[] = [];
  if (design.model.mirror.y) {
    started.push(
      attempt('odd modes', { name: 'Odd modes', limit: returnLoss, unit: 'dB' }, async () => {
        const oddModes = await oddModesOf(study);
        return { found: { oddModes }, checks: await oddModeChecks(study, oddModes.frequencies, checks) };
      }),
    );
  }
  if (insertionLoss !== undefined) {
    started.push(
      attempt('loss', { name: lossCheckName(study), limit: insertionLoss, unit: 'dB' }, async () => {
        const { lossy, check } = await verifyLoss(study, bracket, insertionLoss);
        return { found: { lossy }, checks: [check] };
      }),
    );
  }
  if (leastYield !== undefined) {
    started.push(
      attempt('yield', { name: YIELD_CHECK, limit: 100 * leastYield, unit: '%' }, async () => {
        const summary = await yieldOf(study);
        const note = summary.trusted
          ? undefined
          : 'The solver does not bear the yield out. cofire yield shows where it differs.';
        return { found: { yield: summary }, checks: [await yieldCheck(study, summary, bracket, leastYield)], note };
      }),
    );
  }
  // Each leaves a core idle for much of its time, so they run side by side. They are recorded in this order, whichever ends first.
  const all = await allSolves(started);
  for (const { found, note } of all) {
    Object.assign(design, found);
    if (note) recorder.note(note);
  }
  return all.flatMap((findings) => findings.checks);
}

const STUDY_NAMES = {
  lossy: 'run with loss',
  wide: 'wide sweep',
  otherSinking: 'study of metal sinking',
  yield: 'yield',
};

/** Adds what a part to order is reported with, beyond its verdict. A study that cannot be made costs a note. */
export async function withPartStudies(run: DesignRun, outcome: Outcome): Promise<Outcome> {
  if (!outcome.design) return outcome;
  // The studies end in any order, and the stored design lists them in this one.
  const { lossy, wide, otherSinking, yield: found } = outcome.design;
  const design: Design = { ...outcome.design, lossy, wide, otherSinking, yield: found };
  const study = studyContext(run, design, 'analysis');
  const { recorder, requirements } = run;
  const missing = new Map<string, Error>();
  const add = async <K extends keyof Design>(
    key: K,
    stage: string,
    make: (of: StudyContext) => Promise<Design[K]>,
  ): Promise<void> => {
    if (design[key]) return;
    recorder.begin(stage);
    try {
      design[key] = await make(study);
    } catch (error) {
      if (!isFailedStudy(error)) throw error;
      missing.set(key, error);
    }
  };
  const others = async (): Promise<void> => {
    if (requirements.kind === 'bandpass' || requirements.kind === 'lowpass')
      await add('wide', 'wide sweep', wideSweepOf);
    await add('otherSinking', 'metal sinking', otherSinkingOf);
  };
  // The run with loss is one long process, and the yield's samples need no solver. Either would leave cores idle.
  await allSolves([add('yield', 'yield', yieldOf), add('lossy', 'loss', lossOf), others()]);
  const notes = Object.entries(STUDY_NAMES).flatMap(([key, what]) =>
    missing.has(key) ? [`The ${what} is missing. ${missing.get(key)?.message}`] : [],
  );
  if (design.wide?.endsEarly) notes.push(design.wide.endsEarly);
  return { ...outcome, design, notes: [...outcome.notes, ...notes] };
}
