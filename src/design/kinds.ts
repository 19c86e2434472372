import type { Process } from '../../geometry/process.ts';
import { InputError } from '../errors.ts';
import { bandpass } from '../sizing/bandpass.ts';
import { lowpass } from '../sizing/lowpass.ts';
import { coaxTransition } from '../sizing/transitions/coax.ts';
import { waveguideTransition } from '../sizing/transitions/waveguide.ts';
import type { Spec } from '../spec/spec.ts';
import type { Solver } from './solver.ts';
import type { Brief } from './structure.ts';

/** How one kind of spec gets its structure and starting dimensions. */
export interface Kind {
  /** From formulas alone. It throws OutOfReachError when they show that the spec cannot be built. */
  sketch(spec: Spec, process: Process): Brief;
  /** From formulas and small simulations. */
  size(spec: Spec, process: Process, solver: Solver): Promise<Brief>;
}

const KINDS: Record<Spec['kind'], Kind> = {
  bandpass,
  lowpass,
  'coax-transition': coaxTransition,
  'waveguide-transition': waveguideTransition,
};

export const kindOf = ({ kind }: Spec): Kind => KINDS[kind];

export function processOf({ process }: Spec): Process {
  if (process) return process;
  throw new InputError('The spec has no process. Add one, such as "process: { tape: DuPont 951 }".');
}
