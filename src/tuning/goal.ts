import { least } from 'd3-array';
import { inBand } from '../network/measures.ts';
import { type Band, type Entry, linspace, lossDb, type Network } from '../network/network.ts';
import { abs, div } from '../numeric/complex.ts';
import { type Budget, withBudget } from '../requirements/budget.ts';
import { EDGE_TOLERANCE, widenedBy } from '../requirements/edges.ts';
import { isOverBand, type Requirement } from '../requirements/requirement.ts';
import type { SizedStructure, Target } from '../structure/family.ts';
import { responseChecks } from '../verdict/checks.ts';
import { allPass } from '../verdict/lines.ts';
import type { Objective } from './objective.ts';
import { type Bound, characteristicLimit, responseObjective } from './response-objective.ts';
import { isMask, type Samples, samplesOf } from './samples.ts';

/** What the tuner is asked for. */
export interface TuningGoal {
  /** The requirements with their budget. */
  needed: Requirement[];
  samples: Samples;
  objective: Objective;
  /** Of the reflections alone, which are all that a step of the manufacturing grid can disturb. */
  reflections: Objective;
  /** The entries that are to be small at a frequency. */
  smallAt(frequency: number): Entry[];
  /** Whether a response keeps all that is needed. */
  isEnough(network: Network): boolean;
  /** Whether it passes, and lies so near the aim that the next mesh will move it by more. */
  isReached(network: Network): boolean;
  /** The same goal with another budget, at the same frequencies. */
  withBudget(budget: Budget, designLevel?: number): TuningGoal;
}

/** In dB. The tuner aims this far past what is needed, so that it gets there in a few steps. */
export const OVERSHOOT = 0.8;

/** A miss of this share of its aim is 1.8 dB, and so 1 dB short of the level that the part was sized for. */
const NEAR_AIM = 0.23;

/**
 * In dB. An entry with less loss than this can come near to holding all the power, where its ratio to the rest has a pole.
 * It is bounded by the inverse ratio.
 */
const STRONG = 10;

/** In dB. Allowances may take all of a limit on loss, and this much then stands for none. */
const LEAST_LOSS = 1e-4;

/** `designLevel` is the return loss that the part is tuned to where the budget calls for no more. */
export function tuningGoal(
  requirements: Requirement[],
  budget: Budget,
  sized: SizedStructure,
  designLevel: number,
  given?: Samples,
): TuningGoal {
  const shapes = shapeBounds(requirements, sized);
  const more = shapes.flatMap(({ frequencies }) => frequencies);
  const samples = given ?? samplesOf(requirements, budget, sized, more);
  // Each band ends on the sample that is nearest to its edge with the budget.
  const needed = requirements.map((requirement, n) => {
    const { band, ...rest } = withBudget(requirement, budget);
    return { ...rest, band: band.map((edge) => least(samples.each[n], (sample) => Math.abs(sample - edge))) as Band };
  });
  const levels = needed.flatMap((each, n) => {
    const limit = each.topic === 'returnLoss' ? Math.max(each.limit, designLevel) : each.limit;
    const frequencies = samples.each[n].filter((f) => inBand(f, each.band));
    return isOverBand(each) ? levelBound({ ...each, limit }, requirements[n].limit, frequencies) : [];
  });
  // Where two bounds conflict, each uses up the same share of the room from its aim to its pass line.
  const widest = Math.max(...levels.map(({ room }) => room));
  const weighted = levels.map((bound) => ({ ...bound, weight: widest / bound.room }));
  const objective = responseObjective([...weighted, ...shapes]);
  const reflections = requirements.flatMap((each, n) =>
    each.measure === 'minLoss' && !isMask(each) ? levelBound(each, each.limit, samples.each[n]) : [],
  );
  return {
    needed,
    samples,
    objective,
    reflections: responseObjective(reflections),
    smallAt: (frequency) =>
      needed.flatMap(({ measure, entries, band }) => (measure === 'minLoss' && inBand(frequency, band) ? entries : [])),
    isEnough: (network) => allPass(responseChecks(network, needed)),
    isReached: (network) =>
      objective.worstMiss(network) < Math.min(NEAR_AIM, widest / 2) && allPass(responseChecks(network, requirements)),
    withBudget: (next, level = designLevel) => tuningGoal(requirements, next, sized, level, samples),
  };
}

