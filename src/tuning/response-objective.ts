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

/** Holds the characteristic within bounds. On its linear model the problem is convex. */
export function responseObjective(bounds: ResponseBound[]): Objective {
  const at = (network: Network): number[] =>
    frequencyIndices(
      network,
      bounds.map((bound) => bound.frequency),
    );
  const excess = (features: number[], n: number): number =>
    Math.sqrt(features[2 * n] ** 2 + features[2 * n + 1] ** 2) / bounds[n].limit;
  return {
    features(network) {
      const ratios = at(network).map((index, n) => characteristic(network.s[index], bounds[n].side === 'pass'));
      return ratios.flatMap(({ re, im }) => [re, im]);
    },
    columns(network, changes) {
      const indices = at(network);
      return changes.map((change) =>
        indices.flatMap((index, n) => {
          const { re, im } = characteristicChange(network.s[index], change[index], bounds[n].side === 'pass');
          return [re, im];
        }),
      );
    },
    residuals: (features) => bounds.map(({ weight }, n) => weight * Math.max(0, excess(features, n) - 1)),
    curvature: CURVATURE_PER_BOUND * bounds.length,
    isMet: (features) => bounds.every(({ slack }, n) => excess(features, n) <= slack),
  };
}
