import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stopIfAborted } from '../../src/design/solvers/stops.ts';
import { SolverError } from '../../src/errors.ts';
import type { FinishedJob, Job } from './executor.ts';
import { createJobDirectory, directoryPrefix, finishJob } from './job-directory.ts';
import { type ClosableExecutor, createPool, type ExecutorOptions, pause } from './pool.ts';
import { cancelJob, QueueReader, readQueue, schedulesMemory } from './slurm-client.ts';
import { hasStarted, jobName, readStatus, removeJobDirectory, type SlurmOptions, submit } from './slurm-job.ts';
import { JobWatch } from './watch.ts';

export interface SlurmExecutorOptions extends ExecutorOptions, SlurmOptions {
  /** How often the controller is asked about the queue. Results are noticed sooner, in the shared folder. */
  queueSeconds?: number;
  onNote?(message: string): void;
}

/** Running jobs outlive a restart of the controller, so its silence is borne for this long. */
const outageMs = 30 * 60_000;

/**
 * Runs solver processes on a Slurm cluster. The nodes must see `scratch` and the solver under the same paths.
 * Jobs that a killed run left in `scratch` are picked up when they are asked for again, and cancelled if they never are.
 */
export async function slurmExecutor(options: SlurmExecutorOptions): Promise<ClosableExecutor> {
  const { scratch, onNote, queueSeconds = 10 } = options;
  const askMemory = await schedulesMemory(options.partition);
  const inherited = new Set(existsSync(scratch) ? readdirSync(scratch).map((name) => join(scratch, name)) : []);
  const queuedAtStart = await readQueue();
  const reader = new QueueReader(1000 * queueSeconds);

  async function discard(directory: string): Promise<void> {
    const name = jobName(directory);
    if (!(await readStatus(directory).catch(() => undefined))) {
      await cancelJob(name).catch(() => onNote?.(`Slurm did not answer. Cancel the job with: scancel --name=${name}`));
    }
    await removeJobDirectory(directory);
  }

  async function pickUp(job: Job): Promise<string | undefined> {
    for (const directory of inherited) {
      if (!basename(directory).startsWith(directoryPrefix(job))) continue;
      inherited.delete(directory);
      if (queuedAtStart.has(jobName(directory)) || (await readStatus(directory))) {
        onNote?.(`Picked up Slurm job ${jobName(directory)} again.`);
        return directory;
      }
      await discard(directory);
    }
    return undefined;
  }

  const pool = createPool(options, async (job, collect, stop) => {
    const pickedUp = await pickUp(job);
    const directory = pickedUp ?? (await createJobDirectory(scratch, job));
    try {
      if (!pickedUp) await submit(job, directory, options, askMemory);
      return await collect(await follow(job, directory, reader, stop, options.stallSeconds));
    } catch (error) {
      // Ctrl-C also reaches sbatch, and its failure is then beside the point.
      stopIfAborted(stop);
      throw error;
    } finally {
      await discard(directory);
    }
  });

  return {
    run: pool.run,
    async close() {
      await pool.close();
      for (const directory of inherited) await discard(directory);
      inherited.clear();
    },
  };
}

async function follow(
  job: Job,
  directory: string,
  reader: QueueReader,
  stop: AbortSignal,
  stallSeconds?: number,
): Promise<FinishedJob> {
  const standing = new Standing(jobName(directory), reader);
  let watch: JobWatch | undefined;
  for (;;) {
    const ended = await readStatus(directory);
    if (ended) return finishJob(job, directory, ended.status, ended.seconds);
    const state = await standing.read();
    if (state === 'gone') {
      const causes = 'it was cancelled, passed its time or memory limit, lost its node, or could not see';
      throw new SolverError('crashed', `Slurm job ${jobName(directory)} left no result: ${causes} ${directory}.`);
    }
    // Waiting in the queue, or being suspended, is not hanging.
    if (state === 'suspended' || !hasStarted(directory)) watch = undefined;
    else watch ??= new JobWatch(job, directory, stallSeconds);
    await watch?.look();
    await pause(Math.max(100, watch?.pause ?? 250), stop);
    stopIfAborted(stop);
  }
}

/** What the controller says about one job. */
class Standing {
  private readonly name: string;
  private readonly reader: QueueReader;
  private lastAnswer = performance.now();
  private missed = 0;
  private suspended = false;

  constructor(name: string, reader: QueueReader) {
    this.name = name;
    this.reader = reader;
  }

  async read(): Promise<'queued' | 'suspended' | 'gone'> {
    const { asked, queue } = this.reader.read();
    try {
      const state = (await queue).get(this.name);
      if (asked > this.lastAnswer) {
        this.lastAnswer = asked;
        this.missed = state ? 0 : this.missed + 1;
        this.suspended = state === 'SUSPENDED' || state === 'STOPPED';
      }
    } catch (error) {
      if (performance.now() - this.lastAnswer > outageMs) throw error;
    }
    // The status file of a job that has just left the queue may take a moment to show on this machine.
    if (this.missed >= 3) return 'gone';
    return this.suspended ? 'suspended' : 'queued';
  }
}
