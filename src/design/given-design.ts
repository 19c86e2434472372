import { onBoard } from '../../geometry/launch/board.ts';
import type { Process } from '../../geometry/process.ts';
import { obstacleTo, restacked } from '../../geometry/restack.ts';
import { snapToGrid } from '../../geometry/snap.ts';
import { fewestLayers, stackOf } from '../../geometry/stack.ts';
import { InputError } from '../errors.ts';
import { boardLayoutOf } from '../families/common/launch.ts';
import { estimateStructure } from '../families/families.ts';
import type { Network } from '../network/network.ts';
import { closeSamples } from '../network/spikes.ts';
import { requirementsOf } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { processOf } from '../spec/spec.ts';
import type { SizedStructure } from '../structure/family.ts';
import type { SolveRequest, Solver } from '../structure/solver.ts';
import { type DimensionValues, roundedToGrid } from '../structure/structure.ts';
import { sizingAimOf } from '../synthesis/aim.ts';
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

/** A finished part, fired from another spec's lot, mounted on its board, and judged by its lines. */
export function simulationOnSpec(design: Design, run: Outcome, spec: Spec, refine: number): GivenDesign {
  const own = simulationOfDesign(design, run, refine);
  const [process, layers] = [processOf(spec), design.model.stack.thicknesses.length];
  const differs = (['launch', 'portImpedance'] as const).find((key) => spec.structure[key] !== run.spec.structure[key]);
  if (
    differs ||
    spec.kind !== run.spec.kind ||
    layers < fewestLayers(process) ||
    layers > (process.layers?.length ?? layers)
  ) {
    const key = differs ? `structure.${differs}` : spec.kind !== run.spec.kind ? 'kind' : 'count of layers';
    throw new InputError(
      `${spec.name} is not a spec for this part: it has another ${key}. Give it that of ${run.spec.name}.`,
    );
  }
  const fired = restacked(design.model, stackOf(process, layers));
  const obstacle = obstacleTo(fired);
  if (obstacle)
    throw new InputError(
      `On this process the part is too tall for "${obstacle.name}" of its housing. Design it again.`,
    );
  const isSameBoard = JSON.stringify(spec.structure.board) === JSON.stringify(run.spec.structure.board);
  const setting = { aim: sizingAimOf(spec), constraints: spec.structure, process };
  const model = isSameBoard ? fired : onBoard(fired, (notch) => boardLayoutOf(setting, fired, notch));
  const bands = requirementsOf(spec).flatMap(({ band: [low, high] }) =>
    closeSamples([low || own.request.frequencies[0], high]),
  );
  const frequencies = [...new Set([...own.request.frequencies, ...bands].map(Math.round))].sort((a, b) => a - b);
  return { ...own, spec, process, request: { ...own.request, model, frequencies } };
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

/** Estimated solver seconds, which two cores get through in about eight minutes. */
const AFFORDABLE = 1000;

/** An open board may be any size. So its solve with loss takes the finest of a design's first three meshes that is affordable. */
export function affordableRefinement(request: SolveRequest, solver: Solver): number {
  const secondsOn = (refine: number): number =>
    solver.estimate({ ...request, lossy: true, accuracy: { ...request.accuracy, refine } }).seconds;
  let refine = 1;
  // Each mesh costs several times the last, so one that is already dear is not even planned.
  while (refine < MESH_STEP ** 2 && secondsOn(refine) < AFFORDABLE / 2 && secondsOn(refine * MESH_STEP) < AFFORDABLE)
    refine *= MESH_STEP;
  return refine;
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
