import { randomBytes, randomInt } from 'node:crypto';
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, stopIfAborted } from '../../src/errors.ts';
import { hashOf } from '../solver/wrap.ts';
import { errorCode } from './files.ts';

export interface Lock {
  /** Throws when another machine took this process for dead, and took the folder over. */
  requireHeld(): void;
  release(): Promise<void>;
}

const claimPattern = /^\.lock-(?<machine>\w+)-(?<pid>\d+)-(?<start>\d*)-\w+$/;
const heartbeatMs = 2000;
const staleMs = 60_000;

/**
 * Each process writes a lock file with a name of its own, and holds the folder if it then finds no other live one.
 * With one shared name, two processes that both clear a dead run's lock could delete each other's new one.
 * A dead process on this machine is seen at once, by its number, and one on another machine by its file growing stale.
 */
export async function lockFolder(directory: string, signal?: AbortSignal): Promise<Lock> {
  const name = `.lock-${thisMachine()}-${process.pid}-${startOf(process.pid) ?? ''}-${randomBytes(4).toString('hex')}`;
  const claim = join(directory, name);
  for (let attempt = 1; ; attempt++) {
    await writeFile(claim, '');
    const lock = holdClaim(claim, directory);
    const rival = await findRival(directory, name, signal).catch(async (error) => {
      await lock.release();
      throw error;
    });
    if (!rival) return lock;
    await lock.release();
    if (attempt === 5) {
      throw new EnvironmentError(`${directory} is in use by ${rival}. Wait for it, stop it, or choose another --out.`);
    }
    // Two that start together both step back. Random pauses let one through.
    await sleep(randomInt(5, 120));
  }
}

function holdClaim(claim: string, directory: string): Lock {
  const beat = setInterval(() => utimes(claim, new Date(), new Date()).catch(() => {}), heartbeatMs).unref();
  return {
    requireHeld() {
      if (!existsSync(claim)) throw new EnvironmentError(`${directory} was removed, or another run took it over.`);
    },
    async release() {
      clearInterval(beat);
      await rm(claim, { force: true });
    },
  };
}

async function findRival(directory: string, own: string, signal?: AbortSignal): Promise<string | undefined> {
  for (const name of await readdir(directory)) {
    const claim = claimPattern.exec(name)?.groups;
    if (!claim || name === own) continue;
    const path = join(directory, name);
    const here = claim.machine === thisMachine();
    const alive = here ? isAlive(Number(claim.pid), claim.start) : await hasHeartbeat(path, signal);
    if (alive) return `process ${claim.pid}${here ? '' : ' on another machine'}`;
    await rm(path, { force: true });
  }
  return undefined;
}

/** Whether a live process holds a folder. It neither waits nor changes anything. */
export async function isLocked(directory: string): Promise<boolean> {
  for (const name of await readdir(directory).catch(() => [])) {
    const claim = claimPattern.exec(name)?.groups;
    if (
      claim?.machine === thisMachine()
        ? isAlive(Number(claim.pid), claim.start)
        : claim && (await isFresh(join(directory, name)))
    )
      return true;
  }
  return false;
}

const lastBeatOf = async (claim: string): Promise<number | undefined> =>
  (await stat(claim).catch(() => undefined))?.mtimeMs;

const isFresh = async (claim: string): Promise<boolean> => Date.now() - ((await lastBeatOf(claim)) ?? 0) < staleMs;

/** Waits until the claim is either renewed or stale. */
async function hasHeartbeat(claim: string, signal?: AbortSignal): Promise<boolean> {
  const first = await lastBeatOf(claim);
  const deadline = Math.min(first ?? 0, Date.now()) + staleMs;
  while (Date.now() < deadline) {
    await sleep(100);
    stopIfAborted(signal);
    const beat = await lastBeatOf(claim);
    if (beat !== first) return beat !== undefined;
  }
  return false;
}

function isAlive(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === 'ESRCH') return false;
  }
  // The start time tells the holder from a later process that was given its number.
  const now = startOf(pid);
  return now === undefined || now === start;
}

/** When a process started, in clock ticks since boot, or `dead` for a zombie. It is known on Linux only. */
function startOf(pid: number): string | undefined {
  const status = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'dead' : fields?.[19];
}

/** Names the space in which a process number has a meaning: a host, or a container on it. */
const thisMachine = (): string => hashOf(hostname() + attempt(() => readlinkSync('/proc/self/ns/pid'))).slice(0, 12);

function attempt(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
