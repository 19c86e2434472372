import { closeSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import { printNote } from './output.ts';

let controller: AbortController | undefined;

/** Aborts on Ctrl-C, SIGTERM or a hang-up, and sets the shell's usual exit code. A second signal exits at once. */
export function stopSignal(): AbortSignal {
  controller ??= listen();
  return controller.signal;
}

function listen(): AbortController {
  const stopping = new AbortController();
  let firstAt = 0;
  const stop = (name: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[name];
    if (!stopping.signal.aborted) {
      firstAt = performance.now();
      printNote('\nStopping the solver.');
      stopping.abort();
    } else if (performance.now() - firstAt > 1000) {
      // Sooner than that, it is npm or tsx passing on the same Ctrl-C.
      process.exit();
    }
  };
  process.on('SIGINT', stop);
  process.on('SIGTERM', stop);
  process.on('SIGHUP', isUnderNohup() ? () => {} : stop);
  return stopping;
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
