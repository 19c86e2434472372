import type { Model } from '../../geometry/model.ts';
import { entriesOf, matrixOf } from '../network/matrix.ts';
import { type Network, portCount, type SMatrix } from '../network/network.ts';
import { type Pivots, plus, withRatioChange } from '../network/ratios.ts';
import type { WithLoss } from '../network/with-loss.ts';
import { add, complex, div, mul, polar, sub } from '../numeric/complex.ts';
import { addScaled, dot, norm, packedDot } from '../numeric/linear.ts';
import type { Factor } from './factors.ts';
import { missWeights } from './refit.ts';

/** A part's response without loss, and with it where the design's loss is known. */
export type BuiltResponse = Network & { lossy?: Network };

/** A quick model of how the response changes with the errors of the process. */
export interface Surrogate {
  predict(deviations: number[]): BuiltResponse;
  /** The same, with a real solve of that part in place of the derivatives, or of a model that is much like that part. */
  solve(deviations: number[], standIn?: Model): Promise<BuiltResponse>;
  /** The same changes, about another response of the design. */
  about(verified: Network): Surrogate;
  /** Corrected by what the solves of some parts show. */
  refittedTo(solved: number[][]): Promise<Surrogate>;
}

/**
 * What a unit of one factor does. `stretch` is the logarithm by which the response moves down in frequency, and `rest`
 * is the change in the ratios of S that the shift does not explain.
 */
export interface Effect {
  stretch: number;
  rest: SMatrix[];
}

/** What the solves of a design have shown of its factors. Every list of matrices is at the frequencies of `grid`. */
export interface Sensitivities {
  verified: Network;
  grid: number[];
  pivots: Pivots[];
  factors: Factor[];
  effects: Effect[];
  withLoss?: WithLoss;
  /** A verified response on the whole grid. */
  continued(verified: Network): SMatrix[];
  /** The rest of the change in one part, by a real solve. */
  solveRest(deviations: number[], standIn?: Model): Promise<SMatrix[]>;
}

/** What the derivatives missed in some solved parts, and how much of each miss another part has. */
interface Correction {
  misses: Float64Array[];
  weightsOf(deviations: number[]): number[];
}

export function surrogateOf(known: Sensitivities, correction?: Correction): Surrogate {
  const { verified, grid, pivots, factors, effects, solveRest } = known;
  const [base, size] = [known.continued(verified), portCount(verified)];
  const packed = (matrices: SMatrix[]): Float64Array =>
    Float64Array.from(
      matrices.flatMap((matrix) => entriesOf(size).flatMap((entry) => [matrix[entry].re, matrix[entry].im])),
    );
  const [stretches, rests] = [effects.map(({ stretch }) => stretch), effects.map(({ rest }) => packed(rest))];
  const blended = (parts: Float64Array[], weights: number[]): Float64Array => {
    const sum = new Float64Array(rests[0].length);
    for (const [n, weight] of weights.entries()) addScaled(sum, parts[n], weight);
    return sum;
  };
  // A part that passes its lowest frequency is a line of sections. Its rejection is their product, and so linear in decibels.
  const isLine = pivots[0][0] !== 's11';
  const reflections = entriesOf(size).filter((_, n) => n % (size + 1) === 0);
  const restOf = (deviations: number[], { misses = [], weightsOf }: Partial<Correction> = {}): SMatrix[] => {
    const [linear, missed] = [blended(rests, deviations), blended(misses, weightsOf?.(deviations) ?? [])];
    return base.map((matrix, f) =>
      matrixOf(size, (entry, to, from) => {
        const at = 2 * ((f * size + from) * size + to);
        if (!isLine || to === from || pivots[f][from] !== reflections[from])
          return complex(linear[at] + missed[at], linear[at + 1] + missed[at + 1]);
        const ratio = div(matrix[entry], matrix[reflections[from]]);
        const { re, im } = div(complex(linear[at], linear[at + 1]), ratio);
        return add(sub(mul(ratio, polar(Math.exp(re), im)), ratio), complex(missed[at], missed[at + 1]));
      }),
    );
  };
  const responseWith = (deviations: number[], rest: SMatrix[]): BuiltResponse => {
    const shift = Math.exp(-dot(stretches, deviations));
    const response = {
      ...verified,
      frequencies: grid.map((frequency) => frequency * shift),
      s: base.map((matrix, f) => withRatioChange(matrix, rest[f], pivots[f])),
    };
    return known.withLoss ? { ...response, lossy: known.withLoss(response) } : response;
  };
  return {
    predict: (deviations) => responseWith(deviations, restOf(deviations, correction)),
    solve: async (deviations, standIn) => responseWith(deviations, await solveRest(deviations, standIn)),
    about: (other) => surrogateOf({ ...known, verified: other }, correction),
    async refittedTo(solved) {
      const misses = await Promise.all(
        solved.map(async (deviations) => {
          const forecast = restOf(deviations);
          return packed((await solveRest(deviations)).map((rest, f) => plus(rest, forecast[f], -1)));
        }),
      );
      const strengths = rests.map((rest) => Math.sqrt(packedDot(rest, rest)));
      const usual = norm(strengths.map((strength, n) => strength * factors[n].spread));
      const weightsOf = missWeights(
        solved,
        strengths.map((strength) => strength / usual),
      );
      return surrogateOf(known, { misses, weightsOf });
    },
  };
}
