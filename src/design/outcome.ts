import type { Model } from '../../geometry/model.ts';
import type { Network } from '../network/network.ts';
import type { Spec } from '../spec/spec.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import type { MeshRequest } from './solver.ts';

/** Everything that a design run knows, as plain JSON in SI units. The run folder and the report are made from it. */
export interface Outcome {
  spec: Spec;
  /** `running` is for snapshots taken before the run ends. */
  status: 'met' | 'not-met' | 'failed' | 'running';
  /** Why the run failed, stopped early or fell short, in sentences for the user. */
  notes: string[];
  /** Each condition of the verdict. The status is `met` only when all of them pass. */
  checks: Check[];
  /** The circuit that the structure is tuned toward, where there is one, and its response. */
  target?: { circuit?: Circuit; response: Network };
  /** Of a coax-transition: its connector straight into a plain line, in solid metal on the coarsest mesh. */
  bare?: { response: Network; returnLossDb: number };
  /** The best design so far. */
  design?: Design;
  /** One entry for each whole-structure solve, in order. */
  history: Step[];
}

export interface Check {
  /** Such as `Return loss, 2.85 to 4.95 GHz`. */
  name: string;
  passed: boolean;
  value: number;
  limit: number;
  unit: 'dB' | '%' | 'violations';
}

export interface Design {
  /** The discrete choices: layer count, tap level, via counts. */
  choices: Record<string, number>;
  /** In metres, by name. */
  dimensions: Record<string, number>;
  /** Where each dimension is measured, as two points [x, y, z], for drawings. */
  callouts: Callout[];
  model: Model;
  mesh: MeshRequest;
  /** Lossless. It is the verification run when `verified` is set, and otherwise the last tuning run. */
  response: Network;
  verified: boolean;
  returnLossDb: number;
  /** The circuit that the response holds, and the rms error of that fit. */
  extracted?: { circuit: Circuit; fitError: number };
  /** The run with dielectric and conductor loss. */
  lossy?: { response: Network; centerLossDb: number; worstLossDb: number };
  /** The wide sweep. `firstSpurious` is absent when there is none within it. */
  wide?: { response: Network; firstSpurious?: number };
  /** Broken design rules, each with its layer and position. */
  violations: string[];
}

export interface Callout {
  name: string;
  from: [number, number, number];
  to: [number, number, number];
}

export interface Step {
  stage: string;
  /** Cell size at metal edges, after refinement. */
  cell: number;
  returnLossDb: number;
  /** False when the solver showed the step to be worse and it was undone. */
  accepted: boolean;
}

/** What a run says about itself while it goes. */
export type ProgressEvent =
  | { type: 'stage'; stage: string }
  | { type: 'step'; step: Step; runs: number; secondsLeft?: number }
  | { type: 'note'; message: string }
  | { type: 'snapshot'; outcome: Outcome };
