import { wavelength } from '../../../geometry/constants.ts';
import type { Model } from '../../../geometry/model.ts';
import { clamp } from '../../../src/numeric/linear.ts';

/*
 * Every mesh line runs on through the air round a soldered part, where waves are fastest, so the air sets the time step. Its cells
 * are therefore made to act as larger ones, until it is as slow as the board. Over the board's lines they grow only across the line,
 * alike both ways, which leaves its capacitance and its inductance as they are. Round the part they grow every way.
 */

/**
 * In wavelengths at the top frequency: the widest that a line may come to act. Larger air radiates more, and a verified sweep goes
 * on to three times that frequency. Lines that act as twice this already show a leak round the part of -40 dB there.
 */
const WIDEST_LINE = 0.011;

/** How many times slower than it is the air may act. */
export function slowingOf({ board, stack }: Model, topFrequency: number): number {
  if (!board) return 1;
  const width = Math.max(...board.lines.map(({ line }) => line.y1 - line.y0));
  const asBoard = Math.sqrt(Math.min(board.permittivity, stack.permittivity));
  return clamp((WIDEST_LINE * wavelength(topFrequency, 1)) / width, 1, asBoard);
}

/** For each cell between some lines along x, whether it lies before or behind the part. */
export const overLines = (x: number[], { outline: { x0, x1 } }: Model): boolean[] =>
  x.slice(1).map((line, n) => line + x[n] < 2 * x0 || line + x[n] > 2 * x1);
