import { createHash } from 'node:crypto';
import { SolverError } from '../../src/errors.ts';
import type { Executor, FinishedJob, Job } from '../executors/executor.ts';
import type { Cost } from './cost.ts';

export interface Launcher {
  executor: Executor;
  command: string;
}

/** With fewer, threads lose as much in waiting for each other as they gain. Two took 1.3, 0.8 and 0.6 of one's time on 14, 51 and 104 thousand cells. */
const CELLS_PER_THREAD = 20_000;

/** One solver process. The caller adds when it may be stopped. */
export function jobOf({ command }: Launcher, xml: string, frequencies: number[], cost: Cost): Omit<Job, 'hasEnough'> {
  return {
    key: createHash('sha256').update(`${xml}${frequencies}`).digest('hex').slice(0, 24),
    command,
    // Processes side by side use the cores better than threads do, which only take those that are left idle.
    args: ['model.xml', '--engine=sse-compressed', '--numThreads=1'],
    threads: {
      most: Math.max(1, Math.floor(cost.cells / CELLS_PER_THREAD)),
      args: (count) => ['model.xml', '--engine=multithreaded', `--numThreads=${count}`],
    },
    files: { 'model.xml': xml },
    expectedSeconds: cost.seconds / cost.processes,
    memory: cost.memory,
  };
}

/** Exit status 0 proves nothing: the solver carries on without a shape that it could not place. */
export function checkExit({ exitCode, output }: FinishedJob): void {
  if (exitCode !== 0) {
    const lastWords = output.trim().split('\n').slice(-3).join(' ');
    throw new SolverError(
      'crashed',
      `openEMS ended with status ${exitCode}: ${lastWords} Run "cofire doctor" to check it.`,
    );
  }
  const dropped = /^.*(Unused primitive|Error in (Box|Cylinder)|Invalid primitive).*$/im.exec(output);
  if (dropped) {
    throw new SolverError(
      'dropped-primitive',
      `openEMS left out part of the model (${dropped[0].trim()}) Try a finer mesh.`,
    );
  }
}
