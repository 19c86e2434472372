import { SHIELDED } from './boundaries.ts';
import type { Model, Port, Rect, Shape, Sheet, Stack } from './model.ts';
import type { Process } from './process.ts';
import { sheet } from './shapes.ts';
import { withMirrors } from './symmetry.ts';

/** The fewest layers that hold the process's special bottom and top layers. */
export const fewestLayers = ({ bottomLayers, topLayers, layers }: Process): number =>
  layers?.length ?? bottomLayers.length + topLayers.length;

export function stackOf(process: Process, layers: number): Stack {
  const { layerThickness, bottomLayers, topLayers, permittivity, lossTangent, conductivity } = process;
  const { metalThickness, metalSinking, roughness } = process;
  const middle = new Array<number>(layers - fewestLayers(process)).fill(layerThickness);
  const thicknesses = process.layers?.map(({ thickness }) => thickness) ?? [
    ...bottomLayers,
    ...middle,
    ...topLayers.toReversed(),
  ];
  const stack = {
    thicknesses,
    ...(process.layers && { materials: process.layers.map(({ thickness: _, ...material }) => material) }),
    permittivity,
    lossTangent,
    conductivity,
    metalThickness,
    ...(roughness && { roughness }),
  };
  return metalSinking === undefined ? stack : { ...stack, metalSinking };
}

/** The stack that a spec's own heights are about. Whoever does not know how far the metal sinks gives those of the tape alone. */
export const statedStackOf = (process: Process, layers: number): Stack =>
  stackOf(process.tolerances.metalSinking ? { ...process, metalSinking: 1 } : process, layers);

/** The ground planes on the underside and the top. */
export function outerGrounds(stack: Stack, outline: Rect): Sheet[] {
  return [
    sheet('floor', 'housing', 0, outline, 'floor'),
    sheet('lid', 'housing', stack.thicknesses.length, outline, 'lid'),
  ];
}

/** Some shapes between a floor and a lid, within metal sides. */
export const shieldedModel = (stack: Stack, outline: Rect, shapes: Shape[], ports: Port[]): Model =>
  withMirrors({ stack, outline, boundaries: SHIELDED, shapes: [...outerGrounds(stack, outline), ...shapes], ports });
