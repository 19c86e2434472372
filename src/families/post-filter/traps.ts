import { wavelength } from '../../../geometry/constants.ts';
import type { TrappedFeed } from '../../../geometry/post-filter/trap.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import { leastSquares } from '../../numeric/least-squares.ts';
import { clamp } from '../../numeric/linear.ts';
import type { SizingRequest } from '../../structure/family.ts';
import { allSolves } from '../../structure/solver.ts';
import type { DimensionValues } from '../../structure/structure.ts';
import { equiripple } from '../../synthesis/approximation.ts';
import { type Circuit, orderOf } from '../../synthesis/circuit.ts';
import { EXACT } from '../../synthesis/deviation.ts';
import { equalRipples } from '../../synthesis/extracted-poles.ts';
import { formatFrequency } from '../../text/units.ts';
import { type DimensionRange, withLimits } from '../common/ranges.ts';
import { trapClearances } from './clearances.ts';
import type { SolveSettings } from './measure.ts';
import { type ChainPlan, feedOf, filterOf, trapName } from './plan.ts';
import { cavityRoom } from './port-slot.ts';
import { isTrapDimension, rangeList } from './ranges.ts';
import { type ChainRequest, resizeChain } from './size-chain.ts';
import type { SizedChain } from './solve-dimensions.ts';
import { estimateTrap, feedAngle, measureTrap, type TrapValues } from './trap-formulas.ts';

/** For each trap: what its formulas must be multiplied by to agree with the solver. */
export type TrapCorrections = TrapValues[];

const UNCORRECTED: TrapValues = { zero: 1, resonance: 1, impedance: 1 };

/** Of the residuals, as in `solveDimensions`. The line's length makes up for an impedance that is missed. */
const WEIGHT = { frequency: 90, impedance: 1.5, rule: 30, usual: 0.25 };

/** A zero that the formulas put this far off, as a share, is out of the tuner's reach. */
const FURTHEST_ZERO = 0.05;

/** A trap's tap gives it an impedance, which changes the circuit, which may move the tap. That settles in this many rounds. */
const ROUNDS = 2;

export function checkTraps({ circuit, constraints, requirements }: SizingRequest): void {
  const below = circuit?.extractedPoles?.find(({ zero }) => zero < requirements.passband[0]);
  if (circuit?.extractedPoles && constraints.family !== 'combline')
    throw new InputError(`The ${constraints.family} family takes no extracted poles. Use "family: combline".`);
  if (below) {
    throw new InputError(
      `A post that is tapped from the feed makes a zero above the passband, and ${formatFrequency(below.zero)} is below it. ` +
        'List the zeros under response.zeros, for a folded filter.',
    );
  }
}

/** Hangs a trap on each port that has an extracted pole. The circuit is solved again for what the traps can give. */
export function withTraps(
  given: ChainRequest,
  bare: SizedChain,
  corrections: TrapCorrections,
): { request: ChainRequest; chain: SizedChain } {
  let [request, chain] = [given, bare];
  if (!given.target.extractedPoles) return { request, chain };
  for (let round = 0; round < ROUNDS; round++) {
    const target = circuitFor(request, sizeTraps(request, chain, corrections).reached);
    request = { ...request, target };
    chain = resizeChain(request, chain.problem.corrections, { ...chain, problem: { ...chain.problem, target } });
  }
  const sized = sizeTraps(request, chain, corrections);
  for (const [side, { zero }] of sized.reached.entries()) {
    const wanted = given.target.extractedPoles[side].zero;
    if (Math.abs(zero / wanted - 1) < FURTHEST_ZERO && sized.chain.overrun < chain.plan.rules.minSpace / 2) continue;
    throw new OutOfReachError(
      `The post that hangs on port ${side + 1} has no room to make a zero at ${formatFrequency(wanted)}; its nearest is ${formatFrequency(zero)}.\n` +
        'Move the zero that way, allow a larger footprint, or list the zeros under response.zeros, for a folded filter.',
    );
  }
  return { request, chain: sized.chain };
}

export async function measureTraps(
  { plan, values }: SizedChain,
  center: number,
  settings: SolveSettings,
): Promise<TrapCorrections> {
  const solves = trappedFeeds(plan, values).map(async (feed): Promise<TrapValues> => {
    const estimated = estimateTrap(plan.stack, feed, values['housing.width'], center);
    return combined(await measureTrap(plan.stack, feed, values['housing.width'], estimated, settings), estimated, -1);
  });
  return allSolves(solves);
}

const combined = (a: TrapValues, b: TrapValues, power: 1 | -1): TrapValues => ({
  zero: a.zero * b.zero ** power,
  resonance: a.resonance * b.resonance ** power,
  impedance: a.impedance * b.impedance ** power,
});

const trappedFeeds = (plan: ChainPlan, values: DimensionValues): TrappedFeed[] =>
  [0, 1].map((side) => feedOf(plan, values, side)).flatMap(({ trap, ...feed }) => (trap ? [{ ...feed, trap }] : []));

