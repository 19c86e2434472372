import { expect, test } from 'vitest';
import { meshOf } from '../../../../adapters/openems/mesh/mesh.ts';
import { adapterFor } from '../../../../adapters/openems/ports/adapters.ts';
import { example, viaEstimate } from '../../../support/estimates.ts';

test("beside a stepped line, the mesh follows the straps, which stand nearer than the fence's vias", () => {
  const { exported, x, structure, sized } = viaEstimate(example('lowpass-6'));
  const model = exported(x);
  const unmarked = { ...model, shapes: model.shapes.map(({ keepsRim, ...shape }) => shape) };
  const [own, onVias] = [model, unmarked].map((each) => {
    const { solids, lines } = meshOf(each, { cell: structure.cell, refine: 1.5 }, sized.span[1], adapterFor);
    return lines[1][solids.find(({ solid }) => solid.kind === 'laminate' && solid.min[1] > 0).min[1]];
  });
  expect(onVias - own).toBeGreaterThan(2e-6);
});
