import { join } from 'node:path';
import type { Command } from 'commander';
import type { StudyOptions, StudyPlan, StudyResult } from '../../jobs/study.ts';
import { plural } from '../../src/text/suggestions.ts';
import { parseCount, parseDuration, setOption, varyOption } from '../amounts.ts';
import { describeRows } from '../design/result-text.ts';
import { spareTheCompiler } from '../engine.ts';
import { suiteOf, withJunit } from '../junit.ts';
import { formatDuration, formatTable, type Paragraph, printNote, printResult, subcommand } from '../output.ts';
import { remarkOn } from '../progress.ts';
import { addSolverFlags, type SolverFlags, solverOptions } from '../solver-flags.ts';

export function register(program: Command): void {
  const command = subcommand(program, 'study')
    .description('design every combination of some values, and compare them; running it again resumes')
    .argument('<spec>', 'a spec file')
    .addOption(varyOption())
    .addOption(setOption())
    .option('--out <dir>', 'the folder of the table and the runs (default: runs/NAME-study)')
    .option('--dry-run', 'show the count of designs and their time, and solve nothing')
    .option('--max-time <time>', 'end each design within this time, such as 90min', parseDuration)
    .option('--max-runs <n>', 'stop tuning each design after this many solves', parseCount)
    .option('--replace', 'if a run folder holds the result of a different spec, move that to previous/');
  withJunit(command, (result: StudyResult | StudyPlan) => ('status' in result ? result.runs.map(suiteOf) : []));
  addSolverFlags(command).action(async (spec: string, flags: SolverFlags & StudyOptions & { dryRun?: boolean }) => {
    const { planStudy, study } = await import('../../jobs/study.ts');
    const options: StudyOptions = {
      ...solverOptions(flags),
      onEvent(event, name) {
        const line = event.type === 'stage' ? event.stage : remarkOn(event);
        if (line) printNote(name ? `${name}: ${line}` : line);
      },
    };
    if (flags.dryRun) {
      const planned = await planStudy(spec, options);
      return printResult(flags, planned, describePlan(planned));
    }
    spareTheCompiler();
    const result = await study(spec, options);
    // A refusal is an outcome of a study. Only a failure of the machine is not.
    const codes = result.runs.map(({ status, error }) => (error?.exitCode === 3 ? 3 : Number(status !== 'met')));
    const files = `Table: ${join(result.directory, 'study.csv')}\nPage: ${join(result.directory, 'study.html')}`;
    printResult(flags, result, [describeRows(result.keys, result.runs), files], Math.max(...codes));
  });
}

function describePlan({ count, solverSeconds, wallSeconds, runs }: StudyPlan): Paragraph[] {
  const rows = runs.map(({ name, solverSeconds: own, from, cause }) => [
    name,
    own === null ? '-' : formatDuration(own),
    cause?.split('\n')[0] ?? (from ? `From ${from}` : 'From nothing'),
  ]);
  return [
    `${plural(count, 'design')}. Nothing was solved.`,
    formatTable([['Design', 'Solver time', 'Start, or why it is refused'], ...rows]),
    `About ${formatDuration(solverSeconds)} of solver time, or ${formatDuration(wallSeconds)} on all slots. A design that starts from another takes less.`,
  ];
}
