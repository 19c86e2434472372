import { type Footprint, heightOf } from '../../../geometry/model.ts';
import { type LeastSquaresProblem, type LeastSquaresResult, leastSquares } from '../../numeric/least-squares.ts';
import { clamp } from '../../numeric/linear.ts';
import { LOSS_ROOM } from '../../structure/family.ts';
import type { DimensionValues } from '../../structure/structure.ts';
import type { Circuit } from '../../synthesis/circuit.ts';
import type { Slot } from '../common/port-slot.ts';
import type { DimensionRange } from '../common/ranges.ts';
import { hasPlates } from './arrangement.ts';
import { estimateFilter, type FilterEstimate } from './formulas.ts';
import type { LossFormula } from './loss.ts';
import { blurOf } from './overlaps.ts';
import { type ChainPlan, filterOf, isChannel, leastTapDepth, levelAt } from './plan.ts';
import { type ChainCorrections, quantitiesOf, quantityValue } from './quantities.ts';

/** A chain in a given stack, and the circuit that its dimensions must give. */
export interface DimensionProblem {
  /** Its depths are where the search starts. */
  plan: ChainPlan;
  ranges: DimensionRange[];
  /** Of the ports' lines, and then of their slot. */
  ports: DimensionRange[];
  slot: Slot;
  target: Circuit;
  corrections: ChainCorrections;
  /** The most that the cavity may take. */
  room?: Footprint;
  /** The most insertion loss, in dB, where the spec has such a limit. */
  loss?: { limit: number; formula: LossFormula };
  /** The tolerances on the metal's thickness, as a fraction, and on its width, and whether a shift would cost the yield. */
  metal: { tolerance: number; lineWidth: number; isCritical: boolean; isSinkingKnown: boolean };
  /** In layers: those of `patch`, `tap0` and `tap1` that the user has pinned. */
  depths?: Record<string, number>;
  /** The answer to a like problem. */
  start?: DimensionValues;
}

/** A chain with a value for every dimension. */
export interface SizedChain {
  plan: ChainPlan;
  /** The problem that these answer. */
  problem: DimensionProblem;
  ranges: DimensionRange[];
  values: DimensionValues;
  /** What the corrected formulas give for each quantity. */
  reached: number[];
  /** The most by which a clearance is missed. */
  overrun: number;
  /** Small when every quantity is reached with ordinary proportions and room on all sides. */
  cost: number;
}

/**
 * Of the residuals, most of which are logarithms of ratios. They are choices, which set an order of priority: the circuit and the rules
 * first, then the loss, then room to tune, and last the usual proportions.
 */
export const WEIGHT = { frequency: 90, other: 30, rule: 30, tap: 6, loss: 8, room: 1.5, nearRule: 0.45, usual: 0.25 };

/**
 * How the logarithms of dimensions are searched: to a share of the cost, and with care, by steps no longer than a limit. A chain is
 * given up that costs `hopeless` times as much as another once its steps gain less than the rough share.
 */
export const SEARCH = { tolerance: 4e-3, carefulStep: 0.3, roughTolerance: 0.05, hopeless: 4 };

/** A clearance should start with this many spaces to spare, or this share of the housing's width. A choice. */
const SPARE = { spaces: 0.7, ofHousing: 0.01 };

/** The deepest that patches lie, as a share of the stack, which leaves the posts the rest. A choice. */
const DEEPEST_PATCH = { inChannel: 0.5, others: 0.4 };

/** How firmly a tap is held to its first guess, beside a patch's depth. The external Q is to set it. */
const TAP_HOLD = 0.3;

/** Under this ratio a logarithm goes on as a straight line, so that a value of the wrong sign still has a slope. */
const LEAST_RATIO = 0.3;

/** A shift of 1% with the metal costs as much as a dimension 1.5 times its usual size. Where it would cost the yield, 7 times. */
const SHIFT_WEIGHT = { usual: 10, critical: 50 };

/** A tuned dimension should be able to change by this much, as a logarithm, before it meets a bound. */
const TUNING_ROOM = 0.22;

/** A resonance that is this far off, as a fraction, means that the search has ended in a false minimum. */
const FALSE_MINIMUM_OFFSET = 0.3;

/**
 * Solves the formulas for all dimensions and depths together, then rounds the depths one by one and solves again. Rounding only
 * adds to the cost, so a chain that costs more than `toBeat` by then is not solved again.
 */
