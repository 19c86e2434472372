import { beforeAll, describe, expect, test } from 'vitest';
import { isOpen } from '../../../geometry/boundaries.ts';
import { checkRules } from '../../../geometry/rules/check.ts';
import { processOf } from '../../../src/spec/spec.ts';
import { calloutsOf } from '../../../src/structure/callouts.ts';
import { example, exampleNames, viaEstimate } from '../../support/estimates.ts';
import { listOfShapes, unmirrored } from '../../support/models.ts';

describe.each(exampleNames)('the estimate for %s, as vias', (name) => {
  const spec = example(name);
  let estimated: ReturnType<typeof viaEstimate>;
  beforeAll(() => {
    estimated = viaEstimate(spec);
  });

  test('keeps every design rule once it is on the grid', () => {
    const model = estimated.exported(estimated.x);
    expect(model.shapes.some(({ kind }) => kind === 'via')).toBe(!isOpen(model));
    expect(checkRules(model, processOf(spec), spec.structure.footprint).map(({ message }) => message)).toEqual([]);
  });

  test('has the mirror planes that it claims, which the solver relies on', () => {
    const model = estimated.exported(estimated.x);
    for (const axis of ['x', 'y']) expect(unmirrored(model, axis).length === 0 || !model.mirror[axis]).toBe(true);
  });

  test('keeps the same shapes in the same order when any dimension moves, and none is idle', () => {
    const { evaluator, structure, x } = estimated;
    const before = structure.build(evaluator.valuesOf(x));
    for (const [j, value] of x.entries()) {
      const after = structure.build(evaluator.valuesOf(x.with(j, value + 0.2)));
      expect(listOfShapes(after).join()).toBe(listOfShapes(before).join());
      expect(JSON.stringify(after) === JSON.stringify(before)).toBe(false);
    }
  });

  test('starts within its bounds, and draws each callout as long as its dimension', () => {
    const { sized, structure } = estimated;
    for (const { name: key, min, max } of structure.dimensions) {
      expect(sized.start[key], key).toBeGreaterThan(min - 1e-12);
      expect(sized.start[key], key).toBeLessThan(max + 1e-12);
    }
    for (const { name: key, from, to } of calloutsOf(structure, sized.start))
      expect(Math.hypot(...from.map((at, axis) => to[axis] - at)), key).toBeCloseTo(sized.start[key], 9);
  });
});
