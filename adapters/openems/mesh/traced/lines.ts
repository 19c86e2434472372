import { bisectLeft, bisectRight, sum } from 'd3-array';
import { TOUCHING } from '../../../../geometry/contour.ts';
import { MATCHED_CELLS, type Wall } from '../domain.ts';
import { cellBeside, cellsBetween, gradedPoint, type Key, smoothSizes } from '../grading.ts';
import type { Solid } from '../solids.ts';
import { type Mark, ROOM, type Stretch } from './marks.ts';

export interface AxisRequest {
  /** The first two are the domain's ends. */
  marks: Mark[];
  stretches: Stretch[];
  /** Beyond this the field is weak and smooth, as in the far air. */
  near: [number, number];
  /** The longest cell outside all stretches, before refinement. */
  largest: number;
  refine: number;
  walls: [Wall, Wall];
}

export interface TracedAxis {
  lines: number[];
  /** The lines of a like model, which move with the edges on them. Undefined where its edges have moved too far for that. */
  linesFor(solids: Solid[]): number[] | undefined;
}

/** A line that marks lie on. The first of them has placed it. */
interface KeyLine {
  at: number;
  marks: Mark[];
}

/** Of a refinement, the power that makes the smallest cells smaller. The rest makes them grow more slowly, which costs far more cells. */
const TOWARD_EDGES = 0.75;

/** Far out, cells are not refined, and there are this many times as few. Each is then about twice the one before. */
const FAR_CELLS = 0.6;

/** As shares of a cell: how far it may stretch or shrink, and how far an edge may leave its line, before the mesh is made anew. */
const DRIFT = { cell: 0.6, edge: 0.3 };

const RANKS = Object.keys(ROOM);

export function nearestLine(lines: number[], at: number): number {
  const above = Math.min(bisectLeft(lines, at), lines.length - 1);
  return above > 0 && at - lines[above - 1] < lines[above] - at ? above - 1 : above;
}

/** Each mark in turn gets a line, unless one is already so near that the two would leave a sliver. It then shares that. */
function keyLinesOf({ marks, largest, refine }: AxisRequest): KeyLine[] {
  const [low, high] = marks.slice(0, 2).map(({ at }) => at);
  const [keys, places]: [KeyLine[], number[]] = [[], []];
  const inTurn = marks.toSorted((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank) || b.length - a.length);
  for (const mark of inTurn.filter(({ at }) => at > low - TOUCHING && at < high + TOUCHING)) {
    const cell = Math.min(mark.size, largest) / refine;
    const at = mark.placeWith(cell);
    const nearest = keys[nearestLine(places, at)];
    // Beside a fine edge the cells are small anyway, so a coarse mark needs less room there.
    const local = nearest ? Math.min(cell, Math.max(nearest.marks[0].size / refine, Math.abs(nearest.at - at))) : cell;
    if (nearest && Math.abs(nearest.at - at) < Math.max(ROOM[mark.rank] * local, TOUCHING)) {
      nearest.marks.push(mark);
      continue;
    }
    const index = bisectLeft(places, at);
    places.splice(index, 0, at);
    keys.splice(index, 0, { at, marks: [mark] });
  }
  return keys;
}

/** How many cells lie below each point of an axis, as a real number, and the way back. */
function densityOf(
  keys: KeyLine[],
  { stretches, near, largest, refine }: AxisRequest,
): { cellsAt(at: number): number; pointOf(cells: number): number } {
  const [finer, more] = [refine ** TOWARD_EDGES, refine ** (1 - TOWARD_EDGES)];
  const [low, high] = [keys[0].at, keys[keys.length - 1].at];
  const ends = [...near, ...stretches.flatMap(({ from, to }) => [from, to])].filter((at) => at > low && at < high);
  const points = [...new Set([...keys.map(({ at }) => at), ...ends])].sort((a, b) => a - b);
  // The longest cell from each point to the next.
  const isFar = points.map((at) => at < near[0] || at >= near[1]);
  const caps = isFar.map((far) => (far ? FAR_CELLS * largest : largest / finer));
  for (const { from, to, size } of stretches)
    for (let n = bisectLeft(points, from); points[n] < to; n++)
      caps[n] = Math.min(caps[n], isFar[n] ? FAR_CELLS * size : size / finer);
  const wanted = points.map((at, n): Key => ({ at, size: Math.min(caps[n], caps[n - 1] ?? Infinity) }));
  for (const { at, marks } of keys) {
    const own = wanted[bisectLeft(points, at)];
    for (const { size } of marks) own.size = Math.min(own.size, size / finer);
  }
  const sized = smoothSizes(wanted, largest);
  const totals = [0];
  for (let n = 1; n < sized.length; n++)
    totals.push(totals[n - 1] + (isFar[n - 1] ? FAR_CELLS : more) * cellsBetween(sized[n - 1], sized[n], caps[n - 1]));
  return {
    cellsAt: (at) => totals[bisectLeft(points, at)],
    pointOf(cells) {
      const n = Math.min(bisectRight(totals, cells), totals.length - 1) - 1;
      return gradedPoint(sized[n], sized[n + 1], caps[n], (cells - totals[n]) / (totals[n + 1] - totals[n]));
    },
  };
}

