import type { Command } from 'commander';
import type { DesignResult } from '../../jobs/design.ts';
import { parseCount, parseDuration, setOption } from '../amounts.ts';
import { suiteOf, withJunit } from '../junit.ts';
import { subcommand } from '../output.ts';
import { addSolverFlags } from '../solver-flags.ts';

export function register(program: Command): void {
  const command = subcommand(program, 'design')
    .description('design, tune and verify; running it again resumes')
    .argument('<spec...>', 'spec files')
    .option('--out <dir>', 'the run folder; with several specs, the folder of their run folders (default: runs/NAME)')
    .addOption(setOption())
    .option('--dry-run', 'show the mesh size and cost, and solve nothing')
    .option('--max-time <time>', 'end the whole run, with its checks, within this time, such as 90min', parseDuration)
    .option('--max-runs <n>', 'stop tuning after this many solves, and verify the best design', parseCount)
    .option('--from <run>', 'start from this finished design, and change as little of it as will do')
    .option(
      '--replace',
      'if the folder holds the result of a different spec, move that to previous/ and start from it',
    );
  withJunit(
    command,
    (result: Partial<DesignResult> & { runs?: (DesignResult & { spec: string })[] }) =>
      result.runs?.map((run) => suiteOf({ ...run, name: run.spec })) ??
      (result.checks ? [suiteOf(result as DesignResult)] : []),
  );
  addSolverFlags(command).action(async (specs: string[], flags) =>
    (await import('../design/run.ts')).runDesignCommand(specs, flags),
  );
}
