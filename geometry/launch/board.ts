import type { Board, BoardPort, Model, Rect, StriplinePort } from '../model.ts';
import { SAME_LENGTH, span, withOpenings } from '../rect.ts';
import { endOf } from './riser.ts';

/** A grounded coplanar line to each pad, between two rows of vias that run the whole length of the board. */
export interface BoardLayout {
  permittivity: number;
  thickness: number;
  lineWidth: number;
  /** Between the grounds on either side of a line. */
  opening: number;
  /** How far the board reaches beyond the part, along it and across it. */
  lead: number;
  margin: number;
  viaDiameter: number;
  /** From the axis to each row of vias. */
  rowOffset: number;
  /** The y of each further row, under a part that reaches far to one side of its pads. */
  farRows?: number[];
  /** The number of pitches in a row. */
  pitches: number;
}

/** Where a stripline comes out under the part: the copper that meets its pad, and the opening round that. */
interface Landing {
  line: Pick<StriplinePort, 'direction' | 'impedance'>;
  land: Rect;
  notch: Rect;
}

/** The board for a part with this outline, and a port halfway along each of its lines. */
export function boardUnder(part: Rect, landings: Landing[], layout: BoardLayout): { board: Board; ports: BoardPort[] } {
  const { permittivity, thickness, lineWidth, opening, lead, margin, viaDiameter, rowOffset, pitches } = layout;
  const outline = {
    x0: part.x0 - lead,
    x1: part.x1 + lead,
    y0: Math.min(part.y0, -rowOffset) - margin,
    y1: Math.max(part.y1, rowOffset) + margin,
  };
  const toPart = ({ line }: Landing, width: number): Rect => span(outline[endOf(line)], part[endOf(line)], width);
  const [first, last] = [outline.x0 + viaDiameter, outline.x1 - viaDiameter];
  const vias = Array.from({ length: pitches + 1 }, (_, n) => first + ((last - first) * n) / pitches).flatMap((x) =>
    [-rowOffset, rowOffset, ...(layout.farRows ?? [])].map((y) => ({ x, y, diameter: viaDiameter })),
  );
  const ground = withOpenings(
    outline,
    landings.flatMap((landing) => [toPart(landing, opening), landing.notch]),
  );
  const lines = landings.map((landing) => {
    const { line, land, notch } = landing;
    // Where the notch is narrower than the opening, the land runs out past its corners, and the line keeps its gap from them.
    const toe = notch.y1 < opening / 2 - SAME_LENGTH ? (opening - lineWidth) / 2 : 0;
    const step = part[endOf(line)] - line.direction * toe;
    return { line: span(outline[endOf(line)], step, lineWidth), land: { ...land, [endOf(line)]: step } };
  });
  const ports = landings.map(({ line: { direction, impedance } }): BoardPort => {
    const x = part[endOf({ direction })] - (direction * lead) / 2;
    return { kind: 'board', x, direction, y: 0, width: lineWidth, impedance };
  });
  return { board: { permittivity, thickness, outline, ground, lines, vias }, ports };
}

/** The same part, with the same land pattern, on another board. */
export function onBoard(model: Model, layoutFor: (notchWidth: number) => BoardLayout): Model {
  const { board, outline } = model;
  const ports = model.ports.filter((port) => port.kind === 'board');
  if (!board) return model;
  const across = board.ground.filter(({ y0, y1 }) => y0 < 0 && y1 > 0);
  const landings = ports.map((port, n): Landing => {
    const [end, { land }] = [endOf(port), board.lines[n]];
    const inner = port.direction * Math.min(...across.map((piece) => port.direction * piece[end]));
    const middle = (outline[end] + inner) / 2;
    const beside = board.ground.filter(({ x0, x1, y0 }) => x0 < middle && x1 > middle && y0 > 0);
    const notch = span(outline[end], inner, 2 * Math.min(...beside.map(({ y0 }) => y0)));
    return { line: port, land: { ...land, [end]: outline[end] }, notch };
  });
  const mounted = boardUnder(outline, landings, layoutFor(2 * landings[0].notch.y1));
  return {
    ...model,
    board: mounted.board,
    ports: model.ports.map((port) => mounted.ports[ports.indexOf(port as BoardPort)] ?? port),
  };
}
