import { rowsOf, scaled } from '../network/matrix.ts';
import type { ModalResponse } from '../network/modal.ts';
import { type Entry, entryOf, type Network, type SMatrix, sampledAt } from '../network/network.ts';
import { pivotsOf, plus, ratioChange, ratioSlope, withChangeOf, withRatioChange } from '../network/ratios.ts';
import { abs, sub } from '../numeric/complex.ts';
import { descend, quadraticOf } from '../numeric/least-squares.ts';
import { dot } from '../numeric/linear.ts';

/** A quick forecast of the response near a solved point. At that point it gives the solver's own response. */
export interface Surrogate {
  /** In scaled unknowns. A shorter step is forecast more closely than the next mesh will bear out, and needs no solve. */
  trustedStep: number;
  /** The share by which its derivatives may be off. */
  derivativeError: number;
  /** `changes` are the derivatives with each unknown. */
  after(step: number[]): { network: Network; changes(): SMatrix[][] };
  /** The same physics, for a solve that gave none of its own: a step away, or on another mesh. */
  alignedTo(step: number[], network: Network): Surrogate;
}

/** Derivatives from another mesh, or from a step away, are off by about this share. */
export const BORROWED_ERROR = 0.1;

/** The step from which the derivative of a forecast is taken. */
const DIFFERENCE = 1e-6;

/** Takes the ratios of S as linear in the unknowns. `smallAt` names the entries that are to be small, and so must divide no other. */
export function linearSurrogate(
  solved: Network,
  changes: SMatrix[][],
  smallAt: (frequency: number) => Entry[],
): Surrogate {
  const { frequencies } = solved;
  const pivots = solved.s.map((matrix, f) => pivotsOf([matrix], smallAt(frequencies[f])));
  const slopes = changes.map((change) => solved.s.map((matrix, f) => ratioSlope(matrix, change[f], pivots[f])));
  const about = (base: Network): Surrogate => ({
    trustedStep: 0,
    derivativeError: base === solved ? 0 : BORROWED_ERROR,
    after(step) {
      const s = base.s.map((matrix, f) => {
        const change = slopes.reduce((total, slope, j) => plus(total, slope[f], step[j]), scaled(matrix, 0));
        return withRatioChange(matrix, change, pivots[f]);
      });
      const changeAt = (slope: SMatrix, f: number): SMatrix =>
        scaled(plus(withRatioChange(s[f], scaled(slope, DIFFERENCE), pivots[f]), s[f], -1), 1 / DIFFERENCE);
      return { network: { ...base, s }, changes: () => slopes.map((slope) => slope.map(changeAt)) };
    },
    alignedTo: (_, network) => about(sampledAt(network, frequencies)),
  });
  return about(solved);
}

/** The response of the few modes that a solve's fields hold, after a step in the unknowns. */
export type Modes = (step: number[]) => ModalResponse;

/** Modes that miss their own solve's S11 by more than this, as a root mean square, have left out loss or a dispersive port. */
const FAITHFUL = 0.1;

/** A step of this length changes a dimension by about a fifth. */
const TRUSTED_STEP = 0.5;

/** Changes as the modes do, which stays right about ten times as far as derivatives do. Undefined unless they hold their solve's response. */
export function modalSurrogate(solved: Network, modes: Modes, unknowns: number): Surrogate | undefined {
  const still = Array<number>(unknowns).fill(0);
  const misses = modes(still).s.map(({ s11 }, f) => abs(sub(s11, solved.s[f].s11)));
  /** At `offset` the modes come closest to `base`, and what they still miss is added to every forecast. */
  const about = (base: Network, offset: number[]): Surrogate => {
    const own = modes(offset).s;
    const fromOffset = (step: number[]): number[] => step.map((move, j) => offset[j] + move);
    return {
      trustedStep: TRUSTED_STEP,
      derivativeError: base === solved ? 0 : BORROWED_ERROR,
      after(step) {
        const { s, changes } = modes(fromOffset(step));
        return { network: { ...base, s: s.map((matrix, f) => withChangeOf(matrix, own[f], base.s[f])) }, changes };
      },
      alignedTo(step, network) {
        const next = sampledAt(network, solved.frequencies);
        return about(next, aligned(modes, fromOffset(step), next.s));
      },
    };
  };
  return dot(misses, misses) < FAITHFUL ** 2 * misses.length ? about(solved, still) : undefined;
}

/** What a step of unit length counts as, beside a miss at one frequency. It picks the shortest step that fits. */
const ALIGNMENT_PENALTY = 0.2;

/** The step near `expected` at which the modes come closest to what leaves for a drive at port 1: the parameter extraction of space mapping. */
function aligned(modes: Modes, expected: number[], wanted: SMatrix[]): number[] {
  const column = rowsOf(wanted[0]).map((_, to) => entryOf(to, 0));
  const pivots = wanted.map((matrix) => pivotsOf([matrix], ['s11']));
  // Weighted by the power in the pivot, a miss in the ratios is that in S where the part passes, and fades where it stops.
  const weighted = (ratios: SMatrix[]): number[] =>
    ratios.flatMap((matrix, f) => {
      const [pivot] = pivots[f];
      const weight = abs(wanted[f][pivot]) ** 2;
      return column.flatMap((entry) => (entry === pivot ? [] : [weight * matrix[entry].re, weight * matrix[entry].im]));
    });
  const residualsOf = (s: SMatrix[], further: Float64Array): number[] => [
    ...weighted(s.map((matrix, f) => ratioChange(wanted[f], matrix, pivots[f]))),
    ...further.map((move) => ALIGNMENT_PENALTY * move),
  ];
  const stepOf = (further: Float64Array): number[] => expected.map((move, j) => move + further[j]);
  const problem = {
    cost(further: Float64Array) {
      const residuals = residualsOf(modes(stepOf(further)).s, further);
      return dot(residuals, residuals);
    },
    quadratic(further: Float64Array) {
      const { s, changes } = modes(stepOf(further));
      const columns = changes().map((change, j) => [
        ...weighted(s.map((matrix, f) => ratioSlope(matrix, change[f], pivots[f]))),
        ...expected.map((_, k) => (k === j ? ALIGNMENT_PENALTY : 0)),
      ]);
      return quadraticOf(residualsOf(s, further), columns);
    },
  };
  return stepOf(descend(problem, new Float64Array(expected.length), { steps: 8, tolerance: 0.1 }).x);
}
