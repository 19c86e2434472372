import { type Band, linspace } from '../network/network.ts';
import { abs } from '../numeric/complex.ts';
import type { Circuit, Coupling } from '../synthesis/circuit.ts';
import { circuitResponse } from '../synthesis/response.ts';
import type { Uncertainty } from './uncertainty.ts';

/** One value of the circuit beside its target. Frequencies are in Hz. */
export interface Deviation {
  /** `k` is a coupling's net value, kL + kC. Only a composite also has `kL` and `kC`. `sourceLoad` is M_SL. */
  quantity: 'frequency' | 'externalQ' | 'k' | 'kL' | 'kC' | 'sourceLoad';
  /** The resonator, the port, the two resonators of a coupling, or the two ports. */
  at: number[];
  value: number;
  target: number;
  uncertainty: number;
  /**
   * The largest change of |S11| in the passband that this error alone makes in the target's response. For a source-load
   * coupling, the change of the far rejection counts too.
   */
  effect: number;
  /** `high` and `low` speak of size. `unresolved`: the data do not fix the value well enough to say. */
  verdict: 'ok' | 'high' | 'low' | 'reversed' | 'unresolved';
}

export const isOff = ({ verdict }: Deviation): boolean => verdict !== 'ok' && verdict !== 'unresolved';

/** An effect that would take a return loss of 22 dB to 20 dB. */
export const NOTICEABLE = 0.02;
/** A source-load coupling sets the far rejection, and barely touches S11. This share of it, 1 dB, is as noticeable. */
const NOTICEABLE_LEAK = 10 ** (1 / 20) - 1;
/** kL and kC count as separated when each is known to this fraction of the smaller, or of the larger. */
const SEPARATED = { smaller: 0.25, larger: 0.02 };
/** A value that is uncertain by this much effect could hide the whole fault. */
const HIDES_A_FAULT = 0.2;

/** `strays` are those that `target` allows for. */
export function deviationsOf(
  found: Circuit,
  target: Circuit,
  uncertainty: Uncertainty,
  band: Band,
  strays: Coupling[] = [],
): Deviation[] {
  const frequencies = linspace(band[0], band[1], 10 * target.resonators.length + 1);
  const reflection = (circuit: Circuit): number[] =>
    circuitResponse({ ...circuit, couplings: [...circuit.couplings, ...strays] }, frequencies).s.map(({ s11 }) =>
      abs(s11),
    );
  const ideal = reflection(target);

  /** `moved` is the target with only this value changed, by the given amount. */
  const judge = (row: Omit<Deviation, 'effect' | 'verdict'>, moved: (by: number) => Partial<Circuit>): Deviation => {
    const onRejection = row.quantity === 'sourceLoad' ? NOTICEABLE / Math.abs(NOTICEABLE_LEAK * row.target) : 0;
    const effectOf = (by: number): number =>
      Math.max(
        onRejection && onRejection * Math.abs(by),
        ...reflection({ ...target, ...moved(by) }).map((size, k) => Math.abs(size - ideal[k])),
      );
    const error = row.value - row.target;
    const effect = effectOf(error);
    if (effect >= NOTICEABLE && Math.abs(error) > row.uncertainty) {
      const way = Math.abs(row.value) > Math.abs(row.target) ? 'high' : 'low';
      return { ...row, effect, verdict: row.value * row.target < 0 ? 'reversed' : way };
    }
    return {
      ...row,
      effect,
      verdict:
        effect < NOTICEABLE && row.uncertainty < Infinity && effectOf(row.uncertainty) < HIDES_A_FAULT
          ? 'ok'
          : 'unresolved',
    };
  };

  const listed = (quantity: Deviation['quantity'], key: 'resonators' | 'externalQ'): Deviation[] =>
    target[key].map((wanted, i) =>
      judge(
        { quantity, at: [i + 1], value: found[key][i], target: wanted, uncertainty: uncertainty[key][i] },
        (by) => ({
          [key]: target[key].with(i, wanted + by),
        }),
      ),
    );
  const couplings = target.couplings.flatMap((wanted, i) => {
    const { between: at, kL, kC } = found.couplings[i];
    const { net, split } = uncertainty.couplings[i];
    const moved = (byL: number, byC: number): Partial<Circuit> => ({
      couplings: target.couplings.with(i, { between: at, kL: wanted.kL + byL, kC: wanted.kC + byC }),
    });
    const total = judge({ quantity: 'k', at, value: kL + kC, target: wanted.kL + wanted.kC, uncertainty: net }, (by) =>
      wanted.kL === 0 ? moved(0, by) : moved(by, 0),
    );
    if (split === undefined) return [total];
    const separated = isSeparated(found.couplings[i], split);
    // The net value has its own row, so these are judged with it held.
    const parts = [
      judge({ quantity: 'kL', at, value: kL, target: wanted.kL, uncertainty: split }, (by) => moved(by, -by)),
      judge({ quantity: 'kC', at, value: kC, target: wanted.kC, uncertainty: split }, (by) => moved(-by, by)),
    ];
    return [total, ...parts.map((part): Deviation => (separated ? part : { ...part, verdict: 'unresolved' }))];
  });
  const rows = [...listed('frequency', 'resonators'), ...listed('externalQ', 'externalQ'), ...couplings];
  const wanted = target.sourceLoad;
  if (!wanted || !found.sourceLoad) return rows;
  const direct = judge(
    {
      quantity: 'sourceLoad',
      at: [1, 2],
      value: found.sourceLoad.mutual,
      target: wanted.mutual,
      uncertainty: uncertainty.sourceLoad ?? Infinity,
    },
    (by) => ({ sourceLoad: { ...wanted, mutual: wanted.mutual + by } }),
  );
  return [...rows, direct];
}

/** Whether the data tell a composite coupling's kL from its kC. */
export const isSeparated = ({ kL, kC }: Circuit['couplings'][number], split: number): boolean =>
  split < SEPARATED.smaller * Math.min(Math.abs(kL), Math.abs(kC)) ||
  split < SEPARATED.larger * Math.max(Math.abs(kL), Math.abs(kC));
