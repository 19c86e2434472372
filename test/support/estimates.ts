import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { estimatedPlan, planOf } from '../../src/design/run.ts';
import { familyOf, sizingRequestOf } from '../../src/families/families.ts';
import { processOf } from '../../src/spec/spec.ts';
import { roundedToGrid } from '../../src/structure/structure.ts';
import { MeshedEvaluator } from '../../src/tuning/evaluator.ts';
import { viaStructure } from '../../src/tuning/via-structure.ts';
import { root } from './folders.ts';

/** Those that name their family. */
export const exampleNames = readdirSync(join(root, 'examples')).flatMap(
  (file) => /^(?!auto-)(.*)\.yaml$/.exec(file)?.[1] ?? [],
);

export const example = (name, set?) =>
  parseSpec(readFileSync(join(root, 'examples', `${name}.yaml`), 'utf8'), undefined, set);

const lineUnder = ({ returnLoss }) => returnLoss && { returnLoss: `${Number.parseFloat(returnLoss) - 2} dB` };

/** A spec as it would be written. Unless it says otherwise, it is judged as drawn and 2 dB under its circuit, on 100 µm tape that its metal sinks into. */
export const written = ({ process, accept, ...keys }) =>
  parseSpec(
    JSON.stringify({
      version: 1,
      name: 'test',
      process: { permittivity: 7.8, layerThickness: '100 um', metalSinking: '100%', ...process },
      accept: { yield: 'none', ...(!accept?.vswr && lineUnder(keys.response)), ...accept },
      ...keys,
    }),
  );

/** A spec's estimated structure as vias, and that model as it would be exported. */
export function viaEstimate(spec) {
  const process = processOf(spec);
  const { sized } = estimatedPlan(planOf(spec));
  const structure = sized.toVias?.(sized.start) ?? viaStructure(sized.structure, sized.start, process, sized.span[1]);
  const evaluator = new MeshedEvaluator({ sized, rules: process.rules }, structure, 1);
  const onGrid = (x) => roundedToGrid(evaluator.valuesOf(x), structure.dimensions, process.rules.grid);
  const exported = (x) => snapToGrid(structure.build(onGrid(x)), process.rules.grid);
  return { sized, structure, evaluator, onGrid, exported, x: evaluator.unknownsOf(sized.start) };
}

/** A spec's estimated structure in its usual stack, which is refused several times sooner than in all. */
export function usualEstimate(spec) {
  const request = { ...sizingRequestOf(spec), keepsUsualChoices: true };
  return familyOf(spec).estimateDimensions(request);
}
