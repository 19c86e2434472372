import type { Process } from '../../geometry/process.ts';
import { pitchCounts, pitchSlack } from '../../geometry/vias/pitch.ts';
import { standInModel, viaModel } from '../../geometry/vias/via-model.ts';
import type { Brief, Structure, Values } from './structure.ts';

/** A solid structure as vias. Their number is chosen for these values and then kept, so that the response stays smooth. */
export function viaStructure(solid: Structure, values: Values, { rules }: Process, topFrequency: number): Structure {
  const counts = pitchCounts(solid.build(values), rules, topFrequency);
  const build: Structure['build'] = (at) => viaModel(solid.build(at), rules, counts);
  const viaStacks = build(values).shapes.filter((shape) => shape.kind === 'via').length;
  return {
    ...solid,
    choices: { ...solid.choices, viaStacks },
    build,
    slack: (at) => [...solid.slack(at), ...pitchSlack(solid.build(at), rules, counts)],
  };
}

/** The quick solid model that is tuned before the vias are. */
export function standInStructure(solid: Structure, { rules }: Process): Structure {
  return { ...solid, build: (values) => standInModel(solid.build(values), rules) };
}

/** A brief's structure as vias: in its own way where it has one, and else in the common way. */
export function viasOf(brief: Brief, values: Values, process: Process): Structure {
  return brief.toVias?.(values) ?? viaStructure(brief.structure, values, process, brief.span[1]);
}