/** The target with the traps' own impedances, and its lines as long as those ask. Where there is none such, it stands. */
function circuitFor({ target, requirements }: ChainRequest, traps: TrapValues[]): Circuit {
  const { center, extractedPoles: poles = [] } = target;
  const like = equiripple({
    order: orderOf(target),
    edges: [requirements.passband[0] / center, requirements.passband[1] / center],
    returnLoss: requirements.designReturnLoss,
    dcZeros: 1,
    zeros: poles.map(({ zero }) => ({ re: (zero / center) ** 2, im: 0 })),
  });
  const extractedPoles = poles.map((pole, side) => ({ ...pole, impedance: traps[side].impedance }));
  const { circuit, deviation } = equalRipples({ ...target, extractedPoles }, like, 'angle');
  return deviation <= EXACT ? circuit : target;
}

function sizeTraps(
  request: ChainRequest,
  chain: SizedChain,
  corrections: TrapCorrections,
): { chain: SizedChain; reached: TrapValues[] } {
  const { center, extractedPoles: poles = [] } = request.target;
  const plan = { ...chain.plan, traps: poles.length };
  const { stack, rules } = plan;
  const width = chain.values['housing.width'];
  const lambda = wavelength(center, stack.permittivity);
  const limits = Object.entries(request.constraints.limits).filter(([name]) => isTrapDimension(name));
  const ranges = withLimits(trapRanges(plan, width, lambda), Object.fromEntries(limits));
  const valuesAt = (x: number[]): DimensionValues => ({
    ...chain.values,
    ...Object.fromEntries(ranges.map(({ name }, j) => [name, Math.exp(x[j])])),
  });
  const reachedAt = (values: DimensionValues): TrapValues[] =>
    trappedFeeds(plan, values).map((feed, side) =>
      combined(estimateTrap(stack, feed, width, center), corrections[side] ?? UNCORRECTED, 1),
    );
  const residuals = (x: number[]): number[] => {
    const values = valuesAt(x);
    const clearances = trappedFeeds(plan, values).flatMap((feed) => trapClearances(feed, width, rules));
    return [
      ...reachedAt(values).flatMap((reached, side) => {
        const { zero, resonance, impedance } = combined(reached, poles[side], -1);
        return [
          WEIGHT.frequency * Math.log(zero),
          WEIGHT.frequency * Math.log(resonance),
          WEIGHT.impedance * Math.log(impedance),
        ];
      }),
      ...clearances.map((clearance) => WEIGHT.rule * Math.min(0, clearance / rules.minSpace - 0.3)),
      ...ranges.map(({ usual, hold }, j) => WEIGHT.usual * hold * (x[j] - Math.log(usual))),
    ].map((value) => (Number.isFinite(value) ? value : 1e3));
  };
  const [start, lower, upper] = (['usual', 'min', 'max'] as const).map((key) =>
    ranges.map((range) => Math.log(range[key])),
  );
  const values = valuesAt(
    leastSquares({ residuals, start, lower, upper, steps: 100, tolerance: 1e-3, longestStep: 0.3 }).x,
  );
  for (const [side, { angle }] of poles.entries()) {
    const name = trapName(plan, side);
    const { min = 0, max = Infinity } = ranges.find((range) => range.name === `${name}.wall`) ?? {};
    const outside = (lambda * (angle - feedAngle(filterOf(plan, values), side, center))) / (2 * Math.PI);
    values[`${name}.wall`] = clamp(outside - values[`${name}.room`] / 2, Math.min(1.1 * min, max), max);
  }
  const room = cavityRoom(request, values['slot.width']);
  const overrun = Math.max(0, -Math.min(...plan.placement.clearances(plan, values, room)));
  const problem = { ...chain.problem, room };
  return {
    chain: { ...chain, plan, problem, values, overrun, ranges: [...chain.ranges, ...ranges] },
    reached: reachedAt(values),
  };
}

function trapRanges(plan: ChainPlan, width: number, lambda: number): DimensionRange[] {
  const { rules, traps = 0 } = plan;
  const { ranges, add } = rangeList();
  const twoVias = rules.viaPitch + rules.viaDiameter + 6 * rules.grid;
  for (const side of Array(traps).keys()) {
    const name = trapName(plan, side);
    add(`${name}.wall`, width / 4, twoVias + rules.viaPitch / 4, lambda / 2).unit = lambda / 16;
    add(`${name}.room`, 0.7 * width, 5 * rules.viaPitch, 0.4 * lambda, false, 2);
    add(`${name}.stubLength`, width / 6, rules.minSpace, width / 2, true, 0.5);
    add(`${name}.stubWidth`, width / 20, rules.minLine, width / 2, true, 0.5);
    add(`${name}.postLength`, width / 10, twoVias, width / 2);
    add(`${name}.postWidth`, width / 10, twoVias, width / 3, false);
    add(`${name}.patchLength`, 0.4 * width, twoVias, 0.4 * lambda, true, 0.5);
    add(`${name}.patchWidth`, 0.25 * width, twoVias, width / 2, true, 0.5);
  }
  return [...ranges.values()];
}
