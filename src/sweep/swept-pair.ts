import { type Chain, excerpt } from '../../geometry/post-filter/chain.ts';
import type { Process } from '../../geometry/process.ts';
import { InputError } from '../errors.ts';
import { sizingRequestOf, withUsualFamily } from '../families/families.ts';
import { standsInLine } from '../families/post-filter/arrangement.ts';
import { chainClearances } from '../families/post-filter/clearances.ts';
import { chainRequestOf } from '../families/post-filter/family.ts';
import { unfedEnd } from '../families/post-filter/measure.ts';
import { chainOf, dimensionNames } from '../families/post-filter/plan.ts';
import { quantitiesOf } from '../families/post-filter/quantities.ts';
import { sizeChain } from '../families/post-filter/size-chain.ts';
import { clamp } from '../numeric/linear.ts';
import { KIND } from '../spec/kinds.ts';
import type { Spec } from '../spec/spec.ts';
import type { DimensionValues } from '../structure/structure.ts';
import { sweepableChain } from './sweepable-chain.ts';

/** Two neighbouring resonators on their own, and an end resonator with its feed. */
export interface SweptParts {
  pair: Chain;
  fed?: Chain;
}

/** The parts of a filter that a sweep measures, as a function of named dimensions. */
export interface SweptPair {
  /** The pair is resonators `first` and `first + 1`, counted from 1. */
  first: number;
  /** The name under which its coupling's dimensions go. */
  coupling: string;
  center: number;
  process: Process;
  /** In metres. A name that ends in `level` or `Level` counts layers instead. */
  values: DimensionValues;
  build(values: DimensionValues): SweptParts;
  /** By how much each rule is cleared. Parts touch at about minus the least space. */
  slack(values: DimensionValues): number[];
}

export const isLevel = (name: string): boolean => /level$/i.test(name);

/** Cuts the spec's filter, as the formulas size it, at the pair that is named or else at the one that holds the dimension. */
export function sweptPairOf(spec: Spec, dimension = '', pair?: number): SweptPair {
  if (!KIND[spec.kind].hasCircuit)
    throw new InputError(`A ${spec.kind} has no resonators to sweep. Use a bandpass spec, or cofire simulate.`);
  if (!standsInLine(withUsualFamily(spec).structure.family)) {
    throw new InputError(
      `A sweep cuts a pair out of a line of posts, and this spec has "family: ${spec.structure.family}". Sweep one with "family: combline" and no cross couplings.`,
    );
  }
  const request = { ...chainRequestOf(sizingRequestOf(spec)), loss: undefined };
  const { process, target, arrangement } = request;
  const last = target.resonators.length - 1;
  if (last < 1) throw new InputError('A filter of order 1 has no pair to sweep. Use order 2 or more.');
  if (pair !== undefined && !(Number.isInteger(pair) && pair >= 1 && pair <= last))
    throw new InputError(`The filter has ${last + 1} resonators, so the pair must be from 1 to ${last}, not ${pair}.`);
  const uncorrected = quantitiesOf(arrangement).map(() => 1);
  const { plan, values: sized } = sizeChain(request, uncorrected);
  const names = dimensionNames(plan);
  const first = pair ?? clamp(pairHolding(dimension, last), 1, last);
  const side =
    !plan.mirrored && (dimension.startsWith('feed') ? dimension.startsWith('feed2') : 2 * first > last + 1) ? 1 : 0;
  const freed = sweepableChain(plan, sized, first - 1, side);
  const unfed = unfedEnd(chainOf(plan, sized));
  const build = (values: DimensionValues): Required<SweptParts> => {
    const chain = freed.chainAt(values);
    return {
      pair: excerpt(chain, first - 1, first, [unfed, unfed]),
      fed: excerpt(chain, side * last, side * last, side ? [unfed, chain.ends[1]] : [chain.ends[0], unfed]),
    };
  };
  return {
    first,
    coupling: names.coupling(first - 1),
    center: target.center,
    process,
    values: freed.values,
    build,
    slack(values) {
      const own = freed.slack(values);
      if (own.includes(-Infinity)) return [-Infinity];
      return [...own, ...Object.values(build(values)).flatMap((part) => chainClearances(part, process.rules))];
    },
  };
}

function pairHolding(dimension: string, last: number): number {
  const [, part, number = '1'] = /^([a-z]+)(\d+)?/.exec(dimension) ?? [];
  if (part === 'feed') return number === '2' ? last : 1;
  return Number(number) - (dimension.endsWith('.before') ? 1 : 0);
}
