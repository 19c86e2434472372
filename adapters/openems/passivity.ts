import { isOpen } from '../../geometry/boundaries.ts';
import type { Port } from '../../geometry/model.ts';
import { SolverError } from '../../src/errors.ts';
import { brokenLaw, nonReciprocity, TRUSTED_IMBALANCE } from '../../src/network/balance.ts';
import { isFiniteMatrix } from '../../src/network/matrix.ts';
import type { Network, SMatrix } from '../../src/network/network.ts';
import { abs, add, scale } from '../../src/numeric/complex.ts';
import { isGuide, isSurveyed, type SolveRequest } from '../../src/structure/solver.ts';
import { formatFrequency } from '../../src/text/units.ts';
import type { Domain } from './mesh/domain.ts';

/** The largest share of itself by which calibration moves S21. A fenced line just under its cutoff needs about half of this on the coarsest mesh. */
const MOST_CORRECTION = 0.03;

/**
 * Near its cutoff, a line between via fences carries more power than its voltage and current show. Between two such ports that
 * cancels. Beside another kind of port it scales S21 and S12 in opposite senses, and as every part is reciprocal their mean is the
 * true value: a network analyser's unknown-thru calibration. A difference that no such scale explains is an error, and stays
 * in the data, where `checkLaws` and the verdict see it.
 */
export function calibrated(s: SMatrix[], ports: Pick<Port, 'kind'>[]): SMatrix[] {
  if (ports.length !== 2 || ports.filter(({ kind }) => kind === 'stripline').length !== 1) return s;
  return s.map((matrix) => {
    const passed = scale(add(matrix.s21, matrix.s12), 0.5);
    const isScale = nonReciprocity(matrix) / 2 <= MOST_CORRECTION * abs(passed);
    return isScale ? { ...matrix, s21: passed, s12: passed } : matrix;
  });
}

/** Whether power can leave only as the ports' waves. A lumped port's resistor also takes some, where its voltage varies across its width. */
export const isClosed = ({ walls, ends, ports, isInAir, dampedSides }: Domain): boolean =>
  !isInAir &&
  dampedSides.length === 0 &&
  !ports.some((port) => port.kind === 'lumped' && port.width > 0) &&
  walls.every((pair, axis) =>
    pair.every((wall, side) => wall !== 'absorbing' || ends.some((end) => end.axis === axis && end.side === side)),
  );

/**
 * A solve that only guides sizing or tuning may be this many times further off than one that is shown or judged. So may that of an
 * open part, which picks up some of what its ports' leads radiate. A verdict adds what it finds of that to its uncertainty.
 */
const ROUGHER = 3;

/**
 * Refuses a response that is not finite, has gain, is not reciprocal, or loses power that has nowhere to go. A mesh that is coarser
 * than usual is allowed more. A survey is left to its reader, which keeps the part of it that is sound.
 */
export function checkLaws(
  { frequencies, s }: Network,
  request: Pick<SolveRequest, 'purpose' | 'lossy' | 'accuracy'> & Partial<Pick<SolveRequest, 'model'>>,
  isInClosedDomain: boolean,
): void {
  const { refine } = request.accuracy;
  const isInOpen = request.model && isOpen(request.model);
  const allowed = (TRUSTED_IMBALANCE * (isGuide(request) || isInOpen ? ROUGHER : 1)) / Math.min(1, refine) ** 2;
  for (const [f, matrix] of s.entries()) {
    const where = (): string => `The response at ${formatFrequency(frequencies[f])}`;
    if (!isFiniteMatrix(matrix)) throw new SolverError('not-finite', `${where()} is not a finite number.`);
    const limit = isSurveyed(request.accuracy, frequencies[f]) ? Infinity : allowed;
    const broken = brokenLaw(matrix, limit, isInClosedDomain && !request.lossy);
    if (broken) {
      const pours = isInOpen ? 'stitch each pour beside a port to the ground, ' : '';
      throw new SolverError(
        'gain',
        `${where()} ${broken}. Keep the band under the cutoff of a second mode on each port's line, ${pours}or try a finer mesh.`,
      );
    }
  }
}
