import { least, max } from 'd3-array';
import { dissipatedShare, hasLoss, withoutLoss } from '../network/dissipation.ts';
import { shownLoss } from '../network/figures.ts';
import { covers, halfPowerEdges, inBand, overlap, rangeOf } from '../network/measures.ts';
import { type Band, type Entry, entryNames, lossDb, type Network, portsOf } from '../network/network.ts';
import { LEAST_PASSED } from '../network/passband.ts';
import { faultless, hasFault, inspected } from '../network/plausibility.ts';
import { boundBetween, notches, reaches, widestStep } from '../network/sampling.ts';
import { FILLER, isKnown, withStandIns } from '../network/unmeasured.ts';
import { abs, complex } from '../numeric/complex.ts';
import { MEASURES, solvedBand } from '../requirements/measures.ts';
import { isOverBand, needsLoss, type Requirement, requirementOf } from '../requirements/requirement.ts';
import { formatBand, formatFrequency } from '../text/units.ts';
import { type Check, checkOf, describeBand, judged, marginLeft, responseChecks } from './checks.ts';
import { type LineCheck, type NotJudged, notJudged } from './lines.ts';

/** A response that is held to a spec which it was not made for: a measurement, say, on whatever sweep it has. */
export interface Data {
  network: Network;
  /** The spec's passband, or a network's band. */
  passband: Band;
  /** Set where cofire chose the frequencies, so that they hold every peak. */
  isResolved?: boolean;
  /** Whether the spec is of a filter, and not of a line or a transition, which need stop nothing. */
  isFilter?: boolean;
  /** The band that the user chose. A line that reaches outside it need not be covered. */
  band?: Band;
  /** The worst loss in the passband that the reference leads one to expect, in dB. */
  expectedLoss?: number;
  /** The spec's circuit, with as much loss as the data have. */
  idealWithLoss?: Network;
}

/**
 * The fewest steps across a passband, and across a wide mask, from which an interpolation can tell its own error. A narrower
 * mask needs two steps to a bandwidth, since a spurious response is about as wide as the passband. A delay is a slope, and needs more.
 */
const STEPS = { passband: 4, mask: 10, bandwidthInMask: 2, delay: 20 };

/** In dB: what the digits of a file leave of a circuit that lies exactly on its line. */
const ROUNDING = 1e-4;

/** In dB, beyond twice the expected loss: room for a fixture that was not calibrated out. */
const FIXTURE_LOSS = 3;

/** Of the power. A calibrated analyser is good to about 0.02 in |S|, so 0.04 in power. */
const MOST_GAIN = 0.1;

const toDb = (magnitude: number): number => lossDb(complex(magnitude));

