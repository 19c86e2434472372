import { readResponseSource } from '../../adapters/files/response-source.ts';
import type { SpecSource } from '../../adapters/files/spec-file.ts';
import { readTextFile } from '../../adapters/files/text-file.ts';
import { parseSpice } from '../../adapters/formats/spice-read.ts';
import type { ReadOptions } from '../../adapters/formats/touchstone/read.ts';
import type { Outcome } from '../../src/design/outcome.ts';
import type { Netlist } from '../../src/network/netlist.ts';
import type { Network } from '../../src/network/network.ts';
import { checkNetwork } from '../../src/network/validate.ts';
import type { Settable } from '../../src/spec/settings.ts';
import type { Spec } from '../../src/spec/spec.ts';

/** The path of a run folder, a spec, a Touchstone file or a SPICE netlist; or a network or a spec itself. */
export type CompareInput = SpecSource | Network;

export interface Source {
  kind: 'run' | 'spec' | 'touchstone' | 'netlist' | 'network';
  /** Of an object: what it is called, such as `network A`. */
  path: string;
  /** Absent for a spec, and for a netlist until it has frequencies. */
  network?: Network;
  netlist?: Netlist;
  spec?: Spec;
  run?: Outcome;
}

/** The reader of specs takes long to load, and two files need none. */
export const specOf = async (source: SpecSource, set?: Settable['set']): Promise<Spec> =>
  (await import('../../adapters/files/spec-file.ts')).loadSpec(source, set);

export async function readSource(
  input: CompareInput,
  letter: string,
  options: ReadOptions & Settable,
): Promise<Source> {
  if (typeof input === 'string' && /\.(cir|ckt|net|sp|spc|spi|spice|sub|lib)$/i.test(input))
    return { kind: 'netlist', path: input, netlist: parseSpice(await readTextFile(input, 'a netlist', 1e6), input) };
  if (typeof input === 'string') return readResponseSource(input, options);
  if (input && typeof input === 'object' && ('frequencies' in input || 's' in input))
    return { kind: 'network', path: `network ${letter}`, network: checkNetwork(input as Network, letter) };
  return { kind: 'spec', path: `spec ${letter}`, spec: await specOf(input, options.set) };
}
