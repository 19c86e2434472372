import { entriesOf, sizeOf } from '../network/matrix.ts';
import type { Entry, SMatrix } from '../network/network.ts';
import { abs, sub } from '../numeric/complex.ts';
import { NOISE_FLOOR } from '../structure/solver.ts';

/**
 * From one sample to the next, no entry moves further than this, which leaves twelve on each ripple, and no transmission grows or
 * shrinks by more than this factor, which is 2 dB. However flat a response is, it keeps so many samples.
 */
const STEP = { wave: 0.25, factor: 1.26, fewest: 40 };

/** The samples of a dense response that judging it needs: those that follow its shape, each peak, and two to each side of a null. */
export function neededSamples(s: SMatrix[]): number[] {
  const entries = entriesOf(sizeOf(s[0]));
  const passing = entries.filter((entry) => entry[1] !== entry[2]);
  const sizeAt = (entry: Entry, f: number): number => Math.max(abs(s[f][entry]), NOISE_FLOOR);
  const turns = (entry: Entry, f: number, sign: number): boolean =>
    [f - 1, f + 1].every((beside) => s[f] && s[beside] && sign * (abs(s[f][entry]) - abs(s[beside][entry])) > 0);
  const isFeature = (f: number): boolean =>
    entries.some((entry) => abs(s[f][entry]) < 0.7 && turns(entry, f, 1)) ||
    passing.some((entry) => abs(s[f][entry]) < 0.1 && [-2, -1, 0, 1, 2].some((by) => turns(entry, f + by, -1)));
  const isFar = (from: number, to: number): boolean =>
    to - from > s.length / STEP.fewest ||
    entries.some((entry) => abs(sub(s[to][entry], s[from][entry])) > STEP.wave) ||
    passing.some((entry) => Math.abs(Math.log(sizeAt(entry, to) / sizeAt(entry, from))) > Math.log(STEP.factor));
  const kept = [0];
  for (let f = 1; f < s.length; f++)
    if (f === s.length - 1 || isFeature(f) || isFar(kept[kept.length - 1], f + 1)) kept.push(f);
  return kept;
}
