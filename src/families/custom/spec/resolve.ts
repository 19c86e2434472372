import type * as z from 'zod';
import type { ReadLayout } from '../../../spec/layout-file.ts';
import type { Complain, Path } from '../../../spec/problem.ts';
import { withoutFloatNoise } from '../../../text/units.ts';
import { importedOf } from './artwork.ts';
import type { CustomDimension, CustomSpec } from './custom.ts';
import { evaluate } from './expression.ts';
import { ExpressionError, RESERVED_NAMES, readExpression, readLength, type Typed } from './read-expression.ts';
import { customKeys, WrittenExpression } from './schema.ts';

type WrittenStructure = z.output<z.ZodObject<typeof customKeys>> & { layers?: number };

/** With no bounds, a dimension is tuned from its start divided by this to its start times this. */
const USUAL_REACH = 2;

/** The geometry of `family: custom`, with its expressions read. One that has none yet is left for `withStructure`. */
export function resolveCustom(
  structure: WrittenStructure,
  complain: Complain,
  readLayout: ReadLayout,
): { custom?: CustomSpec; cell?: number } {
  const given = Object.keys(customKeys).filter((key) => key in structure);
  const { dimensions: listed = {}, sides, enclosure, shapes = [], ports, bodies, layerOutlines, cell } = structure;
  const { artwork = [], layers = 0 } = structure;
  const { file, layer, cell: top, unit, ...corners } = structure.outline ?? {};
  if (!structure.layers)
    complain('structure.layers', 'is missing. Give the number of layers in the stack, or list them as process.layers.');
  if (given.every((key) => key === 'cell')) return cell ? { cell } : {};
  const missing = ['x0', 'x1', 'y0', 'y1'].filter((key) => !(key in corners));
  if (file && missing.length < 4) complain('structure.outline', 'has both a file and a rectangle. Keep one.');
  else if (!file && missing.length > 0 && (structure.outline || artwork.length === 0))
    complain(
      structure.outline ? `structure.outline.${missing[0]}` : 'structure.outline',
      'is missing. Add it, like { x0: -3 mm, x1: 3 mm, y0: -1 mm, y1: 1 mm }.',
    );
  const edge = file ? { file, layer, cell: top, unit } : undefined;
  const imported =
    layers > 0 && (edge || artwork.length > 0)
      ? importedOf({ artwork, edge, layers }, readLayout, complain)
      : undefined;
  const outline = missing.length === 0 ? corners : imported?.outline;
  if (!ports) complain('structure.ports', 'is missing. List two ports, or one with mirror: x.');

  const names = new Map<string, Typed['power']>();
  const attempt = <T>(path: Path, read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      complain(path, error.message, false, error.offset);
      return undefined;
    }
  };
  const dimensions: CustomSpec['dimensions'] = {};
  const named: CustomSpec['named'] = [];
  for (const [name, entry] of Object.entries(listed)) {
    const path = ['structure', 'dimensions', name];
    if (!/^[A-Za-z]\w{0,39}$/.test(name) || RESERVED_NAMES.includes(name)) {
      complain(path, 'cannot be a name. Use letters, digits and _, and no unit or word such as "to" or "end".', true);
    } else if (entry instanceof WrittenExpression) {
      const { expression, power } = attempt(path, () => readExpression(entry.text, names)) ?? {
        expression: 0,
        power: 1,
      };
      const start = withoutFloatNoise(evaluate(expression, { values: new Map(), heightOf: () => Number.NaN }));
      if (power === 1 && Number.isFinite(start)) dimensions[name] = { start, min: start, max: start };
      else named.push([name, expression]);
      names.set(name, power);
    } else {
      if (entry.within && (entry.min ?? entry.max) !== undefined)
        complain([...path, 'within'], 'stands in place of min and max. Give one or the other.', true);
      dimensions[name] = rangeOf(entry);
      names.set(name, 1);
    }
  }
  const read = (node: unknown, path: Path): unknown => {
    if (node instanceof WrittenExpression) return { expression: attempt(path, () => readLength(node.text, names)) };
    if (Array.isArray(node)) return node.map((inner, n) => read(inner, [...path, n]));
    if (typeof node !== 'object' || node === null) return node;
    const entries = Object.entries(node).filter(([, inner]) => inner !== undefined);
    return Object.fromEntries(entries.map(([key, inner]) => [key, read(inner, [...path, key])]));
  };
  const geometry = read({ outline, sides, enclosure, shapes, ports, bodies, layerOutlines }, ['structure']);
  return {
    custom: { dimensions, named, geometry, ...(imported && { artwork: imported.shapes, profile: imported.profile }) },
    ...(cell && { cell }),
  };
}

function rangeOf({
  start,
  min,
  max,
  within,
}: Partial<CustomDimension> & { start: number; within?: number }): CustomDimension {
  const ends = (within ? [1 - within, 1 + within] : [1 / USUAL_REACH, USUAL_REACH]).map((factor) => factor * start);
  return { start, min: min ?? Math.min(...ends), max: max ?? Math.max(...ends) };
}
