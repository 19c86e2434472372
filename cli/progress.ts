import type { RunEvent } from '../jobs/design.ts';
import { formatDuration, formatSolves } from './output.ts';

export interface Progress {
  show(event: RunEvent): void;
  /** Takes the status line away, before other output. */
  end(): void;
}

/** The line that an event deserves in any command's output, if it deserves one. */
export function remarkOn(event: RunEvent): string | undefined {
  if (event.type === 'note') return event.message;
  if (event.type === 'fault')
    return `Solver fault (${event.fault})${event.retried ? ', trying again' : ''}: ${event.message}`;
  return undefined;
}

/** Off a terminal, the status is printed again after this many seconds of silence, which a long solve would leave. */
const LONGEST_SILENCE = 30;

/** On a terminal, one status line that is redrawn. Elsewhere, or beside others that `label` tells it from, a line for each step. */
export function createProgress(stream: NodeJS.WriteStream = process.stderr, label = ''): Progress {
  const live = stream.isTTY && !label && process.env.TERM !== 'dumb';
  const now = (): number => performance.now() / 1000;
  const started = now();
  let stage = 'starting';
  let runs = { total: 0, cached: 0 };
  let returnLossDb: number | undefined;
  let finishAt: number | undefined;

  function status(): string {
    const left = finishAt === undefined ? 0 : finishAt - now();
    const parts = [
      stage,
      `${formatSolves(runs.total)}${runs.cached > 0 ? ` (${runs.cached} cached)` : ''}`,
      returnLossDb !== undefined && `return loss ${returnLossDb.toFixed(1)} dB`,
      left >= 0.5 && `about ${formatDuration(left)} left`,
    ];
    return `[${formatDuration(now() - started)}] ${parts.filter(Boolean).join(', ')}`;
  }

  const clearLine = live ? '\r\x1b[K' : '';
  let printedAt = started;
  const print = (line: string): void => {
    printedAt = now();
    stream.write(`${clearLine}${label}${line}\n`);
  };
  const breakSilence = (): void => {
    if (now() - printedAt >= LONGEST_SILENCE) print(status());
  };
  // A line that wraps cannot be redrawn.
  const redraw = (): void => void stream.write(clearLine + status().slice(0, (stream.columns || 80) - 1));
  const timer = setInterval(live ? redraw : breakSilence, 1000).unref();

  return {
    show(event) {
      if (event.type === 'solve') runs = event.runs;
      if (event.type === 'stage') {
        stage = event.stage;
        print(status());
      }
      if (event.type === 'step') {
        if (event.step.accepted) returnLossDb = event.step.returnLossDb;
        if (event.secondsLeft !== undefined) finishAt = now() + event.secondsLeft;
        if (!live) print(status());
      }
      const remark = remarkOn(event);
      if (remark) print(remark);
      if (live) redraw();
    },
    end() {
      clearInterval(timer);
      stream.write(clearLine);
    },
  };
}
