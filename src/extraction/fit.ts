import { InputError } from '../errors.ts';
import type { Band, Network } from '../network/network.ts';
import { descend } from '../numeric/normal-equations.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { Mismatch } from './mismatch.ts';
import { buildModel, type FitSetup } from './model.ts';
import { fittedResponse, rmsDifference } from './response.ts';
import { sample } from './samples.ts';
import { GOOD_FIT, search } from './search.ts';
import { type FittedValues, type State, stateOf, valuesOf, withTargetSigns } from './values.ts';

export { fitSensitivity } from './sensitivity.ts';

export interface FitOptions {
  /** The target's passband. Every point of the network is fitted, inside it or not. */
  band: Band;
  lossless?: boolean;
  symmetric?: boolean;
  /** Default true. */
  strays?: boolean;
  noiseFloor?: FitSetup['noiseFloor'];
  /** An earlier fit of a similar response. It is dropped if it leads to a poor fit. */
  start?: CircuitFit;
}

export interface CircuitFit extends FittedValues {
  /** The rms of |ΔS| over all four entries and all frequencies. */
  error: number;
  setup: FitSetup;
}

/** Finds the circuit of the target's topology that, behind unknown feeds, has the network's response. */
export function fitCircuit(network: Network, target: Circuit, options: FitOptions): CircuitFit {
  const { band, lossless = false, symmetric = false, strays = true, noiseFloor, start } = options;
  const setup = { target, band, lossless, symmetric, strays, noiseFloor };
  const model = buildModel(setup);
  const samples = sample(model, network);
  if (!samples.s.every(Number.isFinite)) throw new InputError('The response holds values that are not finite.');

  const finish = (state: State): CircuitFit & { cost: number } => {
    const { x, cost } = descend(new Mismatch(model, samples, state.polarity), state.x, {
      steps: 100,
      tolerance: 1e-9,
      damping: 1e-6,
    });
    const values = withTargetSigns(valuesOf(model, { x, polarity: state.polarity }), target);
    const error = rmsDifference(fittedResponse({ ...values, setup }, network.frequencies), network.s);
    return { ...values, error, setup, cost };
  };

  const warm = start?.circuit.resonators.length === model.order ? finish(stateOf(model, start)) : undefined;
  const trusted = warm && start && warm.error <= Math.max(GOOD_FIT, Math.min(1.5 * start.error, 2.5 * GOOD_FIT));
  const cold = trusted ? warm : finish(search(model, sample(model, network, 12 + 4 * model.order)));
  const { cost: _, ...fit } = warm && warm.cost <= 1.01 * cold.cost ? warm : cold;
  return fit;
}
