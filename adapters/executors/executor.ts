/** Runs solver processes, here or on a cluster, a bounded number at a time. */
export interface Executor {
  /**
   * Runs the job, then `collect` while the job's files still exist, then removes them.
   * Rejects with a SolverError when the process cannot start, is killed or hangs.
   */
  run<T>(job: Job, collect: (finished: FinishedJob) => Promise<T>): Promise<T>;
}

export interface Job {
  /** A hash of the job's content. It names the working directory, so a restarted run can find the job again. */
  key: string;
  command: string;
  args: string[];
  /** Set where the process can use up to `most` cores, with these arguments. Its results are the same. */
  threads?: { most: number; args(count: number): string[] };
  /** Written to the fresh working directory before the process starts. */
  files: Record<string, string>;
  /** Asked again and again while the process runs. Once it says yes, a file named ABORT is put in the directory. */
  hasEnough(directory: string): Promise<boolean>;
  /** Roughly how long the process should take, in seconds. */
  expectedSeconds: number;
  /** Roughly how much memory it needs, in bytes. */
  memory: number;
  /** Stops this job alone, which then rejects with Interrupted. */
  signal?: AbortSignal;
}

export interface FinishedJob {
  directory: string;
  exitCode: number;
  /** Standard output and standard error together. */
  output: string;
  seconds: number;
}
