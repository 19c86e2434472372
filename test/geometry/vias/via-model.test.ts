import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chainModel } from '../../../geometry/post-filter/chain.ts';
import { checkRules } from '../../../geometry/rules/check.ts';
import { snapToGrid } from '../../../geometry/snap.ts';
import { fencePitch, pitchCounts, pitchSlack } from '../../../geometry/vias/pitch.ts';
import { viaModel } from '../../../geometry/vias/via-model.ts';
import { holds, MM, named, PROCESS, pair, RESONATOR, unmirrored } from '../../support/models.ts';

const { rules } = PROCESS;
const solidOf = (length, gap = 0.8 * MM, width = 2.8 * MM) => {
  const resonator = { ...RESONATOR, length };
  return chainModel(pair({ resonators: [resonator, resonator], links: [{ gap }], width }));
};
const broken = (model) => [...new Set(checkRules(snapToGrid(model, rules.grid), PROCESS).map(({ rule }) => rule))];

test('any sound pair becomes a symmetric via model that keeps the rules', () => {
  const length = (least, most) => fc.integer({ min: least / 2, max: most / 2 }).map((steps) => steps * 2e-6);
  const property = fc.property(length(440, 2000), length(520, 2000), length(2400, 5000), (post, gap, width) => {
    const solid = solidOf(post, gap, width);
    const model = snapToGrid(viaModel(solid, rules, pitchCounts(solid, rules, 12e9)), rules.grid);
    expect(broken(model)).toEqual([]);
    expect([...unmirrored(model, 'x'), ...unmirrored(model, 'y')]).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 10 });
});

test("a post's vias stand inside it, with their rims on its faces, and are tied on every level", () => {
  const solid = solidOf(1.2 * MM);
  const [post] = named(solid, 'post1');
  const shapes = named(viaModel(solid, rules, pitchCounts(solid, rules, 12e9)), 'post1');
  const [vias, plates] = ['via', 'sheet'].map((kind) => shapes.filter((shape) => shape.kind === kind));
  expect(Math.min(...vias.map(({ x, diameter }) => x - diameter / 2))).toBeCloseTo(post.x0, 9);
  expect(Math.max(...vias.map(({ y, diameter }) => y + diameter / 2))).toBeCloseTo(post.y1, 9);
  expect(plates.map(({ level }) => level)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(vias.every(({ x, y }) => plates.every((plate) => holds(plate, x, y)))).toBe(true);
});

test('the count stays while a post shrinks, and the slack says when its vias come too close', () => {
  const counts = pitchCounts(solidOf(1.6 * MM), rules, 12e9);
  const seen = [1.6, 1.3, 0.9, 0.7].map((length) => {
    const solid = solidOf(length * MM);
    const model = viaModel(solid, rules, counts);
    const isTight = Math.min(...pitchSlack(solid, rules, counts)) < 0;
    expect(broken(model).includes('viaPitch')).toBe(isTight);
    return { isTight, shapes: model.shapes.length };
  });
  expect(new Set(seen.map(({ shapes }) => shapes)).size).toBe(1);
  expect([seen[0].isTight, seen[3].isTight]).toEqual([false, true]);
});

test('a fence closes up as the frequency rises, but never past the rule', () => {
  const pitches = [1e9, 5e9, 20e9, 110e9].map((frequency) => fencePitch(rules, frequency, 7.8));
  expect(pitches).toEqual(pitches.toSorted((a, b) => b - a));
  expect(pitches[0]).toBeGreaterThan(pitches[3]);
  expect(pitches[3]).toBeGreaterThanOrEqual(rules.viaPitch);
});

test("a fence has a via abreast of each post's first and last, which follows it", () => {
  const counts = pitchCounts(solidOf(1.2 * MM, 0.8 * MM), rules, 12e9);
  for (const gap of [0.8 * MM, 1.1 * MM]) {
    const model = viaModel(solidOf(1.2 * MM, gap), rules, counts);
    const [post, fence] = ['post1', 'housing'].map((name) => named(model, name).flatMap(({ x }) => x ?? []));
    for (const end of [Math.min(...post), Math.max(...post)]) expect(fence).toContainEqual(expect.closeTo(end, 9));
  }
});
