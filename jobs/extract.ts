import { readResponseSource } from '../adapters/files/response-source.ts';
import { loadSpec, type SpecSource } from '../adapters/files/spec-file.ts';
import type { ReadOptions } from '../adapters/formats/touchstone/read.ts';
import { InputError } from '../src/errors.ts';
import type { Deviation } from '../src/extraction/deviations.ts';
import { type Extracted, extractCircuit, type Method } from '../src/extraction/extract.ts';
import { findingsOf, reasonToDistrust, remarksOn, remarksOnData, TRUSTED_FIT } from '../src/extraction/findings.ts';
import { matrixOf } from '../src/network/matrix.ts';
import { rangeOf } from '../src/network/measures.ts';
import { type Entry, type Network, portCount } from '../src/network/network.ts';
import { inspected } from '../src/network/plausibility.ts';
import { isResistance, ohmsOf, renormaliseData } from '../src/network/renormalise.ts';
import { checkPortCount } from '../src/network/validate.ts';
import { complex } from '../src/numeric/complex.ts';
import { requirementsOf } from '../src/requirements/requirement.ts';
import { KIND } from '../src/spec/kinds.ts';
import type { Settable } from '../src/spec/settings.ts';
import { type CircuitJson, type Coupling, circuitToJson } from '../src/synthesis/circuit.ts';
import { synthesise } from '../src/synthesis/synthesise.ts';
import { withoutFloatNoise } from '../src/text/units.ts';
import { adviceOn } from '../src/verdict/advice.ts';

export interface ExtractOptions extends Settable, ReadOptions {
  /** Default `fit`. `even-odd` is for a symmetric pair of resonators. */
  method?: Method;
  /** The frequencies to fit, in Hz. Default: the passband and its skirts; for `even-odd`, all. */
  band?: [number, number];
  /** The largest rms |ΔS| at which the fit is trusted. Default 0.05. */
  tolerance?: number;
}

export interface Extraction {
  /** Whether the circuit explains the data, not whether the filter meets its spec. */
  fitted: boolean;
  /** The rms of |ΔS| over every entry of S and every point fitted. */
  fitError: number;
  tolerance: number;
  method: Method;
  rangeGHz: [number, number];
  points: number;
  /** Without feeds and loss. */
  circuit: CircuitJson;
  target: CircuitJson;
  /** Each value beside its target. Frequencies are in GHz. */
  values: Deviation[];
  /** What is off and which way, the most harmful first. */
  findings: string[];
  /** Null when the data show no loss. */
  unloadedQ: number | null;
  /** The line that was de-embedded at each port: its one-way phase, delay and loss at the centre frequency. */
  feeds: { phaseDeg: number; delayPs: number; lossDb: number }[];
  /** Couplings that the fit needs and the target does not have. */
  strays: Coupling[];
  notes: string[];
}

/** When f0/Qu is under this share of the passband's width, the data are taken as lossless. */
const LOSSLESS_BELOW = 1e-4;

