import { join } from 'node:path';
import { unclaimedPath } from '../../adapters/files/output-file.ts';
import { readSpecFile } from '../../adapters/files/spec-file.ts';
import { isLocked } from '../../adapters/store/lock.ts';
import { StudyFolder } from '../../adapters/store/study-folder.ts';
import { type BatchEntry, batchFolders, designsAtOnce, inTable, queuedRow, runBatch } from '../../jobs/batch.ts';
import { type DesignOptions, type DesignResult, design, folderNameOf } from '../../jobs/design.ts';
import { describeFailure } from '../../jobs/failure.ts';
import { plan } from '../../jobs/plan.ts';
import { capacityOf } from '../../jobs/with-solver.ts';
import type { DesignPlan } from '../../src/design/plan.ts';
import { familyOf } from '../../src/families/families.ts';
import { spareTheCompiler } from '../engine.ts';
import { printNote, printResult } from '../output.ts';
import { createProgress } from '../progress.ts';
import { type SolverFlags, solverOptions } from '../solver-flags.ts';
import { describePlan } from './plan-text.ts';
import { describeResult, describeRows } from './result-text.ts';

const exitCodes = { met: 0, 'not-met': 1, failed: 3 };

export async function runDesignCommand(specs: string[], flags: SolverFlags & { dryRun?: boolean }): Promise<void> {
  const options: DesignOptions = solverOptions(flags);
  if (flags.dryRun) return dryRun(specs, options);
  spareTheCompiler();
  if (specs.length > 1) return designBatch(specs, options);
  const result = await designWithProgress(specs[0], options);
  printResult(options, result, describeResult(result), exitCodes[result.status]);
}

async function designWithProgress(spec: string, options: DesignOptions, label?: string): Promise<DesignResult> {
  const progress = createProgress(process.stderr, label);
  try {
    return await design(spec, { ...options, onEvent: progress.show });
  } finally {
    progress.end();
  }
}

async function designBatch(specs: string[], options: DesignOptions): Promise<void> {
  const parent = options.out ?? 'runs';
  const folders = batchFolders(specs, parent);
  const rows = specs.map((spec) => queuedRow(spec, { spec }, folders.get(spec) as string));
  const table = { title: parent, keys: ['spec'], rows };
  // Batches may share a folder, which then has the table of the first.
  const isShared = await isLocked(parent);
  if (isShared) printNote(`Another batch keeps the table in ${parent}.`);
  const folder = isShared ? undefined : await StudyFolder.open(parent, printNote, options.signal);
  const capacity = capacityOf(options);
  const atOnce = designsAtOnce(capacity.slots, options.maxTime !== undefined);
  let started = 0;
  const designOne = async (spec: string, index: number): Promise<DesignResult> => {
    printNote(`${started++ > 0 && atOnce === 1 ? '\n' : ''}${spec} (${started} of ${specs.length})`);
    const shared = { ...options, capacity, out: folders.get(spec) as string };
    const label = atOnce > 1 ? `${spec}: ` : '';
    return inTable({ table, folder }, rows[index], shared.out, () => designWithProgress(spec, shared, label)).catch(
      (error) => {
        const { kind, message } = describeFailure(error);
        if (kind !== 'interrupted') printNote(label + message);
        throw error;
      },
    );
  };
  const entries = await runBatch(specs, designOne, atOnce).finally(() => folder?.close(table));
  const shown = entries.map((entry, n) => ({
    ...rows[n],
    ...('value' in entry && { folder: entry.value.directory }),
  }));
  const code = worstExitCode(entries, ({ status }) => exitCodes[status]);
  const status = code === 0 ? 'met' : code === 1 ? 'not-met' : 'failed';
  printResult(options, { status, runs: entries.map(entryJson) }, [describeRows(table.keys, shown)], code);
}

async function dryRun(specs: string[], options: DesignOptions): Promise<void> {
  // A geometry of the user's own is drawn beside the folder that its run would have.
  const planOne = async (
    file: string,
    folder = join(options.out ?? 'runs', folderNameOf(file)),
  ): Promise<DesignPlan> => {
    const spec = await readSpecFile(file, options.set);
    const own = { ...options, set: undefined };
    if (!familyOf(spec).isDrawnByUser) return plan(spec, own);
    const beside = /(^|[\\/])\.\.?[\\/]*$/.test(folder) ? join(folder, folderNameOf(file)) : folder;
    return plan(spec, { ...own, drawing: await unclaimedPath(`${beside.replace(/[\\/]+$/, '')}.svg`, 'plot') });
  };
  if (specs.length === 1) {
    const planned = await planOne(specs[0], options.out);
    return printResult(options, planned, describePlan(planned));
  }
  const folders = batchFolders(specs, options.out ?? 'runs');
  const entries = await runBatch(specs, (spec) => planOne(spec, folders.get(spec)));
  const paragraphs = entries.flatMap((entry) => {
    const [first, ...rest] = 'value' in entry ? describePlan(entry.value) : [entry.failure.message];
    return [`${entry.spec}\n${first}`, ...rest];
  });
  const code = worstExitCode(entries, () => 0);
  printResult(options, { plans: entries.map(entryJson) }, paragraphs, code);
}

function entryJson<T>(entry: BatchEntry<T>): unknown {
  return { spec: entry.spec, ...('value' in entry ? entry.value : { status: 'failed', error: entry.failure }) };
}

function worstExitCode<T>(entries: BatchEntry<T>[], codeOf: (value: T) => number): number {
  return Math.max(...entries.map((entry) => ('value' in entry ? codeOf(entry.value) : entry.failure.exitCode)));
}
