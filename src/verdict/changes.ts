import { max, mean, pairs } from 'd3-array';
import { InputError } from '../errors.ts';
import type { Both, Compared } from '../network/compare.ts';
import { type Band, linspace, type Network } from '../network/network.ts';
import { delaysOver, mostLoss, solvedBand } from '../requirements/measures.ts';
import { formatSpan } from '../text/units.ts';

/** How far a figure of B may lie from that of A, either way. */
export interface ChangeLimits {
  /** Of each 3 dB edge. A percentage is of that edge's frequency. */
  edgeShift?: { hertz: number } | { percent: number };
  /** In dB, of the worst value in the passband. */
  returnLossChange?: number;
  insertionLossChange?: number;
  /** In dB, of the least rejection in each stopband. */
  rejectionChange?: number;
  /** In seconds, anywhere in the passband. */
  delayChange?: number;
}

export interface ChangeCheck {
  name: string;
  passed: boolean;
  /** B less A. */
  value: number;
  limit: number;
  unit: 'MHz' | '%' | 'dB' | 'ns';
  /** Why the data cannot show the change. The check fails then. */
  doubt?: string;
}

/** The delay is averaged over this many parts of the passband, as an analyser's aperture does, so that noise is not read as a change. */
const APERTURES = 20;

export function checkChangeLimits(limits: ChangeLimits): void {
  const { edgeShift = {}, returnLossChange, insertionLossChange, rejectionChange, delayChange } = limits;
  const given = [...Object.values(edgeShift), returnLossChange, insertionLossChange, rejectionChange, delayChange];
  const wrong = given.find((limit) => limit !== undefined && !(Number.isFinite(limit) && (limit as number) >= 0));
  if (wrong !== undefined)
    throw new InputError(`A limit on a change is ${wrong}. Give 0 or more: it holds either way.`);
}

const named = (figure: string, band: Band): string =>
  `${figure}, ${formatSpan(
    band.map((edge) => edge / 1e9),
    4,
  )}`;

export function changeChecks(compared: Compared, limits: ChangeLimits): ChangeCheck[] {
  const { edges, returnLoss, rejection, transmissions } = compared;
  const { edgeShift, returnLossChange, insertionLossChange, rejectionChange, delayChange } = limits;
  const check = (
    name: string,
    [a, b]: Both,
    limit: number | undefined,
    unit: ChangeCheck['unit'],
    per = 1,
  ): ChangeCheck[] => {
    if (limit === undefined) return [];
    const value = ((b ?? Number.NaN) - (a ?? Number.NaN)) / per;
    const doubt = !Number.isFinite(value) && `${Number.isFinite(a) ? 'B' : 'A'} does not show it`;
    return [{ name, passed: Math.abs(value) <= limit, value, limit, unit, ...(doubt && { doubt }) }];
  };
  const { band } = returnLoss;
  const ofBoth = (figure: (network: Network) => number): Both => [
    transmissions[0] && figure(transmissions[0]),
    transmissions[1] && figure(transmissions[1]),
  ];
  const loss = ofBoth((network) => mostLoss(network, 's21', solvedBand(network, band)));
  const delays = (delayChange === undefined ? [] : pairs(linspace(...band, APERTURES + 1))).map((part) =>
    ofBoth((network) => mean(delaysOver(network, 's21', part)) ?? Number.NaN),
  );
  const size = ([a, b]: Both): number => Math.abs((b ?? Number.NaN) - (a ?? Number.NaN));
  const largest = max(delays, size);
  const delay = delays.find((both) => Number.isNaN(size(both))) ?? delays.find((both) => size(both) === largest);
  // A lowpass has one edge, and both sides may agree on that.
  const sides = (['lower', 'upper'] as const).filter((side) => edges[side].some((edge) => edge !== undefined));
  return [
    ...(!edgeShift ? [] : sides.length > 0 ? sides : (['upper'] as const)).flatMap((side) => {
      const [name, both] = [`Shift of the ${side} 3 dB edge`, edges[side]];
      return edgeShift && 'hertz' in edgeShift
        ? check(name, both, edgeShift.hertz / 1e6, 'MHz', 1e6)
        : check(name, both, edgeShift?.percent, '%', (both[0] ?? 0) / 100);
    }),
    ...check(named('Change of return loss', band), returnLoss.levels, returnLossChange, 'dB'),
    ...check(named('Change of insertion loss', band), loss, insertionLossChange, 'dB'),
    ...rejection.flatMap((each) => check(named('Change of rejection', each.band), each.levels, rejectionChange, 'dB')),
    ...check('Change of rejection', [undefined, undefined], rejection.length > 0 ? undefined : rejectionChange, 'dB'),
    ...(delay ? check(named('Change of group delay', band), delay, (delayChange ?? 0) * 1e9, 'ns', 1e-9) : []),
  ];
}
