import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { processesIn, readLog, type Started, start, until } from './observe.ts';

export interface FaultInjection {
  /** `cofire design SPEC` with its flags, but for --out. */
  command: string[];
  solver: string;
  /** An empty folder, by its real path. */
  folder: string;
  seed: number;
  /** At least this many kills and faults are inflicted, and each fault at least once. */
  blows: number;
  onRound?(description: string): void;
}

const faults = ['crashed', 'hung', 'truncated', 'not-finite'] as const;
const signals = ['SIGKILL', 'SIGKILL', 'SIGINT', 'SIGTERM'] as const;
const faultySolver = fileURLToPath(new URL('faulty-solver.sh', import.meta.url));

/** One start of the command: first the harm, if any, then the signal, after a share of the undisturbed run's time. */
const rounds = fc.record({
  harm: fc.constantFrom(...faults, 'damaged entry', 'none'),
  signal: fc.constantFrom(...signals),
  delay: fc.integer({ min: 0, max: 250 }).map((thousandths) => thousandths / 1000),
});

/**
 * Kills a design again and again, and makes its solver fail, resuming each time. Throws unless every design ends
 * exactly as an undisturbed one does. Returns how often each blow landed.
 */
export async function runWithFaults({
  command,
  solver,
  folder,
  seed,
  blows,
  onRound,
}: FaultInjection): Promise<Record<string, number>> {
  const faultFolder = join(folder, 'faults');
  const env = { OPENEMS_PATH: faultySolver, REAL_SOLVER: solver, FAULTS: faultFolder };
  const design = (out: string): Started => start([...command, '--out', out], env);

  const reference = join(folder, 'undisturbed');
  const began = performance.now();
  const undisturbed = await design(reference).ended;
  assert.ok(undisturbed.code <= 1, undisturbed.stderr);
  const wholeMs = performance.now() - began;

  const tally: Record<string, number> = {};
  const count = (blow: string): void => {
    tally[blow] = (tally[blow] ?? 0) + 1;
  };
  const landed = (): number => Object.values(tally).reduce((sum, times) => sum + times, 0);
  // A fault cannot strike a run that has no solve left, so which ones land depends on the machine's speed.
  const isEnough = (): boolean => landed() >= blows && faults.every((fault) => fault in tally);
  const plan = fc.sample(rounds, { seed, numRuns: 100 * blows, unbiased: true });

  for (let number = 1; !isEnough(); number++) {
    const out = join(folder, `disturbed-${number}`);
    const damaged: string[] = [];
    while (!isEnough() && !existsSync(join(out, 'result.json'))) {
      const { harm, signal, delay } = plan.shift() ?? assert.fail('Too few blows landed.');
      onRound?.(`${landed()} of ${blows}: ${harm}, then ${signal}`);
      if (harm === 'damaged entry' && damageEntry(out, damaged)) count(harm);
      const timesLogged = (): number => readLog(out).filter(({ fault }) => fault === harm).length;
      const before = timesLogged();
      const isFault = faults.some((fault) => fault === harm);
      if (isFault) mkdirSync(join(faultFolder, harm), { recursive: true });

      const run = design(out);
      if (isFault) await until(() => timesLogged() > before || !run.isRunning(), `the fault ${harm} is logged`, 3600);
      if (timesLogged() > before) count(harm);
      await Promise.race([sleep(delay * wholeMs, undefined, { ref: false }), run.ended]);
      if (await kill(run, signal, out, undisturbed.code)) count(signal);
      rmSync(faultFolder, { recursive: true, force: true });
    }
    const last = await design(out).ended;
    assert.equal(last.code, undisturbed.code, last.stderr);
    requireNothingLost(out, reference, damaged);
  }
  return tally;
}

/** False when the run ended by itself first. */
async function kill(run: Started, signal: NodeJS.Signals, out: string, usualCode: number): Promise<boolean> {
  run.child.kill(signal);
  const { code, stderr } = await run.ended;
  assert.ok(code === usualCode || code === 128 + constants.signals[signal], `Exit code ${code}: ${stderr}`);
  await until(() => processesIn(out).length === 0, 'no solver is left', 10);
  return code !== usualCode;
}

function damageEntry(out: string, damaged: string[]): boolean {
  const cache = join(out, 'cache');
  const name =
    existsSync(cache) && readdirSync(cache).find((entry) => /-\w+$/.test(entry) && !entry.includes('partial'));
  if (!name) return false;
  truncateSync(join(cache, name), Math.floor(statSync(join(cache, name)).size / 2));
  damaged.push(name);
  return true;
}

/** Everything that does not depend on time must be equal to the last digit. */
export function requireSameDesign(out: string, reference: string): void {
  for (const name of ['outcome.json', 'model.json', 'response.s2p']) {
    const [own, expected] = [out, reference].map((run) => readFileSync(join(run, name), 'utf8'));
    assert.ok(own === expected, `${join(out, name)} differs from ${join(reference, name)}.`);
  }
  const [own, expected] = [out, reference].map((run) => JSON.parse(readFileSync(join(run, 'result.json'), 'utf8')));
  assert.deepEqual(own.dimensionsUm, expected.dimensionsUm);
  assert.equal(own.solverRuns.total, expected.solverRuns.total);
}

function requireNothingLost(out: string, reference: string, damaged: string[]): void {
  requireSameDesign(out, reference);
  assert.deepEqual(readdirSync(out, { recursive: true }).sort(), readdirSync(reference, { recursive: true }).sort());
  const log = readLog(out);
  assert.deepEqual(
    log.filter(({ type }) => type === 'unreadable'),
    [],
  );
  const computed = log.filter(({ type, cached }) => type === 'solve' && !cached).map(({ key }) => String(key));
  for (const key of new Set(computed)) {
    const allowed = 1 + damaged.filter((name) => name.endsWith(key)).length;
    assert.ok(computed.filter((other) => other === key).length <= allowed, `The finished solve ${key} was repeated.`);
  }
}