/** The bound for a level over a band. Its `room` is the share by which the pass line lies beyond it, up to a whole one. */
function levelBound(aimed: Requirement, passLine: number, frequencies: number[]): Bound & { room: number } {
  const { measure, entries, limit: level } = aimed;
  const isInverted = level < STRONG && (measure === 'maxLoss' || isMask(aimed));
  const figure = measure === 'delayRipple' ? 'delay' : isInverted ? 'inverse' : 'ratio';
  const sizeAt = (at: number): number =>
    figure === 'delay' ? at : characteristicLimit(Math.max(at, LEAST_LOSS)) ** (isInverted ? -1 : 1);
  const isFromBelow = measure === (isInverted ? 'minLoss' : 'maxLoss');
  const overshoot = 10 ** (OVERSHOOT / 20);
  const limit = isFromBelow ? sizeAt(level) * overshoot : sizeAt(level) / overshoot;
  const penalty = isFromBelow ? 'fromBelow' : isMask(aimed) ? 'cubeRoot' : 'linear';
  const beyond = sizeAt(passLine) / limit;
  const room = Math.min(1, Math.max(beyond, 1 / beyond) - 1);
  return { entry: entries[0], frequencies, figure, limit, penalty, weight: 1, room };
}

/** Zeros and 3 dB edges are aimed at within this share of their tolerance. Their bounds weigh less than a pass line, which is nearer. */
const POSITION = { ofTolerance: 0.4, zeroWeight: 0.8, edgeWeight: 0.5 };

/** A wider filter always has more margin, so an edge that nears its own pass line must outweigh any margin. */
const LAST_EDGE = { ofTolerance: 0.7, edgeWeight: 3 };

/** Each skirt is wished to lie within `shortBy` of the circuit's, where that first reaches these levels. All are in dB. */
const SKIRT = { levels: [15, 25, 38], shortBy: 1.5, weight: 0.15 };

/** Bounds that keep the shape of the ideal response. Without them the best margin would come from a wider filter. */
function shapeBounds(requirements: Requirement[], { target, span }: SizedStructure): Bound[] {
  if (!target) return [];
  const bound = (at: number, limit: number, penalty: Bound['penalty'], weight: number): Bound => {
    const figure = penalty === 'fromBelow' ? 'inverse' : 'ratio';
    return { entry: 's21', frequencies: [Math.round(at)], figure, limit, penalty, weight };
  };
  return requirements.flatMap(({ topic, band, limit, edge }) => {
    if (topic === 'zero')
      return bound(band[0], ratioBesideZero(target, band[0], limit / 100), 'cubeRoot', POSITION.zeroWeight);
    if (!edge) return [];
    const outward = linspace(band[edge.side], span[edge.side], 200);
    const levels = target.responseAt(outward).s.map(({ s21 }) => lossDb(s21));
    const places = SKIRT.levels.map((level) => levels.findIndex((each, f) => each >= level || f === levels.length - 1));
    return [
      ...[POSITION, LAST_EDGE].flatMap(({ ofTolerance, edgeWeight }) => {
        const furthest = widenedBy(edge.wanted[0], ofTolerance * EDGE_TOLERANCE)[edge.side];
        return inBand(furthest, span) ? bound(furthest, 1, 'fromBelow', edgeWeight) : [];
      }),
      ...[...new Set(places)]
        .filter((f) => levels[f] >= STRONG)
        .map((f) => bound(outward[f], characteristicLimit(levels[f] - SKIRT.shortBy), 'wish', SKIRT.weight)),
    ];
  });
}

/** |S21/S11| of the ideal response, a little way from its zero. A folded circuit's own zero may lie somewhat off the wanted one. */
function ratioBesideZero(target: Target, zero: number, tolerance: number): number {
  const ratiosAt = (frequencies: number[]): number[] =>
    target.responseAt(frequencies).s.map(({ s11, s21 }) => abs(div(s21, s11)));
  const near = linspace(zero * (1 - tolerance), zero * (1 + tolerance), 121);
  const ratios = ratiosAt(near);
  const own = near[ratios.indexOf(Math.min(...ratios))];
  return Math.min(...ratiosAt([-1, 1].map((side) => own * (1 + side * POSITION.ofTolerance * tolerance))));
}
