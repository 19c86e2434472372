import { entriesOf } from '../network/matrix.ts';
import { rangeOf } from '../network/measures.ts';
import { entryNames } from '../network/network.ts';
import { hasFault } from '../network/plausibility.ts';
import { isConstant } from '../network/unmeasured.ts';
import { formatBand, formatFrequency } from '../text/units.ts';
import { type Deviation, isOff, isSeparated, NOTICEABLE } from './deviations.ts';
import type { Extracted } from './extract.ts';
import { partsFitted } from './model.ts';
import { reachedBy, restsOnReflection } from './reflection.ts';
import { GOOD_FIT } from './search.ts';

/** A stray of this fraction of the bandwidth is enough to spoil a return loss of 20 dB. */
const NOTABLE_STRAY = 0.02;

const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(2))}%`;

/** Why the fitted values cannot be trusted, if they cannot. */
export function reasonToDistrust({ fit, data, faults }: Extracted, tolerance: number): string | undefined {
  if (hasFault({ faults }, 'no-phase', 'gain', 'non-reciprocal'))
    return 'No advice can rest on these data, for the fault that follows.';
  if (restsOnReflection(fit, data) && reachedBy(fit, data).size === 0)
    return `The data hold no passband, and the reflection no resonance, from ${formatBand(rangeOf(data))}. Check the file and the spec's passband.`;
  if (fit.error <= tolerance) return undefined;
  return (
    `The circuit misses the data by ${percent(fit.error)} rms, more than the ${percent(tolerance)} allowed, so its values may mean little. ` +
    "The cause may be in the data, such as noise or uncalibrated adapters, or the filter may not have the spec's order and couplings. A narrower band may fit."
  );
}

/** The rms |ΔS| up to which a fit is trusted. Measured filters fit within 0.02, and false minima lie well above. */
export const TRUSTED_FIT = 0.05;

const worstFirst = (deviations: Deviation[]): Deviation[] =>
  deviations.filter(isOff).sort((a, b) => b.effect - a.effect);

/** What is off and what to do about it, the most harmful first. */
export const findingsOf = (deviations: Deviation[]): string[] =>
  worstFirst(deviations).map((each) => `${sentence(each).join(': ')}.`);

/** What is off and by how much, with no advice. */
export const departuresOf = (deviations: Deviation[]): string[] =>
  worstFirst(deviations).map((each) => `${sentence(each)[0]}.`);

function nameOf({ quantity, at }: Deviation): string {
  if (quantity === 'sourceLoad') return 'Coupling S-L';
  const noun = {
    frequency: 'Resonator',
    externalQ: 'Qe at port',
    k: 'Coupling',
    kL: 'kL of coupling',
    kC: 'kC of coupling',
  };
  return `${noun[quantity]} ${at.join('-')}`;
}

function sentence(deviation: Deviation): [fault: string] | [fault: string, advice: string] {
  const { quantity, value, target, verdict } = deviation;
  const name = nameOf(deviation);
  const isHigh = verdict === 'high';
  const share = percent(Math.abs(value / target - 1));
  if (quantity === 'frequency') {
    const offset = formatFrequency(Number(Math.abs(value - target).toPrecision(3)));
    return [`${name} is ${offset} too ${verdict}`, `tune it ${isHigh ? 'down' : 'up'}`];
  }
  if (quantity === 'externalQ') {
    return [`${name} is ${share} too ${verdict}`, `couple the feed more ${isHigh ? 'strongly' : 'weakly'}`];
  }
  if (verdict === 'reversed') return [`${name} has the wrong sign`];
  if (target === 0) return [`${name} is ${value.toPrecision(2)}, where the target has none`];
  return [`${name} is ${share} too ${isHigh ? 'strong' : 'weak'}`, isHigh ? 'weaken it' : 'strengthen it'];
}

/** What the data leave open, and what the fit had to add to the spec's circuit. */
export function remarksOn({ fit, uncertainty, deviations }: Extracted): string[] {
  const { circuit, strays, setup } = fit;
  const named = (wanted: (index: number) => boolean): string =>
    circuit.couplings.flatMap(({ between }, i) => (wanted(i) ? [between.join('-')] : [])).join(', ');
  const splits = uncertainty.couplings.map(({ split }) => split);
  const assumed = named((i) => splits[i] === undefined);
  const blurred = named((i) => splits[i] !== undefined && !isSeparated(circuit.couplings[i], splits[i]));
  const zeroMakers = circuit.couplings.filter(
    ({ between: [a, b] }, i) => splits[i] !== undefined || Math.abs(a - b) > 1,
  );
  const notable = strays.filter(
    ({ kL }) => Math.abs(kL) * circuit.center > NOTABLE_STRAY * (setup.band[1] - setup.band[0]),
  );
  const listed = notable.map(({ between, kL }) => `${between.join('-')} (${kL.toPrecision(2)})`).join(', ');
  const unseen = deviations.filter((row) => row.uncertainty === Infinity);
  const suspects = deviations.filter(
    (row) => row.verdict === 'unresolved' && row.effect >= NOTICEABLE && !unseen.includes(row),
  );
  return [
    unseen.length > 0 &&
      `The data say nothing of these, which lie beyond a shorted resonator, a weak coupling or an open port: ${unseen.map(nameOf).join('; ')}.`,
    uncertainty.unexplained > GOOD_FIT &&
      `The values are doubtful: ${percent(uncertainty.unexplained)} of the response is neither noise nor this circuit. Uncalibrated adapters do that, and so do couplings that the spec leaves out.`,
    uncertainty.rivals > 0 &&
      'The data are ambiguous: another circuit fits as well, and each uncertainty reaches to its values.',
    suspects.length > 0 &&
      `These may be off too, but the data do not fix them well enough to say: ${suspects.map(nameOf).join('; ')}.`,
    blurred &&
      `The data cannot separate kL from kC in coupling ${blurred}: rely only on the sum. A sweep and band that reach the transmission zero would.`,
    assumed &&
      `The data cannot separate kL from kC in a coupling that makes no zero of its own (${assumed}): k is their sum, of the kind that the spec names.`,
    zeroMakers.length > 1 &&
      "The response does not show which coupling makes which zero. The fit starts from the spec's arrangement; if the filter's differs, so do its values.",
    listed &&
      `The fit needs stray couplings: ${listed}. The targets allow for them as far as they can, and so differ from the spec's circuit.`,
  ].filter((remark): remark is string => Boolean(remark));
}

export function remarksOnData({ faults, fit, data, isConjugated }: Extracted): string[] {
  const fitted = entriesOf(2).filter((entry) => !fit.setup.unmeasured?.includes(entry));
  const isBlocked = !partsFitted(fit.setup)[1] && !isConstant(data, 's21');
  return [
    ...faults.map((fault) => fault.sentence),
    hasFault({ faults }, 'lone-points') && 'Lone points are left out.',
    isConjugated && 'The data are conjugated, since they fit better so.',
    fitted.length < 4 &&
      `${isBlocked ? 'There is no passband yet, so only' : 'Only'} ${entryNames(fitted)} ${fitted.length > 1 ? 'are' : 'is'} fitted.`,
  ].filter((remark): remark is string => Boolean(remark));
}
