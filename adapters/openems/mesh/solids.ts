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

/** An axis-aligned box at its true size. The mesher sees nothing else. */
export interface Solid {
  name: string;
  /** It decides how the faces are corrected. A `plain` box keeps its faces where they are. */
  kind: 'sheet' | 'rod' | 'ridge' | 'via' | 'plain';
  /** `none` only asks for mesh lines. A `load` is a port's resistor, which joins the conductors it touches. */
  material: 'metal' | 'load' | 'none' | { permittivity: number };
  min: Point;
  max: Point;
  /** The field is weak here, so the cells may be larger and the lines give way to others. */
  soft: boolean;
  /** Above 0 for bodies, which replace whatever has a lower rank. */
  rank?: number;
  /** Fill only the upright cylinder inside the box. */
  round?: boolean;
}

/** Side of the square plate with the capacitance of a disc of unit diameter. */
const SQUARE_PER_DISC = 0.868;

export const conducts = (solid: Solid): boolean => solid.material === 'metal' || solid.material === 'load';

export function box(rect: Rect, z0: number, z1: number): Pick<Solid, 'min' | 'max'> {
  return { min: [rect.x0, rect.y0, z0], max: [rect.x1, rect.y1, z1] };
}

function square({ x, y, diameter }: Circle, sidePerDiameter: number): Rect {
  const half = (diameter * sidePerDiameter) / 2;
  return { x0: x - half, x1: x + half, y0: y - half, y1: y + half };
}

/** Whether ceramic fills all the space that metal does not. */
export const isUniform = (model: Model): boolean => !model.layerOutlines && !model.bodies?.length;

/** The model's ceramic, conductors and bodies. */
export function solidsOf(model: Model): Solid[] {
  const heights = [0, ...model.stack.thicknesses.map((_, layer) => heightOf(model.stack, layer + 1))];
  return [
    ...ceramicOf(model, heights),
    ...model.shapes.map((shape) => conductorOf(shape, heights, model)),
    ...(model.bodies ?? []).map(bodyOf),
  ];
}

function ceramicOf(model: Model, heights: number[]): Solid[] {
  const material = isUniform(model) ? 'none' : { permittivity: model.stack.permittivity };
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
    shape.y1 >= block.y1;
  return [block.from, block.to].every((level) => shapes.some((shape) => covers(shape, level)));
}

function conductorOf(shape: Shape, heights: number[], model: Model): Solid {
  const metal = { name: shape.name, material: 'metal', soft: shape.part === 'housing' } as const;
  switch (shape.kind) {
    case 'sheet':
      return { ...metal, kind: 'sheet', ...box(shape, heights[shape.level], heights[shape.level]) };
    case 'disc':
      return {
        ...metal,
        kind: 'sheet',
        ...box(square(shape, SQUARE_PER_DISC), heights[shape.level], heights[shape.level]),
      };
    case 'block':
      return {
        ...metal,
        kind: metal.soft ? 'plain' : isCapped(shape, model) ? 'rod' : 'ridge',
        ...box(shape, heights[shape.from], heights[shape.to]),
      };
    case 'via':
      return {
        ...metal,
        kind: 'via',
        ...box(square(shape, SQUARE_PER_DIAMETER), heights[shape.from], heights[shape.to]),
      };
  }
}

function bodyOf({ name, material, solid }: Body, index: number): Solid {
  const round = solid.kind === 'cylinder';
  const extent = box(round ? square(solid, 1) : solid, solid.z0, solid.z1);
  return { name, kind: 'plain', material, soft: !round, rank: index + 1, round, ...extent };
}
