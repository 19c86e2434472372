import { deviation, quantile } from 'd3-array';
import { randomLcg, randomNormal, randomUniform } from 'd3-random';
import type { Factor } from './factors.ts';

/** The deviations of each factor in each of many parts. The same seed gives the same parts. */
export function drawParts(factors: Factor[], count: number, seed: number): number[][] {
  const source = randomLcg(seed);
  const [normal, uniform] = [randomNormal.source(source)(), randomUniform.source(source)(-Math.sqrt(3), Math.sqrt(3))];
  return Array.from({ length: count }, () =>
    factors.map(({ spread, isUniform }) => spread * (isUniform ? uniform : normal)()),
  );
}

export interface Spread {
  sigma: number;
  p5: number;
  median: number;
  p95: number;
}

export function spreadOf(values: number[]): Spread {
  const [p5, median, p95] = [0.05, 0.5, 0.95].map((share) => quantile(values, share) ?? Number.NaN);
  return { sigma: deviation(values) ?? 0, p5, median, p95 };
}

/** Wilson's 95% interval for a share that was counted in so many trials. */
export function wilsonInterval(share: number, trials: number): [number, number] {
  const weight = 1.96 ** 2 / trials;
  const half = Math.sqrt(weight * share * (1 - share) + weight ** 2 / 4);
  return [
    Math.max(0, (share + weight / 2 - half) / (1 + weight)),
    Math.min(1, (share + weight / 2 + half) / (1 + weight)),
  ];
}

/** The value under which a share of a standard normal distribution lies, by Shore's formula, to about 1%. */
export const normalDeviate = (share: number): number => 5.5556 * (1 - ((1 - share) / share) ** 0.1186);
