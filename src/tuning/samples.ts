import { type Band, crowdedAtEdges, linspace, portsOf } from '../network/network.ts';
import { closeSamples } from '../network/spikes.ts';
import { clamp } from '../numeric/linear.ts';
import { type Budget, withBudget } from '../requirements/budget.ts';
import { isOverBand, type Requirement } from '../requirements/requirement.ts';
import type { SizedStructure } from '../structure/family.ts';
import { orderOf } from '../synthesis/circuit.ts';

/** Where a design is solved, in whole hertz. They stay the same from mesh to mesh, and each list holds those before it. */
export interface Samples {
  /** For each requirement, where it can be tuned for. */
  each: number[][];
  /** Where a circuit is fitted. */
  fit: number[];
  tuning: number[];
  verification: number[];
}

/** A part with no circuit is sampled as a filter of this order. */
const ORDER_WITHOUT_CIRCUIT = 8;

/** A band may prove to need more margin than its budget, so each edge has samples so many steps beyond it. A step is the lesser of two shares. */
const BEYOND = { steps: [1, 2, 3, 4], forProcess: [1, 2, 3, 4, 6, 8, 11, 14], ofFrequency: 0.0015, ofWidth: 0.025 };

/** A circuit is fitted to this many bandwidths beyond each edge, and this share to each side of a zero. */
const FIT = { skirt: 0.3, zero: 0.05 };

/** Out to a bandwidth beyond each edge. A pole that strays into a skirt must not hide between two of them. */
const SKIRT_SAMPLES = 61;

/** Whether a requirement is for a band that is stopped, and so has no ripples to resolve. */
export const isMask = ({ measure, entries }: Requirement): boolean =>
  measure === 'minLoss' && new Set(portsOf(entries[0])).size === 2;

/** `more` are further frequencies for tuning. */
export function samplesOf(
  requirements: Requirement[],
  budget: Budget,
  sized: SizedStructure,
  more: number[] = [],
): Samples {
  const { span, target } = sized;
  const order = target?.circuit ? orderOf(target.circuit) : ORDER_WITHOUT_CIRCUIT;
  const solvable = (band: Band): Band => [clamp(band[0], ...span), clamp(band[1], ...span)];
  const merged = (...lists: number[][]): number[] =>
    [...new Set(lists.flat().map((frequency) => Math.round(clamp(frequency, ...span))))].sort((a, b) => a - b);
  const passband = requirements.find(({ topic }) => topic === 'returnLoss');
  const isForProcess = budget.some(({ cause }) => cause === 'process');
  const each = requirements.map((requirement) => {
    const [own, wide] = [requirement, withBudget(requirement, budget)].map(({ band }) => solvable(band));
    if (!isOverBand(requirement)) return merged(own);
    const edges = wide.map((edge, side) => {
      const step = (side ? 1 : -1) * Math.min(BEYOND.ofFrequency * edge, BEYOND.ofWidth * (wide[1] - wide[0]));
      const steps = isForProcess ? BEYOND.forProcess : BEYOND.steps;
      return [...linspace(own[side], edge, isForProcess ? 5 : 3), ...steps.map((count) => edge + count * step)];
    });
    return merged(isMask(requirement) ? linspace(...wide, 13) : crowdedAtEdges(wide, 8 * order + 9), ...edges);
  });
  const [low, high] = passband && target?.circuit ? withBudget(passband, budget).band : span;
  const zeros = requirements.flatMap(({ topic, band }) => (topic === 'zero' ? band[0] : []));
  const fit = merged(
    linspace(...solvable([low - FIT.skirt * (high - low), high + FIT.skirt * (high - low)]), 6 * order + 25),
    ...zeros.map((zero) => linspace((1 - FIT.zero) * zero, (1 + FIT.zero) * zero, 5)),
  );
  const skirts = target?.circuit ? linspace(...solvable([2 * low - high, 2 * high - low]), SKIRT_SAMPLES) : [];
  const tuning = merged(fit, span, skirts, ...each, more);
  const dense = requirements.map((requirement) => {
    const band = solvable(requirement.band);
    // A limit may span any width, and a notch breaks it as a spike does a mask.
    const close = requirement.topic === 'limit' ? closeSamples(band) : [];
    if (!isMask(requirement)) return [...crowdedAtEdges(band, 40 * order + 1), ...close];
    // Nothing resonates below the passband.
    return passband && band[1] < passband.band[0] ? linspace(...band, 101) : closeSamples(band);
  });
  return { each, fit, tuning, verification: merged(tuning, linspace(...span, 241), ...dense) };
}
