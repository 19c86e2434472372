import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Capacity } from '../../../adapters/executors/capacity.ts';
import { findOpenEms } from '../../../adapters/executors/find-solver.ts';
import { localExecutor } from '../../../adapters/executors/local.ts';
import { createPool } from '../../../adapters/executors/pool.ts';
import { processesIn, until } from '../../../scripts/faults/observe.ts';
import { Interrupted } from '../../../src/errors.ts';
import { temporaryFolders } from '../../support/folders.ts';
import { shellJob } from './jobs.ts';

const newFolder = temporaryFolders();
const asIs = async (finished) => finished;

test('a job gets its files, gives its status and output, and leaves nothing', async () => {
  const scratch = newFolder();
  const job = shellJob('cat in; echo err >&2; exit 255', { files: { in: 'out\n' } });
  expect(await localExecutor({ capacity: new Capacity(1), scratch }).run(job, asIs)).toMatchObject({
    exitCode: 255,
    output: 'out\nerr\n',
  });
  expect([readdirSync(scratch), processesIn(scratch)]).toEqual([[], []]);
});

test.each([
  ['crashed', shellJob('kill -KILL $$')],
  ['missing', shellJob('', { command: '/no/such/solver' })],
])('a process that is %s is named so', async (fault, job) => {
  await expect(localExecutor({ capacity: new Capacity(1), scratch: newFolder() }).run(job, asIs)).rejects.toMatchObject(
    { fault },
  );
});

test('a hung process is killed along with its children', async () => {
  const scratch = newFolder();
  const hanging = localExecutor({ capacity: new Capacity(1), scratch, stallSeconds: 0.2 }).run(
    shellJob('sleep 900 & sleep 900'),
    asIs,
  );
  await expect(hanging).rejects.toMatchObject({ fault: 'hung' });
  await until(() => processesIn(scratch).length === 0, 'they are gone', 10);
});

test('a process that keeps writing has not hung, however long it takes', async () => {
  const job = shellJob('for row in $(seq 25); do echo $row >>probe; sleep 0.1; done');
  expect(
    (await localExecutor({ capacity: new Capacity(1), scratch: newFolder(), stallSeconds: 1.5 }).run(job, asIs))
      .exitCode,
  ).toBe(0);
});

test('the signal stops running and waiting jobs, without any process-wide handler', async () => {
  const scratch = newFolder();
  const listeners = () => ['SIGINT', 'SIGTERM', 'exit'].map((name) => process.listenerCount(name));
  const before = listeners();
  const controller = new AbortController();
  const executor = localExecutor({ capacity: new Capacity(1), scratch, signal: controller.signal });
  const results = Promise.allSettled([1, 2].map(() => executor.run(shellJob('sleep 900'), asIs)));
  await until(() => processesIn(scratch).length > 0, 'it runs');
  expect(listeners()).toEqual(before);
  controller.abort();
  for (const { reason } of await results) expect(reason).toBeInstanceOf(Interrupted);
  expect(readdirSync(scratch)).toEqual([]);
});

test('jobs start in order while both a slot and the memory are free', async () => {
  const running = new Set();
  const seen = [];
  const pool = createPool({ capacity: new Capacity(2, 10) }, async ({ key }) => {
    running.add(key);
    seen.push([...running].join(''));
    await new Promise(setImmediate);
    running.delete(key);
  });
  const job = (memory, key) => pool.run({ key, memory });
  await Promise.all([job(1, 'a'), job(1, 'b'), job(6, 'c'), job(6, 'd'), job(99, 'e'), job(1, 'f')]);
  expect(seen).toEqual(['a', 'ab', 'bc', 'd', 'e', 'f']);
});

test('a job takes idle slots for its threads, but none that another job waits for', async () => {
  const seen = [];
  const pool = createPool({ capacity: new Capacity(4) }, async ({ key, args }) => seen.push(`${key}${args}`), 3);
  const job = (key, most) => pool.run({ key, memory: 1, args: [1], threads: { most, args: (count) => [count] } });
  await job('a', 8);
  await job('b', 2);
  await Promise.all([job('c', 8), job('d', 8)]);
  expect(seen.slice(0, 3)).toEqual(['a3', 'b2', 'c2']);
  await Promise.all([...'efghi'].map((key) => job(key, 8)));
  expect(seen[4]).toBe('e1');
});

test('the solver is found by its path or folder, and another program is not taken for it', async () => {
  const found = await findOpenEms();
  expect(found.version).toMatch(/^openEMS \d/);
  expect(await findOpenEms({ OPENEMS_PATH: found.command })).toEqual(found);
  await expect(findOpenEms({ PATH: newFolder(), HOME: newFolder() })).rejects.toThrow('cofire setup');
  await expect(findOpenEms({ OPENEMS_PATH: '/bin/true' })).rejects.toThrow('does not answer as openEMS');
});
