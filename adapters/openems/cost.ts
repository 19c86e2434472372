import { LIGHT_SPEED } from '../../geometry/constants.ts';
import type { Estimate, SolveRequest } from '../../src/design/solver.ts';
import type { Mesh } from './mesh/mesh.ts';
import { isUniform } from './mesh/solids.ts';
import { pulseFor } from './pulse.ts';

export interface Cost extends Estimate {
  /** The record length, in seconds, at which a run that has not settled is given up, and the steps that surely reach it. */
  longest: number;
  maxSteps: number;
}

/** Typical of one current core. They only serve estimates. */
const UPDATES_PER_SECOND = 2.5e8;
const SETUP_SECONDS_PER_CELL = 4e-6;
const BYTES_PER_CELL = 220;
const BASE_BYTES = 60e6;

export function costOf(request: SolveRequest, mesh: Mesh): Cost {
  const [nx, ny, nz] = mesh.lines.map((lines) => lines.length);
  const cells = nx * ny * nz;
  const pulse = pulseFor(request.frequencies);
  const ringTime = request.ringTime ?? 2 / pulse.center;
  const step = timeStep(mesh);
  const timeSteps = Math.ceil((pulse.duration + 4 / pulse.center + 1.5 * ringTime) / step);
  const longest = pulse.duration + 150 / pulse.center + 12 * ringTime;
  const slowdown = request.lossy ? 3 : request.variants?.length ? 1.5 : 1;
  const processes = 2;
  return {
    cells,
    lines: [nx, ny, nz],
    timeSteps,
    processes,
    memory: BASE_BYTES + BYTES_PER_CELL * cells,
    seconds: processes * (0.15 + cells * (SETUP_SECONDS_PER_CELL + (slowdown * timeSteps) / UPDATES_PER_SECOND)),
    longest,
    maxSteps: Math.min(Math.ceil((1.5 * longest) / step), 2 ** 31 - 1),
  };
}

/** The stability limit of a graded mesh: on each axis, the stiffest line between its two cells. */
export function timeStep({ lines, scene: { model } }: Mesh): number {
  const stiffness = lines.map((axis) =>
    Math.max(...axis.slice(2).map((line, n) => 1 / ((line - axis[n + 1]) * (axis[n + 1] - axis[n])))),
  );
  const speed = LIGHT_SPEED / Math.sqrt(isUniform(model) ? model.stack.permittivity : 1);
  return 1 / (speed * Math.sqrt(stiffness[0] + stiffness[1] + stiffness[2]));
}
