import { levelsOf, rectOf } from '../../../geometry/extent.ts';
import { heightOf, type Model, type Point } from '../../../geometry/model.ts';
import { same } from '../../../geometry/rect.ts';
import type { Callout, DimensionValues, ParametricStructure } from '../../structure/structure.ts';

/** The middle of each shape's low and high side along one axis. */
function sidesOf({ shapes, stack }: Model, axis: number): Point[] {
  return shapes.flatMap((shape) => {
    const { x0, x1, y0, y1 } = rectOf(shape);
    const middle: Point = [(x0 + x1) / 2, (y0 + y1) / 2, heightOf(stack, levelsOf(shape)[1])];
    return (axis ? [y0, y1] : [x0, x1]).map((at) => middle.with(axis, at) as Point);
  });
}

/** Finds, for each dimension, two sides that are that far apart whatever the others are. One that has none gets no callout. */
export function calloutsOf(
  build: ParametricStructure['build'],
  start: DimensionValues,
): ParametricStructure['callouts'] {
  // Unrelated changes to all dimensions part the sides that are the right distance apart only by chance.
  const other = Object.fromEntries(
    Object.entries(start).map(([name, value], n) => [name, value + 1e-8 * Math.sqrt(n + 2)]),
  );
  const trials = [start, other].map((values) => ({
    values,
    sides: [0, 1].map((axis) => sidesOf(build(values), axis)),
  }));
  const found = Object.keys(start).flatMap((name) => {
    const pairs = [0, 1].flatMap((axis) => {
      const own = trials[0].sides[axis];
      return own.flatMap((from, a) =>
        own.flatMap((to, b) =>
          trials.every(({ values, sides }) => same(sides[axis][b][axis] - sides[axis][a][axis], values[name]))
            ? [{ name, axis, a, b, aside: Math.abs(to[1 - axis] - from[1 - axis]) }]
            : [],
        ),
      );
    });
    return pairs.sort((one, two) => one.aside - two.aside).slice(0, 1);
  });
  return (values) => {
    const model = build(values);
    return found.map(({ name, axis, a, b }): Callout => {
      const sides = sidesOf(model, axis);
      return { name, from: sides[a], to: sides[a].with(axis, sides[b][axis]) as Point };
    });
  };
}
