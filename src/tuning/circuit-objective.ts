import { sum } from 'd3-array';
import { type CircuitFit, fitCircuit } from '../extraction/fit.ts';
import { fitSensitivity } from '../extraction/sensitivity.ts';
import type { Band, Network } from '../network/network.ts';
import { frequencyIndices } from '../network/network.ts';
import { EDGE_TOLERANCE, edgeOffsets } from '../requirements/edges.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { returnLossOf } from '../verdict/checks.ts';
import type { Objective } from './objective.ts';

export interface CircuitObjective extends Objective {
  fit(network: Network): CircuitFit;
  /** Whether a response is so near that tuning can go on toward the response itself. */
  isNear(network: Network): boolean;
  /** Whether a response that is matched over its band is so with a pole too few, and has that one far outside. */
  hasStrayPole(network: Network): boolean;
  /** Aims at the circuit of a response that is known to be good. Its values allow for the structure's strays. */
  aimedAt(network: Network): CircuitObjective;
}

export interface CircuitAim {
  target: Circuit;
  band: Band;
  symmetric: boolean;
  halfPowerBand?: Band;
  /** Where the circuit is fitted. */
  frequencies: number[];
}

/** A response is near at this error, in half bandwidths, or at five times that with this return loss, in dB. */
const NEAR = { error: 0.08, returnLoss: 9 };

/** In bandwidths. An outer pole that moves out by half a bandwidth no longer takes part in the passband. It also drags that 3 dB edge out. */
const STRAY_POLE = 0.5;

/** Steps the circuit that a response holds toward the target. It finds its way from far off, where the response cannot. */
export function circuitObjective({
  target,
  band,
  symmetric,
  frequencies,
  halfPowerBand,
}: CircuitAim): CircuitObjective {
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
  // In half bandwidths, each weighted by about how far it moves the response. How a composite coupling splits matters only to its zero.
  const featuresOf = ({ resonators, couplings, externalQ }: Circuit): number[] => [
    ...resonators.map((frequency) => (2 * frequency) / (target.center * width)),
    ...couplings.flatMap(({ kL, kC }) => [(2 * (kL + kC)) / width, kL === 0 ? 0 : 3 * kC]),
    ...externalQ.map((q, port) => (0.7 * q) / target.externalQ[port]),
  ];
  const aim = (wanted: number[]): CircuitObjective => {
    const features = (network: Network): number[] => featuresOf(fit(network).circuit);
    const errorsOf = (found: number[]): number[] => found.map((value, i) => value - wanted[i]);
    return {
      features,
      columns(network, changes) {
        const indices = frequencyIndices(network, frequencies);
        const nearChanges = changes.map((change) => indices.map((index) => change[index]));
        return fitSensitivity(fit(network), near(network), nearChanges).map(featuresOf);
      },
      cost: (found) => sum(errorsOf(found), (error) => error ** 2),
      slopes: (found) => errorsOf(found).map((error) => 2 * error),
      effectOf: (change) => Math.max(...change.map(Math.abs)),
      curvature: 0,
      isFitted: true,
      fit,
      isNear(network) {
        const error = Math.max(...errorsOf(features(network)).map(Math.abs));
        return error < (returnLossOf(network, band) > NEAR.returnLoss ? 5 : 1) * NEAR.error;
      },
      hasStrayPole(network) {
        const offsets = halfPowerBand ? edgeOffsets(network, band, halfPowerBand) : [];
        if (offsets.every((offset) => offset < EDGE_TOLERANCE / 2)) return false;
        // A pole that lies outside the fitted band is not in the fit, but takes an edge with it.
        if (offsets.some((offset) => offset > EDGE_TOLERANCE)) return true;
        // The resonators' frequencies sum to what the poles' do, so that sum moves by as much as one pole strays.
        const strayed = sum(fit(network).circuit.resonators) - sum(target.resonators);
        return Math.abs(strayed) > STRAY_POLE * (band[1] - band[0]);
      },
      aimedAt: (network) => aim(features(network)),
    };
  };
  return aim(featuresOf(target));
}
