import { fileURLToPath } from 'node:url';
import { readSpecFile } from '../../adapters/files/spec-file.ts';
import { SolverError } from '../../src/errors.ts';
import { estimateStructure } from '../../src/families/families.ts';
import { linspace } from '../../src/network/network.ts';
import { renormalise } from '../../src/network/renormalise.ts';
import type { Settings } from '../../src/spec/settings.ts';
import type { SolveRequest, Solver } from '../../src/structure/solver.ts';
import { FILTER_FIGURES } from './filters.ts';
import type { PublishedResult, Reading } from './result.ts';
import { TRANSITION_FIGURES } from './transitions.ts';

export type { PublishedResult };

const FIGURES: Record<string, Reading> = { ...FILTER_FIGURES, ...TRANSITION_FIGURES };

export const PUBLISHED_FIGURES: string[] = Object.keys(FIGURES);

/** How a reading differs from the figure's spec: in its keys, in where a pair is read, and in what its ports are referred to. */
export interface OtherReading {
  set?: Settings;
  planeBack?: number;
  reference?: number;
}

/** Solves our reading of one of the dissertation's figures, which is a spec in examples/published. */
export async function compareWithPublished(
  figure: string,
  solver: Solver,
  refine: number,
  { set, planeBack = 0, reference }: OtherReading = {},
): Promise<PublishedResult[]> {
  const written = await readSpecFile(
    fileURLToPath(new URL(`../../examples/published/figure-${figure}.yaml`, import.meta.url)),
    set,
  );
  return FIGURES[figure](async ([low, high], changed) => {
    const spec = changed?.(written) ?? written;
    const { structure, start } = estimateStructure(spec);
    const request: SolveRequest = {
      model: structure.build(start),
      frequencies: linspace(low * 1e9, high * 1e9, 1101),
      accuracy: { cell: structure.cell, refine },
      purpose: 'analysis',
      ringTime: 10 / (high * 1e9),
    };
    const { network } = await solver.solve(request).catch((error) => {
      // A closed housing may trap a mode that its ports hardly load.
      if (error instanceof SolverError && error.fault === 'unsettled')
        return solver.solve({ ...request, accuracy: { ...request.accuracy, grade: 'survey' } });
      throw error;
    });
    return { network: reference ? renormalise(network, [reference, reference]) : network, spec, planeBack };
  });
}
