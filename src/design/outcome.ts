import type { Tolerances } from '../../geometry/process.ts';
import { type Band, type Network, sampledAt } from '../network/network.ts';
import type { Budget } from '../requirements/budget.ts';
import type { ResponseSpec, Spec } from '../spec/spec.ts';
import type { Callout } from '../structure/callouts.ts';
import type { Candidate, SizedStructure } from '../structure/family.ts';
import type { Linearised } from '../structure/linearised.ts';
import type { SolvedModel } from '../structure/solver.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import type { Check } from '../verdict/checks.ts';
import type { Remedy } from '../yield/remedies.ts';

/** Everything that a design run knows, as plain JSON in SI units. The run folder and the report are made from it. */
export interface Outcome {
  spec: Spec;
  /** The last two are for snapshots taken before the run ends, by whether its process still lives. */
  status: 'met' | 'not-met' | 'failed' | 'running' | 'interrupted';
  /** Why the run failed, stopped early or fell short, in sentences for the user. */
  notes: string[];
  /** Each condition of the verdict. The status is `met` only when all of them pass. */
  checks: Check[];
  /** The margin that the design was tuned with. Runs of earlier releases have none. */
  budget?: Budget;
  /** The circuit that the structure is tuned toward, where there is one, and its response. */
  target?: { circuit?: Circuit; response: Network };
  /** Of a coax-transition: its connector straight into a plain line, in solid metal on the coarsest mesh. */
  bare?: { response: Network; returnLossDb: number };
  /** The best design so far. */
  design?: Design;
  /** One entry for each whole-structure solve, in order. */
  history: HistoryStep[];
  /** With `family: auto`: all that was considered, in the order of trial. */
  candidates?: Candidate[];
  /** What another design needs to start from this one. Runs of earlier releases have none. */
  recipe?: Recipe;
  /** Why the part must not be ordered on this verdict, whatever its status. */
  caveats?: Caveat[];
}

export interface Recipe {
  /** As chosen, where the spec left them open. */
  family: string;
  response: ResponseSpec;
  /** The part of the budget that the circuit was synthesised with. */
  sizedWith: Budget;
  structure: Linearised;
}

export interface Caveat {
  /** What is in doubt. A response that is in doubt supports no verdict, yield or calibration. */
  of: 'response' | 'layout';
  text: string;
}

export const targetAt = ({ target }: SizedStructure, frequencies: number[]): Outcome['target'] =>
  target && { circuit: target.circuit, response: target.responseAt(frequencies) };

export interface Design extends SolvedModel {
  /** Once verified: the finest solve, with loss. It has none in a tuning run, or in a run of an earlier release. */
  response: Network;
  /** Where `response` has loss: the same mesh without, at those of its frequencies that the checks are about. */
  lossless?: Network;
  /** The discrete choices: layer count, tap level, via counts. */
  choices: Record<string, number>;
  /** In metres, by name. */
  dimensions: Record<string, number>;
  /** Where each dimension is measured, as two points [x, y, z], for drawings. */
  callouts: Callout[];
  /** Whether `response` is the verification run. If not, it is the last tuning run. */
  verified: boolean;
  returnLossDb: number;
  /** The circuit that the response holds, and the rms error of that fit. */
  extracted?: { circuit: Circuit; fitError: number };
  /** The insertion loss. Earlier releases found it from a `response` of its own. */
  lossy?: { centerLossDb: number; worstLossDb: number; response?: Network };
  /** What lies above the passband. `endsEarly` says why the sweep stops short. Earlier releases had a `response` for it alone. */
  wide?: { firstSpurious?: number; endsEarly?: string; response?: Network };
  /** The resonances that are odd across the part, in Hz, and the band that was searched. */
  oddModes?: { frequencies: number[]; searched: Band };
  /** The same artwork at a foundry whose metal sinks as the other convention has it. */
  otherSinking?: OtherSinking;
  yield?: YieldSummary;
  /** Broken design rules, each with its layer and position. */
  violations: string[];
}

/** A design with the response that has no loss. Each solve of it again, and each circuit, is held to that. */
export const withoutLoss = ({ model, mesh, response, lossless }: Design): SolvedModel => ({
  model,
  mesh,
  response: lossless ?? response,
});

/** The part of a design's response that its checks are about. */
export const judgedOf = ({ response, lossless }: Design): Network =>
  lossless ? sampledAt(response, lossless.frequencies) : response;

/** That part, where it has loss. */
export const lossyOf = (design: Design): Network | undefined => design.lossless && judgedOf(design);

/** Whether every check but the yield passes. */
export const isMetAsDrawn = ({ status, checks }: Pick<Outcome, 'status' | 'checks'>): boolean =>
  status === 'met' ||
  (status === 'not-met' && checks.length > 0 && checks.every(({ passed, topic }) => passed || topic === 'yield'));

/** What a drawing needs of a design. */
export type DrawnPart = Pick<Design, 'model' | 'callouts' | 'choices' | 'dimensions'>;

export interface OtherSinking {
  /** From 0 to 1. */
  metalSinking: number;
  /** How far the lower and the upper 3 dB edge move, as fractions. Null where the response has none. */
  edgeShifts: [number | null, number | null];
  returnLossDb: number;
}

export interface YieldSummary {
  /** Of the parts that pass the checks on the response, from 0 to 1, and its 95% interval. */
  share: number;
  interval: [number, number];
  /** The tolerance that costs the most margin. */
  mostHarmful: keyof Tolerances;
  /** The name of the check that most parts fail. Runs of earlier releases have none. */
  weakest?: string;
  /** Where the yield misses its line. */
  remedies?: Remedy[];
  /** The standard deviation of the 3 dB edge that moves more, as a fraction. Null where the response has none. */
  edgeSpread: number | null;
}

export interface HistoryStep {
  stage: string;
  /** Cell size at metal edges, after refinement. */
  cell: number;
  returnLossDb: number;
  /** The least by which this lossless solve passes a line, in dB or percent, before any uncertainty. Runs of earlier releases have none. */
  margin?: number;
  /** False when the solver showed the step to be worse and it was undone. */
  accepted: boolean;
}

/** What a run says about itself while it goes. */
export type ProgressEvent =
  | { type: 'stage'; stage: string }
  | { type: 'step'; step: HistoryStep; runs: number; secondsLeft?: number }
  | { type: 'note'; message: string }
  | { type: 'snapshot'; outcome: Outcome };
