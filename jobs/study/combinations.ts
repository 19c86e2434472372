import { cross, group, leastIndex, maxIndex, mean } from 'd3-array';
import { safeName } from '../../adapters/fab/package.ts';
import { contentHash } from '../../adapters/solver/wrap.ts';
import { distanceBetween, likenessOf } from '../../src/design/origin.ts';
import { InputError } from '../../src/errors.ts';
import { distance } from '../../src/numeric/linear.ts';
import type { Settings } from '../../src/spec/settings.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { quoted } from '../../src/text/suggestions.ts';

/** At a few minutes each, a thousand designs are a week of one machine. */
const MOST_DESIGNS = 1000;

export interface Combination {
  name: string;
  /** Of its run folder. It depends on its own values alone, so a study that is widened keeps its runs. */
  folder: string;
  values: Record<string, string>;
  /** The index of each of its values. */
  place: number[];
  /** Or else why it cannot be read. */
  spec: Spec | InputError;
}

/** Every combination of the values, with the last key changing first. */
export function combinationsOf(vary: Record<string, unknown[]>, read: (settings: Settings) => Spec): Combination[] {
  const keys = Object.keys(vary);
  const lists = keys.map((key) =>
    [vary[key]].flat().map((value) => (typeof value === 'object' ? JSON.stringify(value) : String(value).trim())),
  );
  if (keys.length === 0) throw new InputError('There is nothing to vary. Add such as --vary response.order=3,4,5.');
  for (const [n, values] of lists.entries()) {
    if (values.length === 0 || values.includes(''))
      throw new InputError(`--vary ${keys[n]} has an empty value. Put one between each two commas.`);
    const twice = new Set(values).size < values.length && values.find((value, i) => values.indexOf(value) < i);
    if (twice) throw new InputError(`--vary ${keys[n]} has ${quoted(twice)} twice. Keep one.`);
  }
  const count = lists.reduce((all, values) => all * values.length, 1);
  if (count > MOST_DESIGNS)
    throw new InputError(
      `These values come to ${count} designs, and the limit is ${MOST_DESIGNS}. Vary fewer, or split the study.`,
    );
  const places = lists.reduce<number[][]>(
    (all, values) => cross(all, values.keys(), (place, n) => [...place, n]),
    [[]],
  );
  return places.map((place) => {
    const own = place.map((index, n) => lists[n][index]);
    const values = Object.fromEntries(keys.map((key, n) => [key, own[n]]));
    const named = {
      name: own.join(', '),
      folder: `${safeName(own.join(' '))}-${contentHash(values).slice(0, 6)}`,
      values,
      place,
    };
    try {
      return { ...named, spec: read(values) };
    } catch (error) {
      if (error instanceof InputError) return { ...named, spec: error };
      throw error;
    }
  });
}

/** Between designs whose parts are as alike, a step of one value counts for this much. */
const PER_STEP = 1e-3;

/**
 * The order of the designs, each with the earlier one that it starts from. Of those that can share a part, the one in the middle comes
 * first, and then always the farthest from all before it. So few wait long, and the plan is the same however the study is timed.
 */
export function startingOrder(combinations: Combination[]): { index: number; from?: number }[] {
  const likenesses = combinations.map(({ spec }) =>
    spec instanceof InputError || !spec.process ? undefined : likenessOf(spec),
  );
  const groups = group(combinations.keys(), (index) => JSON.stringify(likenesses[index]?.shared ?? index));
  const orders = [...groups.values()].map((members) => {
    const places = members.map((index) => likenesses[index]?.place ?? [0]);
    const apart = (a: number, b: number): number =>
      distanceBetween(places[a], places[b]) +
      PER_STEP * distance(combinations[members[a]].place, combinations[members[b]].place);
    const middle = leastIndex(members.keys(), (a) => mean(members.keys(), (b) => apart(a, b) ** 2)) as number;
    const nearest = members.map((_, n) => ({
      from: undefined as number | undefined,
      away: n === middle ? Infinity : Number.MAX_VALUE,
    }));
    return members.map(() => {
      const next = maxIndex(nearest, ({ away }) => away);
      const { from, away } = nearest[next];
      for (const [n, each] of nearest.entries())
        if (apart(next, n) < each.away) nearest[n] = { from: members[next], away: n === next ? -1 : apart(next, n) };
      return { index: members[next], from: away <= 1 ? from : undefined };
    });
  });
  return orders.flatMap((order) => order.map((each, rank) => ({ ...each, rank }))).sort((a, b) => a.rank - b.rank);
}
