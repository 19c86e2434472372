import { max } from 'd3-array';
import { OutOfReachError } from '../errors.ts';
import { unlessRefused } from '../families/common/choices.ts';
import { orderWithin } from '../families/common/order.ts';
import { estimateStructure, familyOf, hasCircuit, sizingRequestOf, withUsualFamily } from '../families/families.ts';
import { type Band, linspace } from '../network/network.ts';
import { type Allowance, type Budget, scaled, updated, withBudget } from '../requirements/budget.ts';
import { requirementsOf } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { type Choosing, LOSS_ROOM, type SizedStructure } from '../structure/family.ts';
import { groupDelay } from '../synthesis/figures.ts';
import { specOrder, synthesise } from '../synthesis/synthesise.ts';
import { OVERSHOOT } from '../tuning/goal.ts';
import { estimatedMeshAllowances, temperatureAllowances } from './allowances.ts';
import { estimatedProcessAllowances, guardBands, shiftsOf } from './spread.ts';

/** In dB. A circuit must clear each mask by what tuning aims past both it and the return loss. */
const MASK_ROOM = 2 * OVERSHOOT;

/** Tuning alone can move an edge of the passband by about this share of its width. More takes another external Q, which sizing fixes. */
const TUNABLE = 0.05;

/** The shares of some allowances that are tried in turn, until the circuit keeps its masks. */
const SHARES = [1, 0.75, 0.5, 0.25];

/** The spec's lines with their budget. An order that is left open may rise, but not for the mesh alone in a circuit that is above its pass line. */
function aimedSpec(spec: Spec, budget: Budget): Spec {
  const { response, accept } = spec;
  const aimed = requirementsOf(spec).map((each) => withBudget(each, budget));
  const match = aimed.find(({ topic }) => topic === 'returnLoss');
  if (!match) return spec;
  const [low, high] = match.band;
  // A mask's far end stays where it is, since a housing is sized for that.
  const rejection = aimed
    .filter(({ topic }) => topic === 'rejection')
    .map(({ band, limit }, n) => {
      const [start, end] = accept.rejection[n].band;
      return { band: (start > response.passband[1] ? [band[0], end] : [start, band[1]]) as Band, level: limit };
    });
  const hasOwnRoom = accept.returnLoss < response.returnLoss && budget.every(({ cause }) => cause === 'mesh');
  const keepsOrder = hasOwnRoom && hasCircuit(spec) && !familyOf(spec).orderFor;
  const order = keepsOrder ? specOrder(spec) : response.order;
  return {
    ...spec,
    response: { ...response, order, passband: [low, high], returnLoss: Math.max(response.returnLoss, match.limit) },
    accept: { ...accept, rejection, insertionLoss: aimed.find(({ topic }) => topic === 'insertionLoss')?.limit },
  };
}

/** Whether the ideal part has room for a budget: no mask meets the passband, and a circuit keeps them all. */
export function hasRoomFor(spec: Spec, budget: Budget): boolean {
  const aimed = aimedSpec(spec, budget);
  const [low, high] = aimed.response.passband;
  if (aimed.accept.rejection.some(({ band }) => band[0] <= high && band[1] >= low)) return false;
  return !hasCircuit(spec) || orderWithin(aimed, MASK_ROOM) !== undefined;
}

/** The budget with as much of some allowances as there is room for, and with the least share where there is none. */
export function affordable(spec: Spec, budget: Budget, wanted: Budget): Budget {
  // The tuner later finds what it can add for the process, so that must not cost the other allowances their room.
  const shares = wanted.every(({ cause }) => cause === 'process') ? [...SHARES, 0] : SHARES;
  const tries = shares.map((share) => updated(budget, scaled(wanted, share)));
  return tries.find((tried) => hasRoomFor(spec, tried)) ?? tries[tries.length - 1];
}

/** What a part is sized for: the spec with its budget, unless tuning can add all of that by itself. */
export function sizingSpecOf(spec: Spec, budget: Budget): Spec {
  if (familyOf(spec).isDrawnByUser) return spec;
  const aimed = aimedSpec(spec, budget);
  const [[low, high], wide] = [spec.response.passband, aimed.response.passband];
  const isTunable =
    budget.every(({ cause }) => cause === 'mesh') &&
    Math.max(low - wide[0], wide[1] - high) <= TUNABLE * (high - low) &&
    aimed.response.returnLoss <= spec.response.returnLoss;
  if (isTunable) return spec;
  if (!hasRoomFor(spec, budget))
    return { ...spec, accept: { ...spec.accept, insertionLoss: aimed.accept.insertionLoss } };
  const order = hasCircuit(spec) && !familyOf(spec).orderFor ? orderWithin(aimed, MASK_ROOM) : spec.response.order;
  return { ...aimed, response: { ...aimed.response, order } };
}

/** A resonator more costs size, loss and time. So a candidate's order need leave room for only this share of the process's margin, and rises if its yield proves short. */
const LEAN = 0.5;

/** What a choice among families must allow for. */
export const CHOOSING: Choosing = {
  maskRoom: MASK_ROOM,
  sizedFor: (spec) => sizingSpecOf(spec, firstBudget(spec)),
  withMargin(spec, order) {
    const ordered = { ...spec, response: { ...spec.response, order } };
    const requirements = requirementsOf(ordered);
    const budget = [
      ...estimatedMeshAllowances(ordered, requirements),
      ...scaled(estimatedProcessAllowances(ordered, requirements), LEAN),
    ];
    const aimed = aimedSpec(ordered, budget);
    return { ...aimed, response: { ...aimed.response, order: spec.response.order } };
  },
};

