import type { Footprint } from '../../geometry/model.ts';
import type { Process } from '../../geometry/process.ts';
import { InputError } from '../errors.ts';
import type { Band } from '../network/network.ts';

export const KINDS = ['bandpass', 'lowpass', 'coax-transition', 'waveguide-transition', 'network'] as const;

/** A validated spec, with defaults filled in. Quantities are SI; levels are positive dB. */
export interface Spec {
  version: 1;
  name: string;
  kind: (typeof KINDS)[number];
  response: ResponseSpec;
  /** Absent in a spec that is only for synthesis. */
  process?: Process;
  structure: StructureSpec;
  accept: Acceptance;
}

export interface ResponseSpec {
  /** Absent: the lowest order that meets the rejection masks. */
  order?: number;
  /** The lower edge of a lowpass may be 0. For a network, this is `response.band`. */
  passband: Band;
  /** 0 for a network, which has none. */
  returnLoss: number;
  /** The main line: one type for all, or one entry for each coupling. */
  couplings: 'L' | 'C' | MainCoupling[];
  /** Real-frequency zeros made by cross couplings, in Hz. */
  zeros: number[];
  /** Zeros above or below the band, in Hz, each made by a resonator that hangs on a feed: port 1's, then port 2's. */
  extractedPoles?: number[];
  /** Group-delay zeros at s = ±2π·sigma ± j·2π·frequency; frequency 0 gives a pair on the real axis. */
  delayZeros: { sigma: number; frequency: number }[];
  /** Absent: the folded form. */
  crossCouplings?: { between: [number, number]; type: 'L' | 'C' | 'LC' }[];
  /** The type of a source-load coupling. Absent: there is one only if the folded form needs it. */
  sourceLoad?: 'L' | 'C';
  stopbands: { lower?: Stopband; upper?: Stopband };
  unloadedQ?: number;
}

export type MainCoupling = { type: 'L' } | { type: 'C' } | { type: 'LC'; zero: number };

export interface Stopband {
  edge: number;
  zeros: number;
}

/** The keys that all families share. Each family's folder adds its own. */
export interface StructureSpec {
  /** It has no meaning for a kind whose family has no name. */
  family: string;
  conductors: 'vias' | 'solid';
  portImpedance: number;
  /** To each stripline port, `smd` adds a solder pad on the underside, and `probe` a ground-signal-ground pad on the top. */
  launch: 'stripline' | 'probe' | 'smd';
  probePitch: number;
  /** What an `smd` part is soldered to. */
  board?: { permittivity: number; thickness: number };
  /** The layer count, when the user pins it. */
  layers?: number;
  /** Dimensions that the user pins (min = max) or bounds, by their names in the result, such as `housing.width`. */
  limits: Record<string, Limit>;
  /** Likewise the levels that the user pins, such as `feed1.level`. */
  levels?: Record<string, number>;
  footprint?: Footprint;
}

export interface Limit {
  min?: number;
  max?: number;
}

/** A bound on one entry of the scattering matrix, as a loss in dB. Ports count from 0. */
export interface LossLimit {
  to: number;
  from: number;
  band: Band;
  minLoss?: number;
  maxLoss?: number;
}

export interface Acceptance {
  /** 0 where there is no such line. */
  returnLoss: number;
  rejection: { band: Band; level: number }[];
  /** How far a transmission zero may lie from its target, as a fraction of it. */
  zeroTolerance: number;
  /** The most loss anywhere in the passband. */
  insertionLoss?: number;
  /** The least share of built parts that pass, from 0 to 1. Absent: the part is judged as drawn. */
  yield?: number;
  /** Which of those lines the spec leaves to their defaults. */
  unstated?: ('returnLoss' | 'yield')[];
  limits?: LossLimit[];
  /** The most that the group delay varies over the passband, in seconds. */
  delayRipple?: number;
  /** In °C: the coldest and the hottest at which every check holds. */
  temperature?: [number, number];
}

/** A spec as its YAML would parse, with its units: `{ response: { passband: '2.4-2.5 GHz', returnLoss: '20 dB' } }`. */
export interface SpecObject {
  response: object;
  [section: string]: unknown;
}

/** Tells a `Spec` from a `SpecObject`, in which a level has a unit and no section is called `limits`. */
export function isSpec(value: unknown): value is Spec {
  const { response, structure, accept } = (value ?? {}) as Partial<Spec>;
  return (
    typeof response?.returnLoss === 'number' &&
    Array.isArray(response.passband) &&
    typeof structure?.limits === 'object' &&
    Array.isArray(accept?.rejection)
  );
}

export function processOf({ process }: Spec): Process {
  if (process) return process;
  throw new InputError('The spec has no process. Add one, such as "process: { tape: DuPont 951 }".');
}
