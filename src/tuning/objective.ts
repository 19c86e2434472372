import type { Network, SMatrix } from '../network/network.ts';

/** What a tuning stage wants of a response. */
export interface Objective {
  /** Numbers drawn from a response that are nearly linear in the dimensions. */
  features(network: Network): number[];
  /** The change of the features for each first-order change of the response. */
  columns(network: Network, changes: SMatrix[][]): number[][];
  /** The tuner minimises the sum of their squares. */
  residuals(features: number[]): number[];
  isMet(features: number[], network: Network): boolean;
}

/** The indices of some of a network's own frequencies. */
export function indicesOf({ frequencies }: Network, wanted: number[]): number[] {
  const index = new Map(frequencies.map((frequency, i) => [frequency, i]));
  return wanted.map((frequency) => {
    const found = index.get(frequency);
    if (found === undefined) throw new Error(`The response was not solved at ${frequency} Hz.`);
    return found;
  });
}
