import { sum } from 'd3-array';
import { dot, positiveSolver } from '../numeric/linear.ts';

/** Unknowns that must be whole numbers of a step each. */
export interface RoundingProblem {
  x: number[];
  /** The nearest point on the grid, and the grid's step in each unknown. */
  nearest: number[];
  steps: number[];
  /** The derivative of the response with each unknown. */
  columns: number[][];
  /** The share by which each derivative may be off. It keeps two strong unknowns from moving far to cancel each other. */
  derivativeError?: number;
  isAllowed(x: number[]): boolean;
}

/** A move must gain this share of the error. */
const LEAST_GAIN = 0.1;

/**
 * What a move of one grid step counts as, beside the error that the most sensitive unknown makes with one. The first lets weak
 * unknowns move some thirty steps to make up for it. The later ones are for where a rule allows less.
 */
const MOVE_PENALTIES = [0.003, 0.01, 0.03, 0.1, 0.3];

/**
 * Rounds the unknowns so that their errors cancel in the response. On a patch of 0.2 mm, plain rounding to a micrometre
 * can cost several dB.
 */
export function roundedTogether(problem: RoundingProblem): number[] {
  const { x, nearest, steps, columns, derivativeError = 0, isAllowed } = problem;
  const gram = columns.map((one, i) =>
    columns.map((other, j) => steps[i] * steps[j] * dot(one, other) * (i === j ? 1 + derivativeError ** 2 : 1)),
  );
  const wanted = x.map((value, j) => (value - nearest[j]) / steps[j]);
  const pointOf = (moves: number[]): number[] => moves.map((move, j) => nearest[j] + move * steps[j]);
  const allows = (moves: number[]): boolean => isAllowed(pointOf(moves));
  const still = x.map(() => 0);
  const isPenned = x.map((_, j) => !allows(still.with(j, 1)) || !allows(still.with(j, -1)));
  const stiffest = Math.max(...gram.map((row, j) => row[j]));
  const weights = gram.map((row, j) => row.with(j, row[j] + stiffest * MOVE_PENALTIES[0] ** 2));
  const errorOf = (moves: number[]): number => errorAt(weights, wanted, moves).error;
  const starts = MOVE_PENALTIES.map((penalty) => inTurn(gram, stiffest * penalty ** 2, wanted, isPenned));
  const found = [still, ...starts.filter(allows)].map((start) => polished(start, weights, wanted, allows));
  return pointOf(found.reduce((best, other) => (errorOf(other) < errorOf(best) ? other : best)));
}

/** The squared error of some moves, and half its derivative with each. */
function errorAt(weights: number[][], wanted: number[], moves: number[]): { error: number; pulls: number[] } {
  const offsets = moves.map((move, j) => move - wanted[j]);
  const pulls = weights.map((row) => dot(row, offsets));
  return { error: dot(offsets, pulls), pulls };
}

/** Babai's method: rounds the most sensitive unknown, lets the others make up for it, and goes on. A penned one stays at 0. */
function inTurn(gram: number[][], ridge: number, wanted: number[], isPenned: boolean[]): number[] {
  const solve = positiveSolver(gram, ridge);
  if (!solve) return wanted.map(() => 0);
  let freedom = wanted.map((_, j) => solve(wanted.map((_, k) => Number(k === j))));
  let moves = wanted;
  const left = new Set(wanted.keys());
  while (left.size > 0) {
    const rank = (j: number): number => (isPenned[j] ? 0 : freedom[j][j]);
    const next = [...left].reduce((best, j) => (rank(j) < rank(best) ? j : best));
    const [own, whole] = [freedom[next], isPenned[next] ? 0 : Math.round(moves[next])];
    const pull = (whole - moves[next]) / own[next];
    moves = moves.map((move, j) => (j === next ? whole : left.has(j) ? move + pull * own[j] : move));
    freedom = freedom.map((row, i) => row.map((entry, j) => entry - (own[i] * own[j]) / own[next]));
    left.delete(next);
  }
  return moves;
}

/** Moves one or two unknowns by a step, for as long as that gains. */
function polished(
  start: number[],
  weights: number[][],
  wanted: number[],
  allows: (moves: number[]) => boolean,
): number[] {
  const singles = start.flatMap((_, j) => [-1, 1].map((by) => ({ j, by })));
  const changes = singles.flatMap((one) => [
    [one],
    ...singles.filter(({ j }) => j < one.j).map((other) => [one, other]),
  ]);
  const moved = (moves: number[], change: typeof singles): number[] =>
    change.reduce((at, { j, by }) => at.with(j, at[j] + by), moves);
  for (let best = start; ; ) {
    const { error, pulls } = errorAt(weights, wanted, best);
    const gainOf = (change: typeof singles): number =>
      -sum(change, ({ j, by }) => by * (2 * pulls[j] + sum(change, (other) => other.by * weights[j][other.j])));
    const better = changes
      .filter((change) => gainOf(change) > LEAST_GAIN * error)
      .sort((a, b) => gainOf(b) - gainOf(a))
      .find((change) => allows(moved(best, change)));
    if (!better) return best;
    best = moved(best, better);
  }
}
