import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatDxf } from '../../../../adapters/formats/dxf.ts';
import { formatGdsii } from '../../../../adapters/formats/gdsii.ts';
import { layoutReader, parseLayout } from '../../../../adapters/formats/layout/read.ts';
import { covers, extentOfRing, signedArea } from '../../../../geometry/contour.ts';
import { InputError } from '../../../../src/errors.ts';
import { temporaryFolders } from '../../../support/folders.ts';

const folder = temporaryFolders();
const { PI } = Math;
const read = (content, options = {}) => parseLayout(Buffer.from(content), { file: 'top', ...options });
/** In mm². */
const areaOf = ({ polygons }) => 1e6 * polygons.flat().reduce((sum, ring) => sum + signedArea(ring), 0);
const extentOf = ({ polygons }) =>
  Object.values(extentOfRing(polygons.flat(2))).map((at) => Number((1e3 * at).toFixed(3)) + 0);
const has = ({ polygons }, x, y) => covers(polygons.flat(), { x: x / 1e3, y: y / 1e3 });

const gerber = (body) => `%FSLAX33Y33*%\n%MOMM*%\nG01*\n${body.replaceAll(' ', '\n')}\nM02*\n`;
const region = (x0, y0, x1, y1) => `G36* X${x0}Y${y0}D02* X${x1}D01* Y${y1}D01* X${x0}D01* Y${y0}D01* G37*`;

describe('a Gerber file has the area that its commands add up to', () => {
  test.each([
    ['a round pad', '%ADD10C,2*% D10* X0Y0D03*', PI],
    ['a pad with a hole', '%ADD10C,2X1*% D10* X0Y0D03*', 0.75 * PI],
    ['an oval pad', '%ADD10O,3X1*% D10* X0Y0D03*', 2 + PI / 4],
    ['a hexagon', '%ADD10P,2X6*% D10* X0Y0D03*', 1.5 * Math.sqrt(3)],
    ['a slanted track', '%ADD10C,1*% D10* X0Y0D02* X3000Y4000D01*', 5 + PI / 4],
    ['a track of a square pen', '%ADD10R,1X1*% D10* X0Y0D02* X3000Y4000D01*', 8],
    ['a ring, as one arc', '%ADD10C,1*% D10* G75* X5000Y0D02* G03* X5000Y0I-5000J0D01*', 10 * PI],
    ['an arc of a single quadrant', '%ADD10C,1*% D10* G74* X5000Y0D02* G03* X0Y5000I5000J0D01*', 2.5 * PI + PI / 4],
    ['half a disc, clockwise', 'G75* G36* X-2000Y0D02* G02* X2000Y0I2000J0D01* G01* X-2000D01* G37*', 2 * PI],
    [
      'a macro with arithmetic, a turn and a clear part',
      '%AMM*21,1,$1,$1x2,0,0,30*1,0,$1/2,0,0*% %ADD10M,2*% D10* X0Y0D03*',
      8 - PI / 4,
    ],
    ['a thermal relief', '%AMT*7,0,0,4,2,0.2,0*% %ADD10T*% D10* X0Y0D03*', 3 * PI - 0.8],
    [
      'clear polarity, and an island after it',
      `${region(0, 0, 4000, 4000)} %LPC*% ${region(1000, 1000, 3000, 3000)} %LPD*% ${region(1500, 1500, 2500, 2500)}`,
      13,
    ],
    ["a pad's hole over other metal", `${region(-2000, -2000, 2000, 2000)} %ADD10C,2X1*% D10* X0Y0D03*`, 16],
    ['step and repeat', `%SRX3Y2I2J2*% ${region(0, 0, 1000, 1000)} %SR*%`, 6],
    ['a comment with a percent sign', `G04_100%_copper* ${region(0, 0, 1000, 1000)}`, 1],
  ])('%s', (_, body, area) => {
    expect(areaOf(read(gerber(body))) / area).toBeCloseTo(1, 1.9);
  });

  test('in inches, with old parameters and Windows line ends', () => {
    const text =
      '\r\n\r\nG04 old*\r\n%FSLAX24Y24*MOIN*%\r\n%OFA0B0*%\r\n%SFA1.0B1.0*%\r\n%IPPOS*%\r\n%ADD10R,0.1X0.2*%\r\nG54D10*\r\nX10000Y0D03*\r\nM02*\r\n';
    expect(extentOf(read(text))).toEqual([24.13, 26.67, -2.54, 2.54]);
  });
});

