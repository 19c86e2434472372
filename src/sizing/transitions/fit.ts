import type { Values } from '../../design/structure.ts';
import { type Band, crowdedAtEdges, type SMatrix } from '../../network/network.ts';
import { abs } from '../../numeric/complex.ts';
import { leastSquares } from '../../numeric/least-squares.ts';
import { clamp, dot } from '../../numeric/linear.ts';
import { ratioOf } from '../../tuning/response-objective.ts';
import type { Range } from '../ranges.ts';

export const range = (name: string, usual: number, min: number, max: number): Range => ({
  name,
  usual,
  min,
  max,
  hold: 0,
  tuned: true,
});

/** The wanted values, or else the usual ones, within the ranges. */
export function within(ranges: Range[], wanted: Values = {}): Values {
  return Object.fromEntries(ranges.map(({ name, usual, min, max }) => [name, clamp(wanted[name] ?? usual, min, max)]));
}

/** What a quick model is asked for at one frequency: a return loss, or a rejection, in dB. */
export interface Demand {
  frequency: number;
  side: 'pass' | 'stop';
  level: number;
}

export function passDemands(band: Band, count: number, level: number): Demand[] {
  return crowdedAtEdges(band, count).map((frequency) => ({ frequency, side: 'pass', level }));
}

/** For each demand, by how many nepers a response misses it. */
export function missesOf(demands: Demand[]): (response: SMatrix[]) => number[] {
  const limits = demands.map(({ level }) => ratioOf(level));
  return (response) =>
    response.map(({ s11, s21 }, n) => {
      const ratio = demands[n].side === 'pass' ? abs(s11) / abs(s21) : abs(s21) / abs(s11);
      return Math.max(0, Math.log(ratio / limits[n]));
    });
}

export interface Fitted {
  values: Values;
  /** The sum of the squared residuals, and the largest of them. */
  cost: number;
  worst: number;
}

/** A light pull toward the start, which picks the nearest of the designs that do the job. */
const PULL = 0.03;

/** Lowers the residuals by scaling each group of dimensions by a factor of its own. */
export function fitValues(
  ranges: Range[],
  start: Values,
  groups: string[][],
  residualsOf: (values: Values) => number[],
): Fitted {
  const ends = (end: 'min' | 'max', tightest: (...values: number[]) => number): number[] =>
    groups.map((names) =>
      tightest(
        ...ranges.filter(({ name }) => names.includes(name)).map((each) => Math.log(each[end] / start[each.name])),
      ),
    );
  const valuesAt = (x: number[]): Values => {
    const values = { ...start };
    for (const [n, names] of groups.entries()) for (const name of names) values[name] *= Math.exp(x[n]);
    return values;
  };
  const { x } = leastSquares({
    start: groups.map(() => 0),
    lower: ends('min', Math.max),
    upper: ends('max', Math.min),
    maxIterations: 40,
    tolerance: 2e-3,
    residuals: (at) => [...residualsOf(valuesAt(at)), ...at.map((value) => PULL * value)],
  });
  const values = within(ranges, valuesAt(x));
  const residuals = residualsOf(values);
  return { values, cost: dot(residuals, residuals), worst: Math.max(...residuals) };
}
