import { setFlagsFromString } from 'node:v8';

/**
 * A design runs much code for a moment each, and Node 20's optimising compiler then takes as much of the cores from the solver as
 * the code itself does. These leave it the loops that are truly hot, which halves the command's own processor time. Later
 * versions have a quick compiler for the rest, and other flags.
 */
export function spareTheCompiler(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--interrupt-budget=700000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  setFlagsFromString('--no-turbo-loop-peeling');
  setFlagsFromString('--no-turbo-inline-array-builtins');
}
