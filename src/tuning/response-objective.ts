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

/** A residual as a function of how many times its limit a bound is, and its derivative. Each rises with a slope of 1 from a miss. */
interface Residual {
  at(excess: number): number;
  slope(excess: number): number;
}

const RESIDUALS: Record<'pass' | 'stop' | 'nearEdge', Residual> = {
  pass: { at: (excess) => excess - 1, slope: () => 1 },
  // A resonator that starts under a mask puts a spike there, which must not outweigh the whole passband.
  stop: { at: (excess) => 3 * (Math.cbrt(excess) - 1), slope: (excess) => Math.cbrt(excess) / excess },
  nearEdge: { at: (excess) => (1 - 1 / excess) * (3 - 2 / excess), slope: (excess) => (5 - 4 / excess) / excess ** 2 },
};

/** Holds the characteristic within bounds. On its linear model the passband's part of the problem is convex. */
export function responseObjective(bounds: ResponseBound[]): Objective {
  const at = (network: Network): number[] =>
    frequencyIndices(
      network,
      bounds.map((bound) => bound.frequency),
    );
  const nearEdge = bounds.map(({ side, limit }) => side === 'stop' && limit > characteristicLimit(NEAR_EDGE));
  const asPassing = bounds.map(({ side }, n) => side === 'pass' || nearEdge[n]);
  const shapes = bounds.map(({ side }, n) => RESIDUALS[nearEdge[n] ? 'nearEdge' : side]);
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
    residuals: (features) => bounds.map(({ weight }, n) => weight * shapes[n].at(Math.max(1, excess(features, n)))),
    slopes(features) {
      const slopes = features.map(() => 0);
      for (const [n, { weight }] of bounds.entries()) {
        const over = excess(features, n);
        if (over <= 1) continue;
        const perNeper = (nearEdge[n] ? -over : over) * shapes[n].at(over) * shapes[n].slope(over);
        const factor = (2 * weight ** 2 * perNeper) / (features[2 * n] ** 2 + features[2 * n + 1] ** 2);
        [slopes[2 * n], slopes[2 * n + 1]] = [factor * features[2 * n], factor * features[2 * n + 1]];
      }
      return slopes;
    },
    curvature: CURVATURE_PER_BOUND * bounds.length,
    isMet: (features) => bounds.every(({ slack }, n) => excess(features, n) <= slack),
  };
}
