import type { Command } from 'commander';
import { formatDuration, formatTable, printResult, subcommand } from '../output.ts';

const HEADLINES = {
  running: 'Running',
  interrupted: 'Interrupted. Run the same command again to carry on',
  ended: 'Ended',
};

export const register = (program: Command): Command =>
  subcommand(program, 'status')
    .description('the state of a run, a batch or a study, from another terminal')
    .argument('<dir>', 'its folder')
    .action(async (directory: string, flags: object) => {
      const result = await (await import('../../jobs/status.ts')).status(directory);
      const left = (seconds: number | null): string =>
        seconds === null ? '' : `about ${formatDuration(seconds)} left`;
      const rows = result.runs.map(({ name, status, stage, secondsLeft, cause }) => [
        name,
        status,
        [stage, left(secondsLeft), cause?.split('\n')[0]].filter(Boolean).join(', '),
      ]);
      const headline = [HEADLINES[result.status], left(result.secondsLeft)].filter(Boolean).join(', ');
      printResult(flags, result, [`${headline}.`, formatTable([['Design', 'Status', 'Stage, or cause'], ...rows])]);
    });