export function solveDimensions(problem: DimensionProblem, toBeat = Infinity): SizedChain {
  const { ranges, slot, target, corrections, loss } = problem;
  const { rules, stack, extraDepths, mirrored, tiers } = problem.plan;
  const layers = stack.thicknesses.length;
  const quantities = quantitiesOf(problem.plan);
  const wanted = quantities.map((quantity) => quantityValue(quantity, target, problem.plan, false));
  const sides = mirrored ? [0] : [0, 1];
  const ends = sides.map((side) => side * (extraDepths.length - 1));
  const tapDepths = ends.map((end) => slot.levels.map((level) => levelAt(problem.plan, end, level)));
  const leastDepth = hasPlates(problem.plan) ? 2 : 1;
  const depths: DimensionRange[] = [
    {
      name: 'patch',
      usual: problem.plan.patchDepth,
      min: leastDepth,
      max: Math.max(
        leastDepth,
        Math.floor((DEEPEST_PATCH[isChannel(problem.plan) ? 'inChannel' : 'others'] * layers) / Math.max(1, 2 * tiers)),
      ),
      hold: 1,
      tuned: false,
    },
    ...tapDepths.map((list) => {
      const [min, max] = [Math.min(...list), Math.max(...list)];
      return { name: 'tap', usual: clamp(problem.plan.tapDepths[0], min, max), min, max, hold: TAP_HOLD, tuned: false };
    }),
  ];
  for (const [n, depth] of depths.entries()) {
    const pinned = problem.depths?.[n === 0 ? 'patch' : `tap${n - 1}`];
    // A tap's line must still be wide enough to print.
    if (pinned && (n === 0 || tapDepths[n - 1].includes(pinned)))
      Object.assign(depth, { usual: pinned, min: pinned, max: pinned });
  }
  const all = [...depths, ...ranges];

  // Until the taps have their levels, the loss is reckoned with the line of the middle one.
  const middleLine = slot.lineWidth(slot.levels[slot.levels.length >> 1]);
  const ports = Object.fromEntries(
    problem.ports.map(({ name }) => [name, name === 'slot.width' ? slot.width : middleLine]),
  );

  const designAt = (x: number[]): Pick<SizedChain, 'plan' | 'values'> => {
    const [patchDepth, first, second] = x
      .slice(0, depths.length)
      .map((value) => Number(Math.exp(value).toPrecision(13)));
    const values = Object.fromEntries(ranges.map(({ name }, j) => [name, Math.exp(x[depths.length + j])]));
    return {
      plan: { ...problem.plan, patchDepth, tapDepths: [first, second ?? first] },
      values: { ...values, ...ports },
    };
  };
  const assess = (x: number[]): { reached: number[]; clearances: number[]; residuals: number[] } => {
    const { plan, values } = designAt(x);
    const filter = filterOf(plan, values);
    const { circuit, plates } = estimateFilter(filter, target.center);
    const reached = quantities.map((quantity, n) => corrections[n] * quantityValue(quantity, circuit, plan, true));
    const clearances = plan.placement
      .clearances(plan, values, problem.room)
      .map((clearance) => clearance - 6 * rules.grid);
    const room = Math.max(SPARE.spaces * rules.minSpace, SPARE.ofHousing * values['housing.width']);
    const residuals = [
      ...quantities.map(
        ({ kind }, n) => (kind === 'frequency' ? WEIGHT.frequency : WEIGHT.other) * softLog(reached[n] / wanted[n]),
      ),
      ...clearances.flatMap((clearance) => [
        WEIGHT.rule * Math.min(0, clearance / room),
        WEIGHT.nearRule * Math.min(0, clearance / room - 1),
      ]),
      ...ends.map((end, side) => WEIGHT.tap * Math.min(0, plan.tapDepths[side] - leastTapDepth(plan, end))),
      ...blurOf(plan, filter).map((depth) => WEIGHT.room * depth),
      ...metalResiduals(problem, plates),
      // The root keeps a limit that is far out of reach from outweighing the circuit.
      loss
        ? WEIGHT.loss * (Math.sqrt(1 + Math.max(0, Math.log(loss.formula(filter) / (LOSS_ROOM * loss.limit)))) - 1)
        : 0,
      ...all.flatMap(({ usual, hold, min, max, tuned }, j) => [
        WEIGHT.usual * hold * (x[j] - Math.log(usual)),
        tuned && max > min
          ? WEIGHT.room * Math.min(0, x[j] - Math.log(min) - TUNING_ROOM, Math.log(max) - x[j] - TUNING_ROOM)
          : 0,
      ]),
    ];
    return { reached, clearances, residuals: residuals.map((value) => (Number.isFinite(value) ? value : 1e3)) };
  };

  const [lower, upper] = [all.map(({ min }) => Math.log(min)), all.map(({ max }) => Math.log(max))];
  const solve = (start: number[], iterations: number, how?: Partial<LeastSquaresProblem>): LeastSquaresResult =>
    leastSquares({
      start,
      lower,
      upper,
      steps: 2 * iterations,
      tolerance: SEARCH.tolerance,
      residuals: (x) => assess(x).residuals,
      ...how,
    });
  const usual = all.map((range) => Math.log(problem.start?.[range.name] ?? range.usual));
  let best = solve(usual, 40, { givesUp: { tolerance: SEARCH.roughTolerance, above: SEARCH.hopeless * toBeat } });
  // From far off, the couplings can lead the search astray before the resonators are anywhere near the band.
  if (
    quantities.some(
      ({ kind }, n) =>
        kind === 'frequency' && !(Math.abs(assess(best.x).reached[n] / wanted[n] - 1) < FALSE_MINIMUM_OFFSET),
    )
  ) {
    const residuals = (x: number[]): number[] =>
      assess(x).residuals.filter((_, n) => (quantities[n]?.kind ?? 'frequency') === 'frequency');
    const careful = { longestStep: SEARCH.carefulStep, tolerance: SEARCH.tolerance / 4 };
    const again = solve(solve(usual, 60, { ...careful, residuals }).x, 60, careful);
    if (again.cost < best.cost) best = again;
  }
  const fix = (j: number, least: number): void => {
    lower[j] = upper[j] = Math.log(
      clamp(Math.round(Math.exp(best.x[j])), Math.max(least, all[j].min), Math.max(least, all[j].max)),
    );
  };
  const isBeaten = best.cost > toBeat;
  fix(0, leastDepth);
  best = solve(best.x, isBeaten ? 0 : 15);
  for (const [side, end] of ends.entries()) fix(1 + side, leastTapDepth(designAt(best.x).plan, end));
  best = solve(best.x, isBeaten ? 0 : 25);

  const { plan, values } = designAt(best.x);
  const { reached, clearances } = assess(best.x);
  const taps = sides.map((side) => levelAt(plan, ends[side], plan.tapDepths[side]));
  const casing = slot.casingFor?.(taps);
  if (casing && casing.stack.thicknesses.length > layers) plan.casing = casing;
  const widths = [...taps.map((level) => slot.lineWidth(level, casing)), slot.width];
  const derived = problem.ports.map((range, n): DimensionRange => {
    const width = clamp(widths[n], range.min, range.max);
    return { ...range, usual: width, min: width, max: width };
  });
  for (const { name, usual } of derived) values[name] = usual;
  return {
    plan,
    problem,
    ranges: [...ranges, ...derived],
    values,
    reached,
    overrun: Math.max(0, -Math.min(...clearances)),
    cost: best.cost,
  };
}

