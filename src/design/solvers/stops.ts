/** The caller asked the run to stop. Finished solves are kept. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';

  constructor() {
    super('Interrupted. Run the same command again to carry on.');
  }
}

/**
 * The machine failed, not the model: a full disk, a lost cluster. It is no SolverError, because a tuner that stepped
 * around it would end on other dimensions than an undisturbed run. Exit code 3.
 */
export class EnvironmentError extends Error {
  override readonly name: string = 'EnvironmentError';
}

export function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new Interrupted();
}
