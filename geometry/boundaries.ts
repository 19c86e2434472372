import { type Boundaries, type Model, topOf } from './model.ts';
import { SAME_LENGTH } from './rect.ts';

/** The low and the high side along x, y and z. */
export const SIDES = [
  ['x0', 'x1'],
  ['y0', 'y1'],
  ['z0', 'z1'],
] as const;

/** Metal on every face. */
export const SHIELDED: Boundaries = { x0: 'metal', x1: 'metal', y0: 'metal', y1: 'metal', z0: 'metal', z1: 'metal' };

/** A diced edge between two ground planes is very nearly an open circuit. The ends, where the lines leave, stay metal. */
export const DICED: Boundaries = { ...SHIELDED, y0: 'open-circuit', y1: 'open-circuit' };

/** In free space, with no metal but what is drawn. */
export const OPEN: Boundaries = { x0: 'air', x1: 'air', y0: 'air', y1: 'air', z0: 'air', z1: 'air' };

const BARE_SIDES = { x0: 'air', x1: 'air', y0: 'air', y1: 'air' } as const;

/** In the open air. The board's underside is a ground, and its lines end at metal, as at the flanges of two connectors. */
export const ON_BOARD: Boundaries = { ...SHIELDED, y0: 'air', y1: 'air', z1: 'air' };

/** On a probe station's metal chuck, with air above. Sides that are not metal lie in that air too. */
export const onChuck = (boundaries: Boundaries): Boundaries => ({
  ...boundaries,
  ...(!hasMetalSides({ boundaries }) && BARE_SIDES),
  z1: 'air',
});

type Bounded = Pick<Model, 'boundaries'>;

/** Whether the four sides are solid conductor, which a part of vias gets as a fence. */
export const hasMetalSides = ({ boundaries: { x0, x1, y0, y1 } }: Bounded): boolean =>
  [x0, x1, y0, y1].every((side) => side === 'metal');

export const liesInAir = ({ boundaries }: Bounded): boolean => Object.values(boundaries).includes('air');

export const isOpen = ({ boundaries }: Bounded): boolean => Object.values(boundaries).every((side) => side === 'air');

/** Whether a mesh must trace a model's metal from its outlines, and cannot take it as boxes. */
export const isTraced = (model: Bounded & Pick<Model, 'shapes'>): boolean =>
  isOpen(model) || model.shapes.some((shape) => 'rings' in shape || shape.role === 'artwork');

/** The boundaries with no metal on the sides, which are then bare ceramic. */
export function withoutMetalSides(model: Bounded): Boundaries {
  if (!hasMetalSides(model)) return model.boundaries;
  return liesInAir(model) ? { ...model.boundaries, ...BARE_SIDES } : DICED;
}

/** Those of a part that is given by its sides alone. Lumped ports with a dielectric body above the part are probes in the air. */
export function boundariesOf(
  sides: 'metal' | 'open',
  { stack, ports, bodies = [] }: Pick<Model, 'stack' | 'ports' | 'bodies'>,
): Boundaries {
  const closed = sides === 'metal' ? SHIELDED : DICED;
  const isProbed =
    ports.some(({ kind }) => kind === 'lumped') &&
    bodies.some(({ material, solid }) => material !== 'metal' && solid.z1 > topOf({ stack }) + SAME_LENGTH);
  return isProbed ? onChuck(closed) : closed;
}
