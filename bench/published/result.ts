import type { Band, Network } from '../../src/network/network.ts';
import type { Spec } from '../../src/spec/spec.ts';

/** One of our results beside the dissertation's, where it gives one. Frequencies are in GHz. */
export interface PublishedResult {
  quantity: string;
  published?: number;
  /** The published value is a level in dB that the response is said to reach. */
  isLimit?: boolean;
  found: number;
}

export interface Solved {
  network: Network;
  spec: Spec;
  /** In metres: how far behind the ends of its feeds a pair's reflections are read. */
  planeBack: number;
}

/** Solves the figure's spec over a band, after a change to it if one is given. */
export type Solve = (bandGHz: Band, changed?: (spec: Spec) => Spec) => Promise<Solved>;

/** Solves one figure's structure, and measures what the dissertation reports of it. */
export type Reading = (solve: Solve) => Promise<PublishedResult[]>;
