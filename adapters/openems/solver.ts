import { range, sum } from 'd3-array';
import { mirrorsOf } from '../../geometry/symmetry.ts';
import { SolverError } from '../../src/errors.ts';
import type { Network } from '../../src/network/network.ts';
import type { Estimate, Solution } from '../../src/structure/solver.ts';
import { allSolves } from '../../src/structure/solver.ts';
import { type StoppableSolver, type Task, wrapSolver } from '../solver/wrap.ts';
import { costOf, type PlannedSolve } from './cost.ts';
import type { Launcher } from './job.ts';
import { meshOf } from './mesh/mesh.ts';
import { findOddModes } from './odd-modes.ts';
import { calibrated, checkLaws, isClosed } from './passivity.ts';
import { adapterFor } from './ports/adapters.ts';
import { runProcess } from './process.ts';
import { halvesScattering, scatteringOf } from './scattering.ts';

export interface OpenEmsOptions extends Launcher {
  version: string;
  /** Limits for one solver process; memory is in bytes. */
  maxCells?: number;
  maxMemory?: number;
}

/** The Solver that meshes a model, runs openEMS on it, and turns the port signals into S-parameters. */
export function createOpenEms(options: OpenEmsOptions): StoppableSolver {
  function estimate(task: Task): Estimate {
    const { cells, lines, timeSteps, processes, memory, seconds } = planOf(task).cost;
    return { cells, lines, timeSteps, processes, memory, seconds, refusal: refusalOf({ cells, memory }, options) };
  }

  return wrapSolver({ version: options.version, estimate }, async (task, signal) => {
    const executor: Launcher['executor'] = { run: (job, collect) => options.executor.run({ ...job, signal }, collect) };
    const planned = planOf(task);
    const refusal = refusalOf(planned.cost, options);
    if (refusal) throw new SolverError('too-large', refusal);
    if (!task.seeksResonances) return responseOf({ ...options, executor }, planned);
    const network: Network = { frequencies: [], s: [], impedances: [] };
    return { network, cells: planned.cost.cells, ...(await findOddModes({ ...options, executor }, planned)) };
  });
}

function planOf(task: Task): PlannedSolve {
  const request = withUsableMirrors(task);
  const { model, accuracy, frequencies, seeksResonances: odd } = request;
  const mesh = meshOf(
    model,
    { ...accuracy, odd },
    accuracy.within?.[1] ?? frequencies[frequencies.length - 1],
    adapterFor,
  );
  return { request, mesh, cost: costOf(request, mesh) };
}

async function responseOf(launcher: Launcher, planned: PlannedSolve): Promise<Solution> {
  const { request, mesh, cost } = planned;
  const { model, frequencies, variants } = request;
  const processes = await allSolves(
    model.mirror.x
      ? [runProcess(launcher, planned, 'even', 0), runProcess(launcher, planned, 'odd', 0)]
      : range(cost.processes).map((port) => runProcess(launcher, planned, 'whole', port)),
  );
  const runs = processes.flatMap((process) => process.runs);
  // A two-port that is its own mirror image is driven once, and answers the same from its other port.
  if (runs.length < model.ports.length)
    runs.push({ ...runs[0], waves: runs[0].waves.map((ports) => ports.toReversed()) });
  const scattering = (model.mirror.x ? halvesScattering : scatteringOf)(runs, frequencies);
  const ports = model.ports.map(adapterFor);
  const network: Network = {
    frequencies,
    s: calibrated(scattering.s, model.ports),
    impedances: ports.map(({ impedance }) => impedance),
    ...(model.ports.some(({ name }) => name) && { portNames: model.ports.map(({ name = '' }) => name) }),
    ...(ports.some(({ note }) => note) && {
      portNotes: ports.map(({ note, impedance }) => note ?? `${impedance} ohm`),
    }),
  };
  checkLaws(network, request, isClosed(mesh.scene));
  const solution = { network, cells: cost.cells, seconds: sum(processes, ({ seconds }) => seconds) };
  if (!variants?.length) return solution;
  const moves = variants.map((variant) => {
    const growthOf = (key: 'permittivity' | 'metalThickness'): number =>
      Math.log(variant.stack[key] / model.stack[key]) || 0;
    return {
      ...mesh.linesFor(variant),
      permittivity: growthOf('permittivity'),
      metalThickness: growthOf('metalThickness'),
    };
  });
  return { ...solution, ...scattering.changes(moves) };
}

/**
 * The request with the mirror planes that the solve will use. A plane counts only where the model is found to have it,
 * and its variants and the model that it is meshed like have it too. Only a two-port splits into an even and an odd
 * one-port along x, and only without loss: in openEMS, lossy metal that crosses a magnetic wall at the high end of an axis opens it.
 */
function withUsableMirrors(request: Task): Task {
  const { model, variants, lossy, accuracy } = request;
  const planes = [mirrorsOf(model), ...[model, accuracy.like ?? model, ...(variants ?? [])].map((each) => each.mirror)];
  const mirror = {
    x: planes.every(({ x }) => x) && model.ports.length === 2 && !lossy,
    y: planes.every(({ y }) => y),
  };
  return {
    ...request,
    model: { ...model, mirror },
    variants: variants?.map((variant) => ({ ...variant, mirror })),
    accuracy: { ...accuracy, like: accuracy.like && { ...accuracy.like, mirror } },
  };
}

function refusalOf(
  { cells, memory }: Pick<Estimate, 'cells' | 'memory'>,
  { maxCells = Infinity, maxMemory = Infinity }: OpenEmsOptions,
): string | undefined {
  if (cells > maxCells) return `The model needs ${cells} cells, and the limit is ${maxCells}. Raise --max-cells.`;
  const [needed, limit] = [memory, maxMemory].map((bytes) => Math.round(bytes / 1e6));
  return memory > maxMemory
    ? `The model needs about ${needed} MB, and the limit is ${limit} MB. Raise --max-memory.`
    : undefined;
}
