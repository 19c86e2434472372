import { abs, add, arg, complex, mul, polar } from '../numeric/complex.ts';
import { type FitModel, partsFitted, TermKind } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';

interface Start {
  x: Float64Array;
  /** What the early rounds are drawn toward. */
  prior: Float64Array;
}

/**
 * The starts to try, likeliest first. For each port, `ranks` picks an estimate of its feed, where 0 is the best, and `shifts`
 * adds so many times π/4 to its phase. Each pair of digits below is for ports 1 and 2. `short` pulls the delays toward 0,
 * since a detuned filter looks like a delay to the estimates.
 */
const TRIES = [
  { ranks: [0, 0], shifts: [0, 0], short: true },
  { ranks: [0, 0], shifts: [0, 0], short: false },
  ...pairs('11 33 22 13 31').map((shifts) => ({ ranks: [0, 0], shifts, short: true })),
  ...pairs('01 10 11 02 20 12 21 22').map((ranks) => ({ ranks, shifts: [0, 0], short: false })),
  ...pairs('11 33 22 13 31').map((shifts) => ({ ranks: [0, 0], shifts, short: false })),
  ...pairs('00 11 33 22').map((shifts) => ({ ranks: [1, 1], shifts, short: true })),
];

function pairs(digits: string): number[][] {
  return digits.split(' ').map((pair) => [...pair].map(Number));
}

/** Places to start a fit from: the target's circuit behind the likeliest feeds, then ever less likely ones. */
export function* starts(model: FitModel, samples: Samples): Generator<Start> {
  const reflections = targetReflections(model, samples);
  const estimates = [0, 1].map((port) => feedEstimates(model, samples, reflections, port));
  const isFitted = partsFitted(model);
  for (const { ranks, shifts, short } of TRIES) {
    if (model.symmetric && (shifts[0] !== shifts[1] || ranks[0] !== ranks[1])) continue;
    const x = model.prior.slice();
    for (const { kind, i: port, slot } of model.terms) {
      if (kind !== TermKind.phase && kind !== TermKind.delay) continue;
      if (!isFitted[2 * port] && !isFitted[1]) continue;
      const [own, other] = [port, 1 - port].map((i) => estimates[i][ranks[i] % estimates[i].length]);
      const key = kind === TermKind.delay ? 'delay' : 'phase';
      // S21 shows the mean of the two feeds.
      const value = isFitted[2 * port] ? own[key] : 2 * own[key] - other[key];
      x[slot] = kind === TermKind.delay ? value : value + (shifts[port] * Math.PI) / 4;
    }
    yield { x, prior: short ? model.prior : x };
  }
}

function targetReflections(model: FitModel, { ratios }: Samples): Float64Array {
  const circuit = new NodalCircuit(model);
  const s = new Float64Array(PARTS * ratios.length);
  ratios.forEach((ratio, k) => {
    circuit.solve(model.prior, ratio);
    s.set(circuit.s, PARTS * k);
  });
  return s;
}

/** The lines that best turn the target's reflection into the data's: the peaks of their correlation over delay. Where it was not measured, S21 stands in. */
function feedEstimates(
  model: FitModel,
  { ratios, s }: Samples,
  target: Float64Array,
  port: number,
): { phase: number; delay: number }[] {
  const span = (ratios[ratios.length - 1] - ratios[0]) / model.width;
  const part = partsFitted(model)[2 * port] ? 4 * port : 2;
  const products = Array.from(ratios, (_, k) => {
    const at = PARTS * k + part;
    return mul(complex(target[at], target[at + 1]), complex(s[at], -s[at + 1]));
  });
  const scan = [];
  // A step turns the reflection by 30° across the sweep; the last, by 120° from one point to the next.
  for (let step = -6; step <= 4 * ratios.length; step++) {
    const delay = (step * Math.PI) / (12 * span);
    const sum = products.reduce(
      (total, product, k) => add(total, mul(product, polar(1, (-2 * delay * (ratios[k] - 1)) / model.width))),
      complex(0),
    );
    // Among peaks of like height, the shortest line is the likeliest.
    scan.push({ phase: arg(sum) / 2, delay, score: abs(sum) / (1 + Math.abs(step) / (40 + 2 * Math.abs(step))) });
  }
  return scan
    .filter(({ score }, i, all) => !(score < all[i - 1]?.score || score < all[i + 1]?.score))
    .sort((a, b) => b.score - a.score);
}
