import { closeSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { stopIfAborted, watchCheckpoints } from '../src/errors.ts';
import { printNote } from './output.ts';

/** Shared between threads: the exit code of the signal that has come, or 0. */
export type StopCode = Int32Array;

let controller: AbortController | undefined;

/** Aborts on Ctrl-C, SIGTERM or a hang-up, and sets the shell's usual exit code. A second signal exits at once. */
export function stopSignal(): AbortSignal {
  controller ??= listen();
  return controller.signal;
}

function listen(): AbortController {
  const stopping = new AbortController();
  if (!parentPort) {
    onStopSignal(() => stopping.abort());
    return stopping;
  }
  const look = (): void => {
    const code = Atomics.load(workerData.stopCode as StopCode, 0);
    if (code === 0) return;
    process.exitCode = code;
    stopping.abort();
  };
  parentPort.on('message', look).unref();
  watchCheckpoints(() => {
    look();
    stopIfAborted(stopping.signal);
  });
  return stopping;
}

export function onStopSignal(act: (exitCode: number) => void): void {
  let firstAt: number | undefined;
  const stop = (name: NodeJS.Signals): void => {
    const code = 128 + constants.signals[name];
    process.exitCode = code;
    if (firstAt === undefined) {
      firstAt = performance.now();
      printNote('\nStopping the solver.');
      act(code);
    } else if (performance.now() - firstAt > 1000) {
      // Sooner than that, it is npm or tsx passing on the same Ctrl-C.
      process.exit();
    }
  };
  process.on('SIGINT', stop);
  process.on('SIGTERM', stop);
  process.on('SIGHUP', isUnderNohup() ? () => {} : stop);
}

/** Node undoes nohup as it starts. What still shows is a terminal that none of the output goes to. */
function isUnderNohup(): boolean {
  if (process.stdout.isTTY || process.stderr.isTTY) return false;
  try {
    closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}
