import { isOpen } from '../../geometry/boundaries.ts';
import { lossBetween } from '../network/with-loss.ts';
import { isOverBand } from '../requirements/requirement.ts';
import { allSolves } from '../structure/solver.ts';
import type { ParametricStructure } from '../structure/structure.ts';
import { type Check, judged, noViolations, withUncertainty, yieldCheckOf } from '../verdict/checks.ts';
import { layoutFindings } from '../verdict/layout.ts';
import { describeRadiation, leakChecks, radiationOf } from '../verdict/leak.ts';
import { allPass } from '../verdict/lines.ts';
import { type MeshBracket, verifiedChecks } from '../verdict/uncertainty.ts';
import { lessTheirLoss } from '../yield/judge.ts';
import type { YieldPreview } from '../yield/preview.ts';
import { type Design, judgedOf, lossyOf, type Outcome, targetAt } from './outcome.ts';
import type { Verification } from './refine-mesh.ts';
import type { DesignRun } from './run.ts';
import { explainShortfall, explainSkirts, explainWidth } from './shortfall.ts';
import { doubtOn, isWorthStudying } from './spread.ts';
import { coarserWithLoss, withLossDoubt } from './studies/loss.ts';
import { oddModeChecks, oddModesOf } from './studies/odd-modes.ts';
import { otherSinkingOf } from './studies/sinking.ts';
import { isFailedStudy, studyOf } from './studies/study.ts';
import { verifiedResponseOf } from './studies/verified-response.ts';
import { yieldOf } from './studies/yield.ts';

/**
 * The verdict, from solves of the exported model and from its polygons alone. The studies cost more than all the tuning. So a
 * design that fails without loss, or whose preview is short of its yield, fails on that and gets them only where it `isLast`.
 */
export async function finalVerdict(
  run: DesignRun,
  structure: ParametricStructure,
  verification: Verification,
  isLast: boolean,
): Promise<Outcome> {
  const { hasVias, process, sized, recorder } = run;
  const { model, response } = verification.design;
  const { violations } = layoutFindings(model, process, recorder.outcome.spec, response.frequencies.at(-1));
  const design: Design = { ...verification.design, verified: true, violations };
  const fit = run.circuit?.fit(response);
  if (fit) design.extracted = { circuit: fit.circuit, fitError: fit.error };
  const asDrawn = [
    ...verification.checks,
    ...leakChecks(response, run.requirements).map((check) => ({ ...check, uncertainty: 0 })),
    { ...noViolations('rules', violations.length), uncertainty: 0 },
  ];
  const { preview, spent } = verification;
  const { yield: least = 0 } = recorder.outcome.spec.accept;
  const isStudied = (allPass(asDrawn) && isWorthStudying(preview, least)) || (isLast && (!spent || allPass(asDrawn)));
  const studied = isStudied ? await studiedChecks(run, design, asDrawn, verification.bracket) : undefined;
  const checks = studied?.checks ?? [
    ...asDrawn,
    ...(preview ? [{ ...previewCheck(preview, least), passed: false }] : []),
  ];

  const isMet = allPass(checks);
  const target = targetAt(sized, response.frequencies);
  const outcome: Outcome = { ...recorder.outcome, status: isMet ? 'met' : 'not-met', checks, target, design };
  const notes = [
    ...verification.notes,
    ...(studied?.notes ?? []),
    ...(isMet ? [...explainWidth(outcome), ...explainSkirts(outcome)] : explainShortfall(outcome, structure, process)),
    ...(isOpen(model) ? [describeRadiation(radiationOf(response))] : []),
    ...(design.wide?.endsEarly ? [design.wide.endsEarly] : []),
  ];
  if (!hasVias) notes.push('Solid conductors cannot be co-fired. Use "conductors: vias" for a part to order.');
  return { ...outcome, budget: verification.budget, notes };
}

const previewCheck = (preview: YieldPreview, least: number): Check =>
  withUncertainty(yieldCheckOf(preview.share, least), [
    { cause: 'sampling', amount: 100 * doubtOn(preview), basis: 'estimated' },
  ]);

const unverified = (id: Check['topic'], name: string): Check =>
  judged({ id, topic: id, name, value: Number.NaN, bound: 'at least', limit: 0, unit: 'dB' });

/**
 * The checks once more with loss, and those that need solves of their own. One that cannot be made fails. What they find is added
 * to the design. They run side by side, since the solve with loss is one long process.
 */
async function studiedChecks(
  run: DesignRun,
  design: Design,
  asDrawn: Check[],
  bracket: MeshBracket,
): Promise<{ checks: Check[]; notes: string[] }> {
  const { requirements, recorder, hasVias } = run;
  const { kind, accept } = recorder.outcome.spec;
  const study = studyOf(run, { ...design }, 'verification');
  const notes: string[] = [];
  const attempt = <T>(stage: string, make: () => Promise<T>): Promise<T | undefined> =>
    make().catch((error) => {
      if (!isFailedStudy(error)) throw error;
      return void notes.push(`The study of ${stage} failed. ${error.message}`);
    });

  recorder.begin('verification with loss');
  const withLoss = attempt('loss', async () => {
    const solves = [verifiedResponseOf(study, kind), coarserWithLoss(study)] as const;
    await allSolves<unknown>([...solves]);
    Object.assign(design, await solves[0]);
    const [lossy, coarser] = [judgedOf(design), await solves[1]];
    // Zeros and 3 dB edges are held to a lossless circuit's, and so are found without loss.
    const levels = verifiedChecks(
      lossy,
      bracket.map(lossBetween(study.design.response.s, lossy.s)),
      requirements.filter(isOverBand),
    );
    return levels.map((check) => withLossDoubt(study, check, lossy, coarser));
  }).then((levels) => [
    ...asDrawn.map((check) => levels?.find(({ id }) => id === check.id) ?? check),
    ...(levels ? [] : [unverified('loss', 'Response with loss')]),
  ]);
  const oddModes =
    design.model.mirror.y &&
    attempt('odd modes', async () => {
      const found = await oddModesOf(study);
      return { found, checks: await oddModeChecks(study, found.frequencies, await withLoss) };
    });
  // A part that is judged as drawn, on a sinking that its spec states, has no use for another.
  const maySink = hasVias && Boolean(accept.yield || run.process.tolerances.metalSinking);
  const sinking = maySink && attempt('metal sinking', () => otherSinkingOf({ ...study, purpose: 'analysis' }));
  const yields = withLoss.then((checks) => {
    const lossy = lossyOf(design);
    if (!accept.yield || !lossy) return undefined;
    const own = { ...study, lossy, requirements: lessTheirLoss(requirements, design.response, checks) };
    const { yield: least } = accept;
    recorder.begin('yield');
    return attempt('yield', () => yieldOf(own, least, bracket));
  });
  await allSolves<unknown>([withLoss, oddModes, sinking, yields].map(async (each) => each));
  const [modes, share] = [await oddModes, await yields];
  // They are stored in this order, whichever ended first.
  Object.assign(design, {
    oddModes: modes ? modes.found : undefined,
    otherSinking: (await sinking) || undefined,
    yield: share?.summary,
  });
  const checks = [
    ...(await withLoss),
    ...(modes === false ? [] : (modes?.checks ?? [unverified('oddMode', 'Odd modes')])),
    ...(accept.yield ? [share?.check ?? judged(yieldCheckOf(Number.NaN, accept.yield))] : []),
  ];
  for (const note of notes.sort()) recorder.remark(note);
  return { checks, notes };
}
