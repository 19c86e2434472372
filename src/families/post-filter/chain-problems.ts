import { wavelength } from '../../../geometry/constants.ts';
import { rimOf } from '../../../geometry/margins.ts';
import { fewestLayers, stackOf } from '../../../geometry/stack.ts';
import { OutOfReachError } from '../../errors.ts';
import { clamp } from '../../numeric/linear.ts';
import { maskTop } from '../../spec/aim.ts';
import type { SizingRequest } from '../../structure/family.ts';
import type { Circuit } from '../../synthesis/circuit.ts';
import { padReach } from '../common/launch.ts';
import { cavityRoom, slotOf } from '../common/port-slot.ts';
import { withLimits } from '../common/ranges.ts';
import { type Arrangement, hasPlates } from './arrangement.ts';
import { channelSlot } from './channel.ts';
import { folded } from './folded.ts';
import { inLine } from './in-line.ts';
import type { ChainPlan } from './plan.ts';
import { dimensionNames, isChannel, levelAt, tierDepth } from './plan.ts';
import { isTrapDimension, portRanges, usualHousing } from './ranges.ts';
import type { DimensionProblem } from './solve-dimensions.ts';

/** A request for a bandpass filter, with the structures that will realise its circuit. */
export interface ChainRequest extends SizingRequest {
  target: Circuit;
  arrangement: Arrangement;
  loss?: DimensionProblem['loss'];
  /** Rings of vias, or single vias in a channel this wide and high, which may get a casing. Absent: as sizing prefers. */
  posts?: 'rings' | { width: number; layers: number };
}

/** In wavelengths at the top of the masks. A loaded post resonates again just above half a wave, and its patch lowers that. */
const TALLEST_AT_MASK = 0.42;

export const tallestAtMask = ({ aim, process }: SizingRequest): number =>
  TALLEST_AT_MASK * wavelength(maskTop(aim), process.permittivity);

/** In layers: the least that has a level for the tap, clear of the floor and the inner ground. */
const SHORTEST_POST = 3;

/** A post of three layers, a floating patch above its own, and the gap to the lid. */
const FEWEST_LAYERS = 5;

/** A post of two layers, and the gap to the lid. */
const FEWEST_CHANNEL_LAYERS = 3;

/**
 * Where the search for the patches' depth under the lid starts, as a share of the stack. These are first guesses, which
 * `solveDimensions` moves. A floating patch needs depth, or the lid takes its field. Interdigital couplings gain from
 * the patches' side field, and a plain combline only wants capacitance.
 */
const FIRST_PATCH_DEPTH = { floatingPatch: 1 / 5, interdigital: 1 / 8, plain: 1 / 14 };

/** In layers: between the first two levels, so that the search is free to take either. */
const LEAST_FIRST_DEPTH = 1.5;

/** A tap starts no further down its post than this share of the stack. */
const DEEPEST_FIRST_TAP = 0.7;

/** Under this fractional bandwidth, the same width for all patches is tried first. */
const NARROW_BAND = 0.24;

/** How the patches load the posts, and which posts are joined. */
export type Loading = Pick<ChainPlan, 'tiers' | 'hasViaPosts' | 'ridges'> & { channelWidth?: number };

