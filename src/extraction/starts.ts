import { Kind, type Model } from './model.ts';
import { NodalCircuit, PARTS } from './nodal.ts';
import type { Samples } from './samples.ts';

/** Shifts of each feed's phase from its estimate, in quarters of the π over which it repeats; likeliest first. */
const PHASE_SHIFTS = [
  [0, 0],
  [1, 1],
  [-1, -1],
  [2, 2],
  [1, -1],
  [-1, 1],
  [2, 0],
  [0, 2],
];

/** Places to start a fit from: the target's circuit behind the likeliest feeds, then ever less likely ones. */
export function* starts(model: Model, samples: Samples): Generator<Float64Array> {
  const reflections = targetReflections(model, samples);
  const estimates = [0, 1].map((port) => feedEstimates(model, samples, reflections, port));
  for (let rank = 0; rank < 3; rank++) {
    for (const shifts of PHASE_SHIFTS) {
      if (model.symmetric && shifts[0] !== shifts[1]) continue;
      const x = model.prior.slice();
      for (const { kind, i: port, slot } of model.terms) {
        if (kind !== Kind.phase && kind !== Kind.delay) continue;
        const { phase, delay } = estimates[port][rank % estimates[port].length];
        x[slot] = kind === Kind.delay ? delay : phase + (shifts[port] * Math.PI) / 4;
      }
      yield x;
    }
  }
}

function targetReflections(model: Model, { ratios }: Samples): Float64Array {
  const circuit = new NodalCircuit(model);
  const s = new Float64Array(PARTS * ratios.length);
  ratios.forEach((ratio, k) => {
    circuit.solve(model.prior, ratio);
    s.set(circuit.s, PARTS * k);
  });
  return s;
}

/** The lines that best turn the target's reflection into the data's: the peaks of their correlation over delay. */
function feedEstimates(
  model: Model,
  { ratios, s }: Samples,
  target: Float64Array,
  port: number,
): { phase: number; delay: number }[] {
  const span = (ratios[ratios.length - 1] - ratios[0]) / model.width;
  const scan = [];
  for (let step = -6; step <= 40; step++) {
    const delay = (step * Math.PI) / (12 * span);
    let [re, im] = [0, 0];
    for (let k = 0; k < ratios.length; k++) {
      const at = PARTS * k + 4 * port;
      const size = Math.hypot(target[at], target[at + 1]) * Math.hypot(s[at], s[at + 1]);
      const turn = Math.atan2(target[at + 1], target[at]) - Math.atan2(s[at + 1], s[at]);
      const angle = turn - (2 * delay * (ratios[k] - 1)) / model.width;
      re += size * Math.cos(angle);
      im += size * Math.sin(angle);
    }
    // Among peaks of like height, the shortest line is the likeliest.
    scan.push({ phase: Math.atan2(im, re) / 2, delay, score: Math.hypot(re, im) / (1 + Math.abs(step) / 40) });
  }
  return scan
    .filter(({ score }, i, all) => !(score < all[i - 1]?.score || score < all[i + 1]?.score))
    .sort((a, b) => b.score - a.score);
}
