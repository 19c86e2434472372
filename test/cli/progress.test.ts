import { expect, test, vi } from 'vitest';
import { createProgress } from '../../cli/progress.ts';

test('a terminal gets one status line that fits, with remarks above it', () => {
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  const progress = createProgress({ isTTY: true, columns: 50, write: (text) => written.push(text) });
  const step = { stage: 'tuning', cell: 1e-4, returnLossDb: 17.04, accepted: true };
  progress.show({ type: 'stage', stage: 'tuning' });
  progress.show({ type: 'step', step, runs: 1, secondsLeft: 4000 });
  progress.show({ type: 'step', step: { ...step, returnLossDb: 3, accepted: false }, runs: 2 });
  progress.show({ type: 'fault', fault: 'hung', message: 'No output.', retried: true });
  const status = written.at(-1).replace('\r\x1b[K', '');
  progress.end();
  vi.unstubAllEnvs();

  expect(status).toContain('tuning, 0 solves, return loss 17.0 dB');
  expect(status).toHaveLength(49);
  expect(written.filter((text) => text.endsWith('\n'))).toHaveLength(2);
  expect(written.at(-1)).toBe('\r\x1b[K');
});

test('a log hears from a long solve every half minute', () => {
  vi.useFakeTimers();
  const written = [];
  const progress = createProgress({ write: (text) => written.push(text) });
  progress.show({ type: 'stage', stage: 'yield' });
  vi.advanceTimersByTime(100_000);
  progress.end();
  vi.useRealTimers();
  expect(written.filter((line) => line.includes('] yield, 0 solves'))).toHaveLength(4);
});
