import { type Command, Option } from 'commander';
import { KINDS, type Spec } from '../../src/spec/spec.ts';
import { printResult, subcommand } from '../output.ts';

export const register = (program: Command): Command =>
  subcommand(program, 'init')
    .description('write a commented starter spec')
    .argument('[file]', 'where to write it; an existing file is never replaced', 'filter.yaml')
    .addOption(new Option('--kind <kind>', 'the kind of spec').choices(KINDS).default('bandpass'))
    .action(async (file: string, flags: { kind: Spec['kind'] }) => {
      const { init } = await import('../../jobs/init.ts');
      await init(file, flags.kind);
      const argument = /^[\w./-]+$/.test(file) ? file : `"${file}"`;
      printResult(flags, { file, kind: flags.kind }, [
        `Wrote ${file}. Edit it, then run: cofire design ${argument}`,
        "How far does your foundry's metal sink into the tape? Ask, and set process.metalSinking: no other unknown costs as much yield.",
      ]);
    });
