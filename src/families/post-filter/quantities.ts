import type { Circuit } from '../../synthesis/circuit.ts';
import { type Arrangement, isComposite, type LinkKind } from './arrangement.ts';

/** A value of the circuit that sizing must reach. Resonators and ports are counted from 0. */
export type CircuitQuantity =
  { kind: 'frequency' | 'Qe'; index: number } | { kind: 'k' | 'zero'; between: [number, number]; link: LinkKind };

/** What the formulas must be multiplied by to agree with the solver, for each quantity in turn. */
export type ChainCorrections = number[];

/** The circuit values of a chain. Of a mirrored one, those of its first half. */
export function quantitiesOf({ grounds, links, crossLinks, mirrored }: Arrangement): CircuitQuantity[] {
  const own = (count: number): number[] => [...Array(mirrored ? Math.ceil(count / 2) : count).keys()];
  const ofLink = (link: LinkKind, between: [number, number]): CircuitQuantity[] =>
    (isComposite(link) ? (['k', 'zero'] as const) : (['k'] as const)).map((kind) => ({ kind, between, link }));
  return [
    ...own(grounds.length).map((index): CircuitQuantity => ({ kind: 'frequency', index })),
    ...own(links.length).flatMap((index) => ofLink(links[index], [index, index + 1])),
    ...crossLinks.flatMap(({ from, kind }) => ofLink(kind, [from, grounds.length - 1 - from])),
    ...own(2).map((index): CircuitQuantity => ({ kind: 'Qe', index })),
  ];
}

/**
 * One value of a circuit. A circuit from formulas or fields (`isPhysical`) has signed couplings, and these come out
 * positive when the structure couples as it is meant to. Of any other circuit the size is taken. For the circuit of a
 * part of the filter, `nodes` says which resonators it has.
 */
export function quantityValue(
  quantity: CircuitQuantity,
  circuit: Circuit,
  { grounds }: Arrangement,
  isPhysical: boolean,
  nodes?: number[],
): number {
  const nodeOf = (index: number): number => nodes?.indexOf(index) ?? index;
  if ('index' in quantity)
    return quantity.kind === 'Qe' ? circuit.externalQ[quantity.index] : circuit.resonators[nodeOf(quantity.index)];
  const { kind, between, link } = quantity;
  const [from, to] = between.map((index) => nodeOf(index) + 1);
  const { kL, kC } = circuit.couplings.find(({ between: [a, b] }) => a === from && b === to) ?? { kL: 0, kC: 0 };
  if (kind === 'zero') return circuit.center * Math.sqrt(Math.abs(kL / kC));
  const isPositive = link === 'shunted' || (link === 'gap' && grounds[between[0]] === grounds[between[1]]);
  return isPhysical ? (isPositive ? 1 : -1) * (kL + kC) : Math.abs(kL + kC);
}

export function describeQuantity(quantity: CircuitQuantity, value: number): { subject: string; amount: string } {
  const gigahertz = `${(value / 1e9).toPrecision(3)} GHz`;
  if ('index' in quantity) {
    return quantity.kind === 'Qe'
      ? { subject: `Port ${quantity.index + 1}`, amount: `an external Q of ${value.toPrecision(3)}` }
      : { subject: `Resonator ${quantity.index + 1}`, amount: gigahertz };
  }
  const amount = quantity.kind === 'zero' ? `a zero at ${gigahertz}` : `k = ${value.toPrecision(2)}`;
  return { subject: `Coupling ${quantity.between.map((index) => index + 1).join('-')}`, amount };
}
