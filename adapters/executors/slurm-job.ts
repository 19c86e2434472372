import { existsSync } from 'node:fs';
import { readdir, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { readIfPresent, removeTree } from '../store/files.ts';
import type { Job } from './executor.ts';
import { logName } from './job-directory.ts';
import { slurm } from './slurm-client.ts';

export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** Of each job, in seconds. Absent: ten times the job's estimate, and at least ten minutes. */
  timeLimit?: number;
}

const scriptName = 'cofire-job.sh';

/** Takes what Slurm itself says, such as why it killed the job. */
const slurmLogName = 'cofire-slurm.log';
const statusName = 'cofire-status';

/** The directory's name is unique, so the queue and the shared folder together say all about a job after a restart. */
export const jobName = (directory: string): string => `cofire-${basename(directory)}`;

const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** Slurm expands % in the path of a log, unless that holds a backslash, which it then takes as an escape. */
const asLiteralPattern = (path: string): string =>
  path.includes('\\') ? path.replaceAll('\\', '\\\\') : path.replaceAll('%', '%%');

function jobScript({ command, args }: Job): string {
  return `#!/bin/sh
start=$(date +%s.%N)
${[command, ...args].map(quote).join(' ')} </dev/null >${logName} 2>&1
echo $? $start $(date +%s.%N) >${statusName}.partial && mv ${statusName}.partial ${statusName}
`;
}

export async function submit(job: Job, directory: string, options: SlurmOptions, askMemory: boolean): Promise<void> {
  const { partition, account, timeLimit = Math.max(600, 10 * job.expectedSeconds) } = options;
  const script = resolve(directory, scriptName);
  await writeFile(script, jobScript(job));
  await slurm('sbatch', [
    `--job-name=${jobName(directory)}`,
    `--chdir=${resolve(directory)}`,
    `--output=${asLiteralPattern(resolve(directory, slurmLogName))}`,
    '--ntasks=1',
    '--cpus-per-task=1',
    // A second start in the same directory would find the first one's ABORT file.
    '--no-requeue',
    `--time=${Math.ceil(timeLimit / 60)}`,
    // Slurm kills a job that overruns its memory, so the estimate gets a margin, and room for the libraries.
    ...(askMemory ? [`--mem=${Math.ceil((1.5 * job.memory) / 2 ** 20) + 256}M`] : []),
    ...(partition ? [`--partition=${partition}`] : []),
    ...(account ? [`--account=${account}`] : []),
    script,
  ]);
}

export const readSlurmLog = async (directory: string): Promise<string> =>
  (await readIfPresent(join(directory, slurmLogName))) ?? '';

export const hasStarted = (directory: string): boolean => existsSync(join(directory, logName));

/** The solver's exit status and run time. Undefined until it has ended. */
export async function readStatus(directory: string): Promise<{ status: number; seconds: number } | undefined> {
  // Listing the directory makes an NFS client forget that the file was missing a moment ago.
  if (!(await readdir(directory)).includes(statusName)) return undefined;
  const [status, start, end] = ((await readIfPresent(join(directory, statusName))) ?? '')
    .split(' ')
    .map(Number.parseFloat);
  return Number.isFinite(end) ? { status, seconds: end - start } : undefined;
}

/** The status goes first, so that a directory left half removed never passes for a finished job. */
export async function removeJobDirectory(directory: string): Promise<void> {
  await rm(join(directory, statusName), { force: true });
  await removeTree(directory);
}
