import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import PQueue from 'p-queue';
import { readTouchstoneFile } from '../adapters/files/touchstone-file.ts';
import { thinnedTrace } from '../adapters/report/charts.ts';
import type { StudyRow, StudyTable } from '../adapters/report/study.ts';
import type { RunResult } from '../adapters/store/result.ts';
import { outputNamesIn } from '../adapters/store/run-names.ts';
import type { StudyFolder } from '../adapters/store/study-folder.ts';
import { Interrupted } from '../src/errors.ts';
import { inBand } from '../src/network/measures.ts';
import type { Band } from '../src/network/network.ts';
import { type DesignResult, folderNameOf } from './design.ts';
import { describeFailure, type Failure } from './failure.ts';

export type BatchEntry<T> = { spec: string } & ({ value: T } | { failure: Failure });

/**
 * Runs the job for each spec, so many at once. A failure is recorded and the batch goes on; only an interruption ends it. Each waits
 * for the earlier one that `after` names, and by default for an earlier run of the same file, whose folder it shares.
 */
export async function runBatch<T>(
  specs: string[],
  job: (spec: string, index: number) => Promise<T>,
  atOnce = 1,
  after = (index: number): number =>
    specs.slice(0, index).findLastIndex((spec) => resolve(spec) === resolve(specs[index])),
): Promise<BatchEntry<T>[]> {
  const queue = new PQueue({ concurrency: atOnce });
  let interruption: Interrupted | undefined;
  const attempt = async (spec: string, index: number): Promise<BatchEntry<T>> => {
    try {
      if (interruption) throw interruption;
      return { spec, value: await job(spec, index) };
    } catch (error) {
      if (error instanceof Interrupted) interruption = error;
      return { spec, failure: describeFailure(error) };
    }
  };
  const started: Promise<BatchEntry<T>>[] = [];
  for (const [index, spec] of specs.entries())
    started.push(Promise.resolve(started[after(index)]).then(() => queue.add(() => attempt(spec, index))));
  const entries = await Promise.all(started);
  if (interruption) throw interruption;
  return entries;
}

export const queuedRow = (name: string, values: StudyRow['values'], directory: string): StudyRow => ({
  name,
  values,
  folder: basename(directory),
  status: 'queued',
  ...{
    lengthMm: null,
    widthMm: null,
    heightMm: null,
    insertionLossDb: null,
    returnLossDb: null,
    yield: null,
    solves: null,
  },
  ...{ from: null, cause: null, hasReport: false, traces: [] },
});

/** Runs one design of a table, and keeps its row up to date. */
export async function inTable(
  { table, folder }: { table: StudyTable; folder?: StudyFolder },
  row: StudyRow,
  directory: string,
  design: () => Promise<DesignResult>,
): Promise<DesignResult> {
  const update = (changes: Partial<StudyRow>): void => {
    Object.assign(row, changes);
    folder?.show(table);
  };
  update({ status: 'running' });
  try {
    const result = await design();
    update({ ...figuresOf(result), hasReport: true, traces: await tracesIn(directory) });
    return result;
  } catch (error) {
    const { kind, message } = describeFailure(error);
    const hasReport = kind !== 'input' && existsSync(join(directory, 'report.html'));
    update(kind === 'interrupted' ? { status: kind, hasReport } : { status: 'failed', cause: message, hasReport });
    throw error;
  }
}

function figuresOf(result: RunResult): Partial<StudyRow> {
  const { status, checks, notes, sizeMm, insertionLossDb, returnLossDb, solverRuns } = result;
  const [lengthMm = null, widthMm = null, heightMm = null] = sizeMm ?? [];
  const failed = checks.flatMap(({ name, passed }) => (passed ? [] : name));
  const cause =
    status === 'met' ? null : failed.length > 0 ? `It fails: ${failed.join('; ')}.` : (notes.at(-1) ?? null);
  const figures = { insertionLossDb: insertionLossDb?.worst ?? null, returnLossDb, yield: result.yield?.share ?? null };
  const hasYield = checks.some(({ topic }) => topic === 'yield');
  const qualifier = !result.metAsDrawn ? undefined : status !== 'met' ? '(yield)' : hasYield ? undefined : 'as drawn';
  return { status, qualifier, lengthMm, widthMm, heightMm, ...figures, solves: solverRuns.total, cause };
}

/** Over the frequencies of the target, which are the passband and its masks, and half as far again to show the skirts. */
async function tracesIn(directory: string): Promise<StudyRow['traces']> {
  const names = await outputNamesIn(directory);
  const [response, target] = await Promise.all(
    ['response.', 'circuit.'].map((stem) => {
      const name = names.find((each) => each.startsWith(stem));
      return name ? readTouchstoneFile(join(directory, name)) : undefined;
    }),
  );
  if (!response) return [];
  const { frequencies } = target ?? response;
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  const band: Band = [low - (high - low) / 2, high + (high - low) / 2];
  const within = <T>(list: T[]): T[] => list.filter((_, f) => inBand(response.frequencies[f], band));
  const shown = { ...response, frequencies: within(response.frequencies), s: within(response.s) };
  return (['s21', 's11'] as const).flatMap((entry) =>
    entry in response.s[0] ? thinnedTrace('', shown, entry, { style: entry === 's11' ? 'dashed' : 'line' }) : [],
  );
}

/**
 * How many designs run side by side. Each keeps two processes busy, and one more design fills their pauses. That one is
 * left out under a time limit, which waiting for a slot would use up.
 */
export const designsAtOnce = (slots: number, isTimed: boolean): number =>
  Math.min(slots, isTimed ? Math.max(1, Math.floor(slots / 2)) : Math.ceil(slots / 2) + 1);

/** A run folder for each spec file. Files of one name, in any letter case, are told apart by a number. */
export function batchFolders(specs: string[], parent: string): Map<string, string> {
  const folders = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const spec of specs) {
    const isFree = (name: string): boolean => (owners.get(name.toLowerCase()) ?? resolve(spec)) === resolve(spec);
    let name = folderNameOf(spec);
    for (let number = 2; !isFree(name); number++) name = `${folderNameOf(spec)}-${number}`;
    owners.set(name.toLowerCase(), resolve(spec));
    folders.set(spec, join(parent, name));
  }
  return folders;
}
