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
