import { isDeepStrictEqual } from 'node:util';
import { isOpen, isTraced } from '../../../geometry/boundaries.ts';
import { SQUARE_PER_DIAMETER } from '../../../geometry/constants.ts';
import { levelsOf, rectOf, ringsOf } from '../../../geometry/extent.ts';
import {
  type Block,
  type Body,
  type Circle,
  type Dielectric,
  heightOf,
  type Model,
  materialsOf,
  type Point,
  priorityOf,
  type Rect,
  type Shape,
  type Vertex,
} from '../../../geometry/model.ts';
import { isWithin } from '../../../geometry/rect.ts';
import { laminatesOf } from './laminates.ts';
import { boreOf, pierced } from './openings.ts';

/** An axis-aligned box at its true size, or what some rings hold of one. The mesher sees nothing else. */
export interface Solid {
  /** By which `Grid.find` finds a port's solids and the ceramic. No name from the model gets here. */
  name?: string;
  /** The name of the shape or the body that it stands for. It is only for people. */
  label?: string;
  /** It decides how the faces are corrected. A `plain` box keeps its faces where they are. */
  kind: 'sheet' | 'laminate' | 'rod' | 'ridge' | 'via' | 'plain';
  /** Its outline and its holes. Only a traced mesh takes these. */
  rings?: Vertex[][];
  /** In S/m, of a column. */
  conductivity?: number;
  /** Of a port's lead: its metal, the space that it clears of other metal, and its plane, which keeps its line before all else. */
  ofLead?: 'metal' | 'clearing' | 'plane';
  /** Between the plates of a laminate. */
  pitch?: number;
  /** Of printed metal, whether or not the box shows it. */
  thickness?: number;
  /** Set for a via that is a whole resonator's post. An error of 1% in its size moves the resonance by 0.15%. */
  isPost?: boolean;
  /** Set for a shape of high priority. The lines of other edges give way to its own. */
  isFirm?: boolean;
  /** Set for a strip that leads to a port, where its lines may give way to others. */
  isFeed?: boolean;
  /** Set for a board's metal, and for a feed's prints over a land. Their edges give way to the part's, and leave no sliver. */
  isTerminal?: boolean;
  /** Set for the solids of a waveguide port. It matches its mode at the true coordinates, so its cells are never warped. */
  isGuide?: boolean;
  /** Set for a strap whose inner rim has a line of its own, though it is soft. */
  keepsRim?: boolean;
  /** Set for what fills the space between two prints and ends on their faces: a port's resistor, or a board. */
  isGap?: boolean;
  /** `none` only asks for mesh lines. A `load` is a port's resistor, which joins the conductors it touches. */
  material: 'metal' | 'load' | 'none' | (Partial<Dielectric> & { permittivity: number });
  min: Point;
  max: Point;
  /** The field is weak here, so the cells may be larger and the lines give way to others. */
  soft: boolean;
  /** Above 0 for a dielectric that is not the part's ceramic. */
  rank?: number;
  /** Metal round the part. It does not enlarge the domain, and counts even where it only touches it. */
  enclosure?: boolean;
}

/** Side of the square plate with the capacitance of a disc of unit diameter. */
const SQUARE_PER_DISC = 0.868;

/** Whether it is the part's own dielectric. */
export const isCeramic = ({ material, rank }: Solid): boolean => typeof material === 'object' && !rank;

export const conducts = (solid: Solid): boolean => solid.material === 'metal' || solid.material === 'load';

export function box(rect: Rect, z0: number, z1: number): Pick<Solid, 'min' | 'max'> {
  return { min: [rect.x0, rect.y0, z0], max: [rect.x1, rect.y1, z1] };
}

export const square = (circle: Circle, sidePerDiameter: number): Rect =>
  rectOf({ ...circle, diameter: circle.diameter * sidePerDiameter });

/** The model's ceramic, conductors and bodies. */
export function solidsOf(model: Model, literal: boolean): Solid[] {
  const heights = [0, ...model.stack.thicknesses.map((_, layer) => heightOf(model.stack, layer + 1))];
  const traced = isTraced(model);
  const { laminates, rest } =
    literal || isOpen(model)
      ? { laminates: [], rest: model.shapes }
      : laminatesOf(model.shapes, model.stack.thicknesses.length);
  return [
    ...ceramicOf(model, heights),
    ...rest.flatMap((shape) =>
      traced && 'level' in shape && shape.kind !== 'polygon' && (shape.kind === 'disc' || shape.holes)
        ? {
            ...conductorOf(shape, heights, model),
            ...box(rectOf(shape), heights[shape.level], heights[shape.level]),
            rings: ringsOf(shape),
          }
        : withHoles(conductorOf(shape, heights, model), shape),
    ),
    ...laminates.map(
      ({ plate, from, to }): Solid => ({
        ...conductorOf(plate, heights, model),
        kind: 'laminate',
        pitch: (heights[to] - heights[from]) / (to - from),
        ...box(plate, heights[from], heights[to]),
      }),
    ),
    ...(model.bodies ?? []).flatMap(bodyOf),
  ];
}

