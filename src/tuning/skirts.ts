import { type Band, frequencyIndices, linspace, lossDb, type Network } from '../network/network.ts';
import { abs, div } from '../numeric/complex.ts';
import type { SizedStructure } from '../structure/family.ts';
import { characteristicLimit, type ResponseBound } from './response-objective.ts';

/** Each skirt is held where the circuit's first reaches these levels, in dB. */
const LEVELS = [8, 15, 25, 38];

/** In dB. The tuner aims this near to the circuit's skirts, and is content with `slack` more. */
const SHORT_BY = { aim: 1.5, slack: 1.2 };

/** Beside the many bounds of the passband, this weight lets a skirt that is out of reach cost them under half a dB. */
const WEIGHT = 0.25;

/** Bounds that make each skirt about as steep as the circuit's, as far as the span reaches. */
export function steepSkirts({ target, span }: SizedStructure, passband: Band): ResponseBound[] {
  if (!target?.circuit) return [];
  return span.flatMap((end, side) => {
    const outward = linspace(passband[side], end, 200).map(Math.round);
    const levels = outward.map((frequency) => lossDb(target.responseAt([frequency]).s[0].s21));
    const places = LEVELS.map((level) =>
      levels.findIndex((reached, i) => reached >= level || i === outward.length - 1),
    );
    return [...new Set(places)]
      .filter((i) => levels[i] >= LEVELS[0])
      .map((i): ResponseBound => {
        const limit = characteristicLimit(levels[i] - SHORT_BY.aim);
        return { frequency: outward[i], side: 'stop', limit, slack: 10 ** (SHORT_BY.slack / 20), weight: WEIGHT };
      });
  });
}

/** The bounds, eased where a response misses them by more than `byDb` until it misses them by just that. */
export function easedTo(bounds: ResponseBound[], network: Network, byDb: number): ResponseBound[] {
  const indices = frequencyIndices(
    network,
    bounds.map(({ frequency }) => frequency),
  );
  return bounds.map((bound, n) => {
    const { s11, s21 } = network.s[indices[n]];
    return { ...bound, limit: Math.max(bound.limit, abs(div(s21, s11)) / 10 ** (byDb / 20)) };
  });
}