/**
 * How far the resonances move with the metal. Thicker metal narrows each patch's gap. Metal that does not sink makes every
 * layer taller, which lengthens the posts as much as it widens the gaps, so the two cancel where the gap holds the field.
 * A wider print adds to every edge, which a small patch has much of.
 */
export function metalShifts(
  { stack }: ChainPlan,
  metal: DimensionProblem['metal'],
  plates: FilterEstimate['plates'],
): number[] {
  const layer = heightOf(stack, stack.thicknesses.length) / stack.thicknesses.length;
  const mean = (shiftOf: (plate: (typeof plates)[number]) => number): number =>
    plates.reduce((sum, plate) => sum + shiftOf(plate), 0) / plates.length;
  const thickness = stack.metalThickness;
  const withSinking = mean(({ gap, share }) => (thickness / (2 * layer)) * (1 - share * (1 + thickness / gap)));
  const withThickness = mean(({ gap, share }) => (share * metal.tolerance * thickness) / (2 * gap));
  const withWidth = mean(({ share, edgePerArea }) => (share * edgePerArea * metal.lineWidth) / 4);
  return [withSinking, withThickness, withWidth];
}

function metalResiduals({ plan, metal }: DimensionProblem, plates: FilterEstimate['plates']): number[] {
  const [sinking, ...print] = metalShifts(plan, metal, plates);
  const weight = SHIFT_WEIGHT[metal.isCritical ? 'critical' : 'usual'];
  // The sinking's whole range is twice its tolerance.
  return [(metal.isSinkingKnown ? SHIFT_WEIGHT.usual : weight / 2) * sinking, ...print.map((shift) => weight * shift)];
}

const softLog = (ratio: number): number =>
  ratio > LEAST_RATIO ? Math.log(ratio) : Math.log(LEAST_RATIO) + ratio / LEAST_RATIO - 1;
