import { readFile, stat } from 'node:fs/promises';
import { join, parse, relative, resolve } from 'node:path';
import { loadSpec, readSpecText, type SpecSource } from '../adapters/files/spec-file.ts';
import type { Budget } from '../adapters/solver/budget.ts';
import type { CountedSolver, RunFacts } from '../adapters/solver/counts.ts';
import type { SolverEvent } from '../adapters/solver/events.ts';
import { hashOf } from '../adapters/solver/wrap.ts';
import { folderStore } from '../adapters/store/cache-store.ts';
import { parseObject } from '../adapters/store/files.ts';
import { type RunResult, resultOf } from '../adapters/store/result.ts';
import { describeChangedFiles } from '../adapters/store/run-files.ts';
import { RunFolder } from '../adapters/store/run-folder.ts';
import { toolVersion } from '../adapters/store/versions.ts';
import { runDesign } from '../src/design/design.ts';
import { type Origin, originOf } from '../src/design/origin.ts';
import type { Outcome, ProgressEvent } from '../src/design/outcome.ts';
import { InputError } from '../src/errors.ts';
import { readDocument } from '../src/spec/document.ts';
import type { Settable } from '../src/spec/settings.ts';
import type { Spec } from '../src/spec/spec.ts';
import { describeFailure, explainSystemError } from './failure.ts';
import { readFinishedRun } from './finished-run.ts';
import { checkSolverOptions, type SolverOptions, withSolver } from './with-solver.ts';

export type RunEvent = ProgressEvent | SolverEvent;

export interface DesignOptions extends Settable, SolverOptions, Budget {
  /** The run folder. Default: runs/NAME, after the spec file. */
  out?: string;
  /** When the folder holds the finished result of a different spec, move that to previous/N and do not refuse. */
  replace?: boolean;
  /** A finished run folder to start from. Default: the result that `replace` moves aside. */
  from?: string;
  onEvent?(event: RunEvent): void;
}

export interface DesignResult extends RunResult {
  directory: string;
}

/** The name of a spec file's run folder. */
export const folderNameOf = (specFile: string): string => parse(specFile).name.replace(/^\.+/, '') || 'design';

/** Designs a spec, or the spec in a file, into a run folder. Calling it again resumes. */
export async function design(source: SpecSource, options: DesignOptions = {}): Promise<DesignResult> {
  checkSolverOptions(options);
  const isFile = typeof source === 'string';
  const spec = await loadSpec(source, options.set);
  const directory = options.out ?? (isFile ? join('runs', folderNameOf(source)) : '');
  if (directory === '') throw new InputError('Name the run folder with `out`.');

  // It may be the very folder that is about to be replaced.
  const named = options.from === undefined ? undefined : originOf(await readFinishedRun(options.from), options.from);
  let folder: RunFolder | undefined;
  const onEvent = (event: RunEvent): void => {
    if (event.type !== 'snapshot') folder?.log.write(event);
    options.onEvent?.(event);
  };
  try {
    folder = await RunFolder.open(directory, spec, {
      replace: options.replace,
      // A pipe has nothing left to copy by now.
      specSource: isFile && (await stat(source)).isFile() ? await copyOf(source, options) : undefined,
      signal: options.signal,
      onNote: (message) => onEvent({ type: 'note', message }),
    });
    return { ...(await designInto(folder, spec, await originIn(folder, named), options, onEvent)), directory };
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    await folder?.close();
  }
}

/** The spec file as it was run: with any settings written into it. */
const copyOf = async (file: string, { set }: Settable): Promise<Uint8Array> =>
  set ? Buffer.from(readDocument(await readSpecText(file), file, set).text()) : readFile(file);

/** The design that a run starts from. It is kept beside the solves, so that a restart takes the same way. */
async function originIn({ directory, resumed, movedTo }: RunFolder, named?: Origin): Promise<Origin | undefined> {
  const store = folderStore(join(directory, 'cache'));
  if (resumed && !named) return parseObject(await store.get('origin'))?.origin as Origin | undefined;
  const replaced = movedTo && !named ? await readFinishedRun(movedTo).catch(() => undefined) : undefined;
  const origin = named ?? (replaced && originOf(replaced, relative(directory, movedTo as string)));
  if (origin || (await store.get('origin'))) await store.set('origin', JSON.stringify({ origin }));
  return origin;
}

async function designInto(
  folder: RunFolder,
  spec: Spec,
  origin: Origin | undefined,
  options: DesignOptions,
  onEvent: (event: RunEvent) => void,
): Promise<RunResult> {
  const blank: Outcome = { spec, status: 'running', notes: [], checks: [], history: [] };
  let latest: Outcome | undefined;
  let solver: CountedSolver | undefined;
  const report = (event: ProgressEvent): void => {
    if (event.type === 'snapshot') {
      latest = event.outcome;
      folder.snapshot(latest);
    }
    onEvent(event);
  };
  const finish = async (outcome: Outcome): Promise<RunResult> => {
    const result = resultOf(outcome, factsOf(solver, folder));
    await folder.finish(outcome, result);
    return result;
  };

  folder.log.write({ type: 'start', toolVersion, pid: process.pid });
  folder.begin(blank);
  try {
    const places = { cache: join(folder.directory, 'cache'), workFolder: workFolderOf(folder.directory, options) };
    const outcome = await withSolver({ ...options, ...places, onEvent }, (lent) => {
      solver = lent;
      return runDesign(spec, { solver, report, origin });
    });
    const changed = origin && describeChangedFiles(outcome, origin);
    if (changed) outcome.notes.push(changed);
    const result = await finish(outcome);
    folder.log.write({ type: 'end', status: result.status });
    return result;
  } catch (error) {
    const { kind, message } = describeFailure(error);
    folder.log.write({ type: 'end', status: kind === 'interrupted' ? kind : 'failed', message });
    if (kind !== 'interrupted') {
      const reached = latest ?? blank;
      // On a full disk this fails too, and the first error is the one to tell.
      await finish({ ...reached, status: 'failed', notes: [...reached.notes, message] }).catch(() => {});
    } else if (latest) await folder.leaveUnfinished(latest);
    throw error;
  }
}

function factsOf(solver: CountedSolver | undefined, folder: RunFolder): RunFacts {
  const usage = solver?.usage() ?? { solverRuns: { total: 0, wholeStructure: 0, cached: 0 }, solverSeconds: 0 };
  return { ...usage, solverVersion: solver?.version ?? 'none', wallSeconds: folder.log.elapsed() };
}

/** The solver's working folder, which is cofire's alone. Every restart gets the same one, to clear it or to find its Slurm jobs. */
function workFolderOf(directory: string, { scratch }: SolverOptions): string {
  if (scratch === undefined) return join(directory, 'scratch', 'cofire-work');
  return join(scratch, `cofire-scratch-${hashOf(resolve(directory)).slice(0, 12)}`);
}
