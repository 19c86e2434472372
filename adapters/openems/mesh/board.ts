import { SQUARE_PER_DIAMETER } from '../../../geometry/constants.ts';
import type { Model, Rect } from '../../../geometry/model.ts';
import { box, type Solid, square } from './solids.ts';

/** The laminate, the copper and the vias of the board that a part is mounted on. Its copper is taken as the part's metal. */
export function boardSolids({ board, stack }: Model): Solid[] {
  if (!board) return [];
  const { permittivity, thickness, outline, ground, lines, vias } = board;
  const metal = { material: 'metal', soft: true, isTerminal: true } as const;
  const copper = (rect: Rect): Solid => ({
    ...metal,
    kind: 'sheet',
    thickness: stack.metalThickness,
    ...box(rect, 0, 0),
  });
  return [
    { kind: 'plain', material: { permittivity }, soft: true, rank: 1, isGap: true, ...box(outline, -thickness, 0) },
    { ...metal, kind: 'plain', ...box(outline, -thickness, -thickness) },
    ...ground.map(copper),
    ...lines.flatMap(({ line, land }) => [copper(line), { ...copper(land), soft: false }]),
    ...vias.map((via): Solid => ({ ...metal, kind: 'via', ...box(square(via, SQUARE_PER_DIAMETER), -thickness, 0) })),
  ];
}
