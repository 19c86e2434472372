import type { Circuit, Coupling } from '../../synthesis/circuit.ts';
import { type Arrangement, isComposite } from './families.ts';

/** A value of the circuit that sizing must reach. */
export interface Quantity {
  kind: 'frequency' | 'k' | 'zero' | 'Qe';
  /** Of the resonator, coupling or port, from 0. */
  index: number;
}

/** What the formulas must be multiplied by to agree with the solver, for each quantity in turn. */
export type Corrections = number[];

export function quantitiesOf({ grounds, links, mirrored }: Arrangement): Quantity[] {
  const own = (count: number): number[] => [...Array(mirrored ? Math.ceil(count / 2) : count).keys()];
  return [
    ...own(grounds.length).map((index): Quantity => ({ kind: 'frequency', index })),
    ...own(links.length).flatMap((index): Quantity[] =>
      isComposite(links[index])
        ? [
            { kind: 'k', index },
            { kind: 'zero', index },
          ]
        : [{ kind: 'k', index }],
    ),
    ...own(2).map((index): Quantity => ({ kind: 'Qe', index })),
  ];
}

/**
 * A quantity's value, signed so that a structure which works as meant gives a positive one. A target or fitted circuit
 * has no use for the signs that its posts' grounds give, and is read with `isPhysical` unset.
 */
export function amountOf(
  { kind, index }: Quantity,
  circuit: Circuit,
  { grounds, links }: Arrangement,
  isPhysical: boolean,
  first = 0,
): number {
  if (kind === 'frequency') return circuit.resonators[index - first];
  if (kind === 'Qe') return circuit.externalQ[index];
  const isMain = ({ between }: Coupling): boolean => between[0] === index - first + 1 && between[1] === between[0] + 1;
  const { kL, kC } = circuit.couplings.find(isMain) ?? { kL: 0, kC: 0 };
  if (kind === 'zero') return circuit.center * Math.sqrt(Math.abs(kL / kC));
  const isPositive = links[index] === 'shunted' || (links[index] === 'gap' && grounds[index] === grounds[index + 1]);
  return isPhysical ? (isPositive ? 1 : -1) * (kL + kC) : Math.abs(kL + kC);
}

export function describe({ kind, index }: Quantity, value: number): { subject: string; amount: string } {
  if (kind === 'frequency') return { subject: `Resonator ${index + 1}`, amount: `${(value / 1e9).toPrecision(3)} GHz` };
  if (kind === 'Qe') return { subject: `Port ${index + 1}`, amount: `an external Q of ${value.toPrecision(3)}` };
  const amount = kind === 'zero' ? `a zero at ${(value / 1e9).toPrecision(3)} GHz` : `k = ${value.toPrecision(2)}`;
  return { subject: `Coupling ${index + 1}-${index + 2}`, amount };
}
