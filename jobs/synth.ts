import { outputGuard, type WriteOutput } from '../adapters/files/output-file.ts';
import { loadSpec, type SpecSource } from '../adapters/files/spec-file.ts';
import { formatSpice } from '../adapters/formats/spice.ts';
import { formatTouchstone } from '../adapters/formats/touchstone/write.ts';
import { InputError } from '../src/errors.ts';
import type { Network } from '../src/network/network.ts';
import type { Settable } from '../src/spec/settings.ts';
import { elementsOf } from '../src/synthesis/elements.ts';
import type { Route } from '../src/synthesis/realisation.ts';
import { circuitResponse } from '../src/synthesis/response.ts';
import { defaultBand, sweepFrequencies } from '../src/synthesis/sweep.ts';
import { synthesise } from '../src/synthesis/synthesise.ts';
import { workingOf } from '../src/synthesis/working.ts';
import { formatBand } from '../src/text/units.ts';
import { type SynthResult, synthResult } from './synth/result.ts';

const FILES = ['touchstone', 'spice', 'plot', 'delayPlot', 'narrowbandPlot'] as const;
const MOST_POINTS = 100_001;

/** `touchstone`, `spice` and the three plots are paths to write. Plots are SVG. */
export interface SynthOptions extends Settable, Partial<Record<(typeof FILES)[number], string>> {
  /** In place of the spec's `response.unloadedQ`. */
  unloadedQ?: number;
  /** The sweep of the files, in Hz, and its number of points. */
  band?: [number, number];
  points?: number;
  /** Add `working` to the result. */
  explain?: boolean;
  /** Use this route only. */
  route?: Route;
}

/** The exact circuit of a bandpass spec, or of the spec file at a path. */
export async function synth(source: SpecSource, options: SynthOptions = {}): Promise<SynthResult> {
  checkOptions(options);
  const given = await loadSpec(source, options.set);
  const unloadedQ = options.unloadedQ ?? given.response.unloadedQ;
  const spec = { ...given, response: { ...given.response, unloadedQ } };
  const synthesis = synthesise(spec, { route: options.route });
  const elements = elementsOf(synthesis.circuit, spec.structure.portImpedance, unloadedQ);

  const band = options.band ?? defaultBand(spec, synthesis);
  const frequencies = sweepFrequencies(band, spec.response.passband, synthesis.characteristic.order, options.points);
  const response = (): Network =>
    circuitResponse(synthesis.circuit, frequencies, { unloadedQ, impedance: elements.impedance });
  const title = `${spec.name}: circuit synthesised by cofire, ${unloadedQ ? `unloaded Q ${unloadedQ}` : 'lossless'}`;
  const plots = (): Promise<typeof import('./synth/plots.ts')> => import('./synth/plots.ts');
  const contents = {
    touchstone: () => formatTouchstone(response(), [title]),
    spice: () => formatSpice(title, elements, frequencies),
    plot: async () => (await plots()).circuitPlot(spec, response()),
    delayPlot: async () => (await plots()).delayPlot(spec, synthesis),
    narrowbandPlot: async () => (await plots()).narrowbandPlot(spec, synthesis, frequencies),
  };
  const reserve = outputGuard(source);
  const writers: (WriteOutput | undefined)[] = [];
  for (const file of FILES)
    writers.push(await reserve(options[file], file === 'touchstone' || file === 'spice' ? file : 'plot'));
  for (const [n, file] of FILES.entries()) await writers[n]?.(await contents[file]());
  return { ...synthResult(spec, synthesis, elements), ...(options.explain && { working: workingOf(synthesis) }) };
}

function checkOptions(options: SynthOptions): void {
  const { unloadedQ, band, points, plot, delayPlot, narrowbandPlot } = options;
  if (unloadedQ !== undefined && !(unloadedQ > 0 && Number.isFinite(unloadedQ))) {
    throw new InputError(`The unloaded Q is ${unloadedQ}. Give a number above 0, such as 150.`);
  }
  if (band && !(band[0] > 0 && band[0] < band[1] && Number.isFinite(band[1]))) {
    throw new InputError(`The sweep is ${formatBand(band)}. It must rise, and start above 0 Hz.`);
  }
  if (points !== undefined && !(Number.isInteger(points) && points >= 3 && points <= MOST_POINTS)) {
    throw new InputError(`The sweep has ${points} points. Give a whole number from 3 to ${MOST_POINTS}.`);
  }
  const notSvg = [plot, delayPlot, narrowbandPlot].find((path) => path !== undefined && !/\.svg$/i.test(path));
  if (notSvg !== undefined) throw new InputError(`Cannot write a plot as ${notSvg}. End its name with .svg.`);
}
