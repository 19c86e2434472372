import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSpec } from '../../../../adapters/formats/spec.ts';
import { drawPart } from '../../../../adapters/report/drawing/part.ts';
import { rectOf } from '../../../../geometry/extent.ts';
import { heightOf } from '../../../../geometry/model.ts';
import { checkRules } from '../../../../geometry/rules/check.ts';
import { design } from '../../../../jobs/design.ts';
import { estimateStructure } from '../../../../src/families/families.ts';
import { misprinted } from '../../../../src/yield/printing.ts';
import { temporaryFolders } from '../../../support/folders.ts';

const directory = temporaryFolders()();
const gerber = (body) => `%FSLAX33Y33*%\n%MOMM*%\nG01*\n${body.replaceAll(' ', '\n')}\nM02*\n`;
const BOARD = 'X10000Y10000D02* X20000D01* Y16000D01* X10000D01* Y10000D01*';
const drill = (x, y) => `M48\nMETRIC\nT1C0.3\n%\nT1\nX${x}.0Y${y}.0\nM30\n`;
for (const [name, text] of Object.entries({
  'top.gbr': gerber('%ADD10C,1*% %ADD11C,0.6*% D10* X10600Y12000D02* X19400D01* D11* X15000Y15000D03*'),
  'bottom.gbr': gerber(`G36* ${BOARD} G37*`),
  'edge.gbr': gerber(`%ADD10C,0.1*% D10* ${BOARD}`),
  'holes.drl': drill(15, 15),
  'other-origin.drl': drill(5, 5),
}))
  writeFileSync(join(directory, name), text);

const SPEC = `kind: network
response: { band: [1 GHz, 6 GHz] }
process:
  layers: [{ thickness: 0.5 mm, permittivity: 4, lossTangent: 0.01 }]
  metalThickness: 35 um
structure:
  family: custom
  enclosure: open
  artwork:
    - { file: bottom.gbr, level: 0 }
    - { file: top.gbr, level: 1 }
    - { file: holes.drl, from: 0, to: 1 }
  outline: { file: edge.gbr }
  ports:
    - { kind: microstrip, x: 11 mm, y: 12 mm, toward: +x, width: 1 mm, level: 1, ground: 0 }
    - { kind: microstrip, x: 19 mm, y: 12 mm, toward: -x, width: 1 mm, level: 1, ground: 0 }
`;

const edited = (...pairs) =>
  parseSpec(
    pairs.reduce((text, [from, to]) => {
      expect(text).toContain(from);
      return text.replace(from, to);
    }, SPEC),
    join(directory, 'board.yaml'),
  );
const withShape = (keys) => ['  ports:', `  shapes: [{ ${keys} }]\n  ports:`];
const modelOf = (spec) => {
  const { structure, start } = estimateStructure(spec);
  return structure.build(start);
};
const inMm = (rect) => Object.values(rect).map((at) => Number((at * 1e3).toFixed(4)));

test('a board is read from beside its spec, with its ground found and its ports drawn', () => {
  const model = modelOf(edited());
  expect(inMm(model.outline)).toEqual([10, 20, 10, 16]);
  expect(model.shapes.map(({ name, kind, part }) => `${name} ${kind} ${part}`).sort()).toEqual([
    'bottom.gbr polygon housing',
    'holes.drl via resonator',
    'top.gbr polygon resonator',
    'top.gbr polygon resonator',
  ]);
  // The copper stands on the laminate, so its two middles lie a thickness further apart.
  expect(heightOf(model.stack, 1)).toBeCloseTo(535e-6, 12);
  expect(drawPart({ model, callouts: [], choices: {}, dimensions: {} }).text).toMatch(/>1<\/text>.*>2<\/text>/s);
});

test('a level with no metal adds nothing to the stack', () => {
  const plies = [
    '[{ thickness: 0.5 mm,',
    '[{ thickness: 0.2 mm, permittivity: 3, lossTangent: 0 }, { thickness: 0.3 mm,',
  ];
  const spec = parseSpec(SPEC.replace(...plies).replace(/(level|to): 1/g, '$1: 2'), join(directory, 'board.yaml'));
  expect(heightOf(modelOf(spec).stack, 2)).toBeCloseTo(535e-6, 12);
});

test('a drill file with another origin is named, with the offset that mends it', () => {
  expect(() => edited(['holes.drl', 'other-origin.drl'])).toThrow(
    /artwork\[2\].*another origin.*offset: \[10 mm, 10 mm\]/,
  );
  const mended = edited(['holes.drl', 'other-origin.drl, offset: [10 mm, 10 mm]']);
  expect(inMm(rectOf(modelOf(mended).shapes.at(-1)))).toEqual([14.85, 15.15, 14.85, 15.15]);
});

