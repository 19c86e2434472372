import type { Dimension, Values } from '../design/structure.ts';
import { InputError } from '../errors.ts';
import { clamp } from '../numeric/linear.ts';
import { suggestion } from '../spec/nearest.ts';
import type { Limit } from '../spec/spec.ts';

/** A dimension before it has a value. */
export interface Range {
  name: string;
  /** Sizing starts here, and stays near unless the circuit needs otherwise. */
  usual: number;
  /** How firmly it is held to that. */
  hold: number;
  min: number;
  max: number;
  /** Whether the tuner may move it afterwards. */
  tuned: boolean;
  /** The least change that counts as a large one, where that does not shrink with the dimension. */
  stride?: number;
}

const micrometres = (length: number): string => `${Math.round(length * 1e6)} µm`;

/**
 * Narrows the ranges to what the user pinned or bounded. The least values come from the design rules and stand.
 * The most are only the tool's own judgement, and give way.
 */
export function withLimits(ranges: Range[], limits: Record<string, Limit>): Range[] {
  const names = ranges.map((range) => range.name);
  const unknown = Object.keys(limits).find((name) => !names.includes(name));
  if (unknown)
    throw new InputError(`structure.${unknown} is not a dimension of this structure. ${suggestion(unknown, names)}`);
  return ranges.map((range) => {
    const limit = limits[range.name];
    if (!limit) return range;
    if (limit.max !== undefined && limit.max < range.min) {
      throw new InputError(
        `structure.${range.name} may be at most ${micrometres(limit.max)}, but the design rules need ${micrometres(range.min)}. ` +
          'Raise it, or allow finer rules under process.rules.',
      );
    }
    const min = Math.max(range.min, limit.min ?? 0);
    const max = limit.max ?? Math.max(range.max, 2 * min);
    return { ...range, min, max, usual: clamp(range.usual, min, max) };
  });
}

/** A change of this part of a dimension is a large one. */
const LARGE_CHANGE = 0.4;

export function dimensionsOf(ranges: Range[], values: Values): Dimension[] {
  return ranges.map(({ name, min, max, usual, tuned, stride = 0 }) =>
    tuned
      ? { name, min, max, scale: Math.max(LARGE_CHANGE * Math.max(values[name], usual / 2), stride) }
      : { name, min, max },
  );
}
