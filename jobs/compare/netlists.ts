import { InputError } from '../../src/errors.ts';
import { rangeOf } from '../../src/network/measures.ts';
import { netlistResponse } from '../../src/network/netlist.ts';
import { type Band, linspace } from '../../src/network/network.ts';
import type { Spec } from '../../src/spec/spec.ts';

import { asSweep, circuitGrid } from './against-spec.ts';
import type { Source } from './sources.ts';

const NETLIST_POINTS = 1001;

/** A netlist is solved at every frequency of the other side, and finely between. */
export function withResponses(sources: Source[], named: Spec | undefined, band?: Band): Source[] {
  const data = sources.find(({ network }) => network)?.network;
  const spec = named ?? sources.find((source) => source.spec)?.spec;
  const span = data ? rangeOf(data) : band;
  if (!span && !spec) throw new InputError('Two netlists have no frequencies. Give them with --band or --spec.');
  const frequencies = spec
    ? circuitGrid(sources, spec, band)
    : asSweep([...(data?.frequencies ?? []), ...linspace(...(span as Band), NETLIST_POINTS)]);
  const ohms = spec?.structure.portImpedance ?? 50;
  return sources.map((source) => {
    const { netlist, path } = source;
    return netlist
      ? { ...source, network: netlistResponse(netlist, frequencies, netlist.impedances ?? [ohms, ohms], path) }
      : source;
  });
}