/** The lines of a spec that S-parameters can show. One that the data are too short or too sparse to show cannot pass. */
export function dataFindings(
  given: Data,
  requirements: Requirement[],
): Record<'response' | 'loss', (LineCheck | NotJudged)[]> {
  const found = given.isResolved ? faultless(given.network) : inspected(given.network);
  const { unmeasured } = found;
  const [data, sound] = [given.network, found.sound].map((each) => ({
    ...given,
    network: withStandIns(each, unmeasured),
  }));
  const { network, passband, expectedLoss } = data;
  const isLossy = hasLoss(network, passband);
  const has = (topic: Requirement['topic']): boolean => requirements.some((each) => each.topic === topic);
  const unmeasuredIn = (entries: Entry[]): string =>
    `${entryNames(entries)} ${entries.length > 1 ? 'were' : 'was'} not measured`;
  const judge = (requirement: Requirement): LineCheck | NotJudged => {
    const { topic, measure, entries, band } = requirement;
    const [[entry], [, port]] = [entries, portsOf(entries[0])];
    // A limit names its own entry. A filter's lines hold in both directions.
    const isShown = (each: Entry): boolean =>
      topic === 'limit' ? !unmeasured.includes(each) : isKnown(each, unmeasured);
    if (!entries.some(isShown)) return notJudged(requirement, unmeasuredIn(entries));
    if (!isOverBand(requirement)) return positionCheck(sound, requirement, isLossy);
    const first = abs(network.s[0][entry]);
    // An ideal part may have one small value throughout. So may a column that was only filled, which would pass any least loss.
    const isSmall = first < (topic === 'limit' && !data.isResolved ? FILLER.flat : isLossy ? FILLER.zero : 0);
    const mayBeFiller = isSmall && network.s.every((s) => Math.abs(abs(s[entry]) - first) < FILLER.zero);
    const doubt =
      (mayBeFiller && topic !== 'rejection' && unmeasuredIn([entry])) ||
      (measure === 'delayRipple' && hasFault(found, 'no-phase') && 'the data have no phase') ||
      (needsLoss(requirement) &&
        dissipatedShare(network, band, port) < -MOST_GAIN &&
        `the data show gain in ${band === passband ? 'the passband' : 'its band'}`);
    return doubted(judgeLevel(data, requirement), doubt);
  };
  const unseenPorts = (['s11', 's22'] as const).filter((entry) => has('returnLoss') && unmeasured.includes(entry));
  const isMoot = ({ band, entries }: Requirement, found: LineCheck | NotJudged): boolean =>
    'passed' in found && found.passed && !hasLoss(network, band, portsOf(entries[0])[1]);

  // A matched load passes every return loss and every mask, so the loss is judged even where the spec sets no limit.
  const working = expectedLoss === undefined ? toDb(LEAST_PASSED) : 2 * expectedLoss + FIXTURE_LOSS;
  const unstated =
    has('returnLoss') && !has('insertionLoss')
      ? [requirementOf('insertionLoss', 'maxLoss', ['s21'], passband, working)]
      : [];
  const name = (band: Band): string => `Loss of a working part, ${describeBand(band)}`;
  return {
    response: [
      ...requirements.filter((each) => !needsLoss(each)).map(judge),
      ...(unseenPorts.length === 1
        ? [{ line: `Return loss at port ${portsOf(unseenPorts[0])[0] + 1}`, reason: unmeasuredIn(unseenPorts) }]
        : []),
      ...((has('rejection') || has('edge')) && isKnown('s21', unmeasured) ? [] : cutoffCheck(sound)),
      ...unstated
        .map(judge)
        .filter((found) => !isMoot(unstated[0], found))
        .map((found) =>
          'passed' in found
            ? { ...found, name: name(solvedBand(network, passband)) }
            : { ...found, line: name(passband) },
        ),
    ],
    loss: requirements.filter(needsLoss).map((each) => {
      const found = judge(each);
      return isMoot(each, found) ? notJudged(each, 'the response is lossless') : found;
    }),
  };
}

const doubted = (found: LineCheck | NotJudged, doubt: string | false): LineCheck | NotJudged =>
  doubt && 'passed' in found && !found.doubt ? { ...found, passed: false, doubt } : found;

const sweepOf = (network: Network): string => `the data cover only ${formatBand(rangeOf(network))}`;

/** The widest step that can show a requirement, in Hz. */
function stepFor({ topic, measure, band }: Requirement, passband: Band): number {
  const width = band[1] - band[0];
  if (topic === 'rejection') return Math.max(width / STEPS.mask, (passband[1] - passband[0]) / STEPS.bandwidthInMask);
  // A limit at one frequency is read between the samples beside it.
  if (topic === 'limit') return width / STEPS.mask || (passband[1] - passband[0]) / STEPS.mask;
  return width / (measure === 'delayRipple' ? STEPS.delay : STEPS.passband);
}

function judgeLevel(
  { network, passband, isResolved, band: chosen }: Data,
  requirement: Requirement,
): LineCheck | NotJudged {
  const { measure, band, entries } = requirement;
  const [range, step] = [rangeOf(network), stepFor(requirement, passband)];
  const isCovered = isResolved ? covers(range, solvedBand(network, band)) : reaches(range, band);
  const shown = overlap(range, band);
  const value = shown ? MEASURES[measure].valueIn(network, { ...requirement, band: shown }) : Number.NaN;
  const exact = checkOf({ ...requirement, band: isCovered ? solvedBand(network, band) : band }, value);
  const holds = (found: Check): boolean => marginLeft(found) >= -ROUNDING;
  const check = { ...exact, passed: holds(exact) };
  const unshown = (found: Check, reason: string): LineCheck | NotJudged =>
    chosen && !covers(chosen, band) && (!shown || found.passed) ? { line: check.name, reason } : doubted(found, reason);
  if (!shown || !isCovered) return unshown(check, sweepOf(network));
  if (isResolved) return check;
  const widest = widestStep(network, shown);
  const sparse = `its points are up to ${formatFrequency(Number(widest.toPrecision(3)))} apart`;
  if (widest > step) return unshown(check, `${sparse}, and ${formatFrequency(Number(step.toPrecision(3)))} is needed`);
  if (!check.passed && measure === 'minLoss') {
    const { level = value, isRough } = shownLoss(network, entries, shown);
    const ofPoints = { ...check, value: level };
    if (isRough) return holds(ofPoints) ? unshown(ofPoints, `${sparse}, and it may fail between them`) : ofPoints;
  }
  if (!check.passed || measure === 'delayRipple') return check;
  const sign = check.bound === 'at least' ? 1 : -1;
  const bounds = entries.map((entry) => toDb(boundBetween(network, entry, shown, sign)));
  const uncertainty = Math.max(0, ...bounds.map((bound) => sign * (value - bound)));
  const bounded = { ...check, uncertainty };
  return holds(bounded) ? bounded : unshown(bounded, `${sparse}, and it may fail between them`);
}

