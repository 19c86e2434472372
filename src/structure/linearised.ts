import type { Model } from '../../geometry/model.ts';
import { dot } from '../numeric/linear.ts';
import type { Dimension, DimensionValues, ParametricStructure } from './structure.ts';

/**
 * How a model moves with its dimensions, as plain data. Shapes are placed by sums of dimensions, so this is the structure itself
 * over a wide range, with its counts of layers and vias kept, and no family is needed to build it again.
 */
export interface Linearised extends Pick<ParametricStructure, 'dimensions' | 'cell'> {
  /** The different ways in which a number moves, each as its slopes with the tuned dimensions. */
  slopes: number[][];
  /** For each number of the model, in the order of its sorted keys: the index of its slopes. */
  slopesOf: number[];
  /** Each clearance, and then its slopes. */
  slack: number[][];
}

/** In metres. */
const NUDGE = 1e-7;

const isTuned = ({ scale, min, max }: Dimension): boolean => Boolean(scale) && max > min;

const entriesOf = (node: object): [string, unknown][] =>
  Array.isArray(node) ? Object.entries(node) : Object.entries(node).sort(([a], [b]) => (a < b ? -1 : 1));

function numbersIn(node: unknown, found: number[] = []): number[] {
  if (typeof node === 'number') found.push(node);
  else if (node && typeof node === 'object') for (const [, inner] of entriesOf(node)) numbersIn(inner, found);
  return found;
}

/** The values, with a dimension and those that follow it moved. */
export const movedBy = (
  dimensions: Dimension[],
  values: DimensionValues,
  name: string,
  by: number,
): DimensionValues => ({
  ...values,
  ...Object.fromEntries(
    dimensions.flatMap((each) =>
      each.name === name || each.sameAs === name ? [[each.name, values[each.name] + by]] : [],
    ),
  ),
});

export function linearisedOf(structure: ParametricStructure, values: DimensionValues): Linearised {
  const { dimensions, cell, build, slack, meshSlack } = structure;
  const nudged = dimensions.filter(isTuned).map(({ name }) => movedBy(dimensions, values, name, NUDGE));
  const rowsOf = (numbersAt: (at: DimensionValues) => number[]): number[][] => {
    const [here, ...moved] = [values, ...nudged].map(numbersAt);
    // Rounding gives numbers that move together the very same slopes.
    return here.map((value, n) => [value, ...moved.map((each) => Number(((each[n] - value) / NUDGE).toFixed(8)) || 0)]);
  };
  const indices = new Map<string, number>();
  const slopesOf = rowsOf((at) => numbersIn(build(at))).map((row) => {
    const key = JSON.stringify(row.slice(1));
    return indices.get(key) ?? indices.set(key, indices.size).size - 1;
  });
  return {
    // JSON has no infinity, and no part is a metre long.
    dimensions: dimensions.map((each) => ({ ...each, max: Math.min(each.max, 1) })),
    cell,
    slopes: [...indices.keys()].map((key) => JSON.parse(key)),
    slopesOf,
    slack: rowsOf((at) => [...slack(at), ...(meshSlack?.(at) ?? [])]).filter(([value]) => Number.isFinite(value)),
  };
}

/** The structure that gives `model` at `values`. Undefined where the slopes are not of that model. */
export function structureFrom(
  { dimensions, cell, slopes, slopesOf, slack }: Linearised,
  {
    model,
    dimensions: values,
    choices,
  }: { model: Model; dimensions: DimensionValues; choices: Record<string, number> },
): ParametricStructure | undefined {
  let next = 0;
  /** Undefined for what does not move. */
  const moverOf = (node: unknown): ((moves: number[]) => unknown) | undefined => {
    if (typeof node === 'number') {
      const index = slopesOf[next++];
      return slopes[index]?.some(Boolean) ? (moves) => node + moves[index] : undefined;
    }
    if (!node || typeof node !== 'object') return undefined;
    const movers = entriesOf(node).flatMap(([key, inner]) => {
      const mover = moverOf(inner);
      return mover ? { key, mover } : [];
    });
    if (movers.length === 0) return undefined;
    return (moves) => {
      const copy = (Array.isArray(node) ? [...node] : { ...node }) as Record<string, unknown>;
      for (const { key, mover } of movers) copy[key] = mover(moves);
      return copy;
    };
  };
  const mover = moverOf(model);
  if (next !== slopesOf.length) return undefined;
  const stepTo = (at: DimensionValues): number[] =>
    dimensions.filter(isTuned).map(({ name }) => at[name] - values[name]);
  return {
    choices,
    dimensions,
    cell,
    build(at) {
      const step = stepTo(at);
      return (mover?.(slopes.map((row) => dot(row, step))) ?? model) as Model;
    },
    slack(at) {
      const step = [1, ...stepTo(at)];
      return slack.map((row) => dot(row, step));
    },
  };
}
