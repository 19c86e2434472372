import type { Model } from '../../geometry/model.ts';
import type { Band, Network } from '../network/network.ts';
import { clamp } from '../numeric/linear.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import type { Callout } from './outcome.ts';

/** Dimensions in metres, by name. */
export type Values = Record<string, number>;

export interface Dimension {
  name: string;
  min: number;
  max: number;
  /** A change that is large for this dimension. The tuner measures its steps in these. Absent when it is not tuned. */
  scale?: number;
}

/** A structure whose discrete choices are made. It is all that the tuner knows of geometry. */
export interface Structure {
  choices: Record<string, number>;
  dimensions: Dimension[];
  /** Cell size at metal edges on the coarsest useful mesh. */
  cell: number;
  /** The same shapes in the same order, whatever the values. */
  build(values: Values): Model;
  /** Clearances that depend on several dimensions, less what the rules ask for. None may be negative. */
  slack(values: Values): number[];
  callouts(values: Values): Callout[];
}

/** What one kind of spec hands to the stages that all kinds share. */
export interface Brief {
  /** In solid metal. */
  structure: Structure;
  start: Values;
  /** The circuit to tune toward first, where there is one, and the ideal response. */
  target: { circuit?: Circuit; responseAt(frequencies: number[]): Network };
  /** Transmission zeros that the verdict includes, in Hz. */
  zeros: number[];
  /** The frequencies to simulate. It holds the passband, the masks and the zeros. */
  span: Band;
  /** The slowest ring-down to expect, in seconds. */
  ringTime: number;
  /** Of a connector straight into a plain line, to show what the structure gains. */
  bare?: Network;
  /** For a structure that the common conversion to vias does not suit. */
  toVias?(values: Values): Structure;
  /** Sizes the structure again, knowing the circuit that these values turned out to hold. */
  resize?(values: Values, found: Circuit): Brief;
}

/** Dimensions become whole numbers of two grid steps, so that what is centred on an axis also lies on the grid. */
export function rounded(values: Values, dimensions: Dimension[], grid: number): Values {
  const step = 2 * grid;
  const onGrid = dimensions.map(({ name, min, max }) => {
    const [low, high] = [Math.ceil(min / step - 1e-6), Math.floor(max / step + 1e-6)];
    const steps = Math.round(values[name] / step);
    return [name, step * (low <= high ? clamp(steps, low, high) : steps)];
  });
  return { ...values, ...Object.fromEntries(onGrid) };
}
