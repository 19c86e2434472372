import * as z from 'zod';
import { nearestName } from '../text/suggestions.ts';
import { formatLength } from '../text/units.ts';
import { SPEC_BOUNDS } from './bounds.ts';
import { count, problemsOf, unknownKey } from './fields.ts';
import type { Complain, Path } from './problem.ts';
import { limitSchema } from './schema.ts';
import type { Limit, StructureSpec } from './spec.ts';

const takesKeys = (schema: z.core.$ZodType): boolean =>
  schema instanceof z.ZodObject ||
  (schema instanceof z.ZodOptional && takesKeys(schema.unwrap())) ||
  (schema instanceof z.ZodUnion && schema.options.some(takesKeys));

const isKeys = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * The pinned and bounded dimensions, and the pinned levels, among the keys of `structure`, by dotted name.
 * Which names exist depends on the structure, so they are checked where it is sized.
 */
export function resolveLimits(
  structure: Record<string, unknown>,
  settings: z.ZodRawShape,
  complain: Complain,
): Pick<StructureSpec, 'limits' | 'levels'> {
  const levels: Record<string, number> = {};
  const limits = new Map<string, Limit>();
  const read = (value: unknown, path: Path): void => {
    const name = path.slice(1).join('.');
    if (isKeys(value) && Object.keys(value).length > 0 && !('min' in value || 'max' in value)) {
      for (const [key, inner] of Object.entries(value)) read(inner, [...path, key]);
      return;
    }
    const isLevel = /\.(\w+L|l)evel$/.test(name);
    const parsed = (isLevel ? count(0, SPEC_BOUNDS.layers) : limitSchema).safeParse(value);
    if (!parsed.success) {
      for (const problem of problemsOf(parsed.error.issues, path))
        complain(problem.path, problem.message, problem.atKey);
      return;
    }
    if (isLevel) return void Object.assign(levels, { [name]: parsed.data });
    const limit = typeof parsed.data === 'number' ? { min: parsed.data, max: parsed.data } : parsed.data;
    const { min = -Infinity, max = Infinity } = limit;
    if (limits.has(name)) complain(path, 'this dimension is given twice. Keep one.', true);
    if (Object.keys(limit).length === 0) complain(path, 'is empty. Give a length, or min, max or both.');
    if (min > max) {
      complain(path, `min, ${formatLength(min)}, is more than max, ${formatLength(max)}. Swap them.`);
    }
    limits.set(name, limit);
  };

  for (const [key, value] of Object.entries(structure)) {
    if (Object.hasOwn(settings, key)) continue;
    const slip = slipFor(key, value, settings);
    if (slip) complain(['structure', key], slip, true);
    else read(value, ['structure', key]);
  }
  return {
    limits: Object.fromEntries([...limits].sort(([a], [b]) => (a < b ? -1 : 1))),
    ...(Object.keys(levels).length > 0 && { levels }),
  };
}

/** The message for a key that is a mistyped setting and not a dimension. */
function slipFor(key: string, value: unknown, settings: z.ZodRawShape): string | undefined {
  if (key.includes('.')) return undefined;
  const names = Object.keys(settings).filter((name) => !isKeys(value) || takesKeys(settings[name]));
  if (nearestName(key, names)) return unknownKey(key, names);
  return isKeys(value)
    ? undefined
    : `${unknownKey(key, names)} To pin a dimension, give its full name, such as housing.width.`;
}
