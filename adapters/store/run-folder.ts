import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Outcome } from '../../src/design/outcome.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { exportIdOf } from '../fab/package.ts';
import { type Claim, claimFolder, createFolder } from './claim-folder.ts';
import { describeEdits, prepareExport, retireExport } from './export-folder.ts';
import { type Files, parseObject, readIfPresent } from './files.ts';
import type { Ledger } from './ledger.ts';
import { type Lock, lockFolder } from './lock.ts';
import { makeRoom, moveResultAside, type Rescue, rescueToPrevious } from './previous.ts';
import { openProgressLog, type ProgressLog } from './progress-log.ts';
import type { RunResult } from './result.ts';
import { finalFiles, snapshotFiles } from './run-files.ts';
import { exportFolders, interimReport, outputNamesIn, specCopyName } from './run-names.ts';

/** After a snapshot there is none for this long, nor for so many times what it took, so that they cost the run 2% at most. */
const SNAPSHOT_REST = { leastMs: 3000, timesItsCost: 50 };

export interface RunFolderOptions {
  /** Move the finished result of a different spec aside, and do not refuse. */
  replace?: boolean;
  /** The spec file, to keep a copy of. */
  specSource?: Uint8Array;
  signal?: AbortSignal;
  onNote(message: string): void;
}

/** A run folder that this process has locked. */
export class RunFolder {
  readonly directory: string;
  readonly log: ProgressLog;
  /** Whether the folder was already this spec's, and where the result of another spec went. */
  readonly resumed: boolean;
  readonly movedTo?: string;
  private readonly lock: Lock;
  private readonly ledger: Ledger;
  private readonly finishedBefore: boolean;
  private readonly onNote: (message: string) => void;
  private readonly snapshots = new PQueue({ concurrency: 1 });
  private readonly ending = new AbortController();

  private constructor(
    lock: Lock,
    log: ProgressLog,
    { ledger, finished, resumed, movedTo }: Claim,
    { onNote }: RunFolderOptions,
  ) {
    this.directory = ledger.directory;
    this.resumed = resumed;
    this.movedTo = movedTo;
    this.lock = lock;
    this.log = log;
    this.ledger = ledger;
    this.finishedBefore = finished;
    this.onNote = onNote;
  }

  static async open(directory: string, spec: Spec, options: RunFolderOptions): Promise<RunFolder> {
    await createFolder(directory);
    const lock = await lockFolder(directory, options.signal);
    try {
      const rescue = rescueToPrevious(directory, options.onNote);
      const claim = await claimFolder(directory, spec, options.replace ?? false, rescue);
      const { resumed, finished, movedTo, ledger } = claim;
      if (movedTo) options.onNote(`The spec has changed. The earlier result is now in ${movedTo}.`);
      if (resumed) options.onNote(`Resuming in ${directory}.`);
      const copy: Files = options.specSource ? { [specCopyName]: options.specSource } : {};
      // An interrupted run's last snapshot stays on show until there is a newer one, if the ledger proves it unedited.
      const snapshot = ['outcome.json', 'report.html'];
      const shown = (await ledger.irreplaceable(snapshot)).length === 0 ? snapshot : [];
      const stale = finished ? [] : (await outputNamesIn(directory)).filter((name) => !shown.includes(name));
      await makeRoom(ledger, [...stale, ...Object.keys(copy)], rescue, copy);
      await ledger.write(copy);
      const log = await openProgressLog(join(directory, 'progress.jsonl'), resumed);
      return new RunFolder(lock, log, claim, options);
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** Shows a design in progress, soon and without holding the run up. */
  snapshot(outcome: Outcome): void {
    this.snapshots.clear();
    this.snapshots.add(async () => {
      const started = performance.now();
      await this.writeSnapshot(outcome);
      const rest = Math.max(SNAPSHOT_REST.leastMs, SNAPSHOT_REST.timesItsCost * (performance.now() - started));
      await sleep(rest, undefined, { signal: this.ending.signal }).catch(() => {});
    });
  }

  /** Shows something before the first snapshot, unless an earlier run left one. */
  begin(outcome: Outcome): void {
    if (!existsSync(join(this.directory, 'report.html'))) this.snapshot(outcome);
  }

  /** Keeps the last state of a run that was stopped. */
  async leaveUnfinished(outcome: Outcome): Promise<void> {
    await this.stopSnapshots();
    await this.writeSnapshot(outcome);
  }

  async finish(outcome: Outcome, result: RunResult): Promise<void> {
    await this.stopSnapshots();
    this.lock.requireHeld();
    if (this.finishedBefore && result.status === 'failed') {
      this.onNote(`The earlier result in ${this.directory} is kept.`);
      return;
    }
    const { files, fab, resultJson } = finalFiles(outcome, result);
    if (this.finishedBefore && !(await this.holdsSameDesign(result))) {
      this.onNote(
        `This run ended on another design. The earlier result is now in ${await moveResultAside(this.directory)}.`,
      );
    }
    const rescue = this.rescue();
    await makeRoom(this.ledger, await outputNamesIn(this.directory), rescue, { ...files, 'result.json': resultJson });
    const [fired, green] = [exportFolders.fired, exportFolders.green].map((name) => join(this.directory, name));
    await retireExport(green, exportIdOf(outcome, true), {}, rescue);
    await retireExport(fired, exportIdOf(outcome, false), fab?.files ?? {}, rescue);
    const exported = fab && (await prepareExport(fired, fab.package, fab.files, rescue));
    if (exported?.edited.length) this.onNote(describeEdits(fired, exported.edited));

    await this.ledger.write(files);
    await exported?.write();
    await this.ledger.write({ 'result.json': resultJson });
  }

  async close(): Promise<void> {
    try {
      await this.stopSnapshots();
      await makeRoom(this.ledger, [interimReport], this.rescue());
      // It stays when the user has put something there.
      await rmdir(join(this.directory, 'scratch')).catch(() => {});
    } finally {
      await this.lock.release();
    }
  }

  private stopSnapshots(): Promise<void> {
    this.snapshots.clear();
    this.ending.abort();
    return this.snapshots.onIdle();
  }

  private rescue(): Rescue {
    return rescueToPrevious(this.directory, this.onNote);
  }

  private async holdsSameDesign(result: RunResult): Promise<boolean> {
    const earlier = parseObject(await readIfPresent(join(this.directory, 'result.json')));
    const keys = ['status', 'returnLossDb', 'dimensionsUm', 'choices', 'insertionLossDb', 'spurious'] as const;
    return keys.every((key) => JSON.stringify(earlier?.[key]) === JSON.stringify(result[key]));
  }

  private async writeSnapshot(outcome: Outcome): Promise<void> {
    try {
      this.lock.requireHeld();
      const snapshot = snapshotFiles({ ...outcome, status: 'running' });
      const files = this.finishedBefore ? { [interimReport]: snapshot['report.html'] } : snapshot;
      await makeRoom(this.ledger, Object.keys(files), this.rescue(), files);
      await this.ledger.write(files);
    } catch (error) {
      this.onNote(`The report could not be brought up to date: ${(error as Error).message}`);
    }
  }
}
