import { OutOfReachError } from '../../errors.ts';
import { topFrequencyOf } from '../../spec/aim.ts';
import { orderOf } from '../../synthesis/circuit.ts';
import { formatFrequency } from '../../text/units.ts';
import { hasPlates, mainLineOf } from './arrangement.ts';
import { type ChainRequest, type Loading, layerCounts, problemsOf } from './chain-problems.ts';
import { channelWidths } from './channel.ts';
import { isChannel } from './plan.ts';
import { type ChainCorrections, quantitiesOf, quantityValue } from './quantities.ts';
import { isTightForRings, isTooSmallForRings } from './ranges.ts';
import { type SizedChain, solveDimensions } from './solve-dimensions.ts';

/** The stack's height in wavelengths, in order of preference. Posts of about 35 degrees couple well and keep their next resonance far off. */
const HEIGHTS = [0.1, 0.125, 0.08, 0.15, 0.06, 0.18];

/** A stacked filter's posts are a third as long, and its patches make up for that. */
const STACKED_HEIGHTS = [0.04, 0.06, 0.03, 0.09];
const TALL_STACKED_HEIGHTS = [0.125, 0.15, 0.18, 0.22];

/** One via has so much inductance that its patch is small, and its gap a good part of the height. */
const CHANNEL_HEIGHTS = [0.15, 0.18, 0.125, 0.21, 0.1, 0.24];

/**
 * The cost of `solveDimensions`, for each circuit value, under which the search ends. It is what one dimension costs at
 * 3.5 times its usual size, so a chain that is this cheap misses no circuit value and no rule.
 */
const COMFORTABLE = 0.1;

/** A thin gap always moves with the metal, which costs a stacked chain about this much. */
const COMFORTABLE_STACKED = 0.35;

/** Small patches in a narrow channel stand close to several rules, which costs about this much. */
const COMFORTABLE_CHANNEL = 0.25;

/** The cost, for each circuit value, of missing every one by about 3%. */
const STRAINED = 1;

/** A later layer count replaces an earlier one only under this share of its cost, since HEIGHTS is in order of preference. */
const CLEARLY_BETTER = 0.8;

/** Of the highest joining ridge, as a share of the stack. Its length and width then set the coupling. */
const RIDGE_HEIGHTS = [0.3, 0.5, 0.65];

/** A gap that needs this share of what gaps can give would have no room to tune. */
const NEAR_MISS = 0.85;

/** After new corrections, a chain's layers and levels stand unless they cost this many times as much. A choice. */
const STILL_GOOD = 1.5;

/** The most tiers of patches. More leave too little of a thin stack for the posts. */
const MOST_TIERS = 4;

/** A glance tries so many chains of each loading. */
const GLANCED = 3;

/** Tries loadings, layer counts, and patches of one width or several, until the circuit is reached with ordinary proportions. */
export function sizeChain(request: ChainRequest, corrections: ChainCorrections): SizedChain {
  const { arrangement } = request;
  if (typeof request.posts === 'object')
    return sizeInChannel(request, corrections, [request.posts.width]) ?? refuseStack(request);
  const needsChannel = isTooSmallForRings(request);
  const inChannel = needsChannel || prefersChannel(request) ? sizeInChannel(request, corrections) : undefined;
  if (inChannel && (needsChannel ? !isStrained(inChannel) : willDo(request, inChannel))) return inChannel;
  const oneTier = stackedIn(1);
  let best = cheapest(
    request,
    corrections,
    arrangement.family === 'stacked' ? oneTier : [{ tiers: 0, hasViaPosts: false }],
  );
  // Each further tier lowers the resonances.
  for (let tiers = 2; arrangement.family === 'stacked' && tiers <= MOST_TIERS; tiers++) {
    if (best && (willDo(request, best) || resonatesTooLow(best))) break;
    best = cheapest(request, corrections, stackedIn(tiers), best);
  }
  // At a high frequency, a stacked filter's usual heights leave its posts too few layers to couple by.
  const mayGrow = arrangement.family === 'stacked' && request.constraints.layers === undefined;
  if (mayGrow && (!best || isStrained(best)))
    best = cheapest(request, corrections, oneTier, best, TALL_STACKED_HEIGHTS);
  // Where open patches cannot couple enough, they overlap between inner grounds.
  const mayStack =
    arrangement.family === 'combline' &&
    arrangement.links.includes('overlap') &&
    !hasPlates(arrangement) &&
    !request.target.extractedPoles;
  if (mayStack && best && isStrained(best)) best = cheapest(request, corrections, oneTier, best);
  if (best && isStrained(best))
    best = cheapest(request, corrections, withRidges(request, best, { tiers: 0, hasViaPosts: false }), best);
  best = better(best, inChannel);
  return best ?? refuseStack(request);
}

/** The chain that the formulas give, before any solve has corrected them. */
export const sizeByFormulas = (request: ChainRequest): SizedChain =>
  sizeChain(
    request,
    quantitiesOf(request.arrangement).map(() => 1),
  );

function refuseStack(request: ChainRequest): never {
  const { constraints, process } = request;
  if (isTooSmallForRings(request) && channelWidths(request).length === 0) {
    const top = formatFrequency(topFrequencyOf(request.aim));
    throw new OutOfReachError(
      `The narrowest housing that holds a post and its ports' lines carries a wave below ${top}.\n` +
        'Use family: cavity, finer rules under process.rules, or a tape of lower permittivity.',
    );
  }
  if (constraints.levels)
    throw new OutOfReachError(
      'No stack that suits the part has room for the pinned levels. Change them, or pin structure.layers too.',
    );
  throw new OutOfReachError(
    `No stripline of ${constraints.portImpedance} ohm fits: in ${constraints.layers ?? process.maxLayers} layers it would break process.rules.minLine or minSpace. ` +
      'Allow more or thicker layers or finer rules, or change structure.portImpedance.',
  );
}

