import { wavelength } from '../../../geometry/constants.ts';
import { fewestLayers, stackOf } from '../../../geometry/stack.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import { clamp } from '../../numeric/linear.ts';
import { maskTop } from '../../spec/requirements.ts';
import { tolerancesOf } from '../../spec/tapes.ts';
import type { SizingRequest } from '../../structure/family.ts';
import type { Circuit } from '../../synthesis/circuit.ts';
import { padReach } from '../common/launch.ts';
import { cavityRoom, slotOf } from '../common/port-slot.ts';
import { withLimits } from '../common/ranges.ts';
import { type Arrangement, hasPlates, mainLineOf } from './arrangement.ts';
import { folded } from './folded.ts';
import { inLine } from './in-line.ts';
import type { ChainPlan } from './plan.ts';
import { tierDepth } from './plan.ts';
import { type ChainCorrections, quantitiesOf, quantityValue } from './quantities.ts';
import { isTrapDimension, portRanges, usualHousing } from './ranges.ts';
import { type DimensionProblem, type SizedChain, solveDimensions } from './solve-dimensions.ts';

/** A request for a bandpass filter, with the structures that will realise its circuit. */
export interface ChainRequest extends SizingRequest {
  target: Circuit;
  arrangement: Arrangement;
  loss?: DimensionProblem['loss'];
}

/** The stack's height in wavelengths, in order of preference. Posts of about 35 degrees couple well and keep their next resonance far off. */
const HEIGHTS = [0.1, 0.125, 0.08, 0.15, 0.06, 0.18];

/** In wavelengths at the top of the masks. A loaded post resonates again just above half a wave, and its patch lowers that. */
const TALLEST_AT_MASK = 0.42;

/** A stacked filter's posts are a third as long, and its patches make up for that. */
const STACKED_HEIGHTS = [0.04, 0.06, 0.03, 0.09];
const TALL_STACKED_HEIGHTS = [0.125, 0.15, 0.18, 0.22];

/** In layers: the least that has a level for the tap, clear of the floor and the inner ground. */
const SHORTEST_POST = 3;

/** A post of three layers, a floating patch above its own, and the gap to the lid. */
const FEWEST_LAYERS = 5;

/**
 * The cost of `solveDimensions`, for each circuit value, under which the search ends. It is what one dimension costs at
 * 3.5 times its usual size, so a chain that is this cheap misses no circuit value and no rule.
 */
const COMFORTABLE = 0.1;

/** A thin gap always moves with the metal, which costs a stacked chain about this much. */
const COMFORTABLE_STACKED = 0.35;

/** The cost, for each circuit value, of missing every one by about 3%. */
const STRAINED = 1;

/** A later layer count replaces an earlier one only under this share of its cost, since HEIGHTS is in order of preference. */
const CLEARLY_BETTER = 0.8;

/**
 * Where the search for the patches' depth under the lid starts, as a share of the stack. These are first guesses, which
 * `solveDimensions` moves. A floating patch needs depth, or the lid takes its field. Interdigital couplings gain from
 * the patches' side field, and a plain combline only wants capacitance.
 */
const FIRST_PATCH_DEPTH = { floatingPatch: 1 / 5, interdigital: 1 / 8, plain: 1 / 14 };

/** A tap starts no further down its post than this share of the stack. */
const DEEPEST_FIRST_TAP = 0.7;

/** Under this fractional bandwidth, the same width for all patches is tried first. */
const NARROW_BAND = 0.24;

/** How the patches load the posts, and which posts are joined. */
type Loading = Pick<ChainPlan, 'tiers' | 'hasViaPosts' | 'ridges'>;

/** Of the highest joining ridge, as a share of the stack. Its length and width then set the coupling. */
const RIDGE_HEIGHTS = [0.3, 0.5, 0.65];

/** A gap that needs this share of what gaps can give would have no room to tune. */
const NEAR_MISS = 0.85;

/** The most tiers of patches. More leave too little of a thin stack for the posts. */
const MOST_TIERS = 4;

