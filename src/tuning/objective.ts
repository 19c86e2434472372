import type { Network, SMatrix } from '../network/network.ts';

/** What a tuning stage wants of a response. */
export interface Objective {
  /** Numbers drawn from a response that are nearly linear in the dimensions. */
  features(network: Network): number[];
  /** The change of the features for each first-order change of the response. */
  columns(network: Network, changes: SMatrix[][]): number[][];
  /** The tuner minimises the sum of their squares. */
  residuals(features: number[]): number[];
  /** The derivative of that sum with each feature. */
  slopes?(features: number[]): number[];
  /** What a step of unit length is first expected to cost beyond its linear forecast. The tuner learns better. */
  curvature?: number;
  /** Set where the features come from a fit, which is too slow to repeat on a forecast. */
  isFitted?: boolean;
  isMet(features: number[], network: Network): boolean;
}
