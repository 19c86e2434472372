import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseObject } from '../../adapters/store/files.ts';

export interface Ended {
  /** As a shell gives it. */
  code: number;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcess;
  ended: Promise<Ended>;
  isRunning(): boolean;
}

export function start([command, ...args]: string[], env: NodeJS.ProcessEnv = {}, cwd?: string): Started {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) =>
      resolve({ code: signal ? 128 + constants.signals[signal] : (code ?? 0), ...output }),
    );
  });
  return { child, ended, isRunning: () => child.exitCode === null && child.signalCode === null };
}

/** The live processes whose working directory is, or was, inside the folder. */
export function processesIn(folder: string): string[] {
  return readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readlinkSync(`/proc/${pid}/cwd`).startsWith(`${folder}/`);
    } catch {
      return false;
    }
  });
}

export function readLog(runFolder: string): Record<string, unknown>[] {
  const path = join(runFolder, 'progress.jsonl');
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  return lines.map((line) => parseObject(line) ?? { type: 'unreadable', line });
}

/** The limit only ends a wait that would never end. */
export async function until(condition: () => unknown, what: string, limitSeconds = 200): Promise<void> {
  const deadline = performance.now() + 1000 * limitSeconds;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await sleep(10);
  }
}
