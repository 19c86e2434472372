import type { Process } from '../../geometry/process.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { InputError } from '../errors.ts';
import { estimateStructure } from '../families/families.ts';
import type { Network } from '../network/network.ts';
import { requirementsOf } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { processOf } from '../spec/spec.ts';
import type { SizedStructure } from '../structure/family.ts';
import type { SolveRequest } from '../structure/solver.ts';
import { type DimensionValues, roundedToGrid } from '../structure/structure.ts';
import { samplesOf } from '../tuning/samples.ts';
import { viasOf } from '../tuning/via-structure.ts';
import { MESH_STEP } from '../verdict/uncertainty.ts';
import { verificationRequest } from '../verdict/verification-request.ts';
import { type Design, type Outcome, withoutLoss } from './outcome.ts';

/** Dimensions that a run folder or a spec gives, ready for `cofire simulate` to solve once. */
export interface GivenDesign {
  spec: Spec;
  /** With the rules that the dimensions are held to. */
  process: Process;
  request: SolveRequest;
  choices: Record<string, number>;
  dimensions: DimensionValues;
  /** The dimensions that nobody gave, and so came from formulas. */
  fromFormulas: string[];
  /** The lossless response that a run holds. */
  stored?: Network;
}

export function simulationOfDesign(design: Design, { spec }: Outcome, refine: number): GivenDesign {
  const { choices, dimensions } = design;
  const solved = withoutLoss(design);
  return {
    spec,
    process: processOf(spec),
    request: verificationRequest(solved, spec.response.passband, refine),
    choices,
    dimensions,
    fromFormulas: [],
    stored: solved.response,
  };
}

/** The spec's pinned dimensions, and the formulas' for the rest, on the mesh that a design is usually verified on. */
export function simulationOfSpec(spec: Spec, refine: number): GivenDesign {
  const process = processOf(spec);
  const pinned: DimensionValues = Object.fromEntries(
    Object.entries(spec.structure.limits).flatMap(([name, { min, max }]) =>
      min !== undefined && min === max ? [[name, min]] : [],
    ),
  );
  const sized = estimateAround(spec, pinned);
  const dimensions = { ...roundedToGrid(sized.start, sized.structure.dimensions, process.rules.grid), ...pinned };
  const structure = spec.structure.conductors === 'vias' ? viasOf(sized, dimensions, process) : sized.structure;
  const request: SolveRequest = {
    model: snapToGrid(structure.build(dimensions), process.rules.grid),
    frequencies: samplesOf(requirementsOf(spec), [], sized).verification,
    accuracy: { cell: structure.cell, refine: MESH_STEP ** 2 * refine },
    purpose: 'verification',
    ringTime: sized.ringTime,
  };
  const fromFormulas = Object.keys(dimensions).filter((name) => !(name in pinned));
  return { spec, process, request, choices: structure.choices, dimensions, fromFormulas };
}

/** Sizing refuses dimensions that cannot meet the spec. They can still be simulated, as long as their parts do not collide. */
function estimateAround(spec: Spec, pinned: DimensionValues): SizedStructure {
  try {
    return estimateStructure(spec);
  } catch (error) {
    const names = Object.keys(pinned);
    if (!(error instanceof InputError) || names.length < Object.keys(spec.structure.limits).length) throw error;
    const free = estimateStructure({ ...spec, structure: { ...spec.structure, limits: {} } });
    const slack = free.structure.slack({ ...free.start, ...pinned });
    if (names.some((name) => !(name in free.start)) || Math.min(...slack) <= -processOf(spec).rules.minSpace)
      throw error;
    return free;
  }
}
