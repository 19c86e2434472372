import type { Command } from 'commander';
import { type JsonFlag, printNote, printResult } from '../output.ts';
import { stopSignal } from '../signals.ts';

export function register(program: Command): void {
  program
    .command('setup')
    .description('fetch a private openEMS where there is none; it needs no root')
    .option('--force', 'fetch it even if another solver is found, and use it in place of one on the PATH')
    .option('--json', 'print one JSON document')
    .action(async (flags: JsonFlag & { force?: boolean }) => {
      const { setup } = await import('../../jobs/setup.ts');
      const result = await setup({ force: flags.force, signal: stopSignal(), onProgress: printNote });
      const { command, version } = result.solver;
      const choice = flags.force && process.env.OPENEMS_PATH ? '\nTo use it, unset OPENEMS_PATH.' : '';
      printResult(flags, result, `${version} is ${result.installed ? 'now' : 'already'} at ${command}${choice}`);
    });
}
