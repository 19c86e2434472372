import type { Process } from '../../geometry/process.ts';
import type { Band, Network } from '../network/network.ts';
import type { Topic } from '../requirements/requirement.ts';
import type { SizingAim } from '../spec/aim.ts';
import type { FamilyKeys } from '../spec/family-keys.ts';
import type { Spec, StructureSpec } from '../spec/spec.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { CONDUCTOR_LOSS_ERROR, type Solver } from './solver.ts';
import type { DimensionValues, ParametricStructure } from './structure.ts';

/** A kind of part. It turns requirements into a structure, with starting dimensions for the tuner. */
export interface Family extends FamilyKeys {
  /** From formulas alone. It throws OutOfReachError when they show that the part cannot be built. */
  estimateDimensions(request: SizingRequest): SizedStructure;
  /** From formulas that a few small simulations have corrected. */
  size(request: SizingRequest, solver: Solver): Promise<SizedStructure>;
  /** The changes to the spec that would mend a line that was missed, in sentences. The part was tuned toward `circuit`. */
  advise(missed: MissedLine, circuit?: Circuit): string[];
  /** The impedance of each port, where a spec may give them ones of their own. */
  impedancesOf?(spec: Spec): number[] | undefined;
  /** The order that it needs, where that can be more than `least`, its circuit's. */
  orderFor?(aim: SizingAim, least: number): number | undefined;
  /** For a family that only chooses among the others: the specs to design, best first. */
  candidates?(spec: Spec, families: Family[], choosing: Choosing): Promise<RankedSpec[]>;
}

/** A check that failed, in the unit that it is shown in. The topic `range` stands for dimensions that the tuner found no room in. */
export interface MissedLine {
  topic: Topic | 'range';
  value?: number;
  uncertainty?: number;
}

/** What a choice among families needs to know of the design that follows it. */
export interface Choosing {
  /** In dB: what the band that tuning adds costs a skirt. A candidate is to clear each mask by this much. */
  maskRoom: number;
  /** The stricter spec that a filter of this order would be sized for. */
  withMargin(spec: Spec, order: number): Spec;
  /** The spec that a design would size first, once it is widened for its limit on loss. */
  sizedFor(spec: Spec): Spec;
  pause?(): Promise<void>;
}

/** One way to build a spec that leaves its family open. */
export interface Candidate {
  /** Such as `combline, order 5`. */
  label: string;
  /** By formulas: length, width and height, and the worst loss. Null where sizing refused it. */
  sizeMm: number[] | null;
  insertionLossDb: number | null;
  /** Why it was chosen, or lost, in sentences. */
  verdict: string;
}

export interface RankedSpec {
  /** It names its family. */
  spec: Spec;
  /** Absent where there was no choice to make. */
  candidate?: Candidate;
  /** In dB: by how much the formulas say that it misses its masks and its loss. 0 where it should pass. */
  shortfall: number;
  /** The same with one more resonator, where the order is open. That leaves more room between the passband and the masks. */
  larger?(): RankedSpec;
}

/** The verdict of a candidate that the formulas find no fault with. */
export const SHOULD_PASS = 'It should pass.';

/** A run ends after this many designs that reach a verdict. */
export const MOST_CANDIDATES = 3;

/** All that a family is told. */
export interface SizingRequest {
  aim: SizingAim;
  /** Where the limit on loss holds: the user's own passband, which the requirements may have widened. */
  lossBand: Band;
  /** The spec's `structure`: the ports, the room, and the dimensions that the user pins. */
  constraints: StructureSpec;
  process: Process;
  /** The spec's `response.order`, where it gives one. */
  pinnedOrder?: number;
  /** The synthesised circuit, for a bandpass filter. */
  circuit?: Circuit;
  /** Set where a refusal need only say that the usual stack falls short, and seeks no footprint. */
  keepsUsualChoices?: boolean;
  /** Set for a quick look, as among several families. It takes the first part that will do, and refuses one that is strained. */
  isGlance?: boolean;
}

/** The ideal response, and the circuit to tune toward first where there is one. */
export interface Target {
  circuit?: Circuit;
  /** The circuit's 3 dB edges. */
  halfPowerBand?: Band;
  responseAt(frequencies: number[]): Network;
}

/** What a family hands to the stages of a design, which are the same for all families. */
export interface SizedStructure {
  /** In solid metal. */
  structure: ParametricStructure;
  start: DimensionValues;
  /** Absent for a geometry that has only its pass lines. */
  target?: Target;
  /** The frequencies to simulate. They take in the passband, the masks and the zeros. */
  span: Band;
  /** The time constant of the slowest ring-down to expect, in seconds. */
  ringTime: number;
  /** The worst in the loss band by the family's formulas, in dB, where it has any. */
  insertionLoss?: number;
  /** By those formulas, as shares of the frequency: the standard deviation that the print gives, and the shift as all of it sinks. */
  shifts?: { print: number; sinking: number };
  /** The circuit that the family's formulas give for some values, stray couplings included. */
  circuitAt?(values: DimensionValues): Circuit;
  /** The response of a connector straight into a plain line, to show what the structure gains. */
  bare?: Network;
  /** The structure as vias, for a family that the common conversion does not suit. */
  toVias?(values: DimensionValues): ParametricStructure;
  /** Sizes the structure again, knowing that these values turned out to give the circuit `found`. Undefined when it has nothing else to offer. */
  resize?(values: DimensionValues, found: Circuit): SizedStructure | undefined;
}

/** Sizing aims this far under a limit on loss. The verdict adds its doubt on the metal's loss, and about as much for the mesh. */
export const LOSS_ROOM: number = (1 + CONDUCTOR_LOSS_ERROR) ** -2;
