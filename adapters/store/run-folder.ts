import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Outcome } from '../../src/design/outcome.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { claimFolder, createFolder, holdsFinishedResult } from './claim-folder.ts';
import { parseObject, readIfPresent, writeAtomically } from './files.ts';
import { type Lock, lockFolder } from './lock.ts';
import { moveResultAside, removeOutputs, specCopyName } from './previous.ts';
import { openProgressLog, type ProgressLog } from './progress-log.ts';
import type { RunResult } from './result.ts';
import { type Files, finalFiles, snapshotFiles } from './run-files.ts';
import { Throttle } from './throttle.ts';

export interface RunFolderOptions {
  /** Move the finished result of a different spec aside, and do not refuse. */
  replace?: boolean;
  /** The spec file, to keep a copy of. */
  specSource?: Uint8Array;
  signal?: AbortSignal;
  onNote(message: string): void;
}

/** Takes the snapshots of a run that carries on from a finished result, which stays as it is until the run ends. */
const interimReport = 'report-in-progress.html';

/** A run folder that this process has locked. */
export class RunFolder {
  readonly directory: string;
  readonly log: ProgressLog;
  private readonly lock: Lock;
  private readonly finishedBefore: boolean;
  private readonly onNote: (message: string) => void;
  private readonly snapshots = new Throttle<Outcome>((outcome) => this.writeSnapshot(outcome), 3000);

  private constructor(directory: string, lock: Lock, log: ProgressLog, finished: boolean, options: RunFolderOptions) {
    this.directory = directory;
    this.lock = lock;
    this.log = log;
    this.finishedBefore = finished;
    this.onNote = options.onNote;
  }

  static async open(directory: string, spec: Spec, options: RunFolderOptions): Promise<RunFolder> {
    await createFolder(directory);
    const lock = await lockFolder(directory, options.signal);
    try {
      const { resumed, movedTo } = await claimFolder(directory, spec, options.replace ?? false);
      if (movedTo) options.onNote(`The spec has changed. The earlier result is now in ${movedTo}.`);
      if (resumed) options.onNote(`Resuming in ${directory}.`);
      const finished = await holdsFinishedResult(directory);
      if (!finished) await removeOutputs(directory, ['outcome.json', 'report.html']);
      if (options.specSource) await writeAtomically(join(directory, specCopyName), options.specSource);
      const log = await openProgressLog(join(directory, 'progress.jsonl'), resumed);
      return new RunFolder(directory, lock, log, finished, options);
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** Shows a design in progress, soon and without holding the run up. */
  snapshot(outcome: Outcome): void {
    this.snapshots.offer(outcome);
  }

  /** Shows something before the first snapshot, unless an earlier run left one. */
  begin(outcome: Outcome): void {
    if (!existsSync(join(this.directory, 'report.html'))) this.snapshot(outcome);
  }

  /** Keeps the last state of a run that was stopped. */
  async leaveUnfinished(outcome: Outcome): Promise<void> {
    await this.snapshots.stop();
    await this.writeSnapshot(outcome);
  }

  async finish(outcome: Outcome, result: RunResult): Promise<void> {
    await this.snapshots.stop();
    this.lock.requireHeld();
    if (this.finishedBefore && result.status === 'failed') {
      this.onNote(`The earlier result in ${this.directory} is kept.`);
      return;
    }
    const files = finalFiles(outcome, result);
    if (this.finishedBefore && !(await this.holdsSameDesign(result))) {
      this.onNote(
        `This run ended on another design. The earlier result is now in ${await moveResultAside(this.directory)}.`,
      );
    }
    // A snapshot's report must not stand in for a final one that could not be made.
    if (!files['report.html']) await rm(join(this.directory, 'report.html'), { force: true });
    await this.write(files);
  }

  async close(): Promise<void> {
    await this.snapshots.stop();
    await rm(join(this.directory, interimReport), { force: true });
    await this.lock.release();
  }

  private async holdsSameDesign(result: RunResult): Promise<boolean> {
    const earlier = parseObject(await readIfPresent(join(this.directory, 'result.json')));
    const keys = ['status', 'returnLossDb', 'dimensionsUm', 'choices', 'insertionLossDb', 'spurious'] as const;
    return keys.every((key) => JSON.stringify(earlier?.[key]) === JSON.stringify(result[key]));
  }

  private async writeSnapshot(outcome: Outcome): Promise<void> {
    try {
      this.lock.requireHeld();
      const files = snapshotFiles({ ...outcome, status: 'running' });
      await this.write(this.finishedBefore ? { [interimReport]: files['report.html'] } : files);
    } catch (error) {
      this.onNote(`The report could not be brought up to date: ${(error as Error).message}`);
    }
  }

  private async write(files: Files): Promise<void> {
    for (const [name, content] of Object.entries(files)) await writeAtomically(join(this.directory, name), content);
  }
}
