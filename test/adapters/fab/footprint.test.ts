import { expect, test } from 'vitest';
import { chainModel } from '../../../geometry/post-filter/chain.ts';
import { snapToGrid } from '../../../geometry/snap.ts';
import { pitchCounts } from '../../../geometry/vias/pitch.ts';
import { viaModel } from '../../../geometry/vias/via-model.ts';
import { named, PROCESS, pair } from '../../support/models.ts';
import { mountedPair } from '../../support/mounted.ts';
import { fabricationFiles, HOSTILE_NAME, outcomeOf } from './fixture.ts';
import { askPython, hasKicad, writeToScratch } from './readers.ts';

const model = mountedPair();

test.skipIf(!hasKicad)("KiCad opens the footprint, its pads are the model's, and it keeps KiCad's rules", () => {
  const files = fabricationFiles(outcomeOf(model, HOSTILE_NAME), { formats: ['kicad'] });
  const name = Object.keys(files)[1].replace('.kicad_mod', '');
  const { pads, description, ...found } = askPython('kicad_pads.py', { folder: writeToScratch(files), name });
  const nm = (metres) => Math.round(metres * 1e9) + 0;
  const boxes = (pin) =>
    pads
      .filter((pad) => pad.pin === pin && pad.soldered)
      .map(({ at: [x, y], size: [along, across] }) => [x - along / 2, x + along / 2, -y - across / 2, -y + across / 2]);
  const boxOf = ({ x0, x1, y0, y1 }) => [x0, x1, y0, y1].map(nm);

  // A land is its pad, and runs on to the part's edge.
  expect(boxes('1')).toEqual([boxOf({ ...named(model, 'pad1')[0], x0: model.outline.x0 })]);
  expect(boxes('2')).toEqual([boxOf({ ...named(model, 'pad2')[0], x1: model.outline.x1 })]);
  expect(boxes('3').sort()).toEqual(named(model, 'floor').map(boxOf).sort());
  const drilled = pads.filter(({ drill }) => drill > 0).map(({ at: [x, y], drill }) => [x, 0 - y, drill]);
  expect(drilled.sort()).toEqual(model.board.vias.map(({ x, y, diameter }) => [x, y, diameter].map(nm)).sort());
  expect(found).toEqual({ violations: [], outside: 0, models: [expect.stringContaining(`}/${name}-fired.step`)] });
  const areaOf = (some) => some.reduce((sum, { size: [along, across] }) => sum + along * across, 0);
  const windows = pads.filter(({ pin, pasted }) => pasted && !['1', '2'].includes(pin));
  expect(areaOf(windows) / areaOf(pads.filter(({ pin, soldered }) => pin === '3' && soldered))).toBeCloseTo(0.6, 1);
  expect(Math.max(...windows.flatMap(({ size }) => size))).toBeLessThan(1.3e6);
  expect(description).toContain('<script>alert("a")</script>');
});

test('the drawing shows the lands, and the README names the board', () => {
  const files = fabricationFiles(outcomeOf(model, 'part'), { formats: ['svg'] });
  expect(files['part-drawing.svg']).toMatch(/Land pattern.*between lands \d+/s);
  expect(files['README.txt']).toMatch(/MOUNTING\nSimulated on a board of permittivity 3.66, 254 µm/);
  expect(files['README.txt']).not.toContain('embed');
});

test('a block with buried strips says so first, and where they continue', () => {
  const [solid, { rules }] = [chainModel(pair()), PROCESS];
  const files = fabricationFiles(
    outcomeOf(snapToGrid(viaModel(solid, rules, pitchCounts(solid, rules, 12e9)), rules.grid), 'block'),
  );
  const [, first] = files['README.txt'].split('\n\n');
  expect(first).toMatch(/^A block to embed in a module.*continues from x = -4700, y = 0 µm on M06/s);
  expect(Object.keys(files).filter((path) => path.endsWith('.kicad_mod'))).toEqual([]);
});
