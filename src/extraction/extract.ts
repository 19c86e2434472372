import { least } from 'd3-array';
import { InputError } from '../errors.ts';
import { gainsOf } from '../network/balance.ts';
import { matrixOf } from '../network/matrix.ts';
import { covers } from '../network/measures.ts';
import { type Band, type Entry, entryNames, type Network } from '../network/network.ts';
import { type DataFault, hasEqualReflections, hasFault, type Inspected, inspected } from '../network/plausibility.ts';
import { withStandIns } from '../network/unmeasured.ts';
import { checkPortCount } from '../network/validate.ts';
import { complex } from '../numeric/complex.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { formatBand } from '../text/units.ts';
import { aimOf } from './aim.ts';
import { type Deviation, deviationsOf } from './deviations.ts';
import { evenOddCircuit } from './even-odd.ts';
import { type CircuitFit, fitCircuit, rivalFits } from './fit.ts';
import { restsOnReflection, withinReach } from './reflection.ts';
import { fittedResponse, rmsDifference, withoutFeeds } from './response.ts';
import { GOOD_FIT } from './search.ts';
import { type Uncertainty, uncertaintyOf } from './uncertainty.ts';
import { withTargetSigns } from './values.ts';
import { holdsNoPassband, noiseFloorOf, passbandShift, windowOf, withSkirts } from './window.ts';

export type Method = 'fit' | 'even-odd';

export interface ExtractionRequest {
  target: Circuit;
  passband: Band;
  method: Method;
  /** The frequencies to fit. */
  band?: Band;
  /** Of the data as they were read, where they have been mended or converted since. */
  inspection?: Omit<Inspected, 'sound'>;
}

interface Fitted {
  fit: CircuitFit;
  /** The points that were fitted. */
  data: Network;
  /** Fits that ended in other minima. */
  others?: CircuitFit[];
}

export interface Extracted extends Fitted {
  uncertainty: Uncertainty;
  deviations: Deviation[];
  /** What is wrong with the data themselves. */
  faults: DataFault[];
  /** Set where the data were conjugated to fit. */
  isConjugated?: boolean;
}

/** An rms error that is not worth explaining. */
const CLOSE_FIT = 1e-3;
/** An rms error that the rounding of a file's digits can leave. */
const EXACT_FIT = 1e-5;
/** The ratio of rms errors at which one fit has explained half of what the other left. */
const CLEARLY_BETTER = Math.SQRT1_2;

/**
 * The ratio of rms errors that shows a flaw in the data. Half the data are fitted up to three times as closely as the whole,
 * where the circuit is only near the truth.
 */
const FAR_BETTER = 0.2;

/** The circuit that a simulated or measured response holds, judged against its target. */
export function extractCircuit(given: Network, request: ExtractionRequest): Extracted {
  const { target, passband, method, band } = request;
  checkPortCount(given, 2, 'The response');
  if (band && !covers(band, passband)) {
    throw new InputError(`The band to fit, ${formatBand(band)}, must include the passband, ${formatBand(passband)}.`);
  }
  const { unmeasured, sound, ...found } = request.inspection
    ? { ...request.inspection, sound: given }
    : inspected(given);
  const faults = [...found.faults];
  if (unmeasured.includes('s11') && unmeasured.includes('s22')) {
    throw new InputError(
      `${entryNames(unmeasured)} were not measured, and transmission alone does not show which resonator is off. Measure a reflection too.`,
    );
  }
  if (unmeasured.length > 0 && method !== 'fit')
    throw new InputError(
      `The even/odd method needs ${entryNames(unmeasured)}, which these data do not hold. Use the fit.`,
    );
  const fitTo = (network: Network, without = unmeasured): Fitted =>
    method === 'fit' ? withRivals(byFit(network, request, without)) : byEvenOdd(network, request);
  // Too much de-embedding makes the phase rise too, and the fit takes that for a feed.
  const turned = hasFault(found, 'rising-phase') ? fitTo(conjugated(sound)) : undefined;
  const asRead = turned && turned.fit.error < GOOD_FIT ? undefined : fitTo(sound);
  let fitted = least([asRead, turned], (each) => each?.fit.error) as Fitted;
  const isConjugated = fitted === turned;
  // A copied S22 can pass for a symmetric filter, and would then show the faults of one end at both.
  if (method === 'fit' && unmeasured.length === 0 && fitted.fit.error > EXACT_FIT && mayHoldCopy(sound)) {
    const forward = fitTo(isConjugated ? conjugated(sound) : sound, ['s22']);
    if (forward.fit.error < FAR_BETTER * fitted.fit.error) {
      fitted = forward;
      faults.push({
        kind: 'copied-s22',
        sentence: 'S22 is the same as S11, and may be a copy: the data fit far better without it.',
      });
    }
  }
  const { fit, data, others } = fitted;
  const own = uncertaintyOf(fit, data, others);
  const uncertainty = restsOnReflection(fit, data) ? withinReach(own, fit, data) : own;
  const deviations = deviationsOf(fit.circuit, aimOf(fit, target, passband), uncertainty, passband, fit.strays);
  return { fit, data, uncertainty, faults, deviations, isConjugated };
}