/** Tries loadings, layer counts, and patches of one width or several, until the circuit is reached with ordinary proportions. */
export function sizeChain(request: ChainRequest, corrections: ChainCorrections): SizedChain {
  const { constraints, process, arrangement } = request;
  const tiers = Array.from({ length: MOST_TIERS }, (_, n) => n + 1);
  const stacked = tiers.flatMap((count) => [false, true].map((hasViaPosts) => ({ tiers: count, hasViaPosts })));
  const oneTier = stacked.filter(({ tiers }) => tiers === 1);
  let best = cheapest(
    request,
    corrections,
    arrangement.family === 'stacked' ? stacked : [{ tiers: 0, hasViaPosts: false }],
  );
  // At a high frequency, a stacked filter's usual heights leave its posts too few layers to couple by.
  if (arrangement.family === 'stacked' && (!best || best.cost > STRAINED * corrections.length))
    best = cheapest(request, corrections, oneTier, best, TALL_STACKED_HEIGHTS);
  // Where open patches cannot couple enough, they overlap between inner grounds.
  const mayStack =
    arrangement.family === 'combline' &&
    arrangement.links.includes('overlap') &&
    !hasPlates(arrangement) &&
    !request.target.extractedPoles;
  if (mayStack && best && best.cost > STRAINED * corrections.length)
    best = cheapest(request, corrections, oneTier, best);
  if (best && best.cost > STRAINED * corrections.length)
    best = cheapest(request, corrections, withRidges(request, best), best);
  if (best) return best;
  throw new OutOfReachError(
    `No stripline of ${constraints.portImpedance} ohm fits: in ${constraints.layers ?? process.maxLayers} layers it would break process.rules.minLine or minSpace. ` +
      'Allow more or thicker layers or finer rules, or change structure.portImpedance.',
  );
}

/** The loadings to try where open posts on one ground couple too weakly at their least gap. Near misses are joined too. */
function withRidges({ arrangement, target }: ChainRequest, { plan, reached }: SizedChain): Loading[] {
  if (arrangement.family !== 'combline' && arrangement.family !== 'ridge') return [];
  const gapsReach = quantitiesOf(plan).flatMap((quantity, n) =>
    quantity.kind === 'k' && quantity.link === 'gap' && reached[n] < quantityValue(quantity, target, plan, false)
      ? [reached[n]]
      : [],
  );
  const needs = mainLineOf(target).map(({ kL }, i) => (plan.links[i] === 'gap' ? kL : 0));
  const most = Math.max(...needs);
  if (plan.tiers > 0 || gapsReach.length === 0) return [];
  return RIDGE_HEIGHTS.map((height) => ({
    tiers: 0,
    hasViaPosts: false,
    ridges: needs.map((k) => (k > NEAR_MISS * Math.max(...gapsReach) ? (height * k) / most : 0)),
  }));
}

function cheapest(
  request: ChainRequest,
  corrections: ChainCorrections,
  loadings: Loading[],
  toBeat?: SizedChain,
  heights = request.constraints.family === 'stacked' ? STACKED_HEIGHTS : HEIGHTS,
): SizedChain | undefined {
  let best = toBeat;
  for (const loading of loadings) {
    for (const problem of layerCounts(request, heights).flatMap((layers) => problemsOf(request, layers, loading))) {
      const found = solveDimensions({ ...problem, corrections });
      if (!best || found.cost < CLEARLY_BETTER * best.cost) best = found;
      if (best.cost < (best.plan.tiers > 0 ? COMFORTABLE_STACKED : COMFORTABLE) * corrections.length) return best;
    }
  }
  return best;
}

