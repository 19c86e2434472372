import { least } from 'd3-array';
import { linearAt } from '../network/interpolate.ts';
import { covers, inBand, rangeOf } from '../network/measures.ts';
import { type Band, linspace, type Network, type SMatrix } from '../network/network.ts';
import { abs, complex } from '../numeric/complex.ts';

/** The one deviation of a process that best explains a measurement. Deviations are logarithms of ratios. */
export interface Fit {
  deviation: number;
  /** How far the farthest deviation lies that the measurement cannot rule out. */
  uncertainty: number;
  /** The rms difference in the share of the wave that is reflected. */
  misfit: number;
  /** Whether the model and the measurement pass their 3 dB point together, on some skirt. */
  restsOnSkirt: boolean;
}

/** Logarithms are searched this far to each side: for permittivity, a shift of 15% in frequency. */
export const SEARCH = 0.3;

/**
 * A fixture's mismatch leaves a misfit, and also passes in part for a shift. That part is taken to be at most
 * `perMisfit` times the misfit, and `least` more: the reflection that a calibrated analyser leaves, which is 46 dB down.
 * test/src/yield/fit-deviation.test.ts holds them to seeded measurements.
 */
const HIDDEN_ERROR = { perMisfit: 2, least: 0.005 };

/** Past this rms misfit, no shift in frequency turns the design into the measurement. */
const WORST_MISFIT = 0.2;

/** Past this a fit cannot tell one tape from another, such as DuPont's 9K7 at 7.1 from its 951 at 7.8. */
const WIDEST_UNCERTAINTY = 0.1;

/** Loss takes from S11 and S21 much alike, and the phase of the test fixture is unknown. This measure ignores both. */
const reflected = ({ s11, s21 }: SMatrix): number => abs(s11) / (Math.hypot(abs(s11), abs(s21)) || 1);

/** Ripples move as much with a connector's mismatch as with the process. Only a skirt says where a response lies. */
export const showsSkirt = ({ s }: Network): boolean => s.some((matrix) => reflected(matrix) > Math.SQRT1_2);

/** Where the passband lies in a response of the model whose first frequency is `lowest`. */
interface Nominal {
  passband: Band;
  lowest: number;
}

/** Over the passband and its skirts, wherever `model` has put them. */
export function compared(
  model: Network,
  data: Network,
  { passband: [low, high], lowest }: Nominal,
): Pick<Fit, 'misfit' | 'restsOnSkirt'> {
  const [range, shift] = [rangeOf(data), model.frequencies[0] / lowest];
  // Half the passband must stay in view, or a shift could hide the whole of it.
  const quarter = (high - low) / 4;
  if (!covers(range, [shift * (low + quarter), shift * (high - quarter)]))
    return { misfit: Infinity, restsOnSkirt: false };
  let [sum, width, restsOnSkirt] = [0, 0, false];
  for (const [f, frequency] of model.frequencies.entries()) {
    if (f === 0 || !inBand(frequency, range) || abs(model.s[f].s21) < 0.1) continue;
    const step = frequency - model.frequencies[f - 1];
    const expected = reflected(model.s[f]);
    const measured = linearAt(data.frequencies, frequency, (n) => complex(reflected(data.s[n]))).re;
    sum += step * (expected - measured) ** 2;
    width += step;
    restsOnSkirt ||= Math.min(expected, measured) > Math.SQRT1_2;
  }
  return { misfit: width > 0 ? Math.sqrt(sum / width) : Infinity, restsOnSkirt };
}

/** `predict` gives the response with a deviation. */
export function fitDeviation(predict: (deviation: number) => Network, data: Network, nominal: Nominal): Fit {
  const at = (deviation: number): Omit<Fit, 'uncertainty'> => ({
    deviation,
    ...compared(predict(deviation), data, nominal),
  });
  // A descent would stop where one ripple lines up with the next, so the whole range is scanned.
  const rough = linspace(-SEARCH, SEARCH, 301).map(at);
  const [roughStep, fineStep] = [SEARCH / 150, SEARCH / 6000];
  const { deviation: near } = least(rough, ({ misfit }) => misfit) ?? rough[0];
  const fine = linspace(near - roughStep, near + roughStep, 81).map(at);
  const best = least(fine, ({ misfit }) => misfit) ?? fine[0];
  const allowed = Math.hypot(best.misfit, HIDDEN_ERROR.perMisfit * best.misfit + HIDDEN_ERROR.least);
  const reachOf = (tried: typeof rough, step: number): number =>
    step +
    Math.max(
      ...tried.filter(({ misfit }) => misfit <= allowed).map(({ deviation }) => Math.abs(deviation - best.deviation)),
    );
  const isWithinFine = [fine[0], fine[fine.length - 1]].every(({ misfit }) => misfit > allowed);
  const others = rough.filter(({ deviation }) => !isWithinFine || Math.abs(deviation - near) > roughStep / 2);
  return {
    ...best,
    uncertainty: Math.max(reachOf(fine, fineStep), reachOf(others, roughStep)),
  };
}

/** Why a fit says nothing of the process, where that is so. */
export function flawOf({
  deviation,
  uncertainty,
  misfit,
  restsOnSkirt,
}: Fit): 'unlike' | 'no-skirt' | 'vague' | undefined {
  if (misfit > WORST_MISFIT || Math.abs(deviation) >= SEARCH) return 'unlike';
  if (!restsOnSkirt) return 'no-skirt';
  return uncertainty > WIDEST_UNCERTAINTY ? 'vague' : undefined;
}
