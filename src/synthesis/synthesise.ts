import { InputError } from '../errors.ts';
import { complex } from '../numeric/complex.ts';
import type { Spec } from '../spec/spec.ts';
import { equiripple } from './approximation.ts';
import { cascade } from './cascade.ts';
import type { Circuit } from './circuit.ts';
import { modesOf } from './modes.ts';
import { circuitOf } from './nodal.ts';
import { type Link, zeroCounts } from './topology.ts';
import { range } from './vectors.ts';

export interface Synthesis {
  circuit: Circuit;
}

export function synthesise({ kind, response }: Spec): Synthesis {
  if (kind !== 'bandpass') throw new InputError(`Only a bandpass spec has a circuit to synthesise, not a ${kind}.`);
  const { order, passband, returnLoss, couplings, zeros, delayZeros, stopbands } = response;
  if (!order || zeros.length + delayZeros.length > 0 || stopbands.lower || stopbands.upper || response.crossCouplings) {
    throw new InputError('Only in-line chains of a given order can be synthesised.');
  }
  const center = (passband[0] + passband[1]) / 2;
  const links = range(order - 1).map((from): Link => {
    const main = typeof couplings === 'string' ? { type: couplings } : couplings[from];
    return { from, to: from + 1, type: main.type, zero: 'zero' in main ? (main.zero / center) ** 2 : undefined };
  });
  const topology = { order, links };
  const characteristic = equiripple({
    order,
    edges: [passband[0] / center, passband[1] / center],
    returnLoss,
    dcZeros: zeroCounts(topology).dc,
    zeros: links.flatMap(({ zero }) => (zero === undefined ? [] : [complex(zero)])),
  });
  const nodal = cascade(modesOf(characteristic), topology);
  if (!nodal) throw new InputError('response.order must be at least 2.');
  return { circuit: circuitOf(nodal, topology, center) };
}
