import { expect, test } from 'vitest';
import { parseSpec } from '../../../../adapters/formats/spec.ts';
import { meshOf } from '../../../../adapters/openems/mesh/mesh.ts';
import { adapterFor } from '../../../../adapters/openems/ports/adapters.ts';
import { LIGHT_SPEED } from '../../../../geometry/constants.ts';
import { withSolver } from '../../../../jobs/with-solver.ts';
import { coplanarImpedance } from '../../../../src/families/common/coplanar.ts';
import { estimateStructure } from '../../../../src/families/families.ts';
import { nonReciprocity, TRUSTED_IMBALANCE } from '../../../../src/network/balance.ts';
import { linspace, lossDb } from '../../../../src/network/network.ts';
import { abs, add, arg, complex, div, mul, scale, sqrt, sub } from '../../../../src/numeric/complex.ts';
import { radiationOf } from '../../../../src/verdict/leak.ts';

const MM = 1e-3;

/** A board of 0.5 mm, with a ground under all of it. */
function board({ size: [length, width], shapes, ports, layer = 'permittivity: 4, lossTangent: 0', dimensions = '{}' }) {
  const outline = `x0: 0, x1: ${length} mm, y0: 0, y1: ${width} mm`;
  const spec = parseSpec(`kind: network
response: { band: [2 GHz, 12 GHz] }
process: { layers: [{ thickness: 0.5 mm, ${layer} }], metalThickness: 1 um, conductivity: 1000 MS/m }
structure:
  family: custom
  enclosure: open
  dimensions: ${dimensions}
  outline: { ${outline} }
  shapes: [{ kind: sheet, level: 0, ${outline} }, ${shapes.map((shape) => `{ level: 1, ${shape} }`)}]
  ports: [${ports.map((port) => `{ level: 1, ground: 0, ${port} }`)}]`);
  const { structure, start } = estimateStructure(spec);
  return { at: (values) => structure.build({ ...start, ...values }), cell: structure.cell };
}

const FREQUENCIES = [2e9, 4e9, 8e9, 12e9];
const solve = ({ at, cell }, refine, more = {}) =>
  withSolver({}, (solver) =>
    solver.solve({
      model: at({}),
      frequencies: FREQUENCIES,
      accuracy: { cell, refine },
      purpose: 'verification',
      ...more,
    }),
  );

/** The impedance of a uniform line, and its effective permittivity, at the second frequency. */
function lineOf({ network: { s } }, length) {
  const [{ s11, s21 }, one] = [s[1], complex(1)];
  const [plus, minus] = [add, sub].map((way) => sub(mul(way(one, s11), way(one, s11)), mul(s21, s21)));
  return {
    impedance: 50 * sqrt(div(plus, minus)).re,
    permittivity: ((arg(s21) * LIGHT_SPEED) / (2 * Math.PI * FREQUENCIES[1] * length)) ** 2,
  };
}

/** Hammerstad and Jensen's formulas for a thin microstrip, which hold to 0.2% at DC. */
function microstrip(u, permittivity) {
  const a = 1 + Math.log((u ** 4 + (u / 52) ** 2) / (u ** 4 + 0.432)) / 49 + Math.log(1 + (u / 18.1) ** 3) / 18.7;
  const b = 0.564 * ((permittivity - 0.9) / (permittivity + 3)) ** 0.053;
  const effective = (permittivity + 1) / 2 + ((permittivity - 1) / 2) * (1 + 10 / u) ** (-a * b);
  const f = 6 + (2 * Math.PI - 6) * Math.exp(-((30.666 / u) ** 0.7528));
  return {
    impedance: (59.9585 * Math.log(f / u + Math.sqrt(1 + 4 / u ** 2))) / Math.sqrt(effective),
    permittivity: effective,
  };
}

const alongY = (keys, more = [], layer = undefined) =>
  board({
    size: [6, 6],
    layer,
    shapes: ['kind: path, width: 1 mm, points: [[3 mm, 0], [3 mm, 6 mm]]', ...more],
    ports: [`x: 3 mm, y: 0, toward: +y, width: 1 mm, ${keys}`, `x: 3 mm, y: 6 mm, toward: -y, width: 1 mm, ${keys}`],
  });

test('a microstrip has its impedance, its speed and its loss, and hardly radiates', async () => {
  const solution = await solve(alongY('kind: microstrip'), 1.5);
  const [found, exact] = [lineOf(solution, 6 * MM), microstrip(2, 4)];
  expect(Math.abs(found.impedance / exact.impedance - 1)).toBeLessThan(0.015);
  expect(Math.abs(found.permittivity / exact.permittivity - 1)).toBeLessThan(0.02);
  expect(radiationOf(solution.network).percent).toBeLessThan(1.5);

  const lossy = await solve(alongY('kind: microstrip', [], 'permittivity: 4, lossTangent: 0.05'), 1, { lossy: true });
  const lossless = await solve(alongY('kind: microstrip'), 1);
  const share = (4 * (exact.permittivity - 1)) / (3 * exact.permittivity);
  for (const [f, { s21 }] of lossy.network.s.entries()) {
    const dielectric = (27.29 * share * 0.05 * Math.sqrt(exact.permittivity) * 6 * MM * FREQUENCIES[f]) / LIGHT_SPEED;
    expect(Math.abs((lossDb(s21) - lossDb(lossless.network.s[f].s21)) / dielectric - 1)).toBeLessThan(0.1);
  }
});

