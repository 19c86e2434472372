import { expect, test } from 'vitest';
import { withSolver } from '../../../adapters/jobs/with-solver.ts';
import { chainModel } from '../../../geometry/chain/model.ts';
import { ENTRIES } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, scale, sub } from '../../../src/numeric/complex.ts';
import { MM, pair, RESONATOR } from '../../support/models.ts';

// The exact checks hold a mirrored model's derivative. With no mirror plane it is blended from two drives instead.
test('the derivative of an unsymmetric filter matches a finite difference in all four parameters', async () => {
  const filter = (width) => {
    const resonators = [RESONATOR, { ...RESONATOR, patch: { ...RESONATOR.patch, width } }];
    return chainModel(pair({ resonators, mirrored: false }));
  };
  const [width, nudge, step] = [2 * MM, 1e-5 * MM, 0.02 * MM];
  const model = filter(width);
  const request = { frequencies: linspace(6e9, 14e9, 17), purpose: 'analysis' };
  const mesh = { cell: 0.15 * MM, refine: 1 };
  const [{ changes }, above, below] = await withSolver({}, async (solver) => [
    await solver.solve({ ...request, model, mesh, variants: [filter(width + nudge)] }),
    await solver.solve({ ...request, model: filter(width + step), mesh: { ...mesh, like: model } }),
    await solver.solve({ ...request, model: filter(width - step), mesh: { ...mesh, like: model } }),
  ]);
  for (const entry of ENTRIES) {
    const expected = above.network.s.map((s, f) => scale(sub(s[entry], below.network.s[f][entry]), 1 / (2 * step)));
    const errors = expected.map((slope, f) => abs(sub(scale(changes[0][f][entry], 1 / nudge), slope)));
    expect(Math.max(...errors) / Math.max(...expected.map(abs)), entry).toBeLessThan(0.05);
  }
});
