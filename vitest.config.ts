import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    // No test is timed. These only end one that hangs, and leave room for real solves on a busy machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