test('a grounded coplanar line has the impedance of its conformal map', async () => {
  const sides = ['x0: 0, x1: 2.3 mm', 'x0: 3.7 mm, x1: 6 mm'].map(
    (across) => `kind: sheet, ${across}, y0: 0, y1: 6 mm`,
  );
  const { impedance } = lineOf(await solve(alongY('kind: coplanar, gap: 0.2 mm', sides), 1), 6 * MM);
  const exact = coplanarImpedance(MM, { opening: 1.4 * MM, permittivity: 4, thickness: 0.5 * MM, cover: 1 });
  expect(Math.abs(impedance / exact - 1)).toBeLessThan(0.05);
});

test.each([
  ['kind: coplanar, gap: 0.2 mm', 0.2],
  ['kind: microstrip', 0.6],
])('a wave between the pours and the ground plane does not cross a port of %s', async (kind, gap) => {
  const pours = [
    `x0: 0, x1: ${2.5 - gap} mm, y1: 6 mm`,
    `x0: ${3.5 + gap} mm, x1: 6 mm, y1: 6 mm`,
    'x0: 6 mm, x1: 9 mm, y1: 3 mm',
  ];
  const part = board({
    size: [9, 6],
    layer: 'permittivity: 4, lossTangent: 0.01',
    shapes: ['x0: 2.5 mm, x1: 3.5 mm, y1: 6 mm', ...pours.map((pour) => `part: housing, ${pour}`)].map(
      (rect) => `kind: sheet, y0: 0, ${rect}`,
    ),
    ports: ['y: 0, toward: +y', 'y: 6 mm, toward: -y'].map((end) => `${kind}, x: 3 mm, width: 1 mm, ${end}`),
  });
  const { network } = await solve(part, 1, { lossy: true, frequencies: linspace(2e9, 12e9, 41) });
  expect(Math.max(...network.s.map(nonReciprocity))).toBeLessThan(TRUSTED_IMBALANCE);
});

/** A line that rises by so many mm between two straight ends. */
const jog = (rise, dimensions = `{ bend: ${2 + rise} mm }`) =>
  board({
    size: [4 + rise, 4 + rise],
    dimensions,
    shapes: [
      `kind: path, width: 1 mm, points: [[0, 2 mm], [2 mm, 2 mm], [bend, ${2 + rise} mm], [${4 + rise} mm, ${2 + rise} mm]]`,
    ],
    ports: [
      'kind: microstrip, x: 0, y: 2 mm, toward: +x, width: 1 mm',
      `kind: microstrip, x: ${4 + rise} mm, y: ${2 + rise} mm, toward: -x, width: 1 mm`,
    ],
  });

// Two jogs have the same bends, and differ by a length of line at 45°.
test('a slanted line nears the speed of a straight one as the mesh is refined', async () => {
  const errorOn = async (refine) => {
    const [short, long] = [await solve(jog(1.5), refine), await solve(jog(5), refine)].map(
      ({ network }) => network.s[1].s21,
    );
    const index = (arg(div(short, long)) * LIGHT_SPEED) / (2 * Math.PI * FREQUENCIES[1] * 3.5 * Math.SQRT2 * MM);
    return Math.abs(index / Math.sqrt(microstrip(2, 4).permittivity) - 1);
  };
  const [coarse, fine] = [await errorOn(1), await errorOn(2)];
  expect(fine).toBeLessThan(Math.min(0.012, coarse));
});

test('the derivative with the end of a slanted line matches a finite difference', async () => {
  const part = jog(5, '{ bend: { start: 6 mm, within: 20% } }');
  const [nudge, step, model] = [1e-8, 0.05 * MM, part.at({})];
  const { changes } = await solve(part, 1, { variants: [part.at({ bend: 6 * MM + nudge })] });
  const beside = async (way) =>
    (
      await solve(part, 1, {
        model: part.at({ bend: 6 * MM + way * step }),
        accuracy: { cell: part.cell, refine: 1, like: model },
      })
    ).network.s;
  const [above, below] = [await beside(1), await beside(-1)];
  const slopes = above.map(({ s21 }, f) => scale(sub(s21, below[f].s21), 1 / (2 * step)));
  for (const [f, slope] of slopes.entries())
    expect(abs(sub(scale(changes[0][f].s21, 1 / nudge), slope))).toBeLessThan(0.1 * abs(slope));
  // The path is longer by the cosine of its slope less one, for each step of its bend.
  const exact =
    ((2 * Math.PI * FREQUENCIES[1]) / LIGHT_SPEED) *
    Math.sqrt(microstrip(2, 4).permittivity) *
    (1 - 4 / Math.hypot(4, 5));
  expect(Math.abs(abs(slopes[1]) / exact - 1)).toBeLessThan(0.35);
});

test('a mesh that would break a conductor is refused', () => {
  const { at, cell } = alongY('kind: microstrip', [
    'kind: path, width: 5 um, points: [[3 mm, 2 mm], [5 mm, 4 mm]]',
    'kind: disc, x: 5 mm, y: 4 mm, diameter: 1 mm',
  ]);
  expect(() => meshOf(at({}), { cell, refine: 1 }, 12e9, adapterFor)).toThrow('The mesh breaks a conductor near');
});
