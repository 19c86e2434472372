import { beforeAll, describe, expect, test } from 'vitest';
import { checkRules } from '../../../geometry/rules/check.ts';
import { listOfShapes, unmirrored } from '../../support/models.ts';
import { example, exampleNames, viaSketch } from '../../support/sketches.ts';

describe.each(exampleNames)('the sketch of %s, as vias', (name) => {
  const spec = example(name);
  let sketched: ReturnType<typeof viaSketch>;
  beforeAll(() => {
    sketched = viaSketch(spec);
  });

  test('keeps every design rule once it is on the grid', () => {
    const model = sketched.exported(sketched.x);
    expect(model.shapes.some(({ kind }) => kind === 'via')).toBe(true);
    expect(checkRules(model, spec.process).map(({ message }) => message)).toEqual([]);
  });

  test('has the mirror planes that it claims, which the solver relies on', () => {
    const model = sketched.exported(sketched.x);
    for (const axis of ['x', 'y']) expect(unmirrored(model, axis).length === 0 || !model.mirror[axis]).toBe(true);
  });

  test('keeps the same shapes in the same order when any dimension moves, and none is idle', () => {
    const { bench, structure, x } = sketched;
    const before = structure.build(bench.valuesOf(x));
    for (const [j, value] of x.entries()) {
      const after = structure.build(bench.valuesOf(x.with(j, value + 0.2)));
      expect(listOfShapes(after).join()).toBe(listOfShapes(before).join());
      expect(JSON.stringify(after) === JSON.stringify(before)).toBe(false);
    }
  });

  test('starts within its bounds, and draws each callout as long as its dimension', () => {
    const { brief, structure } = sketched;
    for (const { name: key, min, max } of structure.dimensions) {
      expect(brief.start[key], key).toBeGreaterThan(min - 1e-12);
      expect(brief.start[key], key).toBeLessThan(max + 1e-12);
    }
    for (const { name: key, from, to } of structure.callouts(brief.start))
      expect(Math.hypot(...from.map((at, axis) => to[axis] - at)), key).toBeCloseTo(brief.start[key], 9);
  });
});
