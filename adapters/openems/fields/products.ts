/** The products are summed for blocks of this many patterns, so a slab leaves room for a whole number of them. */
export const BLOCK = 4;

/**
 * Σ weight·Vp·Vq over some edges or faces of a slab, for every pair of field patterns p and q, at index p·count + q with q ≤ p.
 * The cells round an edge each add to its weight, and its products are then taken once.
 */
export class ProductSum {
  readonly sum: Float64Array;
  private readonly count: number;
  private readonly weights: Float64Array;
  private readonly places: number[] = [];

  constructor(count: number, places: number) {
    this.count = count;
    this.sum = new Float64Array(count * count);
    this.weights = new Float64Array(places);
  }

  add(place: number, weight: number): void {
    if (this.weights[place] === 0) this.places.push(place);
    this.weights[place] += weight;
  }

  /** Takes the products of what was added. `values` holds `width` numbers for each place. */
  take(values: Float64Array, width: number): void {
    const starts: number[] = [];
    const weights: number[] = [];
    for (const place of this.places) {
      // There is no field in metal. On a mirror plane only the even or the odd patterns have none.
      let p = 0;
      while (p < this.count && values[place * width + p] === 0) p++;
      if (p < this.count) {
        starts.push(place * width);
        weights.push(this.weights[place]);
      }
      this.weights[place] = 0;
    }
    this.places.length = 0;
    if (starts.length === 0) return;
    for (let p = 0; p < this.count; p += 2) {
      for (let q = 0; q <= p; q += BLOCK) this.addBlock(values, starts, weights, p, q);
    }
  }

  /** Two rows by four columns at a time, so that the sums stay in registers. */
  private addBlock(values: Float64Array, starts: number[], weights: number[], p: number, q: number): void {
    // biome-ignore format: one line reads as the block that it is
    let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
    for (let n = 0; n < starts.length; n++) {
      const at = starts[n];
      const a = weights[n] * values[at + p];
      const b = weights[n] * values[at + p + 1];
      const v0 = values[at + q];
      const v1 = values[at + q + 1];
      const v2 = values[at + q + 2];
      const v3 = values[at + q + 3];
      a0 += a * v0;
      a1 += a * v1;
      a2 += a * v2;
      a3 += a * v3;
      b0 += b * v0;
      b1 += b * v1;
      b2 += b * v2;
      b3 += b * v3;
    }
    this.addRow(p, q, a0, a1, a2, a3);
    if (p + 1 < this.count) this.addRow(p + 1, q, b0, b1, b2, b3);
  }

  private addRow(p: number, q: number, first: number, second: number, third: number, fourth: number): void {
    const at = p * this.count + q;
    this.sum[at] += first;
    if (q + 1 <= p) this.sum[at + 1] += second;
    if (q + 2 <= p) this.sum[at + 2] += third;
    if (q + 3 <= p) this.sum[at + 3] += fourth;
  }
}
