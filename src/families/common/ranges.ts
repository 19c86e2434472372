import { InputError, OutOfReachError } from '../../errors.ts';
import { clamp } from '../../numeric/linear.ts';
import type { Limit, StructureSpec } from '../../spec/spec.ts';
import type { Dimension, DimensionValues, ParametricStructure } from '../../structure/structure.ts';
import { suggestion } from '../../text/suggestions.ts';

/** The values that sizing may give a dimension. */
export interface DimensionRange {
  name: string;
  /** Sizing starts here, and stays near unless the circuit needs otherwise. */
  usual: number;
  /** How firmly sizing holds it to `usual`. 0 leaves it free. */
  hold: number;
  min: number;
  max: number;
  /** Whether the tuner may move it afterwards. */
  tuned: boolean;
  /** A least size for the tuner's unit of change, for a dimension whose effect does not shrink with it. */
  stride?: number;
  /** The tuner's unit of change, for a long dimension of which only the end matters. */
  unit?: number;
}

const micrometres = (length: number): string => `${Math.round(length * 1e6)} µm`;

/** The coarsest cell is at most this share of a port's strip, so that the strip spans more than one. A choice, which the finer meshes check. */
export const CELL_OF_STRIP = 0.8;

/**
 * Narrows the ranges to what the user pinned or bounded. The least values come from the design rules and stand.
 * The most are only the tool's own judgement, and give way.
 */
export function withLimits(ranges: DimensionRange[], limits: Record<string, Limit>): DimensionRange[] {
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

/** Of the levels that a part could take, the one that the user has pinned. All where there is no such pin, or it is not among them. */
export function pinnedAmong(levels: number[], pinned?: number): number[] {
  return pinned !== undefined && levels.includes(pinned) ? [pinned] : levels;
}

/** Refuses a structure that does not have each pinned level. */
export function checkLevels({ levels = {} }: StructureSpec, { choices }: ParametricStructure): void {
  const names = Object.keys(choices).filter((name) => /level$/i.test(name));
  for (const [name, level] of Object.entries(levels)) {
    if (!names.includes(name))
      throw new InputError(
        `structure.${name} is not a level of this structure. ${names.length > 0 ? suggestion(name, names) : 'Remove it.'}`,
      );
    if (choices[name] !== level)
      throw new OutOfReachError(
        `structure.${name} is ${level}, but in ${choices.layers} layers the part needs ${choices[name]} there. Levels count up from the underside, which is 0. Change it, or structure.layers.`,
      );
  }
}

/** The tuner's unit of change, as a share of each dimension. */
const LARGE_CHANGE = 0.4;

/** The dimensions as the tuner takes them, with their scales set from their starting values. */
export function dimensionsOf(ranges: DimensionRange[], values: DimensionValues): Dimension[] {
  return ranges.map(({ name, min, max, usual, tuned, stride = 0, unit }) =>
    tuned
      ? { name, min, max, scale: unit ?? Math.max(LARGE_CHANGE * Math.max(values[name], usual / 2), stride) }
      : { name, min, max },
  );
}

export const tunedRange = (name: string, usual: number, min: number, max: number): DimensionRange => ({
  name,
  usual,
  min,
  max,
  hold: 0,
  tuned: true,
});

/** One that the tuner leaves alone. */
export const heldRange = (name: string, usual: number, min = usual, max = usual): DimensionRange => ({
  ...tunedRange(name, usual, min, max),
  tuned: false,
});

/** The wanted values, or else the usual ones, within the ranges. */
export function valuesWithin(ranges: DimensionRange[], wanted: DimensionValues = {}): DimensionValues {
  return Object.fromEntries(ranges.map(({ name, usual, min, max }) => [name, clamp(wanted[name] ?? usual, min, max)]));
}
