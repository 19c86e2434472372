import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, expect, test, vi } from 'vitest';
import { findOpenEms } from '../../adapters/executors/find-solver.ts';
import { setup } from '../../jobs/setup.ts';
import { Interrupted } from '../../src/errors.ts';
import { temporaryFolders } from '../support/folders.ts';

// The download and the unpacking are stood in for. What is tested is that the solver appears whole or not at all.
const steps = vi.hoisted(() => ({ download: async () => {} }));
vi.mock('../../adapters/setup/distribution.ts', () => ({ packageSourceOf: () => ({}) }));
vi.mock('../../adapters/setup/download.ts', () => ({ downloadPackages: () => steps.download() }));
vi.mock('../../adapters/setup/unpack.ts', () => ({
  async unpackSolver(_packages, _tree, into) {
    mkdirSync(into);
    writeFileSync(join(into, 'openEMS'), '#!/bin/sh\necho openEMS -- version v0.0.35', { mode: 0o755 });
  },
}));

const folder = temporaryFolders();
const realPath = process.env.PATH;
const inCache = () => readdirSync(process.env.COFIRE_CACHE);
const SOLVER_FOLDER = `openems-${process.arch}`;

beforeEach(() => {
  for (const name of ['COFIRE_CACHE', 'PATH']) vi.stubEnv(name, folder());
  vi.stubEnv('OPENEMS_PATH', '');
  steps.download = vi.fn(() => setTimeout(20));
  return () => vi.stubEnv('PATH', realPath);
});

test('two set-ups at once leave one solver, which is found and not fetched again', async () => {
  const [first, second] = await Promise.all([setup(), setup()]);
  expect([second.solver, await findOpenEms()]).toEqual([first.solver, first.solver]);
  expect([(await setup()).installed, steps.download.mock.calls.length, inCache()]).toEqual([false, 2, [SOLVER_FOLDER]]);
});

test('one that fails leaves nothing, and what a killed one left long ago is cleared', async () => {
  const left = join(process.env.COFIRE_CACHE, 'unfinished-setup-old');
  mkdirSync(left);
  utimesSync(left, 0, 0);
  steps.download = () => Promise.reject(new Interrupted());
  await expect(setup()).rejects.toThrow(Interrupted);
  expect(inCache()).toEqual([]);
});

test('a damaged solver is replaced', async () => {
  const { solver } = await setup();
  writeFileSync(solver.command, '');
  expect(await setup()).toEqual({ installed: true, solver });
});

test('a solver on the PATH wins, until a set-up is forced', async () => {
  const own = join(process.env.PATH, 'openEMS');
  writeFileSync(own, '#!/bin/sh\necho openEMS -- version v0.37.0', { mode: 0o755 });
  expect(await setup()).toEqual({ installed: false, solver: { command: own, version: 'openEMS 0.37.0' } });
  expect((await setup({ force: true })).solver.version).toBe('openEMS 0.0.35');
  expect((await findOpenEms()).version).toBe('openEMS 0.0.35');
  expect((await findOpenEms({ ...process.env, OPENEMS_PATH: own })).command).toBe(own);
});

test.each([false, true])('with force %s, a broken solver on the PATH is not used again', async (force) => {
  writeFileSync(join(process.env.PATH, 'openEMS'), '#!/bin/sh\necho missing library', { mode: 0o755 });
  await expect(findOpenEms()).rejects.toThrow('cofire setup --force');
  expect((await setup({ force })).solver).toEqual(await findOpenEms());
});

test('force replaces a private solver that answers, and is at fault', async () => {
  const { solver } = await setup();
  writeFileSync(solver.command, '#!/bin/sh\necho openEMS -- version v0.wrong');
  expect(await setup({ force: true })).toEqual({ installed: true, solver });
});