/** What a design of a spec may come to be sized for, with from none to twice the usual margin for its process. It sizes nothing. */
export function likelySizings(spec: Spec): Spec[] {
  const requirements = requirementsOf(spec);
  const budget = affordable(spec, temperatureAllowances(requirements), estimatedMeshAllowances(spec, requirements));
  const usual = estimatedProcessAllowances(spec, requirements);
  return (usual.length > 0 ? [0, 1, 2] : [0]).map((times) =>
    sizingSpecOf(spec, affordable(spec, budget, scaled(usual, times))),
  );
}

/** The budget before anything is solved. */
export function firstBudget(spec: Spec): Budget {
  const requirements = requirementsOf(spec);
  const { insertionLoss, ...accept } = spec.accept;
  let budget = affordable(spec, temperatureAllowances(requirements), estimatedMeshAllowances(spec, requirements));
  if (accept.yield) budget = affordable(spec, budget, estimatedProcessAllowances(spec, requirements, byFormulas(spec)));
  if (insertionLoss === undefined || !mayWiden(spec)) return budget;
  return widenedForLoss(
    spec,
    budget,
    (LOSS_ROOM * insertionLoss) / formulaLoss({ ...spec, accept }, budget),
    'estimated',
  );
}

const estimates = new WeakMap<Spec, SizedStructure | undefined>();

/** The spec's own part by its family's formulas, with no regard to its loss. */
function byFormulas(spec: Spec): SizedStructure | undefined {
  const plain = { ...spec, accept: { ...spec.accept, insertionLoss: undefined } };
  if (!estimates.has(spec))
    estimates.set(
      spec,
      unlessRefused(() => estimateStructure(plain), OutOfReachError),
    );
  return estimates.get(spec);
}

/** Before any solve: says so where a sinking that is not known will by itself cost the yield. */
export function warnOfSinking(spec: Spec): string[] {
  const { yield: least, zeroTolerance } = spec.accept;
  if (!least || !spec.process?.tolerances.metalSinking) return [];
  const [requirements, { sinking }] = [requirementsOf(spec), shiftsOf(spec, byFormulas(spec))];
  const losesZeros = requirements.some(({ topic }) => topic === 'zero') && least * sinking > zeroTolerance;
  const losesMasks = hasRoomFor(spec, []) && !hasRoomFor(spec, guardBands(requirements, least * sinking));
  if (!losesZeros && !losesMasks) return [];
  const cost = `That alone moves the band by about ±${(100 * sinking).toFixed(1)}%, which is more than the ${losesZeros ? 'zeros' : 'masks'} leave room for, so the yield will fall short`;
  return [
    `The spec does not say how far the metal sinks into the tape. ${cost}. Ask the foundry, and set process.metalSinking.`,
  ];
}

/** The loss by its family's formulas. A part that they cannot size has no end of it. */
export function formulaLoss(spec: Spec, budget: Budget): number {
  try {
    const request = sizingRequestOf(sizingSpecOf(spec, budget), spec.response.passband);
    const keepsUsualChoices = spec.structure.footprint !== undefined;
    return familyOf(withUsualFamily(spec)).estimateDimensions({ ...request, keepsUsualChoices }).insertionLoss ?? 0;
  } catch (error) {
    if (error instanceof OutOfReachError) return Infinity;
    throw error;
  }
}

/** From each edge of the passband to the nearest mask on that side, as a logarithm. Infinite where there is none. */
const skirtsOf = ({ response: { passband }, accept: { rejection } }: Spec): number[] =>
  [0, 1].map((side) =>
    Math.min(
      ...rejection
        .map(({ band }) => (side ? 1 : -1) * Math.log(band[1 - side] / passband[side]))
        .filter((way) => way > 0),
    ),
  );

/** Only masks on both sides say how wide a filter may be. Without them its bandwidth is taken as meant. */
const mayWiden = (spec: Spec): boolean =>
  hasCircuit(spec) && !familyOf(spec).isDrawnByUser && skirtsOf(spec).every(Number.isFinite);

/** Each edge is tried at these shares of the way to its mask. The further mask counts as twice the nearer at most, to keep the band near its middle. */
const WIDENING = { shares: linspace(0, 0.65, 14), mostSkirtRatio: 2 };

/** Loss goes as group delay, which falls as a filter is widened. This is the least widening that leaves `share` of the delay, or else the nearest. */
export function widenedForLoss(spec: Spec, budget: Budget, share: number, basis: Allowance['basis']): Budget {
  if (share >= 1 || !mayWiden(spec)) return budget;
  const delayWith = (tried: Budget): number =>
    max(groupDelay(synthesise(sizingSpecOf(spec, tried)).circuit, spec.response.passband)) ?? 0;
  const skirts = skirtsOf(spec);
  const [below, above] = skirts.map((skirt) => Math.min(skirt, WIDENING.mostSkirtRatio * Math.min(...skirts)));
  const bands = WIDENING.shares.flatMap((down) =>
    WIDENING.shares.map((up): Band => [-Math.expm1(-down * below), Math.expm1(up * above)]),
  );
  const [{ id }] = requirementsOf(spec);
  let best = { budget, delay: delayWith(budget) };
  const wanted = share * best.delay;
  for (const band of bands.toSorted((a, b) => a[0] + a[1] - b[0] - b[1]).slice(1)) {
    const tried = updated(budget, [{ of: id, cause: 'loss', basis, level: 0, band }]);
    const delay = hasRoomFor(spec, tried) ? delayWith(tried) : Infinity;
    if (delay < best.delay) best = { budget: tried, delay };
    if (delay <= wanted) break;
  }
  return best.budget;
}
