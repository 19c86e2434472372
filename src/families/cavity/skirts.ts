import { OutOfReachError } from '../../errors.ts';
import type { Band } from '../../network/network.ts';
import { bisect } from '../../numeric/bisect.ts';
import type { SizingAim } from '../../spec/aim.ts';
import { describeBand } from '../../verdict/checks.ts';
import { WIDTH } from './size.ts';

/** In dB: what the band and the ripple that tuning adds cost a skirt. `least` is on top of the pass line, and `usual` of the design level. */
const TUNING_COST = { least: 3, usual: 4 };

/** As a share of the lower edge. It keeps the formula real for a band too wide for cavities. */
const HIGHEST_CUTOFF = 0.99;

/** Past this order, no more cavities are advised. */
const MOST_CAVITIES = 20;

/**
 * The rejection in dB of equiripple half-wave cavities between inductive irises, by Levy's formula. The irises open with frequency,
 * so the upper skirt is far softer than that of lumped resonators. `cutoff` is the guide's.
 */
export function cavityRejection(
  frequency: number,
  { order, passband, returnLoss, cutoff }: { order: number; passband: Band; returnLoss: number; cutoff: number },
): number {
  const [low, high, own] = [...passband, frequency].map((each) => Math.sqrt(each ** 2 - cutoff ** 2));
  const detuning = (phase: number, resonant: number): number => Math.sin((Math.PI * phase) / resonant) / phase;
  const resonant = bisect((tried) => detuning(low, tried) + detuning(high, tried), low, high);
  const x = Math.max(1, Math.abs(detuning(own, resonant) / detuning(low, resonant)));
  return 10 * Math.log10(1 + Math.cosh(order * Math.acosh(x)) ** 2 / (10 ** (returnLoss / 10) - 1));
}

/** The upper skirt of cavities of the usual width. */
function upperSkirtOf(passband: Band, order: number, returnLoss: number): (frequency: number) => number {
  const cutoff = Math.min(Math.sqrt(passband[0] * passband[1]) / (2 * WIDTH.usual), HIGHEST_CUTOFF * passband[0]);
  return (frequency) => cavityRejection(frequency, { order, passband, returnLoss, cutoff });
}

/** Each mask above the band, with the rejection that cavities give it. */
function upperMasks(
  { passband, rejection }: SizingAim,
  order: number,
  returnLoss: number,
): { band: Band; level: number; reached: number }[] {
  const skirt = upperSkirtOf(passband, order, returnLoss);
  return rejection
    .filter(({ band }) => band[0] > passband[1])
    .map((mask) => ({ ...mask, reached: Math.min(...mask.band.map(skirt)) }));
}

/** The lowest order from `least` up whose upper skirt keeps the masks once it is tuned, if any does. */
export function cavityOrder(aim: SizingAim, least: number): number | undefined {
  for (let order = least; order <= MOST_CAVITIES; order++) {
    const masks = upperMasks(aim, order, Math.max(aim.designReturnLoss, aim.returnLoss));
    if (masks.every(({ level, reached }) => reached >= level + TUNING_COST.usual)) return order;
  }
  return undefined;
}

/** Refuses an order that would miss a mask even with the least to spare. */
export function checkUpperSkirt(aim: SizingAim, order: number): void {
  const missed = upperMasks(aim, order, aim.returnLoss).find(
    ({ level, reached }) => reached < level + TUNING_COST.least,
  );
  if (!missed) return;
  const enough = cavityOrder(aim, order + 1);
  throw new OutOfReachError(
    `${order} cavities reject only about ${Math.max(0, Math.floor(missed.reached - TUNING_COST.least))} dB from ${describeBand(missed.band)}, and the mask asks for ${Number(missed.level.toFixed(1))} dB.\n` +
      (enough ? `Raise response.order to ${enough}, or leave it out.` : 'Move the mask away, or use family: auto.'),
  );
}
