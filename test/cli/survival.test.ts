import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { requireSameDesign, runWithFaults } from '../../scripts/faults/injection.ts';
import { processesIn, readLog, start, until } from '../../scripts/faults/observe.ts';
import { temporaryFolders } from '../support/folders.ts';
import { buildToyCofire, toySolver, writeToySpec } from '../support/toy/cofire.ts';

const newFolder = temporaryFolders();
const env = { OPENEMS_PATH: toySolver };
const slowly = { ...env, TOY_ROW_SECONDS: '1000' };
let design: string[];

beforeAll(async () => {
  const folder = newFolder();
  design = [...(await buildToyCofire(folder)), 'design', writeToySpec(join(folder, 'toy.yaml'))];
});

async function startStuck(out) {
  const run = start([...design, '--out', out, '--json'], slowly);
  await until(() => processesIn(out).length > 0 && existsSync(join(out, 'report.html')), 'the solver runs');
  return run;
}

test('30 kills and solver faults lose nothing', async () => {
  const command = [...design, '--stall-time', '1.5s'];
  const tally = await runWithFaults({ command, solver: toySolver, folder: newFolder(), seed: 1, blows: 30 });
  expect(Object.values(tally).reduce((sum, times) => sum + times)).toBeGreaterThanOrEqual(30);
  expect(Object.keys(tally)).toEqual(expect.arrayContaining(['SIGKILL', 'crashed', 'hung', 'truncated', 'not-finite']));
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s leaves no solver, scratch or lock, and exits %i', async (signal, expected) => {
  const out = newFolder();
  const run = await startStuck(out);
  run.child.kill(signal);
  const { code, stdout } = await run.ended;
  expect(code).toBe(expected);
  expect(JSON.parse(stdout).error).toMatchObject({ kind: 'interrupted', exitCode: expected });
  await until(() => processesIn(out).length === 0, 'no solver is left', 10);
  expect(readdirSync(out).sort()).toEqual([
    '.cofire-run-files.json',
    'outcome.json',
    'progress.jsonl',
    'report.html',
    'run.json',
    'spec-as-run.yaml',
  ]);
});

test('a signal ends a computation that never waits, as cleanly', async () => {
  const [spec, out] = [writeToySpec(join(newFolder(), 'endless.yaml'), { name: 'endless' }), newFolder()];
  const run = start([...design.slice(0, -1), spec, '--out', out], env);
  await new Promise((resolve) => run.child.stderr.once('data', resolve));
  run.child.kill('SIGTERM');
  expect((await run.ended).code).toBe(143);
  expect(readLog(out).at(-1)).toMatchObject({ type: 'end', status: 'interrupted' });
});

test('a second process is refused, and takes over at once when the first is killed', async () => {
  const out = newFolder();
  const first = await startStuck(out);
  const second = await start([...design, '--out', out], env).ended;
  first.child.kill('SIGKILL');
  expect(second.code).toBe(3);
  expect(second.stderr).toContain(`in use by process ${first.child.pid}`);
  expect(readLog(out).filter(({ type }) => type === 'start')).toHaveLength(1);
  await first.ended;
  expect((await start([...design, '--out', out], env).ended).code).toBe(0);
  expect(processesIn(out)).toEqual([]);
});

const canMount = spawnSync('unshare', ['--map-root-user', '--mount', 'true']).status === 0;

test.skipIf(!canMount)('a full disk stops the run with a plain message, and it then resumes', async () => {
  const [disk, copy, reference] = [newFolder(), newFolder(), newFolder()];
  const script = `
    mount -t tmpfs -o size=4m none ${disk}
    TOY_ROW_SECONDS=0.03 "$@" --out ${disk}/run 2>${copy}/stderr & run=$!
    until grep -qs '"type":"step"' ${disk}/run/progress.jsonl; do sleep 0.01; done
    while kill -0 $run; do cat /dev/zero >>${disk}/filler; sleep 0.01; done
    wait $run; echo $? >${copy}/status
    rm ${disk}/filler
    "$@" --out ${disk}/run && cp -r ${disk}/run ${copy}/run`;
  await start(['unshare', '--map-root-user', '--mount', 'sh', '-c', script, 'sh', ...design], env).ended;
  await start([...design, '--out', reference], env).ended;

  expect(readFileSync(join(copy, 'status'), 'utf8')).toBe('3\n');
  expect(readFileSync(join(copy, 'stderr'), 'utf8')).toMatch(/is full.*Free some space/);
  requireSameDesign(join(copy, 'run'), reference);
  expect(JSON.parse(readFileSync(join(copy, 'run/result.json'), 'utf8')).solverRuns.cached).toBeGreaterThanOrEqual(3);
});
