import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Capacity } from '../../../adapters/executors/capacity.ts';
import { findOpenEms } from '../../../adapters/executors/find-solver.ts';
import { localExecutor } from '../../../adapters/executors/local.ts';
import { slurmExecutor } from '../../../adapters/executors/slurm.ts';
import { requireSameDesign } from '../../../scripts/faults/injection.ts';
import { processesIn, readLog, start, until } from '../../../scripts/faults/observe.ts';
import { Interrupted } from '../../../src/errors.ts';
import { root, temporaryFolders } from '../../support/folders.ts';
import { buildToyCofire, toySolver, writeToySpec } from '../../support/toy/cofire.ts';
import { cavityJob, readCavity, shellJob } from './jobs.ts';

/** A process may end between being listed and being read, which `cat` passes over. */
function sleepersIn(folder) {
  const names = processesIn(folder).map((pid) => `/proc/${pid}/comm`);
  return spawnSync('cat', names, { encoding: 'utf8' }).stdout.match(/^sleep$/gm)?.length ?? 0;
}

const newFolder = temporaryFolders();
const programs =
  'PATH=$PATH:/usr/sbin; for name in munged slurmctld slurmd sbatch; do command -v $name || exit 1; done';
const hasSlurm = spawnSync('sh', ['-c', programs]).status === 0;
const squeue = (format) =>
  execFileSync('squeue', ['--noheader', `--format=${format}`], { encoding: 'utf8' })
    .split('\n')
    .slice(0, -1);

