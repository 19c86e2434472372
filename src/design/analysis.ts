import { leastLoss } from '../network/measures.ts';
import { linspace, lossDb, type Network } from '../network/network.ts';
import type { Spec } from '../spec/spec.ts';
import type { Design } from './outcome.ts';
import type { Solver } from './solver.ts';
import type { Brief } from './structure.ts';

/** The wide sweep reaches this many times the passband's upper edge. */
const WIDE = 3;

/** Above the passband, a response counts as spurious once it rises past this, in dB. */
const SPURIOUS = 20;

/** The run with dielectric and conductor loss. */
export async function lossOf(
  design: Design,
  { response }: Spec,
  { ringTime }: Brief,
  solver: Solver,
): Promise<Design['lossy']> {
  const frequencies = design.response.frequencies;
  const mesh = { cell: design.mesh.cell, refine: 1 };
  const { network } = await solver.solve({
    model: design.model,
    frequencies,
    mesh,
    lossy: true,
    purpose: 'analysis',
    ringTime,
  });
  const [low, high] = [Math.max(response.passband[0], frequencies[0]), response.passband[1]];
  // Mismatch is taken from the verified response, because this coarser mesh is not the one that the design was tuned for.
  const losses = network.s.map(({ s11, s21 }, f) => {
    const mismatch = -10 * Math.log10(Math.max(1 - s11.re ** 2 - s11.im ** 2, 1e-12));
    return lossDb(s21) - mismatch + lossDb(design.response.s[f].s21);
  });
  const centre = frequencies.findIndex((frequency) => frequency >= (low + high) / 2);
  const inBand = losses.filter((_, f) => frequencies[f] >= low && frequencies[f] <= high);
  return { response: network, centerLossDb: losses[centre], worstLossDb: Math.max(...inBand) };
}

/** The lossless sweep that finds the first spurious response. */
export async function wideSweepOf(
  design: Design,
  { response }: Spec,
  { ringTime }: Brief,
  solver: Solver,
): Promise<Design['wide']> {
  const [low, high] = response.passband;
  const frequencies = linspace(Math.max(0.5 * low, 0.1 * high), WIDE * high, 601);
  const mesh = { cell: design.mesh.cell, refine: 1 };
  const { network } = await solver.solve({
    model: design.model,
    frequencies,
    mesh,
    purpose: 'analysis',
    ringTime,
    survey: true,
  });
  return { response: network, firstSpurious: firstSpurious(network, high) };
}

function firstSpurious(network: Network, upperEdge: number): number | undefined {
  const isStopped = (frequency: number): boolean =>
    (leastLoss(network, ['s21'], [frequency, frequency]) ?? 0) > SPURIOUS;
  const above = network.frequencies.filter((frequency) => frequency > upperEdge);
  const stopband = above.findIndex(isStopped);
  return stopband < 0 ? undefined : above.slice(stopband).find((frequency) => !isStopped(frequency));
}
