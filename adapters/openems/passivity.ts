import { SolverError } from '../../src/errors.ts';
import type { Network } from '../../src/network/network.ts';
import { abs } from '../../src/numeric/complex.ts';

/**
 * A line between via fences carries a little more power than its voltage and current show: 2% near its cutoff. Beside another
 * kind of port that reads as gain one way, and as much loss the other. So one way alone may show this many times the gain.
 */
const ONE_WAY = 2;

/** Refuses a response that is not finite, or whose gain in power, as the mean of both ways, is above `mostGain`. */
export function checkPassive({ frequencies, s }: Network, mostGain: number): void {
  for (const [f, { s11, s21, s12, s22 }] of s.entries()) {
    const gains = [abs(s11) ** 2 + abs(s21) ** 2 - 1, abs(s22) ** 2 + abs(s12) ** 2 - 1];
    const [mean, most] = [(gains[0] + gains[1]) / 2, Math.max(...gains)];
    const where = `${(frequencies[f] / 1e9).toPrecision(4)} GHz`;
    if (!Number.isFinite(mean)) throw new SolverError('not-finite', `The response at ${where} is not a finite number.`);
    if (mean > mostGain || most > ONE_WAY * mostGain) {
      throw new SolverError(
        'gain',
        `The response at ${where} shows ${(100 * most).toFixed(1)}% gain, which a passive part cannot have. Try a finer mesh.`,
      );
    }
  }
}
