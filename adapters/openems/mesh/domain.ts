import { hasMetalSides, isOpen, liesInAir, SIDES, withoutMetalSides } from '../../../geometry/boundaries.ts';
import { wavelength } from '../../../geometry/constants.ts';
import {
  type Boundaries,
  highestPermittivity,
  type Model,
  type Point,
  type Port,
  type Side,
  topOf,
} from '../../../geometry/model.ts';
import { outsides, SAME_LENGTH } from '../../../geometry/rect.ts';
import { boardSolids } from './board.ts';
import { box, type Solid, solidsOf } from './solids.ts';
import { withThickness } from './thickness.ts';

/** An absorbing wall is Mur's, and a matched one is a perfectly matched layer. */
export type Wall = 'electric' | 'magnetic' | 'absorbing' | 'matched';

/** A matched wall takes so many cells, beyond the air. */
export const MATCHED_CELLS = 4;

/** Which of the mesher's shortcuts are given up, and how its ports are built. */
export interface Detail {
  /** Every plate and catch pad has its own lines, and the diced faces are bare. */
  literal?: 'literal' | 'literal-no-air';
  /** Printed metal has a line on each face. */
  resolved: boolean;
  /** The mirror plane y = 0 is an electric wall, for the modes that no port reaches. */
  odd?: boolean;
  isWarped?: boolean;
  /** The terminals are so small beside the wavelength that their edges may move by part of a cell. */
  hasSmallTerminals?: boolean;
  /** The diced sides absorb. See `edgeResonates`. */
  absorbs?: boolean;
  /** How far the air reaches round an open part. */
  air?: number;
  portOf(port: Port, index: number): MeshedPort;
}

/** Where a port's line leaves the domain: the low (0) or the high (1) wall of an axis. */
export interface LineEnd {
  axis: number;
  side: number;
  permittivity: number;
  /** The wavenumber at which its first higher mode cuts off, for an upright line that must be drawn out. */
  cutoff?: number;
}

/** What a port asks of the mesh. */
export interface MeshedPort {
  /**
   * Adds the solids that give the port its mesh lines, and adjusts those that it meets. It may enlarge the domain.
   * `isBare` says that the part ends in ceramic, and not at a metal wall.
   */
  prepare(solids: Solid[], domain: Solid, model: Model, isBare: boolean): Solid[];
  /** Of a line that runs into an absorbing wall. */
  endAmong?(solids: Solid[], background: number): LineEnd;
  /** Changes the low and high walls of the domain, where the port needs others. */
  setWalls?(walls: [Wall, Wall][]): void;
}

/** The part of a model that is simulated: what is left once its mirror planes have become walls. */
export interface Domain {
  model: Model;
  /** The domain comes first. */
  solids: Solid[];
  /** The low and high wall of each axis. The plane x = 0 of a mirrored model is given for its even half. */
  walls: [Wall, Wall][];
  ends: LineEnd[];
  /** Whether open air lies round the part, and on its absorbing walls. */
  isInAir: boolean;
  /** The walls whose open circuit is lined with a matched sheet. */
  dampedSides: Pick<LineEnd, 'axis' | 'side'>[];
  /** The ports in the domain. */
  ports: Port[];
  /** The permittivity of the space that nothing claims. */
  background: number;
  includes(solid: Solid): boolean;
}

/** The air round a part is this many stack heights deep. The field at a diced face fades over a third of one. */
const AIR_DEPTH = 0.6;

const WALLS = { metal: 'electric', 'open-circuit': 'magnetic', air: 'absorbing' } as const;

/** What a literal solve puts in place of the metal that stands in for a diced part's surroundings. */
const BARE: Record<NonNullable<Detail['literal']>, Partial<Boundaries>> = {
  'literal-no-air': { x0: 'open-circuit', x1: 'open-circuit' },
  literal: { x0: 'air', x1: 'air', y0: 'air', y1: 'air', z0: 'air', z1: 'air' },
};