/** The chains to try in one stack. There are none where it has no room for the ports' lines, or for the tiers. */
function problemsOf(request: ChainRequest, layers: number, loading: Loading): Omit<DimensionProblem, 'corrections'>[] {
  const { requirements, constraints, process, target, arrangement, loss } = request;
  const { rules } = process;
  const { limits, portImpedance, launch } = constraints;
  const stack = stackOf(process, layers);
  const housing = usualHousing(request, stack);
  const slot = slotOf(stack, rules, constraints, limits['housing.width']?.max ?? housing.usual);
  const style = hasPlates(arrangement)
    ? 'floatingPatch'
    : arrangement.family === 'interdigital'
      ? 'interdigital'
      : 'plain';
  const patchDepth = loading.tiers > 0 ? 1 : Math.max(1.5, FIRST_PATCH_DEPTH[style] * layers);
  const taken = loading.tiers > 0 ? loading.tiers * tierDepth({ ...arrangement, patchDepth }) : patchDepth;
  if (!slot || (loading.tiers > 0 && layers - taken < SHORTEST_POST)) return [];
  // A tap is an autotransformer, so the external Q goes as the inverse square of its height on the post.
  const onPost = clamp(1 - Math.sqrt(2 / target.externalQ[0]), 0, DEEPEST_FIRST_TAP);
  const tapDepth = taken + 1 + (loading.tiers > 0 ? (layers - taken) / 2 : layers) * onPost;
  const { metalThickness: tolerance, lineWidth } = tolerancesOf(process);
  const metal = { tolerance, lineWidth, isCritical: requirements.yield !== undefined };
  const traps = target.extractedPoles?.length ?? 0;
  const ownLimits = Object.entries(limits).filter(([name]) => !(traps > 0 && isTrapDimension(name)));
  // A trap takes about as much of the length as the housing is wide.
  const whole = cavityRoom(request, slot.width);
  const room = whole && { ...whole, length: whole.length - traps * housing.usual };
  return patchChoices(request, loading).map((sharesPatchWidth) => {
    const plan: ChainPlan = {
      ...arrangement,
      ...loading,
      placement: arrangement.family === 'folded' ? folded : inLine,
      stack,
      rules,
      portImpedance,
      sharesPatchWidth,
      patchDepth,
      tapDepths: [tapDepth, tapDepth],
      lead: launch === 'smd' ? padReach(rules) : undefined,
    };
    const own = plan.placement.ranges(plan, target, housing);
    const all = withLimits([...own, ...portRanges(plan, slot)], Object.fromEntries(ownLimits));
    const [ranges, ports] = [all.slice(0, own.length), all.slice(own.length)];
    return { plan, ranges, ports, slot, target, room, loss, metal };
  });
}

/** Sizes a chain again with new corrections. Its layers and levels stand unless they now cost half as much again. */
export function resizeChain(request: ChainRequest, corrections: ChainCorrections, earlier: SizedChain): SizedChain {
  const start = { ...earlier.values, patch: earlier.plan.patchDepth, tap: earlier.plan.tapDepths[0] };
  const found = solveDimensions({ ...earlier.problem, corrections, start });
  if (found.cost < 1.5 * earlier.cost + COMFORTABLE * corrections.length) return found;
  const fresh = sizeChain(request, corrections);
  return fresh.cost < CLEARLY_BETTER * found.cost ? fresh : found;
}

function layerCounts({ constraints, process, target, requirements }: ChainRequest, heights: number[]): number[] {
  const fewest = Math.max(FEWEST_LAYERS, fewestLayers(process));
  const most = constraints.layers ?? process.maxLayers;
  const key = constraints.layers === undefined ? 'process.maxLayers' : 'structure.layers';
  if (most < fewest)
    throw new OutOfReachError(`A resonator needs at least ${fewest} layers, and ${key} is ${most}. Raise it.`);
  if (most > process.maxLayers)
    throw new InputError(`structure.layers is ${most}, above process.maxLayers. Lower it, or raise that.`);
  if (constraints.layers !== undefined) return [constraints.layers];
  const special = [...process.bottomLayers, ...process.topLayers];
  const specialHeight = special.reduce((sum, thickness) => sum + thickness, 0);
  const lambda = wavelength(target.center, process.permittivity);
  const tallest = TALLEST_AT_MASK * wavelength(maskTop(requirements), process.permittivity);
  const counts = heights.map(
    (height) =>
      special.length + Math.round((Math.min(height * lambda, tallest) - specialHeight) / process.layerThickness),
  );
  return [...new Set(counts.map((count) => clamp(count, fewest, most)))];
}

/** Whether all patches share one width: the answers to try, in order. */
function patchChoices({ requirements, constraints, arrangement }: ChainRequest, { tiers }: Loading): boolean[] {
  const pinned = Object.keys(constraints.limits);
  if (!arrangement.hasPatches || arrangement.links.includes('overlap') || pinned.includes('patch.width')) return [true];
  if (pinned.some((name) => /^patch\d+\.width$/.test(name))) return [false];
  // Stacked patches tune by their lengths, which couple nothing.
  if (tiers > 0) return [true];
  // Nearly equal widths put mesh lines close together, which shifts a narrow band. A wide band needs the widths to tune by.
  const [low, high] = requirements.passband;
  // Two rows have twice the edges, and tune by their lengths.
  return arrangement.family === 'folded' || high - low < (NARROW_BAND * (high + low)) / 2 ? [true, false] : [false];
}
