import { extent, max } from 'd3-array';
import { abs, type Complex, complex, sub } from '../numeric/complex.ts';
import { leavingOf } from './dissipation.ts';
import { entriesOf, matrixOf } from './matrix.ts';
import { type Entry, entryOf, type Network, portCount, portsOf } from './network.ts';

/** In |S|. What fills the column of a parameter that was not measured is −180 dB or less, one value under −40 dB, or 0 dB. */
export const FILLER = { zero: 1e-9, flat: 0.01 };

export const isSame = (a: Complex, b: Complex): boolean => abs(sub(a, b)) < FILLER.zero;

export const isConstant = ({ s }: Network, entry: Entry): boolean =>
  s.every((each) => isSame(each[entry], s[0][entry]));

/** The entries that only fill their columns. They hold one value in every row, where others change. */
export function unmeasuredOf(network: Network): Entry[] {
  const [entries, first] = [entriesOf(portCount(network)), network.s[0]];
  const constant = entries.filter((entry) => isConstant(network, entry));
  if (constant.length === entries.length) return [];
  const filled = constant.filter((entry) => {
    const [to, from] = portsOf(entry);
    const twin = to === from ? (to === 0 ? 's22' : 's11') : entryOf(from, to);
    return abs(first[entry]) < FILLER.flat || isSame(first[entry], complex(1)) || !constant.includes(twin);
  });
  // An ideal line or coupler has true zeros. It is reciprocal, and the power of each port leaves by the others at every frequency.
  const isTrueZero = (entry: Entry): boolean => {
    const [to, from] = portsOf(entry);
    const [least = 0, most = 0] = extent(network.s, (matrix) => leavingOf(matrix, from));
    const isReciprocal = filled.includes(entryOf(from, to));
    return abs(first[entry]) < FILLER.zero && isReciprocal && least > Math.max(most / 2, FILLER.flat);
  };
  return filled.every(isTrueZero) ? [] : filled;
}

/** Whether an entry is known, by itself or by reciprocity. */
export function isKnown(entry: Entry, unmeasured: Entry[]): boolean {
  const [to, from] = portsOf(entry);
  return !unmeasured.includes(entry) || !unmeasured.includes(entryOf(from, to));
}

/**
 * A two-port with stand-ins for what it lacks: the other direction's value, or else the size that the balance of power
 * leaves. They serve to find its passband and its loss, and are never judged.
 */
export function withStandIns(network: Network, unmeasured: Entry[]): Network {
  if (unmeasured.length === 0 || portCount(network) !== 2) return network;
  const [back, through] = (
    [
      ['s11', 's22'],
      ['s21', 's12'],
    ] as const
  ).map((pair) => pair.find((entry) => !unmeasured.includes(entry)));
  const known = back ?? through;
  if (!known) return network;
  const peak = max(network.s, (matrix) => abs(matrix[known])) ?? 0;
  const s = network.s.map((matrix) =>
    matrixOf(2, (entry, to, from) => {
      const source = unmeasured.includes(entry) ? (to === from ? back : through) : entry;
      return source ? matrix[source] : complex(Math.sqrt(peak ** 2 - abs(matrix[known]) ** 2));
    }),
  );
  return { ...network, s };
}
