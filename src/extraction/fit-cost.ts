import { gramMatrix } from '../numeric/gram.ts';
import type { Quadratic, SumOfSquares } from '../numeric/least-squares.ts';
import { packedDot } from '../numeric/linear.ts';
import { type FitModel, partsFitted, TermKind } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';

/** The mean |ΔS|² between a model and data, plus the price of the unknowns' distance from their priors. */
export class FitCost implements SumOfSquares {
  /**
   * When set, each error is multiplied by the model's denominator and divided by this. The errors are then
   * polynomials, linear in every element, and the resonances no longer make false minima.
   */
  denominators?: Float64Array;
  samples: Samples;
  model: FitModel;
  readonly polarity: number;
  private readonly circuit: NodalCircuit;
  private readonly residuals: Float64Array;
  /** One column after another. */
  private readonly jacobian: Float64Array;
  /** Of the last evaluation: the mean |ΔS|², and the factor that the anchors put on it. */
  private misfit = 0;
  private inflation = 1;

  constructor(model: FitModel, samples: Samples, polarity: number) {
    this.model = model;
    this.samples = samples;
    this.polarity = polarity;
    this.circuit = new NodalCircuit(model);
    this.residuals = new Float64Array(samples.s.length);
    this.jacobian = new Float64Array(samples.s.length * model.prior.length);
  }

  cost(x: Float64Array): number {
    return this.evaluate(x, false);
  }

  gradient(x: Float64Array): Float64Array {
    this.evaluate(x, true);
    return this.project(x);
  }

  quadratic(x: Float64Array): Quadratic {
    const cost = this.evaluate(x, true);
    const curvature = gramMatrix(this.jacobian, this.residuals.length, this.inflation);
    for (const [i, row] of curvature.entries()) row[i] += this.pull(i);
    return { cost, gradient: this.project(x), curvature };
  }

  /** The weighted errors, `PARTS` to a frequency. Their squares sum to the misfit. */
  residualsAt(x: Float64Array): Float64Array {
    this.evaluate(x, false);
    return this.residuals.slice();
  }

  /** The size of the model's denominator at each frequency. */
  denominatorsAt(x: Float64Array): Float64Array {
    return this.samples.ratios.map((ratio) => {
      this.circuit.solve(x, ratio);
      return Math.hypot(this.circuit.determinant[0], this.circuit.determinant[1]);
    });
  }

  private pull(slot: number): number {
    return this.model.stiffness[slot] + this.misfit * this.model.anchor[slot];
  }

  private project(x: Float64Array): Float64Array {
    const rows = this.residuals.length;
    return x.map((value, i) => {
      const slope = packedDot(this.jacobian.subarray(i * rows, (i + 1) * rows), this.residuals);
      return this.inflation * slope + this.pull(i) * (value - this.model.prior[i]);
    });
  }

  private evaluate(x: Float64Array, derivatives: boolean): number {
    const { circuit, residuals, jacobian, denominators } = this;
    const { terms, prior, stiffness, anchor } = this.model;
    const isFitted = partsFitted(this.model);
    const { ratios, s: data, emphasis } = this.samples;
    const { s, change, phase, loss, determinant, rate } = circuit;
    const rows = residuals.length;
    // Imports are read once, outside the loops, as some loaders read them through a getter.
    const [parts, firstOfFeed, feedLoss] = [PARTS, TermKind.phase, TermKind.feedLoss];
    const mean = 1 / Math.sqrt(4 * ratios.length);
    // Per entry of S: the factor on the model, and the weighted data with the feeds' phase taken off.
    const factor = new Float64Array(parts);
    const bare = new Float64Array(parts);
    if (derivatives) jacobian.fill(0);

    for (let k = 0; k < ratios.length; k++) {
      const row = parts * k;
      circuit.solve(x, ratios[k]);
      const clearRe = denominators ? determinant[0] / denominators[k] : 1;
      const clearIm = denominators ? determinant[1] / denominators[k] : 0;
      for (let e = 0; e < parts; e += 2) {
        const weight = isFitted[e / 2] ? mean * (e === 2 ? emphasis[k] : 1) : 0;
        const angle = passes(0, e) * phase[0] + passes(1, e) * phase[1];
        const fade = passes(0, e) * loss[0] + passes(1, e) * loss[1];
        const gain = weight * (fade === 0 ? 1 : Math.exp(-fade)) * (e === 2 ? this.polarity : 1);
        const cos = weight * Math.cos(angle);
        const sin = weight * Math.sin(angle);
        const re = data[row + e] * cos - data[row + e + 1] * sin;
        const im = data[row + e] * sin + data[row + e + 1] * cos;
        bare[e] = re * clearRe - im * clearIm;
        bare[e + 1] = re * clearIm + im * clearRe;
        factor[e] = gain * clearRe;
        factor[e + 1] = gain * clearIm;
        residuals[row + e] = factor[e] * s[e] - factor[e + 1] * s[e + 1] - bare[e];
        residuals[row + e + 1] = factor[e] * s[e + 1] + factor[e + 1] * s[e] - bare[e + 1];
      }
      if (!derivatives) continue;

      for (let t = 0; t < terms.length; t++) {
        const { kind, i: port, slot } = terms[t];
        const at = slot * rows + row;
        if (kind < firstOfFeed) circuit.differentiate(t);
        for (let e = 0; e < parts; e += 2) {
          const re = residuals[row + e];
          const im = residuals[row + e + 1];
          if (kind < firstOfFeed) {
            jacobian[at + e] += factor[e] * change[e] - factor[e + 1] * change[e + 1];
            jacobian[at + e + 1] += factor[e] * change[e + 1] + factor[e + 1] * change[e];
            if (!denominators) continue;
            jacobian[at + e] += re * change[parts] - im * change[parts + 1];
            jacobian[at + e + 1] += re * change[parts + 1] + im * change[parts];
          } else {
            const size = rate[t] * passes(port, e);
            jacobian[at + e] += size * (kind === feedLoss ? -re - bare[e] : bare[e + 1]);
            jacobian[at + e + 1] -= size * (kind === feedLoss ? im + bare[e + 1] : bare[e]);
          }
        }
      }
    }
    const distance = (weights: Float64Array): number =>
      x.reduce((sum, value, i) => sum + weights[i] * (value - prior[i]) ** 2, 0);
    this.misfit = packedDot(residuals, residuals);
    this.inflation = 1 + distance(anchor);
    return this.misfit * this.inflation + distance(stiffness);
  }
}

/** How often the wave of the entry at offset `e` (S11, S21 or S22) travels the feed of `port`. */
const passes = (port: number, e: number): number => (port === 0 ? 2 - e / 2 : e / 2);
