import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareWithPublished, PUBLISHED_FIGURES } from '../../../bench/published/compare.ts';
import { plan } from '../../../jobs/plan.ts';
import { withSolver } from '../../../jobs/with-solver.ts';
import { root } from '../../support/folders.ts';

test.each([
  ['4.1', 0.2993],
  ['4.2', -0.3226],
])('the post pair of figure %s has the published net coupling within 3%%', async (figure, published) => {
  const [net] = await withSolver({}, (solver) => compareWithPublished(figure, solver, 1));
  expect(net.published).toBeCloseTo(published, 4);
  expect(Math.abs(net.found / published - 1)).toBeLessThan(0.03);
});

test('every published spec can be built, and has its row in the comparison', async () => {
  const folder = join(root, 'examples/published');
  expect(readdirSync(folder).sort()).toEqual(PUBLISHED_FIGURES.map((figure) => `figure-${figure}.yaml`).sort());
  for (const file of readdirSync(folder))
    expect((await plan(join(folder, file))).stages[0].cells).toBeGreaterThan(1000);
});