/** The chains to try in one stack. There are none where it has no room for the ports' lines, or for the tiers. */
export function problemsOf(
  request: ChainRequest,
  layers: number,
  loading: Loading,
): Omit<DimensionProblem, 'corrections'>[] {
  const { aim, constraints, process, target, arrangement, loss } = request;
  const { rules } = process;
  const { limits, portImpedance, launch } = constraints;
  const stack = stackOf(process, layers);
  const channel = loading.channelWidth;
  const housing = channel ? { usual: channel, widest: channel } : usualHousing(request, stack);
  const slot = channel
    ? channelSlot(request, stack, channel)
    : slotOf(stack, rules, constraints, limits['housing.width']?.max ?? housing.usual);
  const style = hasPlates(arrangement)
    ? 'floatingPatch'
    : arrangement.family === 'interdigital'
      ? 'interdigital'
      : 'plain';
  const patchDepth = loading.tiers > 0 ? 1 : Math.max(LEAST_FIRST_DEPTH, FIRST_PATCH_DEPTH[style] * layers);
  const taken = loading.tiers > 0 ? loading.tiers * tierDepth({ ...arrangement, patchDepth }) : patchDepth;
  if (!slot || (loading.tiers > 0 && layers - taken < SHORTEST_POST)) return [];
  // A tap is an autotransformer, so the external Q goes as the inverse square of its height on the post.
  const onPost = clamp(1 - Math.sqrt(2 / target.externalQ[0]), 0, DEEPEST_FIRST_TAP);
  const tapDepth = taken + 1 + (loading.tiers > 0 ? (layers - taken) / 2 : layers) * onPost;
  // With nothing beside the passband, a guard band costs less than a larger part would.
  const isCritical = aim.yield !== undefined && aim.rejection.length + aim.zeros.length > 0;
  const { metalThickness: tolerance, lineWidth, metalSinking } = process.tolerances;
  const metal = { tolerance, lineWidth, isCritical, isSinkingKnown: !metalSinking };
  const traps = target.extractedPoles?.length ?? 0;
  const ownLimits = Object.entries(limits).filter(([name]) => !(traps > 0 && isTrapDimension(name)));
  // A trap takes about as much of the length as the housing is wide.
  const whole = cavityRoom(request, slot.width);
  const room = whole && { ...whole, length: whole.length - traps * housing.usual };
  return patchChoices(request, loading).flatMap((sharesPatchWidth) => {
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
      // A pedestal's vias stand on the floor, and their catch pads keep out of the solder pad's opening.
      lead: launch === 'smd' ? padReach(rules) + (channel ? rimOf(rules) : 0) : undefined,
    };
    const own = plan.placement.ranges(plan, target, housing);
    const all = withLimits([...own, ...portRanges(plan, slot)], Object.fromEntries(ownLimits));
    const [ranges, ports] = [all.slice(0, own.length), all.slice(own.length)];
    const depths = pinnedDepths(plan, constraints.levels);
    const hasRoom = Object.values(depths).every((depth) => depth > 0 && depth < layers);
    return hasRoom ? { plan, ranges, ports, slot, target, room, loss, metal, depths } : [];
  });
}

/** The depths of the patches and of each side's tap that pinned levels come to, by the names that `solveDimensions` has for them. */
function pinnedDepths(plan: ChainPlan, levels: Record<string, number> = {}): Record<string, number> {
  const [names, last] = [dimensionNames(plan), plan.grounds.length - 1];
  const depthOf = (name: string, part: string, node: number, extra = 0): [string, number][] =>
    `${part}.level` in levels ? [[name, levelAt(plan, node, levels[`${part}.level`]) - extra]] : [];
  return Object.fromEntries([
    ...plan.extraDepths.flatMap((extra, i) => depthOf('patch', names.post(i), i, extra)).slice(0, 1),
    ...[0, 1].flatMap((side) => depthOf(`tap${side}`, names.feed(side), side * last)),
  ]);
}

/** The stacks to try, for these heights in wavelengths. */
export function layerCounts(request: ChainRequest, heights: number[], loading: Loading): number[] {
  const { constraints, process, target, posts } = request;
  const fewest = Math.max(isChannel(loading) ? FEWEST_CHANNEL_LAYERS : FEWEST_LAYERS, fewestLayers(process));
  const most = constraints.layers ?? process.maxLayers;
  const key = constraints.layers === undefined ? 'process.maxLayers' : 'structure.layers';
  if (most < fewest)
    throw new OutOfReachError(`A resonator needs at least ${fewest} layers, and ${key} is ${most}. Raise it.`);
  if (constraints.layers !== undefined) return [constraints.layers];
  if (typeof posts === 'object') return posts.layers < fewest ? [] : [posts.layers];
  const special = [...process.bottomLayers, ...process.topLayers];
  const specialHeight = special.reduce((sum, thickness) => sum + thickness, 0);
  const lambda = wavelength(target.center, process.permittivity);
  const tallest = tallestAtMask(request);
  const counts = heights.map(
    (height) =>
      special.length + Math.round((Math.min(height * lambda, tallest) - specialHeight) / process.layerThickness),
  );
  return [...new Set(counts.map((count) => clamp(count, fewest, most)))];
}

/** Whether all patches share one width: the answers to try, in order. */
function patchChoices({ aim, constraints, arrangement }: ChainRequest, { tiers, hasViaPosts }: Loading): boolean[] {
  const pinned = Object.keys(constraints.limits);
  if (!arrangement.hasPatches || arrangement.links.includes('overlap') || pinned.includes('patch.width')) return [true];
  if (pinned.some((name) => /^patch\d+\.width$/.test(name))) return [false];
  // Stacked patches tune by their lengths, which couple nothing. Those in a channel are so small that a sliver in the mesh detunes them.
  if (tiers > 0 || hasViaPosts) return [true];
  // Nearly equal widths put mesh lines close together, which shifts a narrow band. A wide band needs the widths to tune by.
  const [low, high] = aim.passband;
  // Two rows have twice the edges, and tune by their lengths.
  return arrangement.family === 'folded' || high - low < (NARROW_BAND * (high + low)) / 2 ? [true, false] : [false];
}
