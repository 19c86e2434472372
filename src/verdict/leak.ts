import { greatest } from 'd3-array';
import type { Network } from '../network/network.ts';
import { powersOf } from '../network/with-loss.ts';
import { type Requirement, requirementOf } from '../requirements/requirement.ts';
import { formatFrequency } from '../text/units.ts';
import { type Check, responseChecks } from './checks.ts';

/**
 * In percent of the power. A part that radiates can be well matched and still pass little. `most` is what a return loss of 10 dB,
 * the poorest that counts as a match, turns away. Under `notable`, no check is listed.
 */
const LEAKAGE = { notable: 1, most: 10 };

/** For a solve with no loss: the power that reaches no port, in a band that is held to a return loss. */
export function leakChecks(network: Network, requirements: Requirement[]): Check[] {
  const leaks = requirements.flatMap(({ topic, entries, band }) =>
    topic === 'returnLoss' ? requirementOf('leak', 'leak', entries, band, LEAKAGE.most) : [],
  );
  return responseChecks(network, leaks).filter(({ value }) => value >= LEAKAGE.notable);
}

/** The most that an open part radiates of the power into any one port. */
export interface Radiation {
  percent: number;
  frequencyGHz: number;
  port: number;
}

/** From a solve with no loss, in which all that reaches no port has left through the air. */
export function radiationOf({ frequencies, s }: Network): Radiation {
  const all = s.flatMap((matrix, f) =>
    powersOf(matrix).map((power, n) => ({
      percent: Math.max(0, 100 * (1 - power)),
      frequencyGHz: frequencies[f] / 1e9,
      port: n + 1,
    })),
  );
  return greatest(all, ({ percent }) => percent) ?? all[0];
}

export const describeRadiation = ({ percent, frequencyGHz, port }: Radiation): string =>
  `Without loss it radiates up to ${percent.toFixed(1)}% of the power, at ${formatFrequency(1e9 * Number(frequencyGHz.toPrecision(3)))} into port ${port}.`;
