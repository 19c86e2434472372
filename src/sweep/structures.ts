import { viaClearance } from '../../geometry/margins.ts';
import type { Chain, Resonator } from '../../geometry/post-filter/chain.ts';
import { postLevels } from '../../geometry/post-filter/filter.ts';
import { fewestLayers, stackOf } from '../../geometry/stack.ts';
import { InputError } from '../errors.ts';
import { chainClearances } from '../families/post-filter/clearances.ts';
import { leastRidgeGap } from '../families/post-filter/ranges.ts';
import type { DimensionValues } from '../structure/structure.ts';
import { levelSlack } from './sweepable-chain.ts';
import type { SweptPair } from './swept-pair.ts';

/** What can stand between the two resonators of a sweep. Each takes the cut that sizing gives and changes its coupling. */
export const STRUCTURES = {
  sized: (swept: SweptPair): SweptPair => swept,
  flipped,
  'inner-grounds': innerGrounds,
  ridge: joiningRidge,
};

export type StructureName = keyof typeof STRUCTURES;

/** Layers from each patch to the inner ground that its own post passes through. */
const SANDWICH = 2;

function heightIn(chain: Chain, resonator: Resonator): number {
  const { from, to } = postLevels(chain, resonator);
  return to - from;
}

/** The same resonator, standing on a given ground. */
function standing(chain: Chain, resonator: Resonator, ground: Resonator['ground']): Resonator {
  const height = heightIn(chain, resonator);
  return { ...resonator, ground, level: ground === 'floor' ? height : chain.stack.thicknesses.length - height };
}

/** The cut with another pair. The fed resonator is unchanged. */
function withPair(
  swept: SweptPair,
  values: DimensionValues,
  pairAt: (pair: Chain, values: DimensionValues) => Chain,
  slack: SweptPair['slack'],
): SweptPair {
  const build: SweptPair['build'] = (at) => {
    const { pair, fed } = swept.build(at);
    return { pair: pairAt(pair, at), fed };
  };
  return {
    ...swept,
    values: { ...swept.values, ...values },
    build,
    slack(at) {
      const own = slack(at);
      if (swept.slack(at).includes(-Infinity) || own.includes(-Infinity)) return [-Infinity];
      return [...own, ...Object.values(build(at)).flatMap((part) => chainClearances(part, swept.process.rules))];
    },
  };
}

/** Posts on opposite grounds: a negative magnetic coupling. */
function flipped(swept: SweptPair): SweptPair {
  const pairAt = (pair: Chain): Chain => ({
    ...pair,
    resonators: pair.resonators.map((resonator, i) => standing(pair, resonator, i ? 'lid' : 'floor')),
    links: [{ gap: pair.links[0].gap }],
  });
  return withPair(swept, {}, pairAt, () => []);
}

/** A low ridge between the posts' feet, which adds to their magnetic coupling. */
function joiningRidge(swept: SweptPair): SweptPair {
  const { rules } = swept.process;
  const [gap, width, level] = ['gap', 'ridgeWidth', 'ridgeLevel'].map((name) => `${swept.coupling}.${name}`);
  const sized = swept.build(swept.values).pair;
  const height = Math.min(...sized.resonators.map((resonator) => heightIn(sized, resonator)));
  const leastGap = leastRidgeGap(rules);
  const leastWidth = rules.viaPitch + rules.viaDiameter + 4 * rules.grid;
  const values = {
    [gap]: Math.max(swept.values[gap], 1.25 * leastGap),
    [width]: sized.resonators[0].width,
    [level]: Math.ceil(height / 3),
  };
  const pairAt = (pair: Chain, at: DimensionValues): Chain => ({
    ...pair,
    resonators: pair.resonators.map((resonator) => standing(pair, resonator, 'floor')),
    links: [{ gap: at[gap], ridge: { level: at[level], width: at[width] } }],
  });
  return withPair(swept, values, pairAt, (at) => [
    at[gap] - leastGap,
    at[width] - leastWidth,
    (at['housing.width'] - at[width]) / 2 - rules.viaPitch,
    levelSlack(at[level], 1, height - 1 + at['post.level'] - swept.values['post.level']),
  ]);
}

/**
 * A post from the floor and one from the lid, in a stack twice as high. Their patches overlap one layer apart, between
 * two inner grounds: the strongest electric coupling. It has no feed.
 */
function innerGrounds(swept: SweptPair): SweptPair {
  const { process } = swept;
  const { rules } = process;
  const sized = swept.build(swept.values).pair;
  if (!sized.resonators[0].patch)
    throw new InputError('The ridge family has no patches to overlap. Use "family: combline" for inner-grounds.');
  const height = Math.min(heightIn(sized, sized.resonators[0]), Math.floor((process.maxLayers - 1) / 2));
  if (height <= SANDWICH || 2 * height + 1 < fewestLayers(process))
    throw new InputError(`Inner grounds need at least ${2 * SANDWICH + 3} layers. Raise process.maxLayers.`);
  const [overlap, clearance] = ['overlap', 'clearance'].map((name) => `${swept.coupling}.${name}`);
  const overhangs = ({ resonators: [left, right] }: Chain): number[] => [
    left.patch?.after ?? 0,
    right.patch?.before ?? 0,
  ];
  // Each patch must stop short of the port that stands on the other.
  const most = (pair: Chain): number =>
    Math.min(...overhangs(pair).map((overhang, i) => overhang + 0.88 * pair.resonators[i].length - rules.minSpace));
  const leastClearance = viaClearance(rules) + 2 * rules.grid;
  const { [`${swept.coupling}.gap`]: gap, ...kept } = swept.values;
  const sizedAt = (at: DimensionValues): Chain =>
    swept.build({ ...swept.values, ...at, [`${swept.coupling}.gap`]: gap }).pair;
  return {
    ...swept,
    values: { ...kept, [overlap]: 0.6 * most(sized), [clearance]: 1.25 * leastClearance },
    build(at) {
      const pair = sizedAt(at);
      const [left, right] = pair.resonators;
      const [after, before] = overhangs(pair);
      return {
        pair: {
          ...pair,
          stack: stackOf(process, 2 * height + 1),
          resonators: [
            { ...left, ground: 'floor', level: height },
            { ...right, ground: 'lid', level: height + 1 },
          ],
          links: [{ gap: after + before - at[overlap] }],
          innerGrounds: { levels: [height - SANDWICH, height + 1 + SANDWICH], clearance: at[clearance] },
        },
      };
    },
    slack: (at) => [
      ...chainClearances({ ...sizedAt(at), links: [] }, rules),
      most(sizedAt(at)) - at[overlap],
      at[clearance] - leastClearance,
      (Math.min(at['housing.width'] - at['post.width'], sized.ends[0].length) - 2 * at[clearance]) / 2 - rules.minLine,
    ],
  };
}
