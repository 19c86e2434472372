import type { Port } from '../../geometry/model.ts';
import { SolverError } from '../../src/errors.ts';
import type { Network, SMatrix } from '../../src/network/network.ts';
import { abs, add, scale, sub } from '../../src/numeric/complex.ts';

/** The most that calibration moves S21. A fenced line just under its cutoff needs about half of this on the coarsest mesh. */
const MOST_CORRECTION = 0.03;

/**
 * Near its cutoff, a line between via fences carries more power than its voltage and current show. Between two such ports that
 * cancels. Beside another kind of port it scales S21 and S12 in opposite senses, and as every part is reciprocal their mean is the
 * true value: a network analyser's unknown-thru calibration. A larger difference is a fault, and is left for `checkPassive` to see.
 */
export function calibrated(s: SMatrix[], ports: Pick<Port, 'kind'>[]): SMatrix[] {
  if (ports.filter(({ kind }) => kind === 'stripline').length !== 1) return s;
  return s.map((matrix) => {
    const passed = scale(add(matrix.s21, matrix.s12), 0.5);
    return abs(sub(passed, matrix.s21)) > MOST_CORRECTION ? matrix : { ...matrix, s21: passed, s12: passed };
  });
}

/** Refuses a response that is not finite, or whose gain in power, either way, is above `mostGain`. */
export function checkPassive({ frequencies, s }: Network, mostGain: number): void {
  for (const [f, { s11, s21, s12, s22 }] of s.entries()) {
    const gain = Math.max(abs(s11) ** 2 + abs(s21) ** 2, abs(s22) ** 2 + abs(s12) ** 2) - 1;
    const where = `${(frequencies[f] / 1e9).toPrecision(4)} GHz`;
    if (!Number.isFinite(gain)) throw new SolverError('not-finite', `The response at ${where} is not a finite number.`);
    if (gain > mostGain) {
      throw new SolverError(
        'gain',
        `The response at ${where} shows ${(100 * gain).toFixed(1)}% gain, which a passive part cannot have. Try a finer mesh.`,
      );
    }
  }
}
