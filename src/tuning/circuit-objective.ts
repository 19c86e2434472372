import { sum } from 'd3-array';
import { type CircuitFit, fitCircuit } from '../extraction/fit.ts';
import { fitSensitivity } from '../extraction/sensitivity.ts';
import { leastLoss } from '../network/measures.ts';
import type { Band, Network } from '../network/network.ts';
import { frequencyIndices } from '../network/network.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { EDGE_TOLERANCE, edgeOffsets, halfPowerBandOf } from '../verdict/edges.ts';
import type { Objective } from './objective.ts';

export interface CircuitObjective extends Objective {
  fit(network: Network): CircuitFit;
  /** Whether a response that is matched over its band is so with a pole too few, and has that one far outside. */
  hasStrayPole(network: Network): boolean;
  /** Aims at the circuit of a response that is known to be good. Its values allow for the structure's strays. */
  aimedAt(network: Network): Objective;
}

export interface CircuitAim {
  target: Circuit;
  band: Band;
  symmetric: boolean;
  /** Where the circuit is fitted. */
  frequencies: number[];
}

/** Tuning by the circuit ends at this error, in half bandwidths, or at this return loss, in dB. */
const CLOSE_CIRCUIT_ERROR = 0.08;
const CLOSE_RETURN_LOSS = 9;

/** In dB. A response this good has every pole near its place. If its circuit is far from a like response's, a fit is wrong. */
const GOOD_RETURN_LOSS = 12;

/** In bandwidths. An outer pole that moves out by half a bandwidth no longer takes part in the passband. It also drags that 3 dB edge out. */
const STRAY_POLE = 0.5;

/** Steps the circuit that a response holds toward the target. It finds its way from far off, where the response cannot. */
export function circuitObjective({ target, band, symmetric, frequencies }: CircuitAim): CircuitObjective {
  const width = (band[1] - band[0]) / target.center;
  const fits = new WeakMap<Network, CircuitFit>();
  let last: CircuitFit | undefined;
  const near = (network: Network): Network => ({
    ...network,
    frequencies,
    s: frequencyIndices(network, frequencies).map((index) => network.s[index]),
  });
  const fit = (network: Network): CircuitFit => {
    last = fits.get(network) ?? fitCircuit(near(network), target, { band, lossless: true, symmetric, start: last });
    fits.set(network, last);
    return last;
  };
  // Each value is weighted by how far it moves the response. How a composite coupling splits matters only to its zero.
  const featuresOf = ({ resonators, couplings, externalQ }: Circuit): number[] => [
    ...resonators.map((frequency) => (2 * frequency) / (target.center * width)),
    ...couplings.flatMap(({ kL, kC }) => [(2 * (kL + kC)) / width, kL === 0 ? 0 : 3 * kC]),
    ...externalQ.map((q, port) => (0.7 * q) / target.externalQ[port]),
  ];
  const aim = (wanted: number[], goodEnough = Infinity): Objective => {
    const residuals = (features: number[]): number[] => features.map((value, i) => value - wanted[i]);
    return {
      features: (network) => featuresOf(fit(network).circuit),
      columns(network, changes) {
        const indices = frequencyIndices(network, frequencies);
        const nearChanges = changes.map((change) => indices.map((index) => change[index]));
        return fitSensitivity(fit(network), near(network), nearChanges).map(featuresOf);
      },
      residuals,
      isFitted: true,
      isMet(features, network) {
        const error = Math.max(...residuals(features).map(Math.abs));
        const returnLoss = leastLoss(network, ['s11'], band) ?? 0;
        return (
          error < CLOSE_CIRCUIT_ERROR || returnLoss > (error < 5 * CLOSE_CIRCUIT_ERROR ? CLOSE_RETURN_LOSS : goodEnough)
        );
      },
    };
  };
  return {
    ...aim(featuresOf(target)),
    fit,
    hasStrayPole(network) {
      const wanted = halfPowerBandOf(target, band);
      if (!wanted || edgeOffsets(network, band, wanted).every((offset) => offset < EDGE_TOLERANCE / 2)) return false;
      // The resonators' frequencies sum to what the poles' do, so that sum moves by as much as one pole strays.
      const strayed = sum(fit(network).circuit.resonators) - sum(target.resonators);
      return Math.abs(strayed) > STRAY_POLE * (band[1] - band[0]);
    },
    aimedAt: (network) => aim(featuresOf(fit(network).circuit), GOOD_RETURN_LOSS),
  };
}
