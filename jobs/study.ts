import { join } from 'node:path';
import { sum } from 'd3-array';
import { readSpecText } from '../adapters/files/spec-file.ts';
import { parseSpec } from '../adapters/formats/spec.ts';
import { type StudyRow, type StudyTable, unbeaten } from '../adapters/report/study.ts';
import { contentHash } from '../adapters/solver/wrap.ts';
import { parseObject, readIfPresent } from '../adapters/store/files.ts';
import { readRun } from '../adapters/store/read-run.ts';
import type { RunResult } from '../adapters/store/result.ts';
import { specHashIn } from '../adapters/store/run-names.ts';
import { StudyFolder } from '../adapters/store/study-folder.ts';
import { InputError } from '../src/errors.ts';
import type { Spec, SpecObject } from '../src/spec/spec.ts';
import { designsAtOnce, inTable, queuedRow, runBatch } from './batch.ts';
import { type DesignOptions, type DesignResult, design, folderNameOf, type RunEvent } from './design.ts';
import { explainSystemError, type Failure } from './failure.ts';
import { plan } from './plan.ts';
import { type Combination, combinationsOf, startingOrder } from './study/combinations.ts';
import { capacityOf, checkSolverOptions } from './with-solver.ts';

export interface StudyOptions extends Omit<DesignOptions, 'onEvent' | 'from'> {
  /** The values of each key, as a spec would write them: `{ 'response.order': [3, 4, 5] }`. */
  vary: Record<string, unknown[]>;
  /** The study's folder. Default: runs/NAME-study, after the spec file. */
  out?: string;
  /** `design` is the name of the design that it is about. */
  onEvent?(event: RunEvent, design?: string): void;
}

export interface StudiedDesign extends Omit<StudyRow, 'traces' | 'hasReport'>, Pick<RunResult, 'checks'> {
  /** Whether it is met, and no other design beats it in size, loss and yield together. */
  unbeaten: boolean;
  error?: Failure;
}

export interface StudyResult {
  /** `met` where every design is. */
  status: RunResult['status'];
  directory: string;
  keys: string[];
  runs: StudiedDesign[];
}

export interface StudyPlan {
  count: number;
  /** Were every design to start from nothing: summed over all solver processes, and with so many at once as there are slots. */
  solverSeconds: number;
  wallSeconds: number;
  runs: (Pick<StudyRow, 'name' | 'values' | 'from' | 'cause'> & { solverSeconds: number | null })[];
}

async function combinationsFor(source: string | SpecObject, { vary = {}, set }: StudyOptions): Promise<Combination[]> {
  const both = Object.keys(vary).find((key) => set && key in set);
  if (both) throw new InputError(`${both} is both set and varied. Keep one of the two.`);
  const [written, name] = typeof source === 'string' ? [await readSpecText(source), source] : [source, 'spec'];
  const combinations = combinationsOf(vary, (values) => parseSpec(written, name, { ...set, ...values }));
  // A mistake in the file, or in a key, is no outcome of the study.
  if (combinations.every(({ spec }) => spec instanceof InputError)) throw combinations[0].spec;
  return combinations;
}

function specOf({ spec }: Combination): Spec {
  if (spec instanceof InputError) throw spec;
  return spec;
}

/** The count of a study's designs and their cost, from formulas alone. It writes nothing. */
export async function planStudy(source: string | SpecObject, options: StudyOptions): Promise<StudyPlan> {
  checkSolverOptions(options);
  const combinations = await combinationsFor(source, options);
  const starts = new Map(startingOrder(combinations).map(({ index, from }) => [index, from]));
  const entries = await runBatch(
    combinations.map(({ folder }) => folder),
    async (_, n) => (await plan(specOf(combinations[n]), { ...options, set: undefined })).solverSeconds,
    1,
    () => -1,
  );
  const runs = entries.map((entry, n) => ({
    name: combinations[n].name,
    values: combinations[n].values,
    from: combinations[starts.get(n) ?? -1]?.name ?? null,
    ...('value' in entry
      ? { solverSeconds: entry.value, cause: null }
      : { solverSeconds: null, cause: entry.failure.message }),
  }));
  const solverSeconds = sum(runs, (run) => run.solverSeconds);
  return { count: runs.length, solverSeconds, wallSeconds: Math.ceil(solverSeconds / capacityOf(options).slots), runs };
}

