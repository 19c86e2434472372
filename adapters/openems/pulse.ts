import { wavelength } from '../../geometry/constants.ts';
import { clamp } from '../../src/numeric/linear.ts';
import type { Task } from '../solver/wrap.ts';

/** The solver's Gaussian pulse. Its spectrum is 20 dB down at center ± halfWidth. */
export interface Pulse {
  center: number;
  halfWidth: number;
  /** In seconds. */
  duration: number;
}

/**
 * The solver repeats the pulse's first sample for ever, and that sample is zero only when 9·center/halfWidth is an odd
 * `multiple` of π/2.
 */
const centerPerWidth = (multiple: number): number => (multiple * Math.PI) / 18;

const gaussian = (center: number, halfWidth: number): Pulse => ({
  center,
  halfWidth,
  duration: 9 / (Math.PI * halfWidth),
});

export const middleOf = (frequencies: number[]): number => (frequencies[0] + frequencies[frequencies.length - 1]) / 2;

/** A pulse that covers the frequencies, and little more. */
export function bandPulse(frequencies: number[]): Pulse {
  const [center, width] = [middleOf(frequencies), frequencies[frequencies.length - 1] - frequencies[0]];
  return gaussian(center, center / centerPerWidth(center / centerPerWidth(7) >= 0.6 * width ? 7 : 5));
}

/**
 * A pulse with a wider spectrum is shorter, but excites more modes. So its spectrum ends, 20 dB down, where a wavelength is
 * `cells` cells long, and always between `least` and `most` times the top frequency.
 */
const REACH = { least: 1.4, most: 3.5, cells: 55 };

/** The shortest pulse that is 20 dB down at a frequency. */
function lowpassPulse(end: number): Pulse {
  const halfWidth = end / (1 + centerPerWidth(1));
  return gaussian(centerPerWidth(1) * halfWidth, halfWidth);
}

/** The pulse of a solve. The ring-down can be fitted only once it is over, so it is as short as the model allows. */
export function pulseFor({ model, frequencies, accuracy, lossy, longPulse, seeksResonances }: Task): Pulse {
  const band = bandPulse(frequencies);
  // Low frequencies must stay out of two cases: below its cutoff a guide rings on, and a search for resonances judges each
  // against the loudest signal.
  if (longPulse || seeksResonances || model.ports.some(({ kind }) => kind === 'waveguide')) return band;
  // The solver fits its lossy sheets from 0 to the pulse's end, and less well the further that lies.
  if (lossy && model.shapes.some(({ kind }) => kind !== 'column')) return lowpassPulse(band.center + band.halfWidth);
  const top = frequencies[frequencies.length - 1];
  const cells = wavelength(top, model.stack.permittivity) / accuracy.cell;
  return lowpassPulse(top * clamp(cells / REACH.cells, REACH.least, REACH.most));
}