test('a rectangle for an outline crops the artwork', () => {
  const { shapes } = modelOf(edited(['{ file: edge.gbr }', '{ x0: 11 mm, x1: 19 mm, y0: 10 mm, y1: 14 mm }']));
  expect(shapes.map((shape) => inMm(rectOf(shape)))).toEqual([
    [11, 19, 10, 14],
    [11, 19, 11.5, 12.5],
  ]);
});

test('a drawn stub is tuned on imported artwork, keeps the rules, and stays on its line when it prints thin', () => {
  const stub = (y) =>
    edited(withShape(`kind: path, level: 1, width: 0.5 mm, points: [[13 mm, ${y} mm], [13 mm, tip]]`), [
      '  outline:',
      '  dimensions: { tip: { start: 14 mm, within: 5% } }\n  outline:',
    ]);
  const spec = stub(12.5);
  expect(checkRules(modelOf(spec), spec.process)).toEqual([]);
  expect(checkRules(modelOf(stub(12.55)), spec.process).map(({ rule }) => rule)).toEqual(['minSpace']);
  const thin = misprinted(modelOf(spec), { lineWidth: -20e-6, shiftOf: () => [0, 0] });
  expect(inMm(rectOf(thin.shapes[0]))).toEqual([12.76, 13.24, 12.49, 13.99]);
  expect(thin.ports[0].width).toBeCloseTo(0.98e-3, 12);
});

test.each([
  [['y: 12 mm, toward: +x', 'y: 14 mm, toward: +x'], 'touches nothing'],
  [['+x, width: 1 mm', '+x, width: 0.8 mm'], 'its line is 1000 µm wide there, about y = 12000 µm'],
  [['toward: +x', 'toward: left'], 'is no direction'],
  [['kind: microstrip, x: 11', 'kind: coplanar, gap: 0.2 mm, x: 11'], 'no ground on one side'],
  [['    - { file: bottom.gbr, level: 0 }\n', ''], 'level 0 has no ground under it'],
  [['  enclosure: open\n', ''], 'Add enclosure: open'],
  [['top.gbr, level: 1', 'top.gbr, level: 2'], 'run from 0 to 1'],
  [['holes.drl, from: 0, to: 1', 'holes.drl, level: 1'], 'is a drill file'],
  [
    ['top.gbr, level: 1', 'top.gbr, level: 1, offset: [1 m, 0 mm]'],
    'top.gbr" lies outside it|join no two layers|another origin',
  ],
  [['top.gbr', 'Top.gbr'], 'board.yaml:11:15.*no such file'],
  [[', lossTangent: 0.01', ''], 'lossTangent: is missing'],
  [['  family: custom', '  family: custom\n  layers: 2'], 'process.layers lists 1'],
  [
    withShape('kind: polygon, level: 1, points: [[12 mm, 13 mm], [14 mm, 15 mm], [14 mm, 13 mm], [12 mm, 14 mm]]'),
    'crosses itself',
  ],
  [
    withShape('kind: path, level: 1, width: 1 mm, points: [[12 mm, 14 mm], [14 mm, 14 mm], [12 mm, 14.1 mm]]'),
    'turns back on itself at point 2',
  ],
  [withShape('kind: sheet, level: 1, x0: 10.2 mm, x1: 10.6 mm, y0: 12 mm, y1: 13 mm'), 'lies behind its plane'],
])('%j is refused', (change, cause) => {
  expect(() => edited(change)).toThrow(new RegExp(cause));
});

test('a family that sizes its own part takes no mixed stack, and a design needs a limit', async () => {
  const filter =
    'response: { order: 3, passband: 4-5 GHz, returnLoss: 20 dB }\nprocess: { layers: [{ thickness: 1 mm, permittivity: 4, lossTangent: 0 }] }';
  expect(() => parseSpec(filter)).toThrow('is for family: custom');
  await expect(design(edited(), { out: join(directory, 'run') })).rejects.toThrow('accept.limits is missing');
  const second = SPEC.trimEnd().split('\n').at(-1);
  const antenna = edited([second, 'accept: { limits: [{ of: S11, band: 2-3 GHz, minLoss: 10 dB }] }']);
  await expect(design(antenna, { out: join(directory, 'antenna') })).rejects.toThrow('a design needs two or more');
});