/** A plain through passes every line of a filter that has no mask, so the data must fall by 3 dB outside the passband. */
function cutoffCheck({ network, passband, isResolved, isFilter, band: chosen }: Data): (LineCheck | NotJudged)[] {
  if (!isFilter || isResolved) return [];
  const name = 'Rejection of a working part';
  const outside = withoutLoss(network).s.filter((_, f) => !inBand(network.frequencies[f], passband));
  const [value, limit] = [max(outside, ({ s21 }) => lossDb(s21)) ?? Number.NaN, toDb(Math.SQRT1_2)];
  const check = judged({ id: 'cutoff', topic: 'rejection', name, value, bound: 'at least', limit, unit: 'dB' });
  if (check.passed) return [check];
  const reason = `the data show no 3 dB edge from ${formatBand(rangeOf(network))}`;
  return [chosen && covers(passband, chosen) ? { line: name, reason } : doubted(check, reason)];
}

/** The check on where a zero or an edge lies. Loss rounds both, so they are found without it. */
function positionCheck(data: Data, requirement: Requirement, isLossy: boolean): LineCheck | NotJudged {
  const { network, passband, band: chosen, isResolved, idealWithLoss } = data;
  const lossless = isLossy ? withoutLoss(network) : network;
  const [strict] = responseChecks(lossless, [requirement]);
  const unseen = (check: LineCheck, where: Band, reason: string): LineCheck | NotJudged =>
    chosen && !covers(chosen, where) ? { line: check.name, reason } : { ...check, value: Number.NaN, doubt: reason };
  if (requirement.edge) {
    if (strict.passed || !halfPowerEdges(lossless, passband).includes(undefined)) return strict;
    const half = (passband[1] - passband[0]) / 2;
    const skirts: Band = [Math.max(0, passband[0] - half), passband[1] + half];
    return unseen(strict, skirts, `the data do not show both 3 dB edges from ${formatBand(rangeOf(network))}`);
  }
  const [zero] = requirement.band;
  const check = isLossy ? notchCheck(strict, network, zero) : strict;
  if (!check.passed && !inBand(zero, rangeOf(network))) return unseen(check, [zero, zero], sweepOf(network));
  if (!check.passed && isLossy && idealWithLoss && !notchCheck(strict, idealWithLoss, zero).passed)
    return { line: check.name, reason: 'this much loss hides it even in the ideal circuit' };
  const isSparse = !isResolved && widestStep(network, [zero, zero]) > (2 * requirement.limit * zero) / 100;
  return doubted(check, isSparse && 'the points about it are further apart than its tolerance');
}

/** A zero's check, made on the nearest notch. */
function notchCheck(check: Check, network: Network, zero: number): LineCheck {
  const offset = (frequency: number): number => 100 * Math.min(1, Math.abs(frequency / zero - 1));
  const nearest = least(notches(network), ({ frequency }) => offset(frequency));
  if (!nearest) return { ...check, value: Number.NaN, passed: false, doubt: 'no notch stands clear of the noise' };
  const [value, farthest] = [offset(nearest.frequency), Math.max(...nearest.floor.map(offset))];
  const found = judged({ ...check, value, uncertainty: Math.max(0, farthest - value) });
  return found.passed || value > check.limit ? found : { ...found, doubt: 'noise hides where it lies' };
}
