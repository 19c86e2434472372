import type { Model } from '../../geometry/model.ts';
import type { ModalModel } from '../network/modal.ts';
import type { Band, Network } from '../network/network.ts';

/** A full-wave field solver. Requests and solutions are plain JSON, and equal requests give equal responses. */
export interface Solver {
  /** Name and version. Part of every cache key. */
  readonly version: string;
  solve(request: SolveRequest): Promise<Solution>;
  /** The resonances in a band, in Hz, that are odd about the model's mirror plane y = 0. No port reaches them, so no response shows them. */
  resonances(model: Model, band: Band, terms: Pick<SolveRequest, 'accuracy' | 'purpose' | 'leaves'>): Promise<number[]>;
  /** The size of a solve, without running it. */
  estimate(request: SolveRequest): Estimate;
  /** For long work between solves. It lets a signal in, and rejects if the job has been told to stop or is out of time. */
  pause?(): Promise<void>;
}

/** No scattering parameter is known more closely than this, which is 70 dB down. `doctor` measures it. */
export const NOISE_FLOOR = 3e-4;

/** The share by which the loss in the metal may be off. `doctor` holds a line to it. */
export const CONDUCTOR_LOSS_ERROR = 0.1;

export interface SolveRequest {
  model: Model;
  /** In Hz, rising. */
  frequencies: number[];
  accuracy: Accuracy;
  /** Include dielectric and conductor loss. */
  lossy?: boolean;
  /** In Hz: where the metal's roughness, and the loss of any dielectric but the tape, are exact. Absent: mid-sweep. */
  lossFrequency?: number;
  /** Models a very small change away from `model`, with the same shapes. The solution gives the change each one makes. */
  variants?: Model[];
  /** What the solve is for. It does not change the response, only how closely that is checked. */
  purpose: 'sizing' | 'tuning' | 'verification' | 'analysis';
  /** The ring-down time constant to expect, in seconds. Used for estimates and time limits. */
  ringTime?: number;
  /** Estimated solver seconds of the checks that must still fit into a time limit after this solve. It has no effect on the response. */
  leaves?: number;
}

/** Whether a solve only guides the search for a design, and is neither shown nor judged. */
export const isGuide = ({ purpose }: Pick<SolveRequest, 'purpose'>): boolean =>
  purpose === 'sizing' || purpose === 'tuning';

export interface Accuracy {
  /** Cell size at metal edges before refinement, in metres. */
  cell: number;
  /** Divides every cell: 2 halves them. */
  refine: number;
  /** The part of the sweep that the mesh is made for, and that is solved to this accuracy. The rest is a survey. Absent: all of it. */
  within?: Band;
  /** Keep the cell counts of this model, so that the lines move with the edges and the response stays smooth. */
  like?: Model;
  /**
   * Absent: as a design is tuned and verified.
   * - `sizing` is quicker, and may take edges that are less than a cell apart as one.
   * - `survey` only has to show where responses lie. It may be wrong beside very sharp resonances, and is not checked.
   * - `literal` takes the model as it is exported: metal at its true thickness, every plate, and air round the diced faces.
   * - `literal-no-air` has an open circuit on those faces, which is several times quicker.
   */
  grade?: 'sizing' | 'survey' | 'literal' | 'literal-no-air';
}

/** Whether a frequency of a solve is only surveyed. */
export const isSurveyed = ({ grade, within }: Accuracy, frequency: number): boolean =>
  grade === 'survey' || (within !== undefined && (frequency < within[0] || frequency > within[1]));

/** A design's accuracy at another refinement. */
export const refined = ({ cell }: Accuracy, refine: number): Accuracy => ({ cell, refine });

export interface Solution {
  network: Network;
  /** For each variant, its scattering matrix minus the model's, to first order. */
  changes?: Network['s'][];
  /** With variants: a small circuit that has the response, and each variant's change. */
  modal?: ModalModel;
  cells: number;
  /** Seconds inside the solver, summed over its processes. */
  seconds: number;
  /** Set when the solution was read back and not computed. */
  cached?: boolean;
}

export interface Estimate {
  /** Of each solver process. */
  cells: number;
  lines: [number, number, number];
  timeSteps: number;
  processes: number;
  /** Of each solver process, in bytes. */
  memory: number;
  /** Summed over the processes, on a typical core. */
  seconds: number;
  /** Why the solve would be refused, when it is past a limit. */
  refusal?: string;
}

/** A model with its lossless response, and the mesh that gave it. */
export interface SolvedModel {
  model: Model;
  mesh: Accuracy;
  response: Network;
}

/** Like Promise.all, but it waits for every solve before it fails, so that none is left running. */
export const allSolves = <T>(solves: Promise<T>[]): Promise<T[]> =>
  Promise.allSettled(solves).then(() => Promise.all(solves));

export interface SolveSettings {
  solver: Solver;
  accuracy: Accuracy;
  /** Turns the solid model into the one to solve, such as by putting via fences in place of its walls. */
  toSolved?(model: Model): Model;
}

/** One solve, as a step of sizing. */
export async function solvePart(
  model: Model,
  frequencies: number[],
  ringTime: number,
  { solver, accuracy, toSolved }: SolveSettings,
): Promise<Network> {
  return (await solver.solve({ model: toSolved?.(model) ?? model, frequencies, accuracy, purpose: 'sizing', ringTime }))
    .network;
}