/** The solids and the walls that a model is solved with. */
export function domainOf(
  model: Model,
  { literal, resolved, odd, isWarped, hasSmallTerminals, absorbs, air = 0, portOf }: Detail,
): Domain {
  const ports = model.mirror.x ? model.ports.slice(0, 1) : model.ports;
  let solids = [...solidsOf(model, Boolean(literal)), ...boardSolids(model)];
  const inner = solids.filter((solid) => !solid.enclosure);
  const bound = (pick: (...values: number[]) => number, side: 'min' | 'max'): Point =>
    [0, 1, 2].map((axis) => inner.reduce((end, solid) => pick(end, solid[side][axis]), inner[0][side][axis])) as Point;
  const [min, max] = [bound(Math.min, 'min'), bound(Math.max, 'max')];
  const height = topOf(model);
  // A part with shaped layers lies in a metal housing.
  const isBare = Boolean(literal) && !hasMetalSides(model) && !model.layerOutlines && !model.board;
  const boundaries =
    literal && isBare && !liesInAir(model) ? { ...model.boundaries, ...BARE[literal] } : model.boundaries;
  const isInAir = liesInAir({ boundaries });
  // In the air, metal sides are plates with air beyond them.
  const outermost = isInAir ? withoutMetalSides({ boundaries }) : boundaries;
  if (isInAir && hasMetalSides(model)) solids.push(...metalSides(model, height));
  const wallAt = (side: Side): Wall => (isOpen(model) ? 'matched' : WALLS[outermost[side]]);
  const walls = SIDES.map(([low, high]): [Wall, Wall] => [wallAt(low), wallAt(high)]);
  // A board is wide enough as it is, and as much air lies over the part as beside it. A body on the part brings its own air.
  const depth = model.board || isOpen(model) ? 0 : AIR_DEPTH * height;
  const above = model.board ? max[1] - model.outline.y1 : max[2] > height + SAME_LENGTH ? 0 : depth;
  for (const [axis, [low, high]] of SIDES.entries()) {
    if (outermost[low] === 'air') min[axis] -= depth;
    if (outermost[high] === 'air') max[axis] += axis === 2 ? above : depth;
  }
  if (model.mirror.x) walls[0][1] = 'magnetic';
  const domain: Solid = { kind: 'plain', material: 'none', soft: true, min, max };
  // Within close walls the space beside a whole stack is shielded, and air there would only slow the solver.
  const background = isInAir || model.layerOutlines ? 1 : model.stack.permittivity;
  const ends: LineEnd[] = [];
  for (const adapter of ports.map(portOf)) {
    solids = adapter.prepare(solids, domain, model, isBare);
    adapter.setWalls?.(walls);
    const end = adapter.endAmong?.(solids, background);
    if (!end) continue;
    walls[end.axis][end.side] = 'absorbing';
    ends.push(end);
  }
  if (!isWarped) solids = solids.map((solid) => ({ ...solid, isFeed: false, isGuide: false }));
  if (!isWarped || !hasSmallTerminals) solids = solids.map((solid) => ({ ...solid, isTerminal: false }));
  if (resolved) {
    solids = withThickness(solids, model);
    min[2] = Math.min(min[2], -model.stack.metalThickness / 2);
    max[2] = Math.max(max[2], height + model.stack.metalThickness / 2);
  }
  for (const axis of isOpen(model) ? [0, 1, 2] : []) [min[axis], max[axis]] = [min[axis] - air, max[axis] + air];
  if (model.mirror.x) max[0] = 0;
  if (model.mirror.y) [min[1], walls[1][0]] = [0, odd ? 'electric' : 'magnetic'];
  const dampedSides = (!absorbs ? [] : model.mirror.y ? [1] : [0, 1]).flatMap((side) =>
    walls[1][side] === 'magnetic' ? { axis: 1, side } : [],
  );
  const includes = (solid: Solid): boolean =>
    [0, 1, 2].every((axis) => {
      const slack = solid.enclosure || solid.max[axis] - solid.min[axis] < SAME_LENGTH ? -SAME_LENGTH : SAME_LENGTH;
      return solid.max[axis] > min[axis] + slack && solid.min[axis] < max[axis] - slack;
    });
  return { model, solids: [domain, ...solids], walls, ends, isInAir, dampedSides, ports, background, includes };
}

/** The air round an open part is a quarter of the shortest wavelength deep. Round a smaller part the field has faded within its own size. */
export const airRound = (model: Model, topFrequency: number): number => {
  const { x0, x1, y0, y1 } = model.outline;
  return Math.min(wavelength(topFrequency, 1) / 4, Math.hypot(x1 - x0, y1 - y0, topOf(model)));
};

/** A sweep that comes within this share of a resonance is still held up by it. */
const NEAR_RESONANCE = 0.95;

/**
 * Whether the ceramic between the outermost vias and a diced side is a quarter wave wide within the sweep. A real side
 * radiates then, and an open circuit would ring for ever.
 */
export function edgeResonates(
  { boundaries, layerOutlines, shapes, outline, stack }: Model,
  topFrequency: number,
): boolean {
  const fence = shapes.flatMap((shape) => (shape.kind === 'via' && shape.part === 'housing' ? [shape.y] : []));
  if (hasMetalSides({ boundaries }) || isOpen({ boundaries }) || layerOutlines || fence.length === 0) return false;
  const margin = Math.max(outline.y1 - Math.max(...fence), Math.min(...fence) - outline.y0);
  return margin > (NEAR_RESONANCE * wavelength(topFrequency, highestPermittivity(stack))) / 4;
}

/** The sides of a solid model, where the domain's walls lie further out. */
function metalSides({ outline }: Model, height: number): Solid[] {
  const plate = { kind: 'plain', material: 'metal', soft: true } as const;
  return outsides(outline, outline).map((side) => ({ ...plate, ...box(side, 0, height) }));
}
