export { readRun } from './adapters/store/read-run.ts';
export type { Check, Design, Outcome, ProgressEvent } from './src/design/outcome.ts';
export { EnvironmentError, Interrupted } from './src/design/solvers/stops.ts';
export { InputError, OutOfReachError, SolverError } from './src/errors.ts';
export type { Network } from './src/network/network.ts';
export type { Spec } from './src/spec/spec.ts';
