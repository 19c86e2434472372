import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { snapToGrid } from '../../geometry/snap.ts';
import { Bench } from '../../src/design/bench.ts';
import { kindOf } from '../../src/design/kinds.ts';
import { rounded } from '../../src/design/structure.ts';
import { viaStructure } from '../../src/design/vias.ts';
import { parseSpec } from '../../src/spec/parse.ts';
import { root } from './folders.ts';

export const exampleNames = readdirSync(join(root, 'examples')).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

export const example = (name) => parseSpec(readFileSync(join(root, 'examples', `${name}.yaml`), 'utf8'));

/** A spec as it would be written, on 100 µm tape with the default rules unless `process` says otherwise. */
export const written = ({ process, ...keys }) =>
  parseSpec(
    JSON.stringify({
      version: 1,
      name: 'test',
      process: { permittivity: 7.8, layerThickness: '100 um', ...process },
      ...keys,
    }),
  );

export const sketch = (spec) => kindOf(spec).sketch(spec, spec.process);

/** A spec's sketch as vias, and that model as it would be exported. */
export function viaSketch(spec) {
  const { process } = spec;
  const brief = sketch(spec);
  const structure = brief.toVias?.(brief.start) ?? viaStructure(brief.structure, brief.start, process, brief.span[1]);
  const bench = new Bench({ brief, rules: process.rules }, structure, 1);
  const onGrid = (x) => rounded(bench.valuesOf(x), structure.dimensions, process.rules.grid);
  const exported = (x) => snapToGrid(structure.build(onGrid(x)), process.rules.grid);
  return { brief, structure, bench, onGrid, exported, x: bench.unknownsOf(brief.start) };
}
