import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { range } from 'd3-array';
import { findOpenEms } from '../adapters/executors/find-solver.ts';
import type { RunResult } from '../adapters/store/result.ts';
import { now } from './sized.ts';

const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Loaded before the command, it leaves the peak memory of the Node process behind. */
const PEAK = `data:text/javascript,import{writeFileSync}from"node:fs";process.on("exit",()=>writeFileSync("peak",String(process.resourceUsage().maxRSS)))`;

export interface DesignTiming {
  /** Absent when the run was stopped. */
  result?: RunResult;
  seconds: number;
  /** The share of the wall time in which no solver process ran. */
  outside: number;
  peakMB: number;
}

function inFolder<T>(specText: string, job: (cwd: string) => T): T {
  const cwd = mkdtempSync(join(tmpdir(), 'cofire-bench-'));
  try {
    writeFileSync(join(cwd, 'spec.yaml'), specText);
    return job(cwd);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The built `cofire design`, from its start to its exit, or until it is stopped after `mostSeconds`. */
export async function timeDesign(specText: string, cofire = BIN, mostSeconds = 0): Promise<DesignTiming> {
  const { command } = await findOpenEms();
  return inFolder(specText, (cwd) => {
    const [solver, log] = [join(cwd, 'solver'), join(cwd, 'times')];
    const script = `#!/bin/bash\nstart=$EPOCHREALTIME\n"${command}" "$@"\nstatus=$?\necho "$start $EPOCHREALTIME" >>"${log}"\nexit $status\n`;
    writeFileSync(solver, script, { mode: 0o755 });
    const started = now();
    // A solver is checked once when it is first used, and each of these scripts would count as a new one.
    const env = { ...process.env, OPENEMS_PATH: solver, LC_ALL: 'C', COFIRE_SELF_CHECK: 'off' };
    const { stdout, error } = spawnSync(process.execPath, ['--import', PEAK, cofire, 'design', 'spec.yaml', '--json'], {
      cwd,
      env,
      encoding: 'utf8',
      timeout: Math.ceil(1000 * mostSeconds),
    });
    if (error && !('code' in error && error.code === 'ETIMEDOUT')) throw error;
    const seconds = error ? mostSeconds : now() - started;
    const spans = readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const peakMB = Number(readFileSync(join(cwd, 'peak'), 'utf8')) / 1000;
    return { result: error ? undefined : JSON.parse(stdout), seconds, outside: 1 - covered(spans) / seconds, peakMB };
  });
}

function covered(spans: number[][]): number {
  let [sum, reached] = [0, -Infinity];
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    sum += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return sum;
}

/** The seconds and the peak MB of a study's dry run, and of a comparison of a lot, each of so many. */
export function timeMany(specText: string, count: number): Record<'study' | 'compare', [number, number]> {
  return inFolder(specText, (cwd) => {
    const timed = (...args: string[]): [number, number] => {
      const started = now();
      execFileSync(process.execPath, ['--import', PEAK, BIN, ...args], { cwd, maxBuffer: 1e8 });
      return [now() - started, Number(readFileSync(join(cwd, 'peak'), 'utf8')) / 1000];
    };
    timed('synth', 'spec.yaml', '--touchstone', 'part.s2p', '--points', '1601');
    const parts = range(count).map((n) => `${n}.s2p`);
    for (const part of parts) copyFileSync(join(cwd, 'part.s2p'), join(cwd, part));
    const permittivities = range(count).map((n) => 7 + n / count);
    return {
      study: timed('study', 'spec.yaml', '--vary', `process.permittivity=${permittivities}`, '--dry-run'),
      compare: timed('compare', 'part.s2p', ...parts, '--edge-shift', '1%', '--plot', 'lot.html'),
    };
  });
}

/** The median wall time of the built `cofire synth`. */
export function timeSynth(specText: string, repeats = 11): number {
  return inFolder(specText, (cwd) => {
    const times = Array.from({ length: repeats }, () => {
      const started = now();
      execFileSync(process.execPath, [BIN, 'synth', 'spec.yaml'], { cwd });
      return now() - started;
    });
    return times.sort((a, b) => a - b)[repeats >> 1];
  });
}
