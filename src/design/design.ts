import { OutOfReachError } from '../errors.ts';
import type { Band } from '../network/network.ts';
import type { Spec } from '../spec/spec.ts';
import type { Solver } from '../structure/solver.ts';
import { requirementsOf } from '../synthesis/requirements.ts';
import { describeBand } from '../verdict/checks.ts';
import { finalVerdict, studyContext, withPartStudies } from './final-verdict.ts';
import { aimOf, isBetter, nextGuard, withFirstGuard } from './guard-band.ts';
import type { Outcome, ProgressEvent } from './outcome.ts';
import { RunRecorder } from './recorder.ts';
import { refineMesh } from './refine-mesh.ts';
import { type DesignRun, sizeAndTune } from './size-and-tune.ts';
import { refuseLossy } from './studies/loss.ts';
import { checkVerifiable } from './verifiable.ts';

export interface DesignContext {
  solver: Solver;
  report(event: ProgressEvent): void;
}

/** A design that misses only its yield or its loss is made again, to a stricter spec, at most this often. */
const REDESIGNS = 3;

/** Designs a spec. It depends on nothing but the spec and the solver's answers, so a run can be replayed. */
export async function runDesign(spec: Spec, { solver, report }: DesignContext): Promise<Outcome> {
  checkVerifiable(spec);
  const recorder = new RunRecorder(spec, report);
  let [best, guarded] = await withFirstGuard(spec, (aim) => designTo(aim, solver, recorder));
  for (let redesigns = 0, last = best; redesigns < REDESIGNS && !last.isSpent; redesigns++) {
    const next = nextGuard(guarded, last.outcome);
    if (!next) break;
    guarded = next;
    recorder.remark('The design misses its yield or its loss. Designing it again, to a stricter aim.');
    try {
      last = await designTo(aimOf(guarded, spec), solver, recorder);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      recorder.remark(`That aim is out of reach. ${error.message}`);
      break;
    }
    if (isBetter(last.outcome, best.outcome)) best = last;
  }
  const isToOrder = spec.structure.conductors === 'vias' && !best.isSpent;
  return isToOrder ? withPartStudies(best.run, best.outcome) : best.outcome;
}

/** One pass from sizing to the verdict. It aims at `guardedSpec`, and is judged on the spec in the recorder. */
async function designTo(
  guardedSpec: Spec,
  solver: Solver,
  recorder: RunRecorder,
): Promise<{ run: DesignRun; outcome: Outcome; isSpent: boolean }> {
  recorder.outcome.notes = [];
  const { passband } = guardedSpec.response;
  if (passband[0] < recorder.requirements.passband[0])
    recorder.note(
      `It is tuned for ${describeBand(passband.map((edge) => Number(edge.toPrecision(4))) as Band)}, which is wider than the passband, for the sake of its loss or yield.`,
    );
  const { run, structure, tuned } = await sizeAndTune(guardedSpec, solver, recorder);
  const { design } = recorder.outcome;
  const { insertionLoss, kind } = run.requirements;
  // A bandpass is refused by its sizing, which can also trade size for loss.
  if (insertionLoss !== undefined && kind !== 'bandpass' && design && tuned.met)
    await refuseLossy(studyContext(run, design, 'verification'), insertionLoss);
  const verification = await refineMesh(structure, tuned, requirementsOf(guardedSpec), run, recorder);
  const { spent } = verification;
  if (spent) recorder.note(`${spent.message} This is the best design found until then.`);
  return { run, outcome: await finalVerdict(run, structure, verification), isSpent: spent !== undefined };
}
