import type { Circuit } from '../../synthesis/circuit.ts';
import { type Arrangement, isComposite } from './families.ts';

/** A value of the circuit that sizing must reach. */
export interface Quantity {
  kind: 'frequency' | 'k' | 'kL' | 'kC' | 'Qe';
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
            { kind: 'kL', index },
            { kind: 'kC', index },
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
  const { kL, kC } = circuit.couplings.find(({ between }) => Math.min(...between) === index - first + 1) ?? {
    kL: 0,
    kC: 0,
  };
  const value =
    kind === 'kL'
      ? kL
      : kind === 'kC'
        ? -kC
        : links[index] === 'gap' && grounds[index] === grounds[index + 1]
          ? kL + kC
          : -kL - kC;
  return isPhysical ? value : Math.abs(value);
}

export function describe({ kind, index }: Quantity, value: number): { subject: string; amount: string } {
  if (kind === 'frequency') return { subject: `Resonator ${index + 1}`, amount: `${(value / 1e9).toPrecision(3)} GHz` };
  if (kind === 'Qe') return { subject: `Port ${index + 1}`, amount: `an external Q of ${value.toPrecision(3)}` };
  return { subject: `Coupling ${index + 1}-${index + 2}`, amount: `${kind} = ${value.toPrecision(2)}` };
}
