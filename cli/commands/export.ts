import type { Command } from 'commander';
import { FAB_FORMATS } from '../../adapters/fab/formats.ts';
import type { ExportOptions, ExportResult } from '../../jobs/export.ts';
import { testCase, withJunit } from '../junit.ts';
import { printNote, printResult, subcommand } from '../output.ts';

const VIOLATIONS_SHOWN = 5;

export const register = (program: Command): Command =>
  withJunit(subcommand(program, 'export'), ({ directory, ready, warnings }: ExportResult) => [
    { name: directory, cases: [testCase('Ready for fabrication', ready, warnings.join(' '))] },
  ])
    .description('write the fabrication files of a run; exits 1 when they are not ready to be built')
    .argument('<run>', 'a run folder')
    .option('--format <formats...>', `any of ${FAB_FORMATS.join(', ')} (default: all)`)
    .option('--green', "enlarge the layout by the tape's shrinkage (default: fired size)")
    .option('--out <dir>', 'where to write (default: RUN/fab, or RUN/fab-green)')
    .action(async (run: string, flags: ExportOptions & { format?: string[] }) => {
      const { exportRun } = await import('../../jobs/export.ts');
      const result = await exportRun(run, { ...flags, formats: flags.format });
      const { ready, embedding, warnings, violations, size, directory, files, notes } = result;
      const wrote = `Wrote ${files.length} files at ${size} size to ${directory}. Start with README.txt.`;
      printResult(
        flags,
        result,
        [[...embedding, ...notes, files.length > 0 ? wrote : 'Wrote nothing.']],
        ready ? 0 : 1,
      );
      if (!ready)
        printNote(['Not ready for fabrication:', ...warnings, ...violations.slice(0, VIOLATIONS_SHOWN)].join('\n  '));
    });