test('a pour is one piece, through hairline slits and cut-ins, and a real gap stays', () => {
  const pieces = (gap) => read(gerber(`${region(0, 0, 1000, 1000)} ${region(1000 + gap, 0, 2000, 1000)}`)).polygons;
  expect(pieces(2).map(([ring]) => ring.length)).toEqual([4]);
  expect(pieces(10)).toHaveLength(2);
  const corners = [
    [3, 0],
    [3, 3],
    [0, 3],
    [0, 1],
    [1, 1],
    [1, 2],
    [2, 2],
    [2, 1],
    [0, 1],
    [0, 0],
  ];
  const cutIn = read(gerber(`G36* X0Y0D02* ${corners.map(([x, y]) => `X${x}000Y${y}000D01*`).join(' ')} G37*`));
  expect(cutIn.polygons.map((rings) => rings.map(({ length }) => length))).toEqual([[4, 4]]);
});

test("a board's edge is the middle of its lines, in any order and direction", () => {
  const lines = 'X0Y0D02* X5000Y0D01* X0Y3000D02* X5000Y3000D01* X5000Y0D02* X5000Y3000D01* X0Y0D02* X0Y3000D01*';
  const cutOut = 'G75* X2000Y1500D02* G02* X2000Y1500I500J0D01*';
  const board = read(gerber(`%ADD10C,0.2*% D10* ${lines} ${cutOut}`), { isOutline: true });
  expect(extentOf(board)).toEqual([0, 5, 0, 3]);
  expect(areaOf(board)).toBeCloseTo(15 - PI / 4, 1.9);
  expect(() => read(gerber('%ADD10C,0.2*% D10* X0Y0D02* X5000Y0D01* Y1000D01*'), { isOutline: true })).toThrow(
    'open at x = 5 mm, y = 1 mm',
  );
});

describe('drill files', () => {
  const holesOf = (text) =>
    read(text).holes.map((hole) => Object.values(hole).map((at) => Number((1e3 * at).toFixed(4))));
  test.each([
    ['with decimal points', 'M48\nMETRIC\nT1C0.254\n%\nG90\nG05\nT1\nX12.7Y-2.54\nT0\nM30\n'],
    ['in inches, with leading zeros kept', 'M48\nINCH,LZ\nT01F00S00C0.0100\n%\nT01\nX005Y-001\nM30\n'],
    ['in inches, with trailing zeros kept', 'M48\nINCH,TZ\nT01C0.0100\n%\nT01\nX5000Y-1000\nM30\n'],
    [
      "with Altium's format, and a hole that is not plated",
      'M48\n;FILE_FORMAT=4:4\nMETRIC,LZ\n;TYPE=PLATED\nT1C0.254\n;TYPE=NON_PLATED\nT2C3.0\n%\nT01\nX00127Y-000254\nT02\nX0001Y0001\nM30\n',
    ],
  ])('%s', (_, text) => expect(holesOf(text)).toEqual([[12.7, -2.54, 0.254]]));

  test('a slot is an outline', () => {
    expect(areaOf(read('M48\nMETRIC\nT1C1.0\n%\nT1\nX0.0Y0.0G85X3.0Y0.0\nM30\n'))).toBeCloseTo(3 + PI / 4, 1.9);
  });
});

