import type { Command } from 'commander';
import { FAB_FORMATS } from '../../adapters/fab/formats.ts';
import { type JsonFlag, printNote, printResult } from '../output.ts';

interface Flags extends JsonFlag {
  format?: string[];
  green?: boolean;
  out?: string;
}

const VIOLATIONS_SHOWN = 5;

export function register(program: Command): void {
  program
    .command('export')
    .description('write the fabrication files of a run; exits 1 when they are not ready to be built')
    .argument('<run>', 'a run folder')
    .option('--format <formats...>', `any of ${FAB_FORMATS.join(', ')} (default: all)`)
    .option('--green', "enlarge the layout by the tape's shrinkage (default: fired size)")
    .option('--out <dir>', 'where to write (default: RUN/fab, or RUN/fab-green)')
    .option('--json', 'print one JSON document')
    .action(async (run: string, flags: Flags) => {
      const { exportRun } = await import('../../jobs/export.ts');
      const result = await exportRun(run, { formats: flags.format, green: flags.green, out: flags.out });
      const { ready, embedding, warnings, violations, size, directory, files, notes } = result;
      const wrote = `Wrote ${files.length} files at ${size} size to ${directory}. Start with README.txt.`;
      printResult(flags, result, [...embedding, ...notes, files.length > 0 ? wrote : 'Wrote nothing.'].join('\n'));
      if (!ready)
        printNote(['Not ready for fabrication:', ...warnings, ...violations.slice(0, VIOLATIONS_SHOWN)].join('\n  '));
      process.exitCode = ready ? 0 : 1;
    });
}
