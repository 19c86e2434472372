import type { Command } from 'commander';

/** In the order of the help text. */
export const commands: { register(program: Command): void }[] = await Promise.all([
  import('./commands/design.ts'),
  import('./commands/study.ts'),
  import('./commands/status.ts'),
  import('./commands/synth.ts'),
  import('./commands/simulate.ts'),
  import('./commands/sweep.ts'),
  import('./commands/export.ts'),
  import('./commands/yield.ts'),
  import('./commands/extract.ts'),
  import('./commands/compare.ts'),
  import('./commands/init.ts'),
  import('./commands/setup.ts'),
  import('./commands/doctor.ts'),
]);