test.each([
  ['cut short', gerber(region(0, 0, 1000, 1000)).slice(0, -12), 'no M02'],
  ['with no unit', gerber(region(0, 0, 1000, 1000)).replace('%MOMM*%', ''), 'units not set'],
  ['of an aperture that is not defined', gerber('D11* X0Y0D03*'), 'not defined'],
  ['of a macro that is not defined', gerber('%ADD10M,1*% D10* X0Y0D03*'), 'does not define'],
  ['that mirrors its pads', gerber('%ADD10R,1X2*% %LR45*% D10* X0Y0D03*'), 'LR45'],
  ['that is scaled', gerber(`%SFA2B2*% ${region(0, 0, 1000, 1000)}`), 'SFA2B2'],
  ['that is negative', gerber(`%TF.FilePolarity,Negative*% ${region(0, 0, 1000, 1000)}`), 'negative image'],
  ['that is incremental', gerber('').replace('FSLA', 'FSLI'), 'incremental'],
  ['of a billion copies', gerber(`%SRX40000Y40000I1J1*% ${region(0, 0, 500, 500)} %SR*%`), 'copies'],
  ['of too many corners', gerber('%ADD10C,5*% %SRX300Y300I6J6*% D10* X0Y0D03* %SR*%'), 'more than 500000 corners'],
  ['that is a picture', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0]), 'binary data'],
])('a file %s is refused', (_, text, cause) => {
  expect(() => read(text)).toThrow(new RegExp(`^Cannot read top: .*${cause}`));
});

test('a file past the limit on size is refused, and one that is not there is named', () => {
  const directory = folder();
  writeFileSync(join(directory, 'big.gbr'), Buffer.alloc(20e6 + 1, 'X'));
  expect(() => layoutReader(directory)({ file: 'big.gbr' })).toThrow('larger than 20 MB');
  expect(() => layoutReader(directory)({ file: 'none.gbr' })).toThrow(/none.gbr: there is no such file/);
});

const PYTHON = '/usr/bin/python3';
const hasWriters = spawnSync(PYTHON, ['-c', 'import gdspy, ezdxf']).status === 0;
const written = (script) => {
  const path = join(folder(), 'file');
  execFileSync(PYTHON, ['-c', `import sys\npath = sys.argv[1]\n${script}`, path]);
  return readFileSync(path);
};

describe.skipIf(!hasWriters)("other programs' files", () => {
  test('GDSII from gdspy, with turned and mirrored cells, an array and paths', () => {
    const bytes = written(`import gdspy
ell, top = gdspy.Cell('ELL'), gdspy.Cell('TOP')
ell.add(gdspy.Polygon([(0, 0), (200, 0), (200, 100), (100, 100), (100, 300), (0, 300)], layer=5))
top.add(gdspy.CellReference(ell, (1000, 0), rotation=90, x_reflection=True, magnification=2))
top.add(gdspy.CellArray(ell, 3, 2, (500, 500), (0, 2000)))
top.add(gdspy.FlexPath([(0, -1000), (1000, -1000), (1000, -2000)], 100, ends='extended', gdsii_path=True, layer=5))
top.add(gdspy.FlexPath([(3000, 0), (4000, 0)], 100, ends=(200, 0), gdsii_path=True, layer=5))
top.add(gdspy.Rectangle((0, 0), (9000, 9000), layer=5, datatype=2))
top.add(gdspy.Label('pin', (0, 0), layer=5))
gdspy.write_gds(path)`);
    const layout = read(Buffer.concat([bytes, Buffer.alloc(2048)]), { layer: '5' });
    expect(areaOf(layout)).toBeCloseTo(0.04 * (4 + 6) + 0.21 + 0.12, 6);
    expect([has(layout, 1.55, 0.1), has(layout, 1.1, 0.35), has(layout, 1.55, 0.35), has(layout, 1.05, 2.75)]).toEqual([
      true,
      true,
      false,
      true,
    ]);
    expect(areaOf(read(bytes, { layer: '5/2' }))).toBeCloseTo(81, 6);
    expect(() => read(bytes, { layer: '6' })).toThrow('It has 5/0 and 5/2');
  });

  const drawing = (lines, units = 4) =>
    written(
      `import ezdxf\ndoc = ezdxf.new()\ndoc.units = ${units}\nm = doc.modelspace()\ncu = {'layer': 'Cu'}\n${lines}\ndoc.saveas(path)`,
    );

  test('DXF from ezdxf, with bulges, widths, loose lines and blocks', () => {
    const layout = read(
      drawing(`m.add_lwpolyline([(0, 0, 0), (2, 0, 1), (2, 2, 0), (0, 2, 0)], format='xyb', close=True, dxfattribs=cu)
m.add_lwpolyline([(0, 5), (4, 5), (4, 8)], dxfattribs={**cu, 'const_width': 0.5})
m.add_lwpolyline([(0, 10, 0.5, 0.5), (4, 10, 0.5, 0.5)], format='xyse', dxfattribs=cu)
m.add_arc((10, 0), 1, 0, 180, dxfattribs=cu)
m.add_line((11, 0), (9, 0), dxfattribs=cu)
m.add_text('R1', dxfattribs=cu)
m.add_circle((0, 0), 50, dxfattribs={'layer': 'Notes'})
b = doc.blocks.new('PAD', base_point=(1, 1))
b.add_lwpolyline([(1, 1), (3, 1), (3, 2), (1, 2)], close=True)
b.add_circle((0, 0), 9, dxfattribs={'layer': 'Notes'})
m.add_blockref('PAD', (20, 0), dxfattribs={**cu, 'rotation': 90, 'xscale': 2})`),
      { layer: 'cu' },
    );
    expect(areaOf(layout)).toBeCloseTo(4 + PI / 2 + 3.5 + 2 + PI / 2 + 4, 1.5);
    expect([has(layout, 19.5, 3.5), has(layout, 20.5, 0.5), has(layout, 2.9, 1)]).toEqual([true, false, true]);
  });

  test('what a DXF file leaves open is asked for', () => {
    const rings = drawing('m.add_circle((0, 0), 2, dxfattribs=cu)\nm.add_circle((0, 0), 1, dxfattribs=cu)', 0);
    expect(() => read(rings)).toThrow('does not say its unit');
    expect(() => read(rings, { unit: 1e-3 })).toThrow('inner: hole');
    expect(areaOf(read(rings, { unit: 1e-3, inner: 'hole' })) / (3 * PI)).toBeCloseTo(1, 2);
    expect(areaOf(read(rings, { unit: 2e-3, inner: 'metal' })) / (16 * PI)).toBeCloseTo(1, 2);
    expect(() => read(drawing('m.add_hatch(dxfattribs=cu).paths.add_polyline_path([(0, 0), (1, 0), (1, 1)])'))).toThrow(
      'HATCH',
    );
    expect(() => read(drawing("m.add_lwpolyline([(0, 0, 1, 2), (4, 0, 2, 2)], format='xyse', dxfattribs=cu)"))).toThrow(
      'changing width',
    );
  });
});

