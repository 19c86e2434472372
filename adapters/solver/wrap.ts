import { createHash } from 'node:crypto';
import stringify from 'safe-stable-stringify';
import { isGuide, type Solution, type SolveRequest, type Solver } from '../../src/structure/solver.ts';

/** A search for resonances travels as a solve, so that it is cached, limited, tried again and counted as one. */
export interface Task extends SolveRequest {
  seeksResonances?: boolean;
  /** Drive with a long pulse that covers the frequencies alone. `doctor` checks that the response stays the same. */
  longPulse?: boolean;
}

export interface Answer extends Solution {
  resonances?: number[];
}

export interface StoppableSolver extends Solver {
  /** `stop` ends this solve alone, whether it runs or is queued. It then rejects with Interrupted. */
  solve(task: Task, stop?: AbortSignal): Promise<Answer>;
}

/** The same solver with another way to solve. */
export function wrapSolver(
  solver: Pick<Solver, 'version' | 'estimate' | 'pause'>,
  solve: StoppableSolver['solve'],
): StoppableSolver {
  return {
    version: solver.version,
    estimate: (request) => solver.estimate(request),
    pause: solver.pause,
    solve,
    async resonances(model, band, terms) {
      const { resonances } = await solve({ ...terms, model, frequencies: band, seeksResonances: true });
      if (!resonances) throw new Error('The solver did not search for resonances.');
      return resonances;
    },
  };
}

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/** A hash that is equal for equal values, in whatever order their keys were set. Run folders hold it, so it must not change. */
export const contentHash = (content: unknown): string => hashOf(`${stringify(content)}`);

// A via model with its variants is megabytes of JSON, and each wrapper asks for its key.
const taskHashes = new WeakMap<Task, string>();

/** It rises whenever the same request is meshed or solved differently, so that no cache answers with the old result. */
const MODELLING = 10;

/** Covers everything that changes an answer or the checks that it has passed, and nothing else. */
export function solveKey(solver: Solver, task: Task): string {
  // Sorting the keys of every variant would take longer than a small solve. Another order only costs a solve again.
  const hash =
    taskHashes.get(task) ??
    contentHash({
      ...task,
      variants: task.variants?.map((variant) => hashOf(JSON.stringify(variant))),
      purpose: isGuide(task),
      ringTime: undefined,
      leaves: undefined,
    });
  taskHashes.set(task, hash);
  return hashOf(`${solver.version}\n${MODELLING}\n${hash}`);
}