function ceramicOf({ stack, outline, profile, layerOutlines }: Model, heights: number[]): Solid[] {
  const materials = materialsOf(stack);
  const slab = (rect: Rect, from: number, to: number): Solid => ({
    name: 'ceramic',
    kind: 'plain',
    material: materials[from],
    soft: !layerOutlines,
    ...(profile && { rings: profile.rings }),
    ...box(rect, heights[from], heights[to]),
  });
  if (layerOutlines) return layerOutlines.flatMap((rects, layer) => rects.map((rect) => slab(rect, layer, layer + 1)));
  // Layers of one material are one slab, which needs no mesh line between them.
  const starts = [...materials.keys()].filter((layer) => !isDeepStrictEqual(materials[layer], materials[layer - 1]));
  return starts.map((from, n) => slab(outline, from, starts[n + 1] ?? materials.length));
}

/** Whether a block's ends are all covered, by a ground plane or by a patch that overhangs it. */
function isCapped(block: Block, { shapes }: Model): boolean {
  const caps = shapes.filter((shape) => shape.kind === 'sheet').filter((sheet) => isWithin(block, sheet));
  return [block.from, block.to].every((end) => caps.some(({ level }) => level === end));
}

function conductorOf(shape: Shape, heights: number[], model: Model): Solid {
  const { name: label, part, role } = shape;
  const priority = priorityOf(shape);
  const [z0, z1] = levelsOf(shape).map((level) => heights[level]);
  const metal = { label, material: 'metal', soft: priority === 'low', isFirm: priority === 'high' } as const;
  const print = { ...metal, kind: 'sheet', thickness: model.stack.metalThickness } as const;
  switch (shape.kind) {
    case 'sheet': {
      const isFeed = part === 'feed';
      const middle = (shape.x0 + shape.x1) / 2;
      const isTerminal = isFeed && model.board?.lines.some(({ land }) => land.x0 < middle && middle < land.x1);
      return { ...print, keepsRim: role === 'return-strap', isFeed, isTerminal, ...box(shape, z0, z1) };
    }
    case 'disc':
      return { ...print, ...box(square(shape, SQUARE_PER_DISC), z0, z1) };
    case 'polygon':
      return { ...print, rings: shape.rings, ...box(rectOf(shape), z0, z1) };
    case 'column': {
      const { rings, conductivity = model.stack.conductivity } = shape;
      return { ...metal, kind: 'rod', rings, conductivity, ...box(rectOf(shape), z0, z1) };
    }
    case 'block':
      return {
        ...metal,
        kind: part === 'housing' ? 'plain' : isCapped(shape, model) ? 'rod' : 'ridge',
        ...box(shape, z0, z1),
      };
    case 'via':
      return { ...metal, kind: 'via', isPost: role === 'post', ...box(square(shape, SQUARE_PER_DIAMETER), z0, z1) };
  }
}

function withHoles(solid: Solid, shape: Shape): Solid[] {
  if (shape.kind !== 'sheet' || !shape.holes?.length) return [solid];
  const openings = shape.holes.flatMap(boreOf).map((rect) => box(rect, -Infinity, Infinity));
  return pierced({ ...solid, soft: false }, openings);
}

const fillOf = ({ solid }: Body): Pick<Solid, 'min' | 'max'>[] =>
  (solid.kind === 'box' ? [solid] : boreOf(solid)).map((rect) => box(rect, solid.z0, solid.z1));

/** The solids of a body. In openEMS metal wins, so a metal body is cut back for later dielectric ones. */
function bodyOf(body: Body, index: number, bodies: Body[]): Solid[] {
  const { name: label, material, solid } = body;
  const isRound = solid.kind === 'cylinder';
  if (material !== 'metal') {
    return fillOf(body).map((fill) => ({ label, kind: 'plain', material, soft: !isRound, rank: index + 1, ...fill }));
  }
  const extent = box(isRound ? square(solid, SQUARE_PER_DIAMETER) : solid, solid.z0, solid.z1);
  const later = bodies.slice(index + 1).filter((other) => other.material !== 'metal');
  const whole: Solid = { label, kind: isRound ? 'via' : 'plain', material, soft: !isRound, enclosure: true, ...extent };
  return pierced(whole, later.flatMap(fillOf));
}
