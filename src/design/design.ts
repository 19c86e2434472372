import type { Spec } from '../spec/spec.ts';
import type { Outcome, ProgressEvent } from './outcome.ts';
import type { Solver } from './solver.ts';

export interface DesignContext {
  solver: Solver;
  report(event: ProgressEvent): void;
}

export declare function runDesign(spec: Spec, context: DesignContext): Promise<Outcome>;