/** A design that is met is not gone through again. Any other may carry on under a higher limit. */
async function metResultIn(directory: string, spec: Spec): Promise<DesignResult | undefined> {
  if ((await specHashIn(directory)) !== contentHash(spec)) return undefined;
  const result = parseObject(await readIfPresent(join(directory, 'result.json'))) as RunResult | undefined;
  const isSound = result?.status === 'met' && (await readRun(directory).catch(() => undefined))?.status === 'met';
  return isSound ? { ...result, directory } : undefined;
}

/** Designs every combination of some values, each into its own run folder, and keeps a table of them. Calling it again resumes. */
export async function study(source: string | SpecObject, options: StudyOptions): Promise<StudyResult> {
  checkSolverOptions(options);
  const directory = options.out ?? (typeof source === 'string' ? join('runs', `${folderNameOf(source)}-study`) : '');
  if (directory === '') throw new InputError("Name the study's folder with `out`.");
  const combinations = await combinationsFor(source, options);
  const order = startingOrder(combinations);
  const title = combinations.flatMap(({ spec }) => (spec instanceof InputError ? [] : spec.name))[0];
  const rows = combinations.map(({ name, values, folder }) => queuedRow(name, values, folder));
  const table: StudyTable = { title, keys: Object.keys(options.vary), rows };
  const capacity = capacityOf(options);
  const onNote = (message: string): void => options.onEvent?.({ type: 'note', message });
  const folder = await StudyFolder.open(directory, onNote, options.signal).catch((error) =>
    Promise.reject(explainSystemError(error)),
  );

  const starts = new Map(order.map(({ index, from }) => [index, from]));
  /** Where the planned start is not met, its own start stands in. */
  const startOf = (index: number): StudyRow | undefined => {
    const from = starts.get(index);
    return from === undefined || rows[from].status === 'met' ? rows[from ?? -1] : startOf(from);
  };
  const designOne = (index: number): Promise<DesignResult> => {
    const [{ name, values }, row, start] = [combinations[index], rows[index], startOf(index)];
    const out = join(directory, row.folder);
    row.from = start?.name ?? null;
    const own = { out, capacity, from: start && join(directory, start.folder), set: { ...options.set, ...values } };
    return inTable(
      { table, folder },
      row,
      out,
      async () =>
        (await metResultIn(out, specOf(combinations[index]))) ??
        design(source, { ...options, ...own, onEvent: (event) => options.onEvent?.(event, name) }),
    );
  };
  const ranks = new Map(order.map(({ index }, rank) => [index, rank]));
  const entries = await runBatch(
    order.map(({ index }) => rows[index].folder),
    (_, rank) => designOne(order[rank].index),
    designsAtOnce(capacity.slots, options.maxTime !== undefined),
    (rank) => ranks.get(order[rank].from ?? -1) ?? -1,
  ).finally(() => folder.close(table));

  const best = unbeaten(rows);
  const runs = rows.map((row, index): StudiedDesign => {
    const [{ traces: _, hasReport: __, ...own }, entry] = [row, entries[ranks.get(index) as number]];
    return {
      ...own,
      unbeaten: best.has(row),
      ...('value' in entry ? { checks: entry.value.checks } : { checks: [], error: entry.failure }),
    };
  });
  const status = (['failed', 'not-met'] as const).find((each) => rows.some((row) => row.status === each)) ?? 'met';
  return { status, directory, keys: table.keys, runs };
}
