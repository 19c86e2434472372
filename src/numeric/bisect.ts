/** Where a rising function crosses zero between `low` and `high`, to the last bit or to within `tolerance`. */
export function bisect(rising: (x: number) => number, low: number, high: number, tolerance = 0): number {
  let [below, above] = [low, high];
  for (
    let middle = (low + high) / 2;
    middle > below && middle < above && above - below > tolerance;
    middle = (below + above) / 2
  ) {
    if (rising(middle) < 0) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/** A smooth function takes about 5 steps. One with a jump is then left to bisection. */
const MOST_CHORDS = 12;

/** The same for a function that is smooth and costly, by the Illinois form of regula falsi. */
export function crossing(rising: (x: number) => number, low: number, high: number, tolerance: number): number {
  let [kept, keptValue, last, lastValue] = [low, rising(low), high, rising(high)];
  for (let step = 0; step < MOST_CHORDS && keptValue * lastValue < 0; step++) {
    const next = last - (lastValue * (last - kept)) / (lastValue - keptValue);
    if (step > 0 && Math.abs(next - last) <= tolerance / 2) return next;
    const value = rising(next);
    if (value === 0) return next;
    [kept, keptValue] = value * lastValue < 0 ? [last, lastValue] : [kept, keptValue / 2];
    [last, lastValue] = [next, value];
  }
  return bisect(rising, Math.min(kept, last), Math.max(kept, last), tolerance);
}
