import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SolverError } from '../../src/errors.ts';
import type { Job } from './executor.ts';
import { bytesIn, requireFreeSpace } from './job-directory.ts';

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Follows a running job: ends it once it has enough data, and notices when it hangs or fills the disk. */
export class JobWatch {
  private readonly job: Job;
  private readonly directory: string;
  private readonly stallSeconds: number;
  private readonly started = performance.now();
  private inspected = this.started;
  private bytes = -1;
  private quietSeconds = 0;
  private askedToStop = false;

  constructor(job: Job, directory: string, stallSeconds?: number) {
    this.job = job;
    this.directory = directory;
    // Setting up a large mesh writes nothing, and takes several times longer on a busy machine.
    this.stallSeconds = stallSeconds ?? Math.max(120, job.expectedSeconds);
  }

  get seconds(): number {
    return secondsSince(this.started);
  }

  /** In milliseconds. On average a job overruns by half of this, which is 1% of its time. */
  get pause(): number {
    return Math.min(Math.max(30, 20 * this.seconds), 2000);
  }

  async look(): Promise<void> {
    if (!this.askedToStop && (await this.job.hasEnough(this.directory))) {
      await writeFile(join(this.directory, 'ABORT'), '');
      this.askedToStop = true;
    }
    if (secondsSince(this.inspected) >= Math.min(1, this.stallSeconds / 4)) await this.inspect();
  }

  private async inspect(): Promise<void> {
    await requireFreeSpace(this.directory);
    const bytes = await bytesIn(this.directory);
    // A long gap means that this process was suspended, perhaps along with the solver, so it does not count in full.
    this.quietSeconds = bytes === this.bytes ? this.quietSeconds + Math.min(secondsSince(this.inspected), 5) : 0;
    this.bytes = bytes;
    this.inspected = performance.now();
    if (this.quietSeconds > this.stallSeconds) {
      throw new SolverError('hung', `The solver wrote nothing for ${Math.ceil(this.quietSeconds)} s and was stopped.`);
    }
  }
}
