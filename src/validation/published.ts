import { mil } from '../../geometry/published/parts.ts';
import type { SolveRequest, Solver } from '../design/solver.ts';
import { SolverError } from '../errors.ts';
import { linspace } from '../network/network.ts';
import type { Comparison, Reading } from './published/comparison.ts';
import { FILTER_FIGURES } from './published/filters.ts';
import { TRANSITION_FIGURES } from './published/transitions.ts';

export type { Comparison };

const FIGURES: Record<string, Reading> = { ...FILTER_FIGURES, ...TRANSITION_FIGURES };

export const PUBLISHED_FIGURES: string[] = Object.keys(FIGURES);

/** Solves our reading of one of the dissertation's figures. */
export function compareWithPublished(figure: string, solver: Solver, refine: number): Promise<Comparison[]> {
  return FIGURES[figure](async (model, [low, high], cell) => {
    const frequencies = linspace(low * 1e9, high * 1e9, 1101);
    const mesh = { cell: mil(cell), refine };
    const request: SolveRequest = { model, frequencies, mesh, purpose: 'analysis', ringTime: 10 / (high * 1e9) };
    const { network } = await solver.solve(request).catch((error) => {
      // A closed pair may trap a mode that its ports hardly load.
      if (error instanceof SolverError && error.fault === 'unsettled')
        return solver.solve({ ...request, survey: true });
      throw error;
    });
    return network;
  });
}
