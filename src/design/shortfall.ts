import type { Process } from '../../geometry/process.ts';
import { familyOf } from '../families/families.ts';
import { halfPowerEdges } from '../network/measures.ts';
import { lossDb } from '../network/network.ts';
import { EDGE_TOLERANCE, edgeOffsets, halfPowerBandOf } from '../requirements/edges.ts';
import { requirementsOf } from '../requirements/requirement.ts';
import type { MissedLine } from '../structure/family.ts';
import type { ParametricStructure } from '../structure/structure.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { synthesise } from '../synthesis/synthesise.ts';
import { type Check, responseChecks } from '../verdict/checks.ts';
import { describeRemedies } from '../yield/remedies.ts';
import { isMetAsDrawn, type Outcome, withoutLoss } from './outcome.ts';

/** Says which checks failed, and which dimensions had run out of room. */
export function explainShortfall(outcome: Outcome, { dimensions }: ParametricStructure, { rules }: Process): string[] {
  const { checks, design, spec, target } = outcome;
  const advise = (missed: MissedLine): string[] => familyOf(spec).advise(missed, target?.circuit);
  const failed = checks.filter((check) => !check.passed).map(describeFailure);
  failed.push(...explainMasks(outcome), ...explainCircuit(outcome));
  if (design?.yield && isMetAsDrawn({ status: 'not-met', checks }))
    failed.push(
      `Most of the parts that fail miss this line: ${design.yield.weakest}.`,
      ...describeRemedies(design.yield.share, design.yield.remedies),
    );
  failed.push(...new Set(checks.flatMap((check) => (check.passed ? [] : advise(check)))));
  const pressed = dimensions.flatMap(({ name, min, max, scale }) => {
    const value = design?.dimensions[name];
    if (value === undefined || !scale) return [];
    if (min === max) return [`${name} is pinned`];
    if (value - min < 3 * rules.grid) return [`${name} is at its least`];
    return max - value < 3 * rules.grid ? [`${name} is at its most`] : [];
  });
  if (pressed.length === 0) return failed;
  return [...failed, `The tuner had no room where ${pressed.join(', ')}. ${advise({ topic: 'range' })}`];
}

export function describeFailure({ name, value, limit, unit, uncertainty }: Check): string {
  if (unit === 'violations') return `${name}: ${value} broken.`;
  if (Number.isNaN(value)) return `${name}: it could not be verified.`;
  const doubt = uncertainty ? ` with an uncertainty of ${uncertainty.toFixed(2)} ${unit}` : '';
  return `${name}: ${value.toFixed(2)} ${unit}${doubt}, against a limit of ${limit} ${unit}.`;
}

/** Names each mask that the ideal circuit fails too, which no tuning can mend. */
function explainMasks({ spec, target }: Outcome): string[] {
  if (!target?.circuit) return [];
  return responseChecks(
    target.response,
    requirementsOf(spec).filter(({ topic }) => topic === 'rejection'),
  )
    .filter(({ passed }) => !passed)
    .map(
      ({ name, value }) =>
        `${name}: the circuit itself gives only ${value.toFixed(1)} dB. Raise response.order, or leave it out.`,
    );
}

/** A circuit value is blamed when its logarithm is off by this much in a design whose return loss is this poor. */
const OUT_OF_REACH = { miss: 0.25, returnLossDb: 10 };

/** Names the coupling or external Q that the structure fell furthest short of. */
function explainCircuit({ target, design }: Outcome): string[] {
  const [wanted, found] = [target?.circuit, design?.extracted?.circuit];
  if (!wanted || !found || !design || design.returnLossDb > OUT_OF_REACH.returnLossDb) return [];
  const valuesOf = ({ couplings, externalQ }: Circuit): number[] => [
    ...couplings.map(({ kL, kC }) => Math.abs(kL + kC)),
    ...externalQ,
  ];
  const names = [
    ...wanted.couplings.map(({ between }) => `Coupling ${between.join('-')} needs k =`),
    ...[1, 2].map((port) => `Port ${port} needs an external Q of`),
  ];
  const [needed, held] = [valuesOf(wanted), valuesOf(found)];
  const misses = needed.map((value, n) => Math.abs(Math.log(held[n] / value)));
  const n = misses.indexOf(Math.max(...misses));
  if (!(misses[n] > OUT_OF_REACH.miss)) return [];
  const isWeak = n < wanted.couplings.length === held[n] < needed[n];
  const remedy = isWeak ? 'Narrow the passband, or raise process.maxLayers.' : 'Widen the passband.';
  return [`${names[n]} ${needed[n].toPrecision(2)}, and this design holds about ${held[n].toPrecision(2)}. ${remedy}`];
}

/** A part that was sized for a stricter spec is judged on that one's circuit. This says so where it is far wider than the spec's own. */
export function explainWidth({ spec, target, design }: Outcome): string[] {
  if (!target?.circuit || !design) return [];
  const { passband } = spec.response;
  const isOrderGiven = spec.response.order !== undefined || Array.isArray(spec.response.couplings);
  const own = isOrderGiven && halfPowerBandOf(synthesise(spec).circuit, passband);
  if (!own || edgeOffsets(withoutLoss(design).response, passband, own).every((offset) => offset <= EDGE_TOLERANCE))
    return [];
  const [low = Number.NaN, high = Number.NaN] = halfPowerEdges(withoutLoss(design).response, passband);
  const wider = 100 * ((high - low) / (own[1] - own[0]) - 1);
  return [
    `Its 3 dB band is ${wider.toFixed(0)}% wider than that of the spec's own circuit, since it was sized with margin. If that matters, add masks under accept.rejection.`,
  ];
}

/** In dB: a skirt that rejects this much less than the circuit's is worth a word, unless it is this deep anyway. */
const NOTABLY_SOFTER_DB = 6;
const DEEP_ENOUGH_DB = 40;

/** Stray couplings can soften a skirt without failing any check. */
export function explainSkirts({ target, design }: Outcome): string[] {
  if (!target?.circuit || !design) return [];
  const { frequencies, s } = withoutLoss(design).response;
  return [0, frequencies.length - 1].flatMap((f) => {
    const [found, wanted] = [s[f], target.response.s[f]].map(({ s21 }) => lossDb(s21));
    if (found > Math.min(DEEP_ENOUGH_DB, wanted - NOTABLY_SOFTER_DB)) return [];
    const where = `At ${(frequencies[f] / 1e9).toPrecision(3)} GHz`;
    return `${where} it rejects ${found.toFixed(0)} dB, and its circuit ${wanted.toFixed(0)} dB. If that matters, add a mask under accept.rejection.`;
  });
}
