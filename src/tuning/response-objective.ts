import { characteristic, characteristicChange } from '../network/characteristic.ts';
import type { Network } from '../network/network.ts';
import { frequencyIndices } from '../network/network.ts';
import type { Objective } from './objective.ts';

/** A bound at one frequency: on |S11/S21| where the structure should pass, and on |S21/S11| where it should stop. */
export interface ResponseBound {
  frequency: number;
  side: 'pass' | 'stop';
  /** The tuner aims here, and is content at `slack` times this. */
  limit: number;
  slack: number;
  weight: number;
}

/** The bound on |S11/S21| of a lossless two-port with this return loss, and on |S21/S11| with this rejection. */
export const characteristicLimit = (levelDb: number): number => 1 / Math.sqrt(10 ** (levelDb / 10) - 1);

/** A large change of the dimensions leaves each bound about a third of its limit from its linear forecast. */
const CURVATURE_PER_BOUND = 0.1;

/**
 * A shift of the band can bring a bound on its skirt, up to this many dB down, next to a reflection zero. That is a pole of
 * S21/S11, which no linear model follows, so such a bound is held on S11/S21 from below.
 */
const NEAR_EDGE = 10;

/** The residual of such a bound has the value and the slope of any other's when it is just missed, and stays finite. */
const finiteResidual = (excess: number): number => (1 - 1 / excess) * (3 - 2 / excess);

/** Holds the characteristic within bounds. On its linear model the problem is convex, but for the bounds near an edge. */
export function responseObjective(bounds: ResponseBound[]): Objective {
  const at = (network: Network): number[] =>
    frequencyIndices(
      network,
      bounds.map((bound) => bound.frequency),
    );
  const nearEdge = bounds.map(({ side, limit }) => side === 'stop' && limit > characteristicLimit(NEAR_EDGE));
  const asPassing = bounds.map(({ side }, n) => side === 'pass' || nearEdge[n]);
  const excess = (features: number[], n: number): number => {
    const size = Math.sqrt(features[2 * n] ** 2 + features[2 * n + 1] ** 2);
    return (nearEdge[n] ? 1 / size : size) / bounds[n].limit;
  };
  return {
    features(network) {
      const ratios = at(network).map((index, n) => characteristic(network.s[index], asPassing[n]));
      return ratios.flatMap(({ re, im }) => [re, im]);
    },
    columns(network, changes) {
      const indices = at(network);
      return changes.map((change) =>
        indices.flatMap((index, n) => {
          const { re, im } = characteristicChange(network.s[index], change[index], asPassing[n]);
          return [re, im];
        }),
      );
    },
    residuals: (features) =>
      bounds.map(({ weight }, n) => {
        const over = Math.max(1, excess(features, n));
        return weight * (nearEdge[n] ? finiteResidual(over) : over - 1);
      }),
    curvature: CURVATURE_PER_BOUND * bounds.length,
    isMet: (features) => bounds.every(({ slack }, n) => excess(features, n) <= slack),
  };
}
