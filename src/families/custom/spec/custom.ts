import { range } from 'd3-array';
import type { CustomGeometry } from '../../../../geometry/custom/geometry.ts';
import type { CustomSetting } from '../../../../geometry/custom/model.ts';
import { heightOf, type Stack } from '../../../../geometry/model.ts';
import type { Process } from '../../../../geometry/process.ts';
import { statedStackOf } from '../../../../geometry/stack.ts';
import { croppedTo } from './artwork.ts';
import { type Expression, evaluate, type Scope } from './expression.ts';

/** In metres. One whose `min` and `max` are equal is not tuned. */
export interface CustomDimension {
  start: number;
  min: number;
  max: number;
}

/** A geometry as a function of named dimensions, in TypeScript. */
export interface CustomStructure {
  dimensions: Record<string, CustomDimension>;
  /** It must give the same shapes in the same order for all values, and move them smoothly. */
  build(values: Record<string, number>): CustomGeometry;
}

/** A structure as a spec holds it. */
export interface CustomSpec extends Pick<CustomStructure, 'dimensions'>, Pick<CustomGeometry, 'artwork' | 'profile'> {
  /** Names for expressions. Each may use the dimensions, and the names before it. */
  named: [string, Expression][];
  /** A CustomGeometry in which any length may be `{ expression }`. With `build`, it is the geometry at the start. */
  geometry: unknown;
  /** For a structure that is given as code. A run folder does not keep it. */
  build?: CustomStructure['build'];
}

export const startOf = ({ dimensions }: Pick<CustomStructure, 'dimensions'>): Record<string, number> =>
  Object.fromEntries(Object.entries(dimensions).map(([name, { start }]) => [name, start]));

export function settingOf(process: Process, layers: number, impedance: number, custom: CustomSpec): CustomSetting {
  const stack = statedStackOf(process, layers);
  const { enclosure, shapes } = custom.geometry as CustomGeometry;
  const printed = new Set([...shapes, ...(custom.artwork ?? [])].map((shape) => 'level' in shape && shape.level));
  // A fence has a strap on every level.
  if (enclosure === 'open') stack.bareLevels = range(layers + 1).filter((level) => !printed.has(level));
  return { stack, rules: process.rules, impedance };
}

export function geometryAt(custom: CustomSpec, values: Record<string, number>, stack: Stack): CustomGeometry {
  if (custom.build) return custom.build({ ...values });
  const top = stack.thicknesses.length;
  const scope: Scope = {
    values: new Map(Object.entries(values)),
    heightOf: (level) => (level >= 0 && level <= top ? heightOf(stack, level) : Number.NaN),
  };
  for (const [name, expression] of custom.named) scope.values.set(name, evaluate(expression, scope));
  const filled = (node: unknown): unknown => {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map(filled);
    if ('expression' in node) return evaluate(node.expression as Expression, scope);
    return Object.fromEntries(Object.entries(node).map(([key, inner]) => [key, filled(inner)]));
  };
  const [drawn, { artwork, profile }] = [filled(custom.geometry) as CustomGeometry, custom];
  return { ...drawn, ...(artwork && { artwork: croppedTo(artwork, drawn.outline), profile }) };
}
