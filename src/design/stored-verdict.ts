import { familyOf, hasCircuit } from '../families/families.ts';
import { halfPowerBandOf } from '../requirements/edges.ts';
import { needsLoss, type Requirement, requirementsOf } from '../requirements/requirement.ts';
import { temperatureOf } from '../requirements/temperature.ts';
import type { Spec } from '../spec/spec.ts';
import { synthesise } from '../synthesis/synthesise.ts';
import { type Check, judged, marginLeft, responseChecks, yieldCheckOf } from '../verdict/checks.ts';
import { type LayoutFindings, layoutFindings } from '../verdict/layout.ts';
import { type Finding, type Findings, type LineCheck, type NotJudged, notJudged } from '../verdict/lines.ts';
import { likelySizings } from './margins.ts';
import { type Outcome, withoutLoss } from './outcome.ts';

/**
 * A spec's requirements, with the 3 dB edges that a part for it must have. A run gives those of the circuit that it was sized for. A
 * spec alone gives them only where a design may neither choose the order nor widen the band for its loss. The edges may then follow
 * its own circuit, or one with the margin that a design may add.
 */
export function requirementsWithEdges(spec: Spec, run?: Outcome): Requirement[] {
  const { passband, order, couplings } = spec.response;
  if (run) return requirementsOf(spec, [run.target?.circuit && halfPowerBandOf(run.target.circuit, passband)]);
  const isOrderGiven = order !== undefined || Array.isArray(couplings);
  const isFixed = hasCircuit(spec) && isOrderGiven && spec.accept.insertionLoss === undefined;
  return requirementsOf(
    spec,
    (isFixed ? [spec, ...likelySizings(spec)] : []).map((each) => halfPowerBandOf(synthesise(each).circuit, passband)),
  );
}

/** What the run's own check found, held to another limit. JSON stores the value of a failed study as null. */
const against = (stored: Omit<Check, 'passed'>, limit: number): LineCheck =>
  Number.isFinite(stored.value)
    ? judged({ ...stored, limit })
    : { ...stored, limit, passed: false, doubt: "the run's study of it failed" };

/**
 * Checks on a run's response, with what the response alone does not show: the uncertainty of each, the odd modes that the run
 * found in its band, and the run's checks that no line of a spec sets.
 */
export function withStoredEvidence(finding: Finding, run: Outcome): Finding {
  if (typeof finding === 'string') return finding;
  const isInDoubt = run.caveats?.some(({ of }) => of === 'response');
  const own = finding.flatMap<LineCheck | NotJudged>((check) => {
    if (!('passed' in check)) return [check];
    const { uncertainty, taken } = run.checks.find(({ id }) => id === check.id) ?? {};
    const passed = check.passed && (uncertainty === undefined || marginLeft({ ...check, uncertainty }) >= 0);
    const doubt = isInDoubt ? { passed: false, doubt: 'the run was not verified as it would be built' } : {};
    return [{ ...check, uncertainty, taken, passed, ...doubt }, ...atOddModes(run, check)];
  });
  return [...own, ...run.checks.filter(({ id, topic }) => topic === 'edge' || topic === 'leak' || id === 'oddMode')];
}

const atOddModes = ({ checks }: Outcome, { id, limit }: Check): LineCheck[] =>
  checks.filter((each) => each.id === `oddMode.${id}`).map((each) => against(each, limit));

/** Where the run has not found the loss over a band, its lossless response may still break the limit. */
function storedLoss(run: Outcome, requirement: Requirement): (LineCheck | NotJudged)[] {
  const { checks, design, spec } = run;
  const { id, topic, band, limit } = requirement;
  const [lossless] = design ? responseChecks(design.response, [requirement]) : [];
  const isPassband = topic === 'insertionLoss' && String(spec.response.passband) === String(band);
  const reported = isPassband && design?.lossy ? { ...lossless, value: design.lossy.worstLossDb } : undefined;
  const found = checks.find((check) => check.id === id) ?? reported;
  if (found) return [against(found, limit), ...atOddModes(run, { ...found, limit })];
  if (Number.isFinite(lossless?.value) && !lossless.passed) return [lossless];
  const isElsewhere = topic === 'insertionLoss' && !isPassband;
  return [
    notJudged(
      requirement,
      isElsewhere ? "the run's loss was found over another passband" : 'the run has not verified that loss',
    ),
  ];
}

/** A yield is the share of parts that pass certain limits, under certain tolerances, and says nothing of others. */
export function storedYield({ checks, design, spec: own }: Outcome, spec: Spec): Finding {
  const terms = (of: Spec): string =>
    String([
      requirementsOf(of).map(({ id, limit }) => [id, limit]),
      Object.entries((of.process ?? own.process)?.tolerances ?? {}).sort(),
      of.accept.temperature,
    ]);
  if (terms(own) !== terms(spec)) return "the run's yield was counted against other limits or tolerances";
  const summary = design?.yield?.interval.join() === '0,1' ? undefined : design?.yield;
  const wanted = yieldCheckOf(summary?.share ?? 0, spec.accept.yield ?? 0);
  const reported = summary && { ...wanted, uncertainty: 100 * (summary.share - summary.interval[0]) };
  const found = checks.find(({ topic }) => topic === 'yield') ?? reported;
  return found ? [against(found, wanted.limit)] : 'the run holds no yield that the solver bore out';
}

/** The run's layout, against the rules that it was made with and any that the spec states. */
function storedLayout({ design, spec: own }: Outcome, spec: Spec): LayoutFindings {
  const made = own.process;
  if (!design || !made)
    return { footprint: 'the run holds no layout', rules: 'the run holds no layout', violations: [] };
  const { maxLayers, rules } = spec.process ?? made;
  const top = familyOf(own).isDrawnByUser ? withoutLoss(design).response.frequencies.at(-1) : undefined;
  return layoutFindings(design.model, { ...made, maxLayers, rules: { ...made.rules, ...rules } }, spec, top);
}

/** What a finished run shows, with no new solve, of the lines of a spec that its lossless response cannot. */
export function storedFindings(run: Outcome, spec: Spec): Omit<Findings, 'response'> & LayoutFindings {
  const loss = requirementsOf(spec).flatMap((each) => (needsLoss(each) ? storedLoss(run, each) : []));
  const heatOf = ({ accept, process = run.spec.process }: Spec): string =>
    JSON.stringify(temperatureOf({ accept, process }));
  const temperature = heatOf(spec) === heatOf(run.spec) ? [] : 'the run was not verified over that range';
  return { loss, temperature, yield: storedYield(run, spec), ...storedLayout(run, spec) };
}