/** Fits a circuit to the S-parameters, or the one reflection, of a Touchstone file or a run folder, and compares it with the spec's. */
export async function extract(file: string, specSource: SpecSource, options: ExtractOptions = {}): Promise<Extraction> {
  const { method = 'fit', band, tolerance = TRUSTED_FIT } = options;
  if (method !== 'fit' && method !== 'even-odd') {
    throw new InputError(`There is no method "${method}". Use fit or even-odd.`);
  }
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`The tolerance is ${tolerance}. Give an rms difference in S between 0 and 1, such as 0.02.`);
  }
  const source = await readResponseSource(file, options);
  if (source.kind === 'spec') {
    throw new InputError(`${file} is a spec. Name the response first: a Touchstone file or a run folder.`);
  }
  const isOnePort = portCount(source.network) === 1;
  if (!isOnePort) checkPortCount(source.network, 2, file);
  const spec = await loadSpec(specSource, options.set);
  if (!KIND[spec.kind].hasCircuit) {
    const name = typeof specSource === 'string' ? specSource : spec.name;
    throw new InputError(`${name} is a ${spec.kind} spec. Only a bandpass filter has a circuit to extract.`);
  }
  const target = synthesise(spec).circuit;
  if (target.extractedPoles)
    throw new InputError(
      'A circuit with extracted poles cannot be fitted. Use cofire compare, or list the zeros under response.zeros.',
    );
  const notes = [...(source.network.notes ?? [])];
  // Renormalising mixes the entries of S, so the faults are looked for first.
  const { sound, faults, unmeasured } = inspected(source.network);
  const referred = atPortImpedance(file, sound, unmeasured, spec.structure.portImpedance, notes);
  const network = isOnePort ? asTwoPort(referred) : referred;
  const inspection = { faults, unmeasured: isOnePort ? BEYOND_PORT_1 : unmeasured };
  const { passband } = spec.response;
  const extracted = extractCircuit(network, { target, inspection, passband, method, band });
  const { fit, data } = extracted;
  const doubt = reasonToDistrust(extracted, tolerance);
  const { deviations, remarks } = doubt
    ? { deviations: extracted.deviations.map((row) => ({ ...row, verdict: 'unresolved' as const })), remarks: [doubt] }
    : adviceOn(extracted, network, requirementsOf(spec), passband);
  const [low, high] = rangeOf(data);
  return {
    fitted: doubt === undefined,
    fitError: fit.error,
    tolerance,
    method,
    rangeGHz: [withoutFloatNoise(low / 1e9), withoutFloatNoise(high / 1e9)],
    points: data.frequencies.length,
    circuit: circuitToJson(fit.circuit),
    target: circuitToJson(target),
    values: deviations.map(inGigahertz),
    findings: findingsOf(deviations),
    ...unloadedQAndFeeds(extracted),
    strays: fit.strays,
    notes: [...remarks, ...(doubt ? [] : remarksOn(extracted)), ...remarksOnData(extracted), ...notes],
  };
}

const BEYOND_PORT_1: Entry[] = ['s21', 's12', 's22'];

const asTwoPort = ({ frequencies, s, impedances: [ohms] }: Network): Network => ({
  frequencies,
  s: s.map((matrix) => matrixOf(2, (entry) => matrix[entry] ?? complex(0))),
  impedances: [ohms, ohms],
});

function atPortImpedance(name: string, network: Network, unmeasured: Entry[], ohms: number, notes: string[]): Network {
  if (network.portNotes?.some((note) => !isResistance(note))) {
    notes.push(
      `The ports are referred to ${[...new Set(network.portNotes)].join(' and ')}, and are fitted as they stand.`,
    );
    return network;
  }
  const referred = renormaliseData(
    network,
    unmeasured,
    network.impedances.map(() => ohms),
    name,
  );
  if (referred !== network) {
    notes.push(
      `The data are renormalised from ${ohmsOf(network.impedances)} to the spec's structure.portImpedance, ${ohms} ohm.`,
    );
  }
  return referred;
}

function inGigahertz(row: Deviation): Deviation {
  if (row.quantity !== 'frequency') return row;
  return { ...row, value: row.value / 1e9, target: row.target / 1e9, uncertainty: row.uncertainty / 1e9 };
}

function unloadedQAndFeeds({ fit }: Extracted): Pick<Extraction, 'unloadedQ' | 'feeds'> {
  const { dissipation, feeds, circuit, setup } = fit;
  const inverseQ = dissipation.reduce((sum, each) => sum + each, 0) / dissipation.length;
  return {
    unloadedQ: inverseQ * circuit.center > LOSSLESS_BELOW * (setup.band[1] - setup.band[0]) ? 1 / inverseQ : null,
    feeds: feeds.map((feed) => ({
      phaseDeg: (feed.phase * 180) / Math.PI,
      delayPs: feed.delay * 1e12,
      lossDb: (20 * feed.loss) / Math.LN10,
    })),
  };
}
