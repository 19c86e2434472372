import { InputError } from '../errors.ts';
import type { Band, Network } from '../network/network.ts';
import { descend } from '../numeric/least-squares.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { FitCost } from './fit-cost.ts';
import { circuitDistance, type FitModel, type FitSetup, fitModelOf } from './model.ts';
import { fittedResponse, rmsDifference } from './response.ts';
import { type Samples, samplesOf } from './samples.ts';
import { GOOD_FIT, searchForFit, searchForRivals } from './search.ts';
import { type FitState, type FittedValues, fittedValuesOf, stateOf, withTargetSigns } from './values.ts';

/** Every point of the network is fitted, inside the band or not. By default the fit has loss and strays, and no symmetry. */
export interface FitOptions extends Partial<Omit<FitSetup, 'target'>> {
  band: Band;
  /** An earlier fit of a similar response. It is dropped if it leads to a poor fit. */
  start?: CircuitFit;
}

export interface CircuitFit extends FittedValues {
  /** The rms of |ΔS| over the entries and frequencies that were fitted. */
  error: number;
  setup: FitSetup;
}

/** Finds the circuit of the target's topology that, behind unknown feeds, has the network's response. */
export function fitCircuit(network: Network, target: Circuit, options: FitOptions): CircuitFit {
  const { band, lossless = false, symmetric = false, strays = true, noiseFloor, unmeasured, start } = options;
  const setup = { target, band, lossless, symmetric, strays, noiseFloor, unmeasured };
  const model = fitModelOf(setup);
  if (!samplesOf(model, network).s.every(Number.isFinite))
    throw new InputError('The response holds values that are not finite.');

  const warm =
    start?.circuit.resonators.length === model.order ? finishedFit(stateOf(model, start), setup, network) : undefined;
  const trusted = warm && start && warm.error <= Math.max(GOOD_FIT, Math.min(1.5 * start.error, 2.5 * GOOD_FIT));
  const cold = trusted ? warm : finishedFit(searchForFit(model, searchSamples(model, network)), setup, network);
  const { cost: _, ...fit } = warm && warm.cost <= 1.01 * cold.cost ? warm : cold;
  return fit;
}

/** Just enough points to show every ripple. */
const searchSamples = (model: FitModel, network: Network): Samples => samplesOf(model, network, 12 + 4 * model.order);

function finishedFit(
  { x: start, polarity }: FitState,
  setup: FitSetup,
  network: Network,
  tolerance = 1e-9,
): CircuitFit & { cost: number } {
  const model = fitModelOf(setup);
  const fitCost = new FitCost(model, samplesOf(model, network), polarity);
  const { x, cost } = descend(fitCost, start, { steps: 100, tolerance, damping: 1e-6 });
  const values = withTargetSigns(fittedValuesOf(model, { x, polarity }), setup.target);
  const error = rmsDifference(fittedResponse({ ...values, setup }, network.frequencies), network.s, setup.unmeasured);
  return { ...values, error, setup, cost };
}

/** So many of the other minima are fitted to every point. */
const MOST_RIVALS = 4;
/** A minimum with this many times the error is no rival, even allowing for the rough search that found it. */
const HOPELESS = 5;
/**
 * A rival is finished once a step promises less than this share of its cost. On the order-9 HFSS filters, going on to
 * 1e-9 takes four times the steps and moves no value by 0.001 half bandwidths.
 */
const RIVAL_TOLERANCE = 1e-5;
/** Two circuits whose values agree to this, in half bandwidths, are one minimum. */
export const SAME_CIRCUIT = 0.05;

/** The best of the other circuits that the same data could be taken for. They may fit better or worse. */
export function rivalFits(network: Network, fit: CircuitFit): CircuitFit[] {
  const model = fitModelOf(fit.setup);
  const seen: FitState[] = [stateOf(model, fit)];
  const found = searchForRivals(model, searchSamples(model, network), seen[0])
    .filter(({ error }) => error < Math.max(HOPELESS * fit.error, GOOD_FIT))
    .sort((a, b) => a.error - b.error);
  for (const rival of found) {
    const state = stateOf(model, withTargetSigns(fittedValuesOf(model, rival), model.target));
    if (seen.length <= MOST_RIVALS && seen.every(({ x }) => circuitDistance(model, x, state.x) > SAME_CIRCUIT))
      seen.push(state);
  }
  return seen.slice(1).map((state) => finishedFit(state, fit.setup, network, RIVAL_TOLERANCE));
}
