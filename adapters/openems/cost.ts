import { isOpen } from '../../geometry/boundaries.ts';
import { mirrorsOf } from '../../geometry/symmetry.ts';
import type { Estimate } from '../../src/structure/solver.ts';
import type { Task } from '../solver/wrap.ts';
import { type Image, imageOf } from './mesh/image.ts';
import type { Mesh } from './mesh/types.ts';
import { middleOf, pulseFor } from './pulse.ts';
import { timeStep } from './time-step.ts';

export interface Cost extends Estimate {
  /** The record length, in seconds, at which a run that has not settled is given up, and the steps that reach it. */
  longest: number;
  maxSteps: number;
  step: number;
  /** Set where the run from the first port can be split into an even and an odd one. */
  image?: Image;
}

/** A solve that is ready to run. */
export interface PlannedSolve {
  request: Task;
  mesh: Mesh;
  cost: Cost;
}

/** Typical of one current core. They only serve estimates. */
const UPDATES_PER_SECOND = 2.2e8;
const SETUP_SECONDS_PER_CELL = 4e-6;
const BYTES_PER_CELL = 220;
const BASE_BYTES = 60e6;

/** A search for modes records this many periods of its top frequency, which tells two apart that differ by 4%. */
const SEARCH_PERIODS = 75;

/** An open part rings for about so many periods of its pulse's top, and so many of its own time constants. Its walls slow each step. */
const OPEN = { periods: 18, rings: 0.3, slowdown: 2 };

/** The size and the time of a solve, before it is run. */
export function costOf(request: Task, mesh: Mesh): Cost {
  const [nx, ny, nz] = mesh.lines.map((lines) => lines.length);
  const cells = nx * ny * nz;
  const [pulse, middle] = [pulseFor(request), middleOf(request.accuracy.within ?? request.frequencies)];
  const ringTime = request.ringTime ?? 2 / middle;
  const step = timeStep(mesh);
  const search = request.seeksResonances
    ? SEARCH_PERIODS / request.frequencies[request.frequencies.length - 1]
    : undefined;
  const isInOpen = isOpen(request.model);
  const record = isInOpen
    ? OPEN.periods / (pulse.center + pulse.halfWidth) + OPEN.rings * ringTime
    : 4 / middle + 1.5 * ringTime;
  const timeSteps = Math.ceil((pulse.duration + (search ?? record)) / step);
  const longest = pulse.duration + (search ?? 150 / middle + 12 * ringTime);
  const slowdown = request.lossy ? 3 : (request.variants?.length ? 1.5 : 1) * (isInOpen ? OPEN.slowdown : 1);
  const { model, accuracy, lossy, variants } = request;
  const isTwoPort = model.ports.length === 2;
  const image = isTwoPort ? imageOf(mesh) : undefined;
  // A literal or a lossy solve is not halved along x, but a part that is its own image answers the same from both ports.
  const isUnhalved = isTwoPort && (accuracy.grade?.startsWith('literal') || lossy);
  const isDrivenOnce = search || image || (isUnhalved && !variants?.length && mirrorsOf(model).x);
  const processes = isDrivenOnce && !model.mirror.x ? 1 : model.ports.length;
  return {
    cells,
    lines: [nx, ny, nz],
    timeSteps,
    processes,
    memory: BASE_BYTES + BYTES_PER_CELL * cells,
    seconds: processes * (0.15 + cells * (SETUP_SECONDS_PER_CELL + (slowdown * timeSteps) / UPDATES_PER_SECOND)),
    longest,
    image,
    step,
    maxSteps: Math.min(Math.ceil(longest / step), 2 ** 31 - 1),
  };
}