/** From this order on a design often needs a fourth mesh. */
const HIGH_ORDER = 6;

/** Dimensions that the user has bounded are those of rings, wherever rings fit. */
export const mayStandInChannel = (request: ChainRequest): boolean =>
  isTooSmallForRings(request) || (isTightForRings(request) && Object.keys(request.constraints.limits).length === 0);

/** A channel has about the size and the loss of tight rings. */
const prefersChannel = (request: ChainRequest): boolean =>
  request.posts !== 'rings' && mayStandInChannel(request) && orderOf(request.target) >= HIGH_ORDER;

const stackedIn = (tiers: number): Loading[] => [false, true].map((hasViaPosts) => ({ tiers, hasViaPosts }));

/** A resonance at this share of its frequency has met a bound, since sizing weighs nothing more. */
const TOO_LOW = 0.97;

const resonatesTooLow = ({ plan, problem, reached }: SizedChain): boolean =>
  quantitiesOf(plan).every(
    (quantity, n) =>
      quantity.kind !== 'frequency' || reached[n] < TOO_LOW * quantityValue(quantity, problem.target, plan, false),
  );

const isStrained = ({ cost, reached }: SizedChain): boolean => cost > STRAINED * reached.length;

/** Whether a search need go no further. */
const willDo = ({ isGlance }: ChainRequest, chain: SizedChain): boolean =>
  isGlance ? !isStrained(chain) : isComfortable(chain);

const isComfortable = ({ plan, cost, reached }: SizedChain): boolean =>
  cost < (plan.tiers > 0 ? COMFORTABLE_STACKED : isChannel(plan) ? COMFORTABLE_CHANNEL : COMFORTABLE) * reached.length;

/** Whether two posts stand so close that their patches have no room to tune. */
const hasClosePosts = ({ values, plan }: SizedChain): boolean =>
  Object.entries(values).some(([name, value]) => name.endsWith('.gap') && value < plan.rules.viaPitch);

const better = (held?: SizedChain, found?: SizedChain): SizedChain | undefined =>
  found && (!held || found.cost < CLEARLY_BETTER * held.cost) ? found : held;

/** Posts of one via in a channel, which has inductive couplings only. */
function sizeInChannel(
  request: ChainRequest,
  corrections: ChainCorrections,
  widths = channelWidths(request),
): SizedChain | undefined {
  const { family, links } = request.arrangement;
  const isPlain = links.every((link) => link === 'gap') && !request.target.extractedPoles;
  if (!isPlain || (family !== 'combline' && family !== 'interdigital')) return undefined;
  let best: SizedChain | undefined;
  for (const channelWidth of widths) {
    const loading = { tiers: 0, hasViaPosts: true, channelWidth };
    const open = cheapest(request, corrections, [loading], undefined, CHANNEL_HEIGHTS);
    best = better(best, open);
    if (open && !willDo(request, open) && hasClosePosts(open))
      best = cheapest(request, corrections, withRidges(request, open, loading), best, CHANNEL_HEIGHTS);
    if (best && willDo(request, best)) break;
  }
  return best;
}

/** The loadings to try where open posts on one ground couple too weakly at their least gap. Near misses are joined too. */
function withRidges({ arrangement, target }: ChainRequest, { plan, reached }: SizedChain, open: Loading): Loading[] {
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
    ...open,
    ridges: needs.map((k) => (k > NEAR_MISS * Math.max(...gapsReach) ? height * (plan.hasViaPosts ? 1 : k / most) : 0)),
  }));
}

function cheapest(
  request: ChainRequest,
  corrections: ChainCorrections,
  loadings: Loading[],
  held?: SizedChain,
  heights = request.constraints.family === 'stacked' ? STACKED_HEIGHTS : HEIGHTS,
): SizedChain | undefined {
  let best = held;
  for (const loading of loadings) {
    const problems = layerCounts(request, heights, loading).flatMap((layers) => problemsOf(request, layers, loading));
    for (const problem of request.isGlance ? problems.slice(0, GLANCED) : problems) {
      const toBeat = Math.min(best?.cost ?? Infinity, request.isGlance ? STRAINED * corrections.length : Infinity);
      best = better(best, solveDimensions({ ...problem, corrections }, toBeat));
      if (best && willDo(request, best)) return best;
    }
  }
  return best;
}

/** Sizes a chain again with new corrections. */
export function resizeChain(request: ChainRequest, corrections: ChainCorrections, earlier: SizedChain): SizedChain {
  const start = { ...earlier.values, patch: earlier.plan.patchDepth, tap: earlier.plan.tapDepths[0] };
  const found = solveDimensions({ ...earlier.problem, corrections, start });
  // In a channel one layer is a quarter of a post, so the corrections hold for no other levels.
  if (isChannel(earlier.plan) || found.cost < STILL_GOOD * earlier.cost + COMFORTABLE * corrections.length)
    return found;
  const fresh = sizeChain(request, corrections);
  return fresh.cost < CLEARLY_BETTER * found.cost ? fresh : found;
}
