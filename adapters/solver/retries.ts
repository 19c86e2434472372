import { EnvironmentError, SolverError, type SolverFault } from '../../src/errors.ts';
import type { ReportSolverEvent } from './events.ts';
import { type StoppableSolver, wrapSolver } from './wrap.ts';

/** How often a solve is tried again after each fault. Those that follow from the model alone would only repeat. */
const retries: Record<SolverFault, number> = {
  crashed: 3,
  truncated: 3,
  hung: 2,
  environment: 2,
  // Most often the model's doing, but a damaged file or bad memory looks the same.
  'not-finite': 1,
  'zero-field': 1,
  missing: 0,
  'dropped-primitive': 0,
  gain: 0,
  unsettled: 0,
  'too-large': 0,
};

export function withRetries(solver: StoppableSolver, report: ReportSolverEvent): StoppableSolver {
  return wrapSolver(solver, async (request, stop) => {
    const left = { ...retries };
    for (;;) {
      try {
        return await solver.solve(request, stop);
      } catch (error) {
        if (!(error instanceof SolverError)) throw error;
        const { fault, message } = error;
        const retried = left[fault]-- > 0;
        report({ type: 'fault', fault, message, retried });
        if (retried) continue;
        throw fault === 'missing' || fault === 'environment' ? new EnvironmentError(message, { cause: error }) : error;
      }
    }
  });
}
