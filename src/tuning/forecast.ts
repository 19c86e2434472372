import { characteristic, characteristicChange, passes, withCharacteristic } from '../network/characteristic.ts';
import type { ModalResponse } from '../network/modal.ts';
import { frequencyIndices, type Network, type SMatrix } from '../network/network.ts';
import { abs, add, scale, sub } from '../numeric/complex.ts';
import { descend, quadraticOf } from '../numeric/least-squares.ts';
import { dot } from '../numeric/linear.ts';

/** The modes of one solve, as a response to a step in the unknowns. */
export interface Modes {
  frequencies: number[];
  after(step: number[]): ModalResponse;
}

export interface ForecastResponse {
  network: Network;
  /** Its derivative with each unknown. */
  changes(): SMatrix[][];
}

/** The response near a solved point. It has the solver's own response there, and changes as the modes do. */
export interface Forecast {
  solvedAt: number[];
  at(x: number[]): ForecastResponse;
  /** The same modes, for a solve that gave none: of another point, or on another mesh. */
  alignedTo(x: number[], network: Network): Forecast;
}

/** Modes that miss their own solve's S11 by more than this, as a root mean square, have left out loss or a dispersive port. */
const FAITHFUL = 0.1;

/** The forecast from a solve's own modes, if they hold its response. */
export function forecastOf(modes: Modes, x: number[], network: Network): Forecast | undefined {
  const still = x.map(() => 0);
  const misses = modes.after(still).s.map(({ s11 }, f) => abs(sub(s11, network.s[f].s11)));
  return dot(misses, misses) < FAITHFUL ** 2 * misses.length ? anchored(modes, still, x, network) : undefined;
}

/** `offset` is the step at which the modes stand for the solved point. */
function anchored(modes: Modes, offset: number[], solvedAt: number[], solved: Network): Forecast {
  const { frequencies } = modes;
  const stepTo = (x: number[]): number[] => x.map((value, j) => offset[j] + value - solvedAt[j]);
  const [own, wanted] = [modes.after(offset).s, matricesAt(solved, frequencies)];
  const corrected = (matrix: SMatrix, f: number): SMatrix => {
    const isPassing = passes(matrix) || passes(wanted[f]);
    const miss = sub(characteristic(wanted[f], isPassing), characteristic(own[f], isPassing));
    const moved = withCharacteristic(matrix, add(characteristic(matrix, isPassing), miss), isPassing);
    return { ...moved, s22: scale(matrix.s22, abs(moved.s11) / (abs(matrix.s22) || 1)) };
  };
  return {
    solvedAt,
    at(x) {
      const { s, changes } = modes.after(stepTo(x));
      return { network: { ...solved, frequencies, s: s.map(corrected) }, changes };
    },
    alignedTo: (x, network) => anchored(modes, aligned(modes, stepTo(x), matricesAt(network, frequencies)), x, network),
  };
}

const matricesAt = (network: Network, frequencies: number[]): SMatrix[] =>
  frequencyIndices(network, frequencies).map((index) => network.s[index]);

/** What a step of unit length counts as, beside the miss in S11/S21 at one frequency. It picks the shortest step that fits. */
const ALIGNMENT_PENALTY = 0.2;

/** The step near `expected` at which the modes come closest to a response: the parameter extraction of space mapping. */
function aligned(modes: Modes, expected: number[], wanted: SMatrix[]): number[] {
  // Weighted so, the miss in S11/S21 is that in S11 where the part passes, and fades where it stops.
  const weights = wanted.map(({ s21 }) => abs(s21) ** 2);
  const residualsOf = (s: SMatrix[], further: Float64Array): number[] => [
    ...s.flatMap((matrix, f) => {
      const { re, im } = sub(characteristic(matrix, true), characteristic(wanted[f], true));
      return [weights[f] * re, weights[f] * im];
    }),
    ...further.map((move) => ALIGNMENT_PENALTY * move),
  ];
  const stepOf = (further: Float64Array): number[] => expected.map((move, j) => move + further[j]);
  const problem = {
    cost(further: Float64Array) {
      const residuals = residualsOf(modes.after(stepOf(further)).s, further);
      return dot(residuals, residuals);
    },
    quadratic(further: Float64Array) {
      const { s, changes } = modes.after(stepOf(further));
      const residuals = residualsOf(s, further);
      const columns = changes().map((change, j) => [
        ...s.flatMap((matrix, f) => {
          const { re, im } = characteristicChange(matrix, change[f], true);
          return [weights[f] * re, weights[f] * im];
        }),
        ...expected.map((_, k) => (k === j ? ALIGNMENT_PENALTY : 0)),
      ]);
      return quadraticOf(residuals, columns);
    },
  };
  return stepOf(descend(problem, new Float64Array(expected.length), { steps: 8, tolerance: 0.1 }).x);
}
