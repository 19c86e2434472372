/** Where a rising function crosses zero between `low` and `high`, to the last bit. */
export function bisect(rising: (x: number) => number, low: number, high: number): number {
  let [below, above] = [low, high];
  for (let middle = (low + high) / 2; middle > below && middle < above; middle = (below + above) / 2) {
    if (rising(middle) < 0) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}
