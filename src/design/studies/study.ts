import { BudgetSpent, InputError, SolverError } from '../../errors.ts';
import type { Solution, SolvedModel, SolveRequest, Solver } from '../../structure/solver.ts';
import { refined } from '../../structure/solver.ts';
import type { DesignedPart } from '../../yield/surrogate.ts';
import type { DesignRun } from '../run.ts';

/** What every study of a finished design needs. */
export interface StudyContext extends DesignedPart {
  solver: Solver;
  ringTime: number;
  /** A study that the verdict rests on is a verification, which the limit on solves spares. */
  purpose: 'analysis' | 'verification';
}

export const studyOf = (run: DesignRun, design: SolvedModel, purpose: StudyContext['purpose']): StudyContext => ({
  ...run,
  design,
  ringTime: run.sized.ringTime,
  purpose,
});

export const isFailedStudy = (error: unknown): error is Error =>
  error instanceof BudgetSpent || error instanceof SolverError || error instanceof InputError;

/** Solves the design on its coarsest mesh and at its own frequencies, but for what `changes` says. */
export function solveStudy(
  { design, solver, ringTime, purpose }: StudyContext,
  changes: Partial<SolveRequest>,
): Promise<Solution> {
  const { model, response, mesh } = design;
  const request = { model, frequencies: response.frequencies, accuracy: refined(mesh, 1), ringTime, purpose };
  return solver.solve({ ...request, ...changes });
}