describe.skipIf(!hasSlurm)('on a real one-node cluster', () => {
  // Not among the private test folders: munge wants a path that everyone may enter.
  const clusterFolder = join(tmpdir(), `cofire-test-slurm-${process.pid}`);
  const cluster = (action) => execFileSync(join(root, 'scripts/slurm-cluster.sh'), [action, clusterFolder]);
  let design: string[];

  beforeAll(async () => {
    const folder = newFolder();
    cluster('start');
    vi.stubEnv('SLURM_CONF', join(clusterFolder, 'slurm.conf'));
    design = [...(await buildToyCofire(folder)), 'design', writeToySpec(join(folder, 'toy.yaml')), '--max-runs', '3'];
  });
  afterAll(() => cluster('stop'));

  test('openEMS gives the same samples as it does locally', async () => {
    const scratch = join(newFolder(), "it's 100%j shared");
    mkdirSync(scratch);
    const job = cavityJob((await findOpenEms()).command);
    const local = await localExecutor({ capacity: new Capacity(1), scratch }).run(job, readCavity);
    expect(new Set(local.map((row) => row.split('\t')[1])).size).toBeGreaterThan(20);
    expect(await (await slurmExecutor({ capacity: new Capacity(1), scratch })).run(job, readCavity)).toEqual(local);
    expect(readdirSync(scratch)).toEqual([]);
  });

  test('partition, time limit and concurrency reach Slurm, and a job cancelled from outside is a crash', async () => {
    const executor = await slurmExecutor({
      capacity: new Capacity(1),
      scratch: join(newFolder(), '100%j\\a'),
      partition: 'main',
      timeLimit: 400,
      queueSeconds: 0.2,
    });
    const results = Promise.allSettled(
      ['sleep 900', 'exit 7'].map((script) => executor.run(shellJob(script), async (end) => end)),
    );
    await until(() => squeue('%T').join() === 'RUNNING', 'the first job alone runs');
    expect(squeue('%P %l')).toEqual(['main 7:00']);
    execFileSync('scancel', squeue('%i'));
    expect(await results).toMatchObject([
      { reason: { fault: 'crashed', message: expect.stringMatching(/\*\*\* JOB \d+ .* CANCELLED/) } },
      { value: { exitCode: 7 } },
    ]);
  });

  test("a partition that does not exist gives Slurm's own reason", async () => {
    const executor = await slurmExecutor({ capacity: new Capacity(1), scratch: newFolder(), partition: 'absent' });
    const error = await executor.run(shellJob('true'), async () => {}).catch((thrown) => thrown);
    expect([error.name, error.message]).toEqual(['EnvironmentError', expect.stringMatching(/invalid partition/i)]);
  });

  test('a cluster that takes no jobs for a while is waited for', async () => {
    const setState = (state) => execFileSync('scontrol', ['update', 'PartitionName=main', `State=${state}`]);
    const onNote = vi.fn(() => setState('UP'));
    const executor = await slurmExecutor({
      capacity: new Capacity(1),
      scratch: newFolder(),
      queueSeconds: 0.2,
      onNote,
    });
    setState('DRAIN');
    expect(await executor.run(shellJob('echo done'), async ({ output }) => output)).toBe('done\n');
    expect(onNote).toHaveBeenCalledWith(expect.stringContaining('Waiting for the cluster'));
  });

  /** Puts a script in front of one of Slurm's commands. It runs `first`, and then the real command. */
  function intercept(command, first) {
    const [bin, real] = [newFolder(), execFileSync('sh', ['-c', `command -v ${command}`], { encoding: 'utf8' }).trim()];
    writeFileSync(join(bin, command), `#!/bin/sh\n${first}\nexec ${real} "$@"\n`, { mode: 0o755 });
    setEnv('PATH', `${bin}:${process.env.PATH}`);
  }
  function setEnv(name, value) {
    const before = process.env[name];
    vi.stubEnv(name, value);
    onTestFinished(() => void vi.stubEnv(name, before));
  }
  const refusingOnce = (message) => `if mkdir "$0.refused" 2>/dev/null; then echo "${message}" >&2; exit 1; fi`;
  const POLICY =
    "Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
  async function runOne(script, options = {}) {
    const executor = await slurmExecutor({
      capacity: new Capacity(1),
      scratch: newFolder(),
      queueSeconds: 0.2,
      ...options,
    });
    return executor.run(shellJob(script), async ({ output }) => output);
  }

  // The messages are those in Slurm 22.05's own library.
  test.each([
    ['sbatch', `AssocGrpSubmitJobsLimit\n${POLICY}`],
    ['sbatch', `AssocMaxSubmitJobLimit\n${POLICY}`],
    ['sbatch', `QOSGrpSubmitJobsLimit\n${POLICY}`],
    ['sbatch', `QOSMaxSubmitJobPerUserLimit\n${POLICY}`],
    ['sbatch', 'Slurm job queue full, sleeping and retrying'],
    ['sbatch', 'Unable to create job record, try again'],
    ['sbatch', 'Slurm backup controller in standby mode'],
    ['sinfo', 'Controller is in standby mode, try a different controller'],
    ['squeue', 'Slurm backup controller in standby mode'],
  ])('%s is asked again after %j', async (command, message) => {
    intercept(command, refusingOnce(message));
    const onNote = vi.fn();
    expect(await runOne('echo done', { onNote })).toBe('done\n');
    expect(onNote).toHaveBeenCalledWith(expect.stringContaining('Waiting for the cluster'));
  });

  test('a limit that waiting cannot lift is not waited for', async () => {
    intercept('sbatch', refusingOnce(`QOSMaxWallDurationPerJobLimit\n${POLICY}`));
    await expect(runOne('true')).rejects.toThrow('QOSMaxWallDurationPerJobLimit');
  });

  const setPartition = (setting) => execFileSync('scontrol', ['update', 'PartitionName=main', setting]);

  test('a job that is held, or over the limit of its partition, is reported and taken back', async () => {
    setPartition('MaxTime=5');
    onTestFinished(() => void setPartition('MaxTime=UNLIMITED'));
    await expect(runOne('true')).rejects.toThrow(/cannot start: Partition(TimeLimit|Config)\. Lower --time-limit/);
    intercept('sbatch', 'set -- --hold "$@"');
    await expect(runOne('true', { timeLimit: 60 })).rejects.toThrow('cannot start: JobHeldUser');
    expect(squeue('%i')).toEqual([]);
  });

  test('a wait that may end is told once, with its reason', async () => {
    setPartition('State=DOWN');
    const onNote = vi.fn(() => setPartition('State=UP'));
    expect(await runOne('echo done', { onNote })).toBe('done\n');
    expect(onNote.mock.calls).toEqual([[expect.stringContaining('PartitionDown')]]);
  });

  test("the user's filters hide no job from squeue or scancel, and squeue needs no --me", async () => {
    intercept('squeue', 'case "$*" in *--me*) exit 1;; esac');
    for (const name of ['SQUEUE_NAMES', 'SQUEUE_PARTITION', 'SCANCEL_PARTITION']) setEnv(name, 'other');
    setEnv('SBATCH_WAIT', '1');
    expect(await runOne('sleep 2; echo done')).toBe('done\n');
    const [stop, scratch] = [new AbortController(), newFolder()];
    const running = runOne('exec sleep 900', { signal: stop.signal, scratch });
    await until(() => sleepersIn(scratch) > 0, 'the job runs');
    stop.abort();
    await expect(running).rejects.toThrow(Interrupted);
    await until(() => processesIn(scratch).length === 0, 'the job is gone', 60);
  });

  test('the cluster that SBATCH_CLUSTERS names is the one that is asked about the jobs', async () => {
    // This cluster has no accounting database, which naming one needs. So the name is checked, and then dropped.
    const check = '[ "$SLURM_CLUSTERS" = far ] || exit 1; unset SLURM_CLUSTERS SBATCH_CLUSTERS';
    for (const command of ['sbatch', 'sinfo']) intercept(command, check);
    intercept('squeue', `${check}; echo CLUSTER: far`);
    setEnv('SBATCH_CLUSTERS', 'far');
    expect(await runOne('sleep 1; echo done')).toBe('done\n');
  });

  test('Ctrl-C cancels the jobs', async () => {
    const out = newFolder();
    const run = start([...design, '--executor', 'slurm', '--out', out], {
      OPENEMS_PATH: toySolver,
      TOY_ROW_SECONDS: '900',
    });
    // This cluster tracks processes by their parents, and loses one that is forked just as its job is killed.
    await until(
      () => sleepersIn(out) > 0 && sleepersIn(out) === squeue('%T').filter((state) => state === 'RUNNING').length,
      'every running job has stopped forking',
    );
    run.child.kill('SIGINT');
    expect((await run.ended).code).toBe(130);
    await until(() => squeue('%i').length === 0 && processesIn(out).length === 0, 'the queue is empty', 60);
  });

  test('after kill -9 the jobs are picked up again, and the design equals the local one', async () => {
    const [out, local] = [newFolder(), newFolder()];
    const env = { OPENEMS_PATH: toySolver };
    const command = [...design, '--executor', 'slurm', '--out', out];
    execFileSync('scontrol', ['update', 'PartitionName=main', 'State=DOWN']);
    const killed = start(command, env);
    await until(() => squeue('%i').length === 4, 'both sizing solves wait in the queue');
    killed.child.kill('SIGKILL');
    await killed.ended;
    execFileSync('scontrol', ['update', 'PartitionName=main', 'State=UP']);

    await Promise.all([start(command, env).ended, start([...design, '--out', local], env).ended]);
    expect(readLog(out).filter(({ message }) => message?.startsWith('Picked up'))).toHaveLength(4);
    requireSameDesign(out, local);
  });
});
