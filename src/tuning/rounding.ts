import { dot } from '../numeric/linear.ts';

/** Unknowns that must be whole numbers of a step each. */
export interface RoundingProblem {
  x: number[];
  /** The nearest point on the grid, and the grid's step in each unknown. */
  nearest: number[];
  steps: number[];
  /** The derivative of the response with each unknown. */
  columns: number[][];
  isAllowed(x: number[]): boolean;
}

/** A move must gain this share of the error, which ends the search well above rounding noise. */
const LEAST_GAIN = 1e-3;

/**
 * Rounds each unknown up or down, so that their errors cancel in the response. On a patch of 0.2 mm, plain rounding to a
 * micrometre can cost several dB. It tries the other way for one or two unknowns at a time, for as long as that gains.
 */
export function roundedTogether({ x, nearest, steps, columns, isAllowed }: RoundingProblem): number[] {
  const gram = columns.map((one) => columns.map((other) => dot(one, other)));
  const errorOf = (point: number[]): number => {
    const offsets = point.map((value, j) => value - x[j]);
    return dot(
      offsets,
      gram.map((row) => dot(row, offsets)),
    );
  };
  const flipped = (point: number[], j: number): number[] =>
    point.with(j, point[j] + Math.sign(x[j] - point[j]) * steps[j]);
  for (let best = nearest; ; ) {
    const wanted = (1 - LEAST_GAIN) * errorOf(best);
    const better = x
      .flatMap((_, i) => x.slice(0, i + 1).map((_, j) => (j < i ? flipped(flipped(best, i), j) : flipped(best, i))))
      .map((point) => ({ point, error: errorOf(point) }))
      .filter(({ error }) => error < wanted)
      .sort((a, b) => a.error - b.error)
      .find(({ point }) => isAllowed(point));
    if (!better) return best;
    best = better.point;
  }
}
