import { expect, test } from 'vitest';
import { piecesOf } from '../../geometry/layout/prisms.ts';
import { heightOf } from '../../geometry/model.ts';
import { restacked } from '../../geometry/restack.ts';
import { example, viaEstimate, written } from '../support/estimates.ts';

const lowpass = (process, structure) =>
  written({
    kind: 'lowpass',
    response: { order: 3, passband: ['0 GHz', '5 GHz'], returnLoss: '20 dB' },
    process,
    structure: { layers: 10, ...structure },
  });
const modelOf = (spec) => {
  const { exported, x } = viaEstimate(spec);
  return exported(x);
};
const raised = (model) => restacked(model, { ...model.stack, metalSinking: 0 });

test.each([
  [undefined, 95],
  ['100%', 90],
  ['50%', 95],
  ['0%', 100],
])('with metalSinking at %s, the exported plates of neighbouring levels are %s µm apart', (metalSinking, apart) => {
  const [{ prisms }] = piecesOf(modelOf(lowpass({ metalSinking })));
  const [first, second] = ['M01', 'M02'].map((level) => prisms.find(({ name }) => name === level));
  expect([first.z1 - first.z0, second.z0 - first.z1]).toEqual([10_000, 1000 * apart]);
});

test('metal that would sink through a layer is refused', () => {
  expect(() => lowpass({ layerThickness: '20 um', metalThickness: '25 um' })).toThrow('lower process.metalSinking');
  expect(lowpass({ layerThickness: '20 um', metalThickness: '25 um', metalSinking: '0%' }).process.metalSinking).toBe(
    0,
  );
});

test('probes and a connector ride up with the top of the part', () => {
  const probed = raised(modelOf(lowpass({}, { launch: 'probe' })));
  expect(probed.ports[0].signal[2]).toBeCloseTo(1100e-6, 12);
  const launch = modelOf(example('coax-lowpass'));
  const [before, after] = [launch, raised(launch)].map(({ stack, ports, bodies }) =>
    [ports[0].z, bodies[0].solid.z0, bodies[0].solid.z1].map((z) => z - heightOf(stack, stack.thicknesses.length)),
  );
  expect(after).toEqual(before.map((z) => expect.closeTo(z, 12)));
});

test('a machined housing keeps its roofs and its air guide, and its clamp follows the part', () => {
  const model = modelOf(example('waveguide-wr28'));
  const taller = raised(model);
  const moved = taller.bodies.filter(({ solid }, n) => solid.z0 !== model.bodies[n].solid.z0);
  expect(moved.map(({ name }) => name)).toEqual(['clamp']);
  expect(taller.ports[0].height - model.ports[0].height).toBeCloseTo(100e-6, 12);
  expect(taller.ports[1]).toEqual(model.ports[1]);
});
