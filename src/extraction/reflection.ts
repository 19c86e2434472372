import { sum } from 'd3-array';
import { inBand, rangeOf } from '../network/measures.ts';
import type { Network } from '../network/network.ts';
import { lobesOf } from '../network/passband.ts';
import { withStandIns } from '../network/unmeasured.ts';
import type { Circuit, Coupling } from '../synthesis/circuit.ts';
import type { CircuitFit } from './fit.ts';
import { partsFitted } from './model.ts';
import type { Uncertainty } from './uncertainty.ts';

// On the bench a filter is tuned from a port inwards, with the resonators that are still to come shorted or far detuned.

/**
 * The factors by which a coupling and a Qe may be off their targets, and still be believed. A fit shows a shorted neighbour as next
 * to no coupling, or as a pair that a very strong one splits apart, and a port with no resonance as a Qe of any size.
 */
const BELIEVED = { coupling: 2, externalQ: 4 };

/** In bandwidths. A resonator that is shorted for tuning is taken to lie at least this far off, from where it still pulls its neighbour. */
const DETUNED_BY = 4;

const netOf = ({ kL, kC }: Coupling): number => Math.abs(kL + kC);

/** Whether the data show only what the reflections reach: no transmission was measured, or next to none passes yet. */
export const restsOnReflection = ({ circuit, setup }: CircuitFit, data: Network): boolean =>
  !partsFitted(setup)[1] ||
  lobesOf(withStandIns(data, setup.unmeasured ?? [])).length === 0 ||
  circuit.resonators.some((frequency) => !inBand(frequency, rangeOf(data)));

const isLoaded = ({ circuit, setup }: CircuitFit, port: number): boolean =>
  Math.abs(Math.log(circuit.externalQ[port] / setup.target.externalQ[port])) < Math.log(BELIEVED.externalQ);

/** The main-line coupling between two resonators, counted from 0, as a multiple of its target. */
function strengthOf({ circuit, setup }: CircuitFit, a: number, b: number): number {
  const within = ({ couplings }: Circuit): number =>
    Math.max(0, ...couplings.filter(({ between }) => between.includes(a + 1) && between.includes(b + 1)).map(netOf));
  return within(circuit) / within(setup.target);
}

/** The resonators, counted from 0, that the measured reflections reach along the main line. */
export function reachedBy(fit: CircuitFit, data: Network): Set<number> {
  const { resonators } = fit.circuit;
  const reached = new Set<number>();
  for (const port of [0, 1].filter((each) => partsFitted(fit.setup)[2 * each] && isLoaded(fit, each))) {
    const step = port ? -1 : 1;
    for (let i = port * (resonators.length - 1); inBand(resonators[i], rangeOf(data)); i += step) {
      const onward = strengthOf(fit, i, i + step);
      if (onward > BELIEVED.coupling && inBand(resonators[i + step], rangeOf(data))) {
        // The made-up pair pulls the resonator before it by as much as the fit likes.
        reached.delete(i - step);
        break;
      }
      reached.add(i);
      if (onward < 1 / BELIEVED.coupling) break;
    }
  }
  return reached;
}

/** The uncertainty of a fit that rests on reflections. It is infinite for all that lies beyond their reach. */
export function withinReach(uncertainty: Uncertainty, fit: CircuitFit, data: Network): Uncertainty {
  const reached = reachedBy(fit, data);
  const { target, band } = fit.setup;
  const isSeen = ({ between: [a, b] }: Coupling): boolean =>
    reached.has(a - 1) &&
    reached.has(b - 1) &&
    (Math.abs(a - b) > 1 || strengthOf(fit, a - 1, b - 1) >= 1 / BELIEVED.coupling);
  const cut = target.couplings.filter((coupling) => !isSeen(coupling));
  const pullOn = (i: number): number =>
    sum(cut, (coupling) => (coupling.between.includes(i + 1) ? (netOf(coupling) * target.center) ** 2 : 0)) /
    (4 * DETUNED_BY * (band[1] - band[0]));
  const last = target.resonators.length - 1;
  return {
    ...uncertainty,
    // Circuits that differ only beyond the reach are no news.
    rivals: cut.length > 0 ? 0 : uncertainty.rivals,
    resonators: uncertainty.resonators.map((own, i) => (reached.has(i) ? own + pullOn(i) : Infinity)),
    externalQ: uncertainty.externalQ.map((own, port) =>
      reached.has(port * last) && isLoaded(fit, port) ? own : Infinity,
    ),
    couplings: uncertainty.couplings.map((own, i) =>
      cut.includes(target.couplings[i]) ? { net: Infinity, split: own.split && Infinity } : own,
    ),
    ...(uncertainty.sourceLoad !== undefined && { sourceLoad: Infinity }),
  };
}
