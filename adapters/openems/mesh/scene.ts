import type { Model, Point, Port } from '../../../geometry/model.ts';
import { SAME } from '../../../geometry/rect.ts';
import { adapterFor } from '../ports/adapters.ts';
import { type Solid, solidsOf } from './solids.ts';

export type Wall = 'electric' | 'magnetic' | 'absorbing';

/** The part of a model that is simulated: what is left once its mirror planes have become walls. */
export interface Scene {
  model: Model;
  /** The domain comes first. */
  solids: Solid[];
  /** The low and high wall of each axis. The plane x = 0 of a mirrored model is given for its even half. */
  walls: [Wall, Wall][];
  /** The ports in the domain. */
  ports: Port[];
  includes(solid: Solid): boolean;
}

export function sceneOf(model: Model): Scene {
  const ports = model.mirror.x ? model.ports.slice(0, 1) : model.ports;
  let solids = solidsOf(model);
  const inner = solids.filter((solid) => !solid.enclosure);
  const bound = (pick: (...values: number[]) => number, side: 'min' | 'max'): Point =>
    [0, 1, 2].map((axis) => inner.reduce((end, solid) => pick(end, solid[side][axis]), inner[0][side][axis])) as Point;
  const [min, max] = [bound(Math.min, 'min'), bound(Math.max, 'max')];
  const hasAirAbove = max[2] > model.stack.thicknesses.reduce((sum, thickness) => sum + thickness, 0) + SAME;
  const top: Wall = hasAirAbove && ports.some((port) => port.kind === 'lumped') ? 'absorbing' : 'electric';
  // A diced edge between two ground planes is very nearly an open circuit. The ends, where the lines leave, are metal.
  // Air over the lid gets metal sides too: between open ones it resonates, and with absorbing ends the fields can diverge.
  const side: Wall = model.sides === 'open' && top === 'electric' ? 'magnetic' : 'electric';
  const walls: Scene['walls'] = [
    ['electric', model.mirror.x ? 'magnetic' : 'electric'],
    [model.mirror.y ? 'magnetic' : side, side],
    ['electric', top],
  ];
  const domain: Solid = { name: 'domain', kind: 'plain', material: 'none', soft: true, min, max };
  for (const adapter of ports.map(adapterFor)) {
    solids = adapter.prepare(solids, domain, model);
    adapter.setWalls?.(walls);
  }
  if (model.mirror.x) max[0] = 0;
  if (model.mirror.y) min[1] = 0;
  const includes = (solid: Solid): boolean =>
    [0, 1, 2].every((axis) => {
      const slack = solid.enclosure || solid.max[axis] - solid.min[axis] < SAME ? -SAME : SAME;
      return solid.max[axis] > min[axis] + slack && solid.min[axis] < max[axis] - slack;
    });
  return { model, solids: [domain, ...solids], walls, ports, includes };
}