const conjugated = (network: Network): Network => ({
  ...network,
  s: network.s.map((matrix) => matrixOf(2, (entry) => complex(matrix[entry].re, -matrix[entry].im))),
});

/** Without loss, S11 and S21 fix S22. A copy that is not the true one then gives out more power than it takes in, for some drive. */
const mayHoldCopy = (network: Network): boolean =>
  hasEqualReflections(network) &&
  network.s.some((matrix) => Object.values(gainsOf(matrix)).some((gain) => Math.abs(gain - 1) > CLOSE_FIT));

/** Looks for other circuits that fit. One that is clearly better takes the first one's place, and the search is repeated. */
function withRivals({ fit, data }: Fitted): Fitted {
  if (fit.error < EXACT_FIT) return { fit, data };
  const others = rivalFits(data, fit);
  const best = least(others, ({ error }) => error);
  if (!best || best.error > CLEARLY_BETTER * fit.error) return { fit, data, others };
  const { target, band } = best.setup;
  const simplest = simplestFit(data, target, band, best.setup.unmeasured, best);
  return withRivals({ fit: simplest.error < CLEARLY_BETTER * fit.error ? simplest : best, data });
}

/** Fits from the target, and from the target shifted to the data's passband, as a wrong permittivity shifts it. */
function byFit(network: Network, { target, passband, band }: ExtractionRequest, unmeasured: Entry[]): Fitted {
  const whole = withStandIns(network, unmeasured);
  const fitAt = (shift: number): Fitted => {
    const moved: Band = [passband[0] * shift, passband[1] * shift];
    const [skirts, movedSkirts] = [withSkirts(passband), withSkirts(moved)];
    const span: Band = band ?? [Math.min(skirts[0], movedSkirts[0]), Math.max(skirts[1], movedSkirts[1])];
    const data = windowOf(network, span, passband, target.resonators.length);
    const isBlocked = holdsNoPassband(withStandIns(data, unmeasured));
    const without: Entry[] = isBlocked ? [...new Set([...unmeasured, 's21', 's12'] as const)] : unmeasured;
    return { fit: simplestFit(data, scaled(target, shift), moved, without), data };
  };
  const shift = passbandShift(whole, passband);
  const isShifted = Math.abs(shift - 1) * target.center > 0.25 * (passband[1] - passband[0]);
  const first = fitAt(isShifted ? shift : 1);
  if (!isShifted || first.fit.error < GOOD_FIT) return first;
  const second = fitAt(1);
  return second.fit.error < first.fit.error ? second : first;
}

/** Strays blur every other value, so they are let in only when the spec's own circuit falls clearly short. */
function simplestFit(
  data: Network,
  target: Circuit,
  band: Band,
  unmeasured: Entry[] = [],
  start?: CircuitFit,
): CircuitFit {
  const options = { band, unmeasured, noiseFloor: noiseFloorOf(withStandIns(data, unmeasured)) };
  const plain = fitCircuit(data, target, { ...options, strays: false, start });
  if (plain.error < CLOSE_FIT) return plain;
  const withStrays = fitCircuit(data, target, { ...options, start: plain });
  return withStrays.error < plain.error / 2 ? withStrays : plain;
}

const scaled = (circuit: Circuit, factor: number): Circuit => ({
  ...circuit,
  resonators: circuit.resonators.map((frequency) => frequency * factor),
  couplings: circuit.couplings.map(({ between, kL, kC }) => ({ between, kL: kL * factor, kC: kC / factor })),
});

/** The method needs reference planes at the resonators. A fit, with both kinds of coupling free, finds the feeds. */
function byEvenOdd(network: Network, { target, passband, band }: ExtractionRequest): Fitted {
  const order = target.resonators.length;
  if (order !== 2) {
    throw new InputError(
      `The even/odd method is for a symmetric pair of resonators, and the spec has ${order}. Use the fit.`,
    );
  }
  if (target.sourceLoad) {
    throw new InputError('The even/odd method cannot show a source-load coupling, and the spec has one. Use the fit.');
  }
  const data = windowOf(network, band ?? [0, Infinity], passband, order);
  const couplings = target.couplings.map(({ between, kL, kC }) => ({ between, kL: kL || 1e-12, kC: kC || -1e-12 }));
  const first = fitCircuit(data, { ...target, couplings }, { band: passband });
  const circuit = evenOddCircuit(withoutFeeds(data, first), target.center);
  const [near, far] = first.feeds.map((feed) => ({ ...feed, slope: 0 }));
  const fit = { ...first, ...withTargetSigns({ ...first, circuit, feeds: [near, far] }, target) };
  return { fit: { ...fit, error: rmsDifference(fittedResponse(fit, data.frequencies), data.s) }, data };
}
