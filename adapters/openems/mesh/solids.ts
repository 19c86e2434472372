import { SQUARE_PER_DIAMETER } from '../../../geometry/constants.ts';
import {
  type Block,
  type Body,
  type Circle,
  heightOf,
  type Model,
  type Point,
  type Rect,
  type Shape,
} from '../../../geometry/model.ts';
import { laminatesOf } from './laminates.ts';
import { boreOf, pierced } from './openings.ts';

/** An axis-aligned box at its true size. The mesher sees nothing else. */
export interface Solid {
  name: string;
  /** It decides how the faces are corrected. A `plain` box keeps its faces where they are. */
  kind: 'sheet' | 'laminate' | 'rod' | 'ridge' | 'via' | 'plain';
  /** Between the plates of a laminate. */
  pitch?: number;
  /** Of printed metal, whether or not the box shows it. */
  thickness?: number;
  /** Set for a via that is a whole resonator's post. An error of 1% in its size moves the resonance by 0.15%. */
  isPost?: boolean;
  /** Set for a patch or an inner ground whose edges bound a thin or small capacitor. The lines of weaker edges give way to theirs. */
  isCapacitor?: boolean;
  /** Set for a strip that leads to a port, where its lines may give way to others. */
  isFeed?: boolean;
  /** Set for the solids of a waveguide port. It matches its mode at the true coordinates, so its cells are never warped. */
  isGuide?: boolean;
  /** Set for a strap whose inner rim has a line of its own, though it is soft. */
  keepsRim?: boolean;
  /** Set for the space between two conductors that a port's resistor fills. */
  isGap?: boolean;
  /** `none` only asks for mesh lines. A `load` is a port's resistor, which joins the conductors it touches. */
  material: 'metal' | 'load' | 'none' | { permittivity: number };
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

export const conducts = (solid: Solid): boolean => solid.material === 'metal' || solid.material === 'load';

export function box(rect: Rect, z0: number, z1: number): Pick<Solid, 'min' | 'max'> {
  return { min: [rect.x0, rect.y0, z0], max: [rect.x1, rect.y1, z1] };
}

export function square({ x, y, diameter }: Circle, sidePerDiameter: number): Rect {
  const half = (diameter * sidePerDiameter) / 2;
  return { x0: x - half, x1: x + half, y0: y - half, y1: y + half };
}

/** The model's ceramic, conductors and bodies. */
export function solidsOf(model: Model, literal: boolean): Solid[] {
  const heights = [0, ...model.stack.thicknesses.map((_, layer) => heightOf(model.stack, layer + 1))];
  const { laminates, rest } = literal
    ? { laminates: [], rest: model.shapes }
    : laminatesOf(model.shapes, model.stack.thicknesses.length);
  return [
    ...ceramicOf(model, heights),
    ...rest.flatMap((shape) => withHoles(conductorOf(shape, heights, model), shape)),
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

function ceramicOf(model: Model, heights: number[]): Solid[] {
  const material = { permittivity: model.stack.permittivity };
  const ceramic = { name: 'ceramic', kind: 'plain', material, soft: true } as const;
  if (!model.layerOutlines) return [{ ...ceramic, ...box(model.outline, 0, heights[heights.length - 1]) }];
  return model.layerOutlines.flatMap((rects, layer) =>
    rects.map((rect) => ({ ...ceramic, soft: false, ...box(rect, heights[layer], heights[layer + 1]) })),
  );
}

/** Whether a block's ends are all covered, by a ground plane or by a patch that overhangs it. */
function isCapped(block: Block, { shapes }: Model): boolean {
  const covers = (shape: Shape, level: number): boolean =>
    shape.kind === 'sheet' &&
    shape.level === level &&
    shape.x0 <= block.x0 &&
    shape.x1 >= block.x1 &&
    shape.y0 <= block.y0 &&
    shape.y1 >= block.y1;
  return [block.from, block.to].every((level) => shapes.some((shape) => covers(shape, level)));
}

const isFellow = (other: Shape, via: Shape): boolean =>
  other !== via && other.kind === 'via' && other.name === via.name;

/** An inner ground, or a via of a fence that lies in the field. */
const crowdsPatches = ({ name, isDense }: Shape): boolean =>
  name === 'inner ground' || (name === 'housing' && !!isDense);

function conductorOf(shape: Shape, heights: number[], model: Model): Solid {
  const metal = { name: shape.name, material: 'metal', soft: shape.part === 'housing' && !shape.isDense } as const;
  const print = { ...metal, kind: 'sheet', thickness: model.stack.metalThickness } as const;
  switch (shape.kind) {
    case 'sheet':
      return {
        ...print,
        keepsRim: shape.keepsRim ?? shape.isDense,
        isFeed: shape.part === 'feed',
        isCapacitor: /^(patch|inner ground)/.test(shape.name) && model.shapes.some(crowdsPatches),
        ...box(shape, heights[shape.level], heights[shape.level]),
      };
    case 'disc':
      return {
        ...print,
        ...box(square(shape, SQUARE_PER_DISC), heights[shape.level], heights[shape.level]),
      };
    case 'block':
      return {
        ...metal,
        kind: shape.part === 'housing' ? 'plain' : isCapped(shape, model) ? 'rod' : 'ridge',
        ...box(shape, heights[shape.from], heights[shape.to]),
      };
    case 'via':
      return {
        ...metal,
        kind: 'via',
        isPost: shape.part === 'resonator' && !model.shapes.some((other) => isFellow(other, shape)),
        ...box(square(shape, SQUARE_PER_DIAMETER), heights[shape.from], heights[shape.to]),
      };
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
  const { name, material, solid } = body;
  const isRound = solid.kind === 'cylinder';
  if (material !== 'metal') {
    return fillOf(body).map((fill) => ({ name, kind: 'plain', material, soft: !isRound, rank: index + 1, ...fill }));
  }
  const extent = box(isRound ? square(solid, SQUARE_PER_DIAMETER) : solid, solid.z0, solid.z1);
  const later = bodies.slice(index + 1).filter((other) => other.material !== 'metal');
  const whole: Solid = { name, kind: isRound ? 'via' : 'plain', material, soft: !isRound, enclosure: true, ...extent };
  return pierced(whole, later.flatMap(fillOf));
}
