import { createHash } from 'node:crypto';
import type { Solution, SolveRequest, Solver } from '../../src/structure/solver.ts';

export interface StoppableSolver extends Solver {
  /** `stop` ends this solve alone, whether it runs or is queued. It then rejects with Interrupted. */
  solve(request: SolveRequest, stop?: AbortSignal): Promise<Solution>;
}

/** The same solver with another way to solve. */
export function wrapSolver(solver: Solver, solve: StoppableSolver['solve']): StoppableSolver {
  return { version: solver.version, estimate: (request) => solver.estimate(request), pause: solver.pause, solve };
}

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

/** A hash that is equal for equal values, in whatever order their keys were set. */
export function contentHash(content: unknown): string {
  const sortKeys = (_: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return hashOf(JSON.stringify(content, sortKeys));
}

// A via model with its variants is megabytes of JSON, and each wrapper asks for its key.
const requestHashes = new WeakMap<SolveRequest, string>();

/** It rises whenever the same request is meshed or solved differently, so that no cache answers with the old result. */
const MODELLING = 6;

/** Covers everything that the response depends on, and nothing else. */
export function solveKey(solver: Solver, request: SolveRequest): string {
  // Sorting the keys of every variant would take longer than a small solve. Another order only costs a solve again.
  const hash =
    requestHashes.get(request) ??
    contentHash({
      ...request,
      variants: request.variants?.map((variant) => hashOf(JSON.stringify(variant))),
      purpose: undefined,
      ringTime: undefined,
      leaves: undefined,
    });
  requestHashes.set(request, hash);
  return hashOf(`${solver.version}\n${MODELLING}\n${hash}`);
}
