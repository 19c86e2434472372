import { EnvironmentError, SolverError, stopIfAborted } from '../../src/errors.ts';
import type { FinishedJob, Job } from './executor.ts';
import { finishJob } from './job-directory.ts';
import { pause } from './pool.ts';
import { outageMs, type QueueReader } from './slurm-client.ts';
import { hasStarted, jobName, readStatus } from './slurm-job.ts';
import { explainEnd, fixForWait } from './slurm-reasons.ts';
import { JobWatch } from './watch.ts';

/** A site may hold a job for a moment as it arrives, and most waits are short. So a reason counts once it has been given this often running. */
const LASTING_ANSWERS = 3;

const WINDING_UP_MS = 1000;

/** Follows a submitted job to its end, through the shared folder. */
export async function follow(
  job: Job,
  directory: string,
  reader: QueueReader,
  stop: AbortSignal,
  { stallSeconds, onWait }: { stallSeconds?: number; onWait(reason: string): void },
): Promise<FinishedJob> {
  const standing = new QueueState(jobName(directory), reader);
  let watch: JobWatch | undefined;
  for (;;) {
    const ended = await readStatus(directory);
    if (ended) {
      return finishJob(job, directory, ended.status, ended.seconds).catch(async (error: unknown) => {
        if (!(error instanceof SolverError && error.fault === 'crashed')) throw error;
        // Slurm gives its reason as the job winds up.
        await pause(WINDING_UP_MS, stop);
        throw new SolverError('crashed', `${error.message} ${await explainEnd(directory)}`);
      });
    }
    const state = await standing.read();
    if (state === 'gone') {
      const unseen = hasStarted(directory)
        ? ''
        : ` It never started the solver. Check that the nodes can see ${directory}.`;
      throw new SolverError('crashed', `The job left no result. ${await explainEnd(directory)}${unseen}`);
    }
    const reason = standing.lastingWait;
    const fix = reason && fixForWait(reason);
    if (fix) throw new EnvironmentError(`Slurm job ${jobName(directory)} cannot start: ${reason}. ${fix}`);
    if (reason) onWait(reason);
    // Waiting in the queue, or being suspended, is not hanging.
    if (state === 'suspended' || !hasStarted(directory)) watch = undefined;
    else watch ??= new JobWatch(job, directory, stallSeconds);
    await watch?.look();
    await pause(Math.max(100, watch?.pause ?? 250), stop);
    stopIfAborted(stop);
  }
}

/** What the controller says about one job. */
class QueueState {
  private readonly name: string;
  private readonly reader: QueueReader;
  private lastAnswer = performance.now();
  private missed = 0;
  private suspended = false;
  private wait: { reason?: string; answers: number } = { answers: 0 };

  constructor(name: string, reader: QueueReader) {
    this.name = name;
    this.reader = reader;
  }

  /** Why the job is not running, once that has stayed the same for a while. */
  get lastingWait(): string | undefined {
    return this.wait.answers >= LASTING_ANSWERS ? this.wait.reason : undefined;
  }

  async read(): Promise<'queued' | 'suspended' | 'gone'> {
    const { asked, queue } = this.reader.read();
    try {
      const { state, reason } = (await queue).get(this.name) ?? {};
      if (asked > this.lastAnswer) {
        this.lastAnswer = asked;
        this.missed = state ? 0 : this.missed + 1;
        this.suspended = state === 'SUSPENDED' || state === 'STOPPED';
        const why = this.suspended ? state : state === 'PENDING' || state?.endsWith('_HOLD') ? reason : undefined;
        this.wait = { reason: why, answers: why === this.wait.reason ? this.wait.answers + 1 : 1 };
      }
    } catch (error) {
      if (performance.now() - this.lastAnswer > outageMs) throw error;
    }
    // The status file of a job that has just left the queue may take a moment to show on this machine.
    if (this.missed >= 3) return 'gone';
    return this.suspended ? 'suspended' : 'queued';
  }
}
