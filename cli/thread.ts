import { setFlagsFromString } from 'node:v8';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { onStopSignal, type StopCode } from './signals.ts';

/** These size a part while they hold things that a signal must clear away, and sizing can compute for many seconds on end. */
const SIZING_COMMANDS = ['design', 'study', 'simulate', 'sweep'];

export const needsOwnThread = (): boolean => isMainThread && SIZING_COMMANDS.includes(process.argv[2]);

/** Node hears a signal only when its main thread is idle. So the program at `url` runs in a second thread, and this one listens. */
export function runInOwnThread(url: string): void {
  const stopCode: StopCode = new Int32Array(new SharedArrayBuffer(4));
  const { isTTY, columns } = process.stderr;
  // In a clone the program is TypeScript, and Node 20 gives a new thread no loader for that.
  const loader = url.endsWith('.ts')
    ? `(await import(${JSON.stringify(import.meta.resolve('tsx/esm/api'))})).register();`
    : '';
  const start = `${loader} await import(${JSON.stringify(url)});`;
  // V8 sees the numbers of a solved response live long, and would then put the millions that a yield drops straight into its old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(start)}`), {
    workerData: { stopCode, argv: process.argv, terminal: { isTTY, columns } },
    stdout: true,
    stderr: true,
  });
  // A pipe() would stop reading once its far end closes, and the thread would never end.
  worker.stdout.on('data', (chunk) => process.stdout.write(chunk));
  worker.stderr.on('data', (chunk) => process.stderr.write(chunk));
  worker.on('exit', (code) => {
    process.exitCode = code;
  });
  onStopSignal((code) => {
    Atomics.store(stopCode, 0, code);
    worker.postMessage('stop');
  });
}

if (!isMainThread) {
  process.argv = workerData.argv;
  Object.assign(process.stderr, workerData.terminal);
}
