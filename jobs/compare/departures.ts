import { least } from 'd3-array';
import { InputError } from '../../src/errors.ts';
import { type Extracted, extractCircuit } from '../../src/extraction/extract.ts';
import { departuresOf, reasonToDistrust, TRUSTED_FIT } from '../../src/extraction/findings.ts';
import type { Compared } from '../../src/network/compare.ts';
import { resonatorCount } from '../../src/network/netlist.ts';
import { type Band, type Network, portCount } from '../../src/network/network.ts';
import { SPEC_BOUNDS } from '../../src/spec/bounds.ts';
import type { Spec } from '../../src/spec/spec.ts';
import type { Circuit } from '../../src/synthesis/circuit.ts';
import { inLineCircuit } from '../../src/synthesis/synthesise.ts';
import { circuitOf } from './against-spec.ts';
import type { Source } from './sources.ts';

/** In dB: of the circuit that a fit starts from, where no spec gives one. */
const USUAL_RETURN_LOSS = 20;

const fitOf = (network: Network, target: Circuit, passband: Band): Extracted =>
  extractCircuit(network, { target, passband, method: 'fit' });

/** The coupled resonators that have a netlist's response, in the spec's form or else in line. */
function circuitOfNetlist({ netlist }: Source, network: Network, passband: Band, form?: Circuit): Circuit | undefined {
  const order = netlist ? resonatorCount(netlist) : 0;
  const inLine = order >= 2 && order <= SPEC_BOUNDS.order ? (['L', 'C'] as const) : [];
  const starts = form ? [form] : inLine.map((type) => inLineCircuit(passband, USUAL_RETURN_LOSS, order, type));
  const best = least(
    starts.map((start) => fitOf(network, start, passband)),
    ({ fit }) => fit.error,
  );
  return best && !reasonToDistrust(best, TRUSTED_FIT) ? best.fit.circuit : undefined;
}

/** In sentences: which resonators and couplings of the data depart from the spec's circuit or the netlist, or why that is not known. */
export function departuresIn(sources: Source[], named: Spec | undefined, compared: Compared): string[] {
  const { networks, returnLoss, edges } = compared;
  const ideal = ['spec', 'netlist'].map((of) => sources.findIndex(({ kind }) => kind === of)).find((n) => n >= 0);
  const data = ideal === undefined ? Number(!sources[1].run) : 1 - ideal;
  const spec = named ?? sources[1 - data].spec;
  const isNetlist = sources[1 - data].kind === 'netlist';
  const isBandpass = spec ?? (isNetlist && edges.lower[1 - data] && edges.upper[1 - data]);
  const form = spec && circuitOf(spec);
  if (
    !isBandpass ||
    (spec && !form) ||
    form?.extractedPoles ||
    !sources[data].network ||
    portCount(networks[data]) !== 2
  )
    return [];
  const unknown = 'No resonator or coupling is named:';
  try {
    const passband = spec?.response.passband ?? returnLoss.band;
    const target = isNetlist ? circuitOfNetlist(sources[1 - data], networks[1 - data], passband, form) : form;
    if (!target) return [`${unknown} the netlist is not a chain of coupled resonators. Give its form with --spec.`];
    const extracted = fitOf(networks[data], target, passband);
    if (reasonToDistrust(extracted, TRUSTED_FIT))
      return [`${unknown} no circuit of this form explains ${sources[data].path}. cofire extract says more.`];
    return departuresOf(extracted.deviations);
  } catch (error) {
    if (error instanceof InputError) return [`${unknown} ${error.message}`];
    throw error;
  }
}
