import { ENTRIES } from '../network/matrix.ts';
import type { Network, SMatrix } from '../network/network.ts';
import { abs, add, scale } from '../numeric/complex.ts';
import { positiveSolver } from '../numeric/normal-equations.ts';
import type { Circuit } from '../synthesis/circuit.ts';
import { Mismatch } from './mismatch.ts';
import { buildModel, type FitSetup } from './model.ts';
import { sample } from './samples.ts';
import { type FittedValues, stateOf, valuesOf } from './values.ts';

const STEP = 1e-7;

/**
 * For each change of the data, the first-order change of the fitted circuit: a circuit of differences, which keeps
 * the centre frequency. A change may have any size (a derivative will do), and the result is in proportion to it.
 */
export function fitSensitivity(
  fit: FittedValues & { setup: FitSetup },
  network: Network,
  changes: SMatrix[][],
): Circuit[] {
  const model = buildModel(fit.setup);
  const { x, polarity } = stateOf(model, fit);
  const mismatch = new Mismatch(model, sample(model, network), polarity);
  const { gradient, curvature } = mismatch.quadratic(x);
  // JᵀJ alone misjudges the weakly determined values when the fit leaves a residual; it serves only off a minimum.
  const solve = positiveSolver(hessian(mismatch, x, gradient)) ?? positiveSolver(curvature, 1e-10);
  if (!solve) throw new Error('The fit holds values that are not finite.');
  const before = valuesOf(model, { x, polarity }).circuit;

  return changes.map((change) => {
    const size = change.reduce((most, s) => Math.max(most, ...ENTRIES.map((entry) => abs(s[entry]))), 0);
    const amount = STEP / (size || 1);
    const s = network.s.map((matrix, k) => {
      const moved = { ...matrix };
      for (const entry of ENTRIES) moved[entry] = add(matrix[entry], scale(change[k][entry], amount));
      return moved;
    });
    mismatch.samples = sample(model, { frequencies: network.frequencies, s });
    const step = solve(mismatch.gradient(x).map((value, i) => value - gradient[i]));
    const after = valuesOf(model, { x: x.map((value, i) => value - step[i]), polarity }).circuit;
    return differenceQuotient(after, before, amount);
  });
}

function hessian(mismatch: Mismatch, x: Float64Array, gradient: Float64Array): Float64Array {
  const n = x.length;
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    mismatch.gradient(x.with(i, x[i] + STEP)).forEach((value, j) => {
      const half = (value - gradient[j]) / (2 * STEP);
      matrix[i * n + j] += half;
      matrix[j * n + i] += half;
    });
  }
  return matrix;
}

function differenceQuotient(after: Circuit, before: Circuit, amount: number): Circuit {
  const rate = (a: number, b: number): number => (a - b) / amount;
  return {
    center: before.center,
    resonators: after.resonators.map((f, i) => rate(f, before.resonators[i])),
    externalQ: [rate(after.externalQ[0], before.externalQ[0]), rate(after.externalQ[1], before.externalQ[1])],
    couplings: after.couplings.map(({ between, kL, kC }, i) => ({
      between,
      kL: rate(kL, before.couplings[i].kL),
      kC: rate(kC, before.couplings[i].kC),
    })),
  };
}
