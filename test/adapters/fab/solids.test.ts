import loadOpenCascade from 'occt-import-js';
import { expect, test } from 'vitest';
import {
  circle,
  disc,
  fabricationFiles,
  HOSTILE_NAME,
  modelOf,
  outcomeOf,
  rect,
  sheet,
  slanted,
  steppedGuide,
  via,
} from './fixture.ts';

const { PI } = Math;

/** A plane with a hole, an L-shaped strip, a pad and a via. In mm³, with metal 10 µm thick. */
const small = modelOf([
  sheet(0, rect(-3000, 3000, -2000, 2000), 'housing', [circle(1000, 0, 2000)]),
  sheet(2, rect(0, 1000, 0, 200)),
  sheet(2, rect(0, 200, 0, 1000)),
  disc(4, circle(-1000, 0, 600)),
  via(0, 4, circle(-1000, 0, 200)),
]);
const smallVolumes = { conductors: 0.01 * (24 - PI + 0.36 + 0.09 * PI) + 0.4 * 0.01 * PI, ceramic: 24 * 0.4 };
const guideVolumes = {
  conductors: 0.01 * (18 + 9),
  ceramic: 0.1 * 3 * (6 + 6 + 4.5 + 3),
  housing: 6 * 9 * 5.5 - 2 * 5 * 1.5 - 4 * 7.112 * 3.556 - 0.25 * PI * (4.5 - 3.556),
  step: 2 * 5 * 1.5,
  guide: 4 * 7.112 * 3.556 - 0.25 * PI * 0.556,
  screw: 0.25 * PI * 1.5,
};
const cases = [
  ['plain shapes', small, smallVolumes],
  ['polygons', slanted(), { conductors: 0.01 * (3 - 0.25) + 0.1 * 0.3, ceramic: 0.2 * (24 - 0.5) }],
  ['bodies that replace one another', steppedGuide(), guideVolumes],
];

/** It is the true volume only for a closed surface that faces outward. The apex is off every plane of the models. */
function volumeOf(triangles) {
  let volume = 0;
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map(([x, y, z]) => [x - 0.37, y - 0.71, z - 0.93]);
    volume +=
      a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return volume / 6;
}

const inThrees = (list) => Array.from({ length: list.length / 3 }, (_, i) => list.slice(3 * i, 3 * i + 3));
const near = (volumes, tolerance) =>
  Object.values(volumes).map((volume) => expect.toSatisfy((v) => Math.abs(v / volume - 1) < tolerance));

const openCascade = await loadOpenCascade();

test.each(cases)(
  'OpenCASCADE finds the exact volumes in the STEP file: %s',
  { timeout: 60_000 },
  (_, model, volumes) => {
    const [, step] = Object.values(fabricationFiles(outcomeOf(model, HOSTILE_NAME), { formats: ['step'] }));
    const { success, root, meshes } = openCascade.ReadStepFile(Buffer.from(step), { angularDeflection: 0.1 });
    const volumeIn = (mesh) => {
      const corners = inThrees(mesh.attributes.position.array);
      return volumeOf(inThrees(mesh.index.array.map((i) => corners[i])));
    };
    const total = (node) =>
      [...node.meshes.map((i) => volumeIn(meshes[i])), ...node.children.map(total)].reduce((a, b) => a + b, 0);
    expect(success).toBe(true);
    expect(root.children.map(({ name }) => name)).toEqual(Object.keys(volumes));
    expect(root.children.map(total)).toEqual(near(volumes, 1e-3));
  },
);

test.each(cases)('STL shells are closed and hold the same volumes: %s', (_, model, volumes) => {
  const [, ...files] = Object.values(fabricationFiles(outcomeOf(model), { formats: ['stl'] }));
  const shells = files.map((bytes) =>
    Array.from({ length: bytes.readUInt32LE(80) }, (_, i) =>
      inThrees(Array.from({ length: 9 }, (_, j) => bytes.readFloatLE(96 + 50 * i + 4 * j))),
    ),
  );
  for (const triangles of shells) {
    const edges = (step) =>
      triangles.flatMap((corners) => corners.map((corner, i) => `${corner} ${corners[(i + step) % 3]}`)).sort();
    expect(edges(1)).toEqual(edges(2));
  }
  expect(shells.map(volumeOf)).toEqual(near(volumes, 2e-3));
});

// OpenCASCADE mends a wrongly turned loop as it reads; stricter kernels do not.
test('every STEP edge is run once in each direction', () => {
  const [, step] = Object.values(fabricationFiles(outcomeOf(small), { formats: ['step'] }));
  const edges = [...step.matchAll(/(#\d+)=EDGE_CURVE/g)].map((match) => match[1]).sort();
  for (const sense of ['T', 'F']) {
    const uses = [...step.matchAll(/ORIENTED_EDGE\('',\*,\*,(#\d+),\.(.)\./g)].filter((match) => match[2] === sense);
    expect(uses.map((match) => match[1]).sort()).toEqual(edges);
  }
  expect(edges).toHaveLength(3 * (6 + 6 + 2 + 2 + 4));
});
