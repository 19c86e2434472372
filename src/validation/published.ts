import { mil } from '../../geometry/published/parts.ts';
import type { Solver } from '../design/solver.ts';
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
    return (await solver.solve({ model, frequencies, mesh, purpose: 'analysis', ringTime: 10 / (high * 1e9) })).network;
  });
}