/** The lines of one axis. Those between two key lines keep their shares of the way, so that a slanted edge moves with its ends. */
export function tracedAxis(request: AxisRequest, solids: Solid[]): TracedAxis {
  const keys = keyLinesOf(request);
  const { cellsAt, pointOf } = densityOf(keys, request);
  const [draft, lineOf]: [number[], number[]] = [[], []];
  for (const [n, { at }] of keys.entries()) {
    lineOf.push(draft.push(at) - 1);
    if (n === keys.length - 1) break;
    const [from, to] = [cellsAt(at), cellsAt(keys[n + 1].at)];
    const count = Math.max(keys.length === 2 ? 2 : 1, Math.ceil(to - from - 0.3));
    for (let step = 1; step < count; step++) draft.push(pointOf(from + ((to - from) * step) / count));
  }
  /** Moves the key lines, and with them all others. One that is given NaN goes as its neighbours do. */
  const moved = (lines: number[], moves: number[]): number[] => {
    const anchors = [...keys.keys()].filter((n) => !Number.isNaN(moves[n]));
    const places = anchors.map((n) => lines[lineOf[n]]);
    return lines.map((at) => {
      const n = Math.min(bisectRight(places, at), places.length - 1) - 1;
      const share = (at - places[n]) / (places[n + 1] - places[n]);
      return at + (1 - share) * moves[anchors[n]] + share * moves[anchors[n + 1]];
    });
  };
  // How far an edge is inset depends on the cells that have ended up beside it.
  const corrections = keys.map(({ at, marks: [mark] }, n) => {
    const nominal = Math.min(mark.size, request.largest) / request.refine;
    const wanted = mark.placeWith(cellBeside(draft, lineOf[n], mark.side, nominal)) - at;
    const room = Math.abs((draft[lineOf[n] + Math.sign(wanted)] ?? at) - at) / 4;
    return Math.sign(wanted) * Math.min(Math.abs(wanted), room);
  });
  const inner = moved(draft, corrections);
  return {
    lines: withWalls(inner, request.walls),
    linesFor(others) {
      let isLost = false;
      const moves = keys.map(({ marks }) => {
        const leading = marks
          .filter(({ rank }) => rank === marks[0].rank)
          .map(({ follow, length, size }) => ({
            move: follow(others) - follow(solids),
            weight: length + TOUCHING,
            size,
          }))
          .filter(({ move }) => !Number.isNaN(move));
        const mean = sum(leading, ({ move, weight }) => move * weight) / sum(leading, ({ weight }) => weight);
        isLost ||= leading.some(({ move, size }) => Math.abs(move - mean) > (DRIFT.edge * size) / request.refine);
        return mean;
      });
      const lines = moved(inner, moves);
      const stretchOf = (n: number): number => (lines[n + 1] - lines[n]) / (inner[n + 1] - inner[n]);
      isLost ||= lines.slice(1).some((_, n) => !(Math.abs(stretchOf(n) - 1) < DRIFT.cell));
      return isLost ? undefined : withWalls(lines, request.walls);
    },
  };
}

/** A matched wall has cells of its own, and the solver puts a magnetic one half a cell inside the last line. */
function withWalls(inner: number[], walls: [Wall, Wall]): number[] {
  const ended = (lines: number[], wall: Wall): number[] => {
    const [last, cell] = [lines[lines.length - 1], lines[lines.length - 1] - lines[lines.length - 2]];
    if (wall === 'magnetic') return [...lines.slice(0, -1), last - cell / 3, last + cell / 3];
    return wall === 'matched'
      ? [...lines, ...Array.from({ length: MATCHED_CELLS }, (_, n) => last + (n + 1) * cell)]
      : lines;
  };
  return ended(ended(inner, walls[1]).toReversed(), walls[0]).reverse();
}
