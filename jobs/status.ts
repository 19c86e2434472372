import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileError } from '../adapters/formats/file-error.ts';
import type { StudyRow } from '../adapters/report/study.ts';
import { parseObject, readIfPresent } from '../adapters/store/files.ts';
import { isLocked } from '../adapters/store/lock.ts';
import { isRunFolder } from '../adapters/store/run-names.ts';
import { type ManifestRow, manifestIn } from '../adapters/store/study-folder.ts';
import { InputError } from '../src/errors.ts';

export interface RunStatus {
  name: string;
  directory: string;
  status: StudyRow['status'];
  /** Where a run that has not ended is, or was. */
  stage: string | null;
  /** An estimate, for one that is running and has made one. */
  secondsLeft: number | null;
  /** Why it failed. */
  cause: string | null;
}

export interface Status {
  /** Of the whole: `running` while any process of it lives, `interrupted` where none does and some design has not ended. */
  status: 'running' | 'interrupted' | 'ended';
  /** For the designs that are running or queued, by the pace of those that have ended. */
  secondsLeft: number | null;
  runs: RunStatus[];
}

type Timed = RunStatus & { seconds?: number };

async function statusOfRun(directory: string, name: string): Promise<Timed> {
  // A run writes its result before it lets go of its folder, so this order cannot miss an end.
  const isLive = await isLocked(directory);
  const result = parseObject(await readIfPresent(join(directory, 'result.json')));
  const lines = ((await readIfPresent(join(directory, 'progress.jsonl'))) ?? '').split('\n');
  const events = lines.slice(lines.findLastIndex((line) => line.includes('"type":"start"')) + 1).map(parseObject);
  const lastOf = (type: string): Record<string, unknown> | undefined =>
    events.findLast((event) => event?.type === type);
  const own = { name, directory, stage: null, secondsLeft: null, cause: null };
  if (!isLive && (result?.status === 'met' || result?.status === 'not-met'))
    return { ...own, status: result.status, seconds: Number(result.wallSeconds) };
  if (!isLive && lastOf('end')?.status === 'failed')
    return { ...own, status: 'failed', cause: String(lastOf('end')?.message) };
  const step = lastOf('step');
  const left = Number(step?.secondsLeft) - (Date.now() - Date.parse(String(step?.time))) / 1000;
  const stage = String(lastOf('stage')?.stage ?? 'starting');
  return {
    ...own,
    status: isLive ? 'running' : 'interrupted',
    stage,
    secondsLeft: isLive && left > 0 ? Math.round(left) : null,
  };
}

/** The folder's own word stands for a design that has not begun, or has failed. Its run folder may hold an older result. */
async function statusOfRow(
  parent: string,
  { name, folder, status, cause }: ManifestRow,
  isLive: boolean,
): Promise<Timed> {
  const directory = join(parent, folder);
  const found = await statusOfRun(directory, name);
  if (found.status === 'running') return found;
  if (status === 'queued' || status === 'failed')
    return { name, directory, status, stage: null, secondsLeft: null, cause };
  return status === 'running' && isLive && found.status === 'interrupted' ? { ...found, status } : found;
}

async function runsIn(directory: string, isLive: boolean): Promise<Timed[]> {
  const names = await readdir(directory).catch((error) => Promise.reject(fileError('read', directory, error)));
  if (await isRunFolder(directory)) return [await statusOfRun(directory, basename(resolve(directory)))];
  const rows = (await manifestIn(directory)) ?? [];
  const runs: Timed[] = [];
  for (const row of rows) runs.push(await statusOfRow(directory, row, isLive));
  // A folder such as runs/ also holds designs that were run by themselves.
  const listed = new Set(rows.map(({ folder }) => folder));
  for (const name of names.filter((each) => !listed.has(each)).sort())
    if (await isRunFolder(join(directory, name))) runs.push(await statusOfRun(join(directory, name), name));
  return runs;
}

/** The state of a run, a batch or a study. It only reads, so another process may be at work there. */
export async function status(directory: string): Promise<Status> {
  const isLive = await isLocked(directory);
  const runs = await runsIn(directory, isLive);
  if (runs.length === 0 && !isLive)
    throw new InputError(`${directory} holds no run. Name a folder that cofire design or cofire study has written.`);
  const having = (...states: RunStatus['status'][]): Timed[] => runs.filter((run) => states.includes(run.status));
  const [running, queued] = [having('running'), having('queued')];
  const times = runs.flatMap(({ seconds }) => seconds || []);
  const usual = times.reduce((all, each) => all + each, 0) / times.length;
  const waiting = queued.length > 0 ? (queued.length * usual) / Math.max(running.length, 1) : 0;
  const left = Math.max(0, ...running.map(({ secondsLeft }) => secondsLeft ?? 0)) + waiting;
  const isGoing = isLive || running.length > 0;
  return {
    status: isGoing ? 'running' : having('queued', 'interrupted').length > 0 ? 'interrupted' : 'ended',
    secondsLeft: isGoing && left > 0 ? Math.round(left) : null,
    runs: runs.map(({ seconds: _, ...run }) => run),
  };
}
