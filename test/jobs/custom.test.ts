import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  design,
  estimateYield,
  exportRun,
  parseSpec,
  plan,
  readRun,
  simulate,
  sweep,
  withStructure,
} from '../../index.ts';
import { edited, WIDE_SECTION } from '../support/custom.ts';
import { root, temporaryFolders } from '../support/folders.ts';

const newFolder = temporaryFolders();

/** In µm, at 12 GHz. The steps at its ends take a few percent off a section. */
const HALF_WAVE = 299792458 / 12e9 / Math.sqrt(7.8) / 2e-6;
const isHalfWave = (length) => length > 0.9 * HALF_WAVE && length < 1.02 * HALF_WAVE;

test('a geometry in a spec is tuned to the length that theory gives, and every job opens its run', async () => {
  const folder = newFolder();
  const [file, out] = [join(folder, 'own.yaml'), join(folder, 'run')];
  writeFileSync(file, WIDE_SECTION);
  const result = await design(file, { out });
  expect(result.status).toBe('met');
  expect(result.dimensionsUm.length).toSatisfy(isHalfWave);
  expect((await readRun(out)).target).toBeUndefined();
  expect((await simulate(out, { refine: 0.5 })).status).toBe('met');
  expect((await estimateYield(out, { spotChecks: 1 })).name).toBe('own');
  await exportRun(out, { out: join(folder, 'fab') });
  expect(readdirSync(join(folder, 'fab'))).toContain('gerber');
});

test('a sweep shows the match at half a wave', async () => {
  const { points } = await sweep(edited(), { from: '3.3 mm', to: '5.3 mm', points: 3, refine: 0.7 });
  const levels = points.map(({ response }) => response.returnLossDb);
  expect(levels[1]).toBeGreaterThan(Math.max(levels[0], levels[2]) + 10);
  await expect(sweep(edited(), { dimension: 'lenght' })).rejects.toThrow(/Did you mean "length"/);
  await expect(sweep(edited(), { from: '-1 mm' })).rejects.toThrow(/With length at -1 mm.*has no size/);
});

test('a line that is one sheet from port to port is solved literally', async () => {
  const spec = edited(
    ['length: { start: 3.5 mm, min: 3 mm, max: 5 mm }', 'length: 0.2 mm'],
    ['x0: -length / 2, x1: length / 2, y0: -0.3 mm, y1: 0.3 mm', 'x0: -tip, x1: tip, y0: -line / 2, y1: line / 2'],
    ['    - { kind: sheet, level: 4, x0: length / 2, x1: tip, y0: -line / 2, y1: line / 2, mirror: x }\n', ''],
  );
  expect((await simulate(spec, { literal: true, air: false, refine: 0.5 })).returnLossDb).toBeGreaterThan(30);
});

test('a dry run draws it, with its dimensions', async () => {
  const drawing = join(newFolder(), 'own.svg');
  expect(await plan(edited(), { drawing })).toMatchObject({ drawing, dimensionsUm: { length: 3500 } });
  expect(readFileSync(drawing, 'utf8')).toMatch(/^<svg.*length.*3500/s);
});

test("the manual's structure in TypeScript is met, and a changed one does not overwrite its run", async () => {
  const [, code] = /```ts\n(.*?)```/s.exec(readFileSync(join(root, 'docs/custom.md'), 'utf8'));
  const folder = newFolder();
  const out = join(folder, 'run');
  const program = code
    .replace("'cofire'", JSON.stringify(join(root, 'index.ts')))
    .replace("'runs/section'", JSON.stringify(out));
  writeFileSync(join(folder, 'first.ts'), program);
  await import(join(folder, 'first.ts'));
  const { status, design: part } = await readRun(out);
  expect(status).toBe('met');
  expect(part.dimensions.length * 1e6).toSatisfy(isHalfWave);

  writeFileSync(join(folder, 'second.ts'), program.replace('0.6 * mm', '0.5 * mm'));
  await expect(import(join(folder, 'second.ts'))).rejects.toThrow(/replace/);
  expect(existsSync(join(out, 'result.json'))).toBe(true);
});

test('a structure in TypeScript is checked as a written one is', async () => {
  const spec = parseSpec(WIDE_SECTION.replace(/ {2}dimensions:.*(?=accept)/s, ''));
  const build = () => ({
    outline: { x0: -1e-3, x1: 1e-3, y0: -1e-3, y1: 1e-3 },
    shapes: [],
    ports: [{ kind: 'stripline', x: -5e-4, width: 1e-4, level: 4, mirror: 'x' }],
  });
  expect(() => withStructure(spec, { dimensions: {}, build })).toThrow(/structure.ports\[0\]: touches nothing/);
  await expect(plan(spec)).rejects.toThrow(/has no geometry/);
});

test('a strip on the level of the lid is refused', async () => {
  const spec = parseSpec({
    kind: 'lowpass',
    response: { passband: 'DC-1 GHz', returnLoss: '15 dB' },
    process: { permittivity: 4.4, layerThickness: '1.5 mm' },
    structure: {
      family: 'custom',
      layers: 1,
      outline: { x0: '-12 mm', x1: '12 mm', y0: '-6 mm', y1: '6 mm' },
      shapes: [{ kind: 'sheet', name: 'trace', level: 1, x0: '-10 mm', x1: '10 mm', y0: '-1 mm', y1: '1 mm' }],
      ports: [
        { kind: 'lumped', signal: ['-10 mm', 0, 'height(1)'], ground: ['-10 mm', 0, 0], width: '2 mm', mirror: 'x' },
      ],
    },
  });
  await expect(plan(spec)).rejects.toThrow(/"trace" is on level 1, where the lid covers it and shorts it/);
});
