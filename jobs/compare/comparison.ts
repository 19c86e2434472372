import type { SpecSource } from '../../adapters/files/spec-file.ts';
import type { ReadOptions } from '../../adapters/formats/touchstone/read.ts';
import type { Settable } from '../../src/spec/settings.ts';
import type { ChangeCheck, ChangeLimits } from '../../src/verdict/changes.ts';
import type { LineCheck, NotJudged } from '../../src/verdict/lines.ts';
import type { Source } from './sources.ts';

export interface CompareOptions extends Settable, ReadOptions, ChangeLimits {
  /** The largest allowed difference in |S|, linear. Between two files the default is 0.02. Against a spec or a run, or with a limit on a change, there is none. */
  tolerance?: number;
  /** Hold only these frequencies to the tolerance, in Hz. The data need cover no others. */
  band?: [number, number];
  /** A spec to judge both sides by. */
  spec?: SpecSource;
  /** Write an overlay plot to this .svg or .html file. */
  plot?: string;
}

/** A figure of each side. Null where the data does not give it. */
interface Figures {
  a: number | null;
  b: number | null;
}

type OfSide<T> = T & { side: 'a' | 'b' };

export interface Comparison {
  passed: boolean;
  /** What had to hold for a pass. */
  decidedBy: ('checks' | 'changes' | 'tolerance')[];
  tolerance: number;
  a: Pick<Source, 'path' | 'kind'>;
  b: Pick<Source, 'path' | 'kind'>;
  /** The lines of the spec, for each side that is judged by it. */
  checks: OfSide<LineCheck>[];
  notJudged: OfSide<NotJudged>[];
  /** One for each figure whose change has a limit. */
  changes: ChangeCheck[];
  /** Of a failure against a spec or a netlist: the resonators and couplings that are off, the most harmful first. */
  departures: string[];
  /** Why the data cannot show that the tolerance holds. Empty unless the tolerance decides. */
  doubts: string[];
  rangeGHz: [number, number];
  /** Null against a spec that has no circuit. */
  maxDifference: number | null;
  maxDifferenceAt: { parameter: string; frequencyGHz: number } | null;
  /** The 3 dB edges. The shift is b − a. */
  bandEdgesGHz: Record<'lower' | 'upper', Figures & { shift: number | null }>;
  returnLossDb: Figures & { bandGHz: [number, number] };
  rejectionDb: (Figures & { bandGHz: [number, number] })[];
  notes: string[];
}
