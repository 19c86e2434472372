import { defineConfig } from 'vitest/config';

/** Tests of the engineering leave no state behind, so they share their workers and load the source once. */
const ENGINEERING = ['test/{src,geometry}/**/*.test.ts', 'test/adapters/{openems,formats}/**/*.test.ts'];

/** But these replace a module. */
const MOCKING = [
  'test/adapters/openems/mesh/slow-air.test.ts',
  'test/src/families/adding.test.ts',
  'test/src/design/{auto,design,forecasts}.test.ts',
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'shared', include: ENGINEERING, exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: 'mocking', include: MOCKING } },
      { extends: true, test: { name: 'isolated', include: ['test/**/*.test.ts'], exclude: ENGINEERING } },
    ],
    // Tests stand other programs in for the solver. The check on first use has a test of its own.
    env: { COFIRE_SELF_CHECK: 'off' },
    maxWorkers: '100%',
    // No test is timed. These only end one that hangs, and leave room for real solves on a busy machine.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
