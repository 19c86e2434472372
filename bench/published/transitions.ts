import { halfPowerEdges, leastLoss } from '../../src/network/measures.ts';
import type { Band, Network } from '../../src/network/network.ts';
import type { PublishedResult, Reading } from './result.ts';

/** The dissertation gives these levels only as limits that its response stays beyond. */
function least(
  network: Network,
  what: 'Return loss' | 'Rejection',
  [low, high]: Band,
  limit?: number,
): PublishedResult {
  const found = leastLoss(network, [what === 'Rejection' ? 's21' : 's11'], [low * 1e9, high * 1e9]) ?? Number.NaN;
  return { quantity: `${what}, ${low} to ${high} GHz, dB`, published: limit, isLimit: true, found };
}

const againstMask = (network: Network): PublishedResult[] => [
  least(network, 'Return loss', [10.8, 14.1]),
  least(network, 'Rejection', [22.6, 27.2], 50),
];

const LOWPASS_SWEEP: Band = [2, 28];

export const TRANSITION_FIGURES: Record<string, Reading> = {
  async '5.4a'(solve) {
    const edge = halfPowerEdges((await solve(LOWPASS_SWEEP)).network)[1] ?? Number.NaN;
    return [{ quantity: 'Cut-off, read at 3 dB, GHz', published: 13.5, found: edge / 1e9 }];
  },
  '5.4b': async (solve) => againstMask((await solve(LOWPASS_SWEEP)).network),
  '5.5': async (solve) => againstMask((await solve([8, 28])).network),
  '5.7': async (solve) => [least((await solve([12, 51])).network, 'Return loss', [14, 50], 20)],
  '5.9': async (solve) => [least((await solve([27, 33])).network, 'Return loss', [28, 32], 25)],
};
