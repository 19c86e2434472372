import { readQueue } from './slurm-client.ts';
import { jobName, readSlurmLog } from './slurm-job.ts';

/** Slurm's reasons for a wait that only a person can end, and what that person does. */
const LASTING: [RegExp, string][] = [
  [/held|JobHold/i, "Ask the cluster's administrator why it is held, and check the SBATCH_* variables."],
  // Slurm also gives this vaguer reason for a job that is over the partition's time limit.
  [/PartitionConfig/, 'Lower --time-limit, or choose another --partition, and check the SBATCH_* variables.'],
  [/PartitionTimeLimit|MaxWall.*PerJob/, 'Lower --time-limit, or choose another --partition.'],
  [/InvalidAccount|InvalidQOS|NotAllowed/, 'Check --account, --partition and SBATCH_QOS.'],
  [
    /PartitionNode|BadConstraints|NeverSatisfied|Max\w*Per(Job|Node)|MaxMemPerLimit|QOSMin/,
    'Choose another --partition or --account, and check the SBATCH_* variables.',
  ],
];

/** Undefined where waiting may help. */
export const fixForWait = (reason: string): string | undefined => LASTING.find(([words]) => words.test(reason))?.[1];

const FIXES_FOR_ENDS: [RegExp, string][] = [
  [/TIMEOUT|TIME LIMIT/, 'Raise --time-limit.'],
  [/OUT_OF_MEMORY|oom.kill|memory limit/i, 'It needed more memory than it was given.'],
];

/** Why a job was killed or left no result: from the controller, which remembers for a few minutes, and from the job's log. */
export async function explainEnd(directory: string): Promise<string> {
  const name = jobName(directory);
  const standing = await readQueue('--states=all', `--name=${name}`).then(
    (queue) => queue.get(name),
    () => undefined,
  );
  const log = (await readSlurmLog(directory)).trim().split('\n').slice(-3).join(' ');
  const reason = standing && standing.reason !== 'None' ? ` (${standing.reason})` : '';
  const said = [standing && `Slurm job ${name} is ${standing.state}${reason}.`, log].filter(Boolean).join(' ');
  if (!said) return `Slurm gives no reason for job ${name}.`;
  return [said, ...FIXES_FOR_ENDS.filter(([words]) => words.test(said)).map(([, fix]) => fix)].join(' ');
}
