/** More than the unknowns of any sizing, so that a value lasts through one round of derivatives. */
const MOST_KEPT = 200;

/** Keeps the results of a costly function for a while, by a key that holds all that they depend on. */
export function recentValues<T>(): (key: string, compute: () => T) => T {
  const kept = new Map<string, T>();
  return (key, compute) => {
    const value = kept.get(key) ?? compute();
    if (kept.size > MOST_KEPT) kept.clear();
    kept.set(key, value);
    return value;
  };
}