test('a damaged file is read or refused, and never crashes', () => {
  const square = [
    [0, 0],
    [9000, 0],
    [9000, 9000],
    [0, 9000],
  ].map(([x, y]) => ({ x, y }));
  const layers = [
    { name: 'M01', kind: 'metal', index: 1, number: 1, rings: [square], circles: [{ x: 5e4, y: 0, diameter: 2e4 }] },
  ];
  const samples = [
    gerber(
      `%AMM*21,1,$1,1,0,0,30*4,1,3,0,0,1,0,1,1,0,0,0*% %ADD10M,2*% %ADD11C,0.3*% D10* X0Y0D03* D11* G75* G03* X2000Y0I1000J0D01* G01* %LPC*% ${region(0, 0, 400, 400)}`,
    ),
    'M48\nMETRIC,LZ\nT1C0.3\n%\nT1\nX1.0Y2.0\nX0.0Y0.0G85X3.0Y0.0\nM30\n',
    formatDxf(layers, []),
    formatGdsii(layers, 'top'),
  ].map((content) => Buffer.from(content));
  const change = fc.tuple(
    fc.double({ min: 0, max: 0.999, noNaN: true }),
    fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129-.*%\nXD'))),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      fc.array(change, { minLength: 1, maxLength: 4 }),
      fc.nat(),
      (sample, changes, shift) => {
        const bytes = Buffer.from(sample);
        for (const [share, byte] of changes) bytes[(Math.floor(share * bytes.length) + shift) % bytes.length] = byte;
        try {
          expect(
            parseLayout(bytes, { file: 'top' })
              .polygons.flat(2)
              .every(({ x, y }) => Number.isFinite(x + y)),
          ).toBe(true);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
    { seed: 35, numRuns: 600 },
  );
});
