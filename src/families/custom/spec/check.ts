import type { CustomGeometry } from '../../../../geometry/custom/geometry.ts';
import { type CustomSetting, customModel, shapesByEntry } from '../../../../geometry/custom/model.ts';
import { levelsOf, rectOf } from '../../../../geometry/extent.ts';
import type { Rect, Shape } from '../../../../geometry/model.ts';
import { SAME_LENGTH, same } from '../../../../geometry/rect.ts';
import { SPEC_BOUNDS } from '../../../spec/bounds.ts';
import { type Complain, collectProblems, type Path } from '../../../spec/problem.ts';
import { quoted } from '../../../text/suggestions.ts';
import { formatLength } from '../../../text/units.ts';
import { checkEnclosure, outlineFault } from './check-layout.ts';
import { checkPorts, type PortUse } from './check-ports.ts';
import { type CustomSpec, geometryAt, startOf } from './custom.ts';

/** The mesher gives these names to solids of its own. */
const TAKEN_NAMES = /^(ceramic|domain|board|port\d.*)$/;

/** In metres. No part is this large. */
const LARGEST = 1;

/** Checks a user's own geometry at its starting dimensions. Each stage needs the one before it to have passed. */
export function checkGeometry(custom: CustomSpec, setting: CustomSetting, use: PortUse, complain: Complain): void {
  const geometry = geometryAt(custom, startOf(custom), setting.stack);
  const { problems, complain: note } = collectProblems();
  const stages = [
    () => checkNumbers({ ...geometry, artwork: undefined, profile: undefined }, ['structure'], note),
    () => checkEnclosure(custom, geometry, setting, use, note),
    () => checkCount(geometry, note),
    () => checkShapes(geometry, setting, note),
    () => checkPorts(geometry, setting, use, note),
    () => checkDimensions(custom, setting, note),
  ];
  for (const stage of stages) if (problems.length === 0) stage();
  for (const { path, message, atKey } of problems) complain(path, message, atKey);
}

function checkNumbers(node: unknown, path: Path, complain: Complain): void {
  const isLength = !/^(count|level|from|to|impedance|permittivity|conductivity)$/.test(String(path.at(-1)));
  if (typeof node === 'number' && !(Math.abs(node) <= (isLength ? LARGEST : Number.MAX_VALUE)))
    complain(path, `comes to ${node}${Number.isFinite(node) ? ' m' : ''}. Check its units, levels and quotients.`);
  if (typeof node !== 'object' || node === null) return;
  for (const [key, inner] of Object.entries(node))
    checkNumbers(inner, [...path, Array.isArray(node) ? Number(key) : key], complain);
}

function checkCount({ shapes }: CustomGeometry, complain: Complain): void {
  const total = shapes.reduce((sum, { repeat, mirror = '' }) => sum + (repeat?.count ?? 1) * 2 ** mirror.length, 0);
  if (total > SPEC_BOUNDS.shapes)
    complain(
      'structure.shapes',
      `come to ${total}, and the limit is ${SPEC_BOUNDS.shapes}. Use a wall for a row of vias.`,
    );
}

const EDGES = [
  ['x0', 'x1'],
  ['y0', 'y1'],
] as const;

function emptiness(rect: Rect): string | undefined {
  const [low, high] = EDGES.find(([from, to]) => rect[to] - rect[from] < SAME_LENGTH) ?? [];
  return (
    low &&
    high &&
    `has no size: ${low} is ${formatLength(rect[low])}, and ${high} is ${formatLength(rect[high])}. Make ${high} the larger.`
  );
}

function faultOf(shape: Shape, outline: Rect, top: number): string | undefined {
  const [rect, [from, to]] = [rectOf(shape), levelsOf(shape)];
  if (TAKEN_NAMES.test(shape.name)) return `the name ${quoted(shape.name)} is taken. Choose another.`;
  if (![from, to].every((level) => Number.isInteger(level) && level >= 0 && level <= top))
    return `the levels of ${top} layers run from 0 to ${top}. Use one of those, or raise structure.layers.`;
  if ('from' in shape && from >= to) return `runs from level ${from} to level ${to}. Make "to" the higher.`;
  const beyond = (['x0', 'x1', 'y0', 'y1'] as const).find(
    (edge) => (edge[1] === '0' ? -1 : 1) * (rect[edge] - outline[edge]) > SAME_LENGTH,
  );
  if (!beyond) return emptiness(rect);
  const [reached, limit] = [rect[beyond], outline[beyond]].map(formatLength);
  return `reaches ${beyond[0]} = ${reached}, and the outline ends at ${limit}. Move it, or enlarge structure.outline.`;
}

function checkShapes(geometry: CustomGeometry, setting: CustomSetting, complain: Complain): void {
  const { outline, shapes, bodies = [], layerOutlines } = geometry;
  const top = setting.stack.thicknesses.length;
  const empty = emptiness(outline);
  if (empty) {
    complain('structure.outline', empty);
    return;
  }
  for (const [n, pieces] of shapesByEntry(geometry, setting).entries()) {
    const entry = shapes[n];
    const fault =
      entry.kind === 'wall' && same(entry.x0, entry.x1) === same(entry.y0, entry.y1)
        ? 'a wall runs along x or along y. Make x0 equal x1, or y0 equal y1.'
        : (outlineFault(entry) ?? pieces.map((shape) => faultOf(shape, outline, top)).find(Boolean));
    if (fault) complain(['structure', 'shapes', n], fault);
  }
  for (const [n, { solid }] of bodies.entries()) {
    const isEmpty = solid.z1 <= solid.z0 || (solid.kind === 'box' ? emptiness(solid) : solid.diameter <= 0);
    if (isEmpty) complain(['structure', 'bodies', n], 'has no size. Make each second coordinate the larger.');
  }
  if (layerOutlines && (layerOutlines.length !== top || layerOutlines.flat().some(emptiness)))
    complain('structure.layerOutlines', `needs a list of rectangles, none empty, for each of the ${top} layers.`);
}

function checkDimensions(custom: CustomSpec, setting: CustomSetting, complain: Complain): void {
  const start = startOf(custom);
  const modelAt = (values: Record<string, number>): ReturnType<typeof customModel> =>
    customModel(geometryAt(custom, values, setting.stack), setting);
  const first = modelAt(start);
  const tuned = Object.entries(custom.dimensions).filter(([, { min, max }]) => min !== max);
  if (tuned.length > SPEC_BOUNDS.listLength) {
    complain(
      'structure.dimensions',
      `${tuned.length} are tuned, and the limit is ${SPEC_BOUNDS.listLength}. Fix some.`,
    );
    return;
  }
  for (const [name, { start: value, min, max }] of Object.entries(custom.dimensions)) {
    const path = ['structure', 'dimensions', name];
    if (!(min <= value && value <= max)) {
      const [from, to, at] = [min, max, value].map(formatLength);
      complain(path, `starts at ${at}, outside its range of ${from} to ${to}. Move the start, or widen the range.`);
    } else if (min < max) {
      const nudged = modelAt({ ...start, [name]: value + 1e-3 * (max - min) });
      if (JSON.stringify(nudged) === JSON.stringify(first))
        complain(path, 'is tuned, but moves nothing. Use it in a shape, or remove it.', true);
      else if (nudged.shapes.length !== first.shapes.length)
        complain(path, 'changes the number of shapes. Give the same shapes for all values.', true);
    }
  }
}
