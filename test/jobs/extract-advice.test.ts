import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { formatTouchstone } from '../../adapters/formats/touchstone/write.ts';
import { extract } from '../../jobs/extract.ts';
import { matrixOf } from '../../src/network/matrix.ts';
import { leastLoss } from '../../src/network/measures.ts';
import { linspace } from '../../src/network/network.ts';
import { add, complex } from '../../src/numeric/complex.ts';
import { synthesise } from '../../src/synthesis/synthesise.ts';
import { parseQuantity } from '../../src/text/units.ts';
import { combResponse, detune, seeded } from '../src/extraction/structures.ts';
import { scratchFolder } from '../support/networks.ts';

// COFIRE_ADVICE_CASES runs more of them.
const CASES = Number(process.env.COFIRE_ADVICE_CASES ?? 8);
const timeout = 10_000 * CASES;

/** A textbook's couplings do not change with frequency, as those of half an inductor and half a capacitor nearly do not. */
const asTextbook = (circuit) => ({
  ...circuit,
  resonators: circuit.resonators.map(() => circuit.center),
  couplings: circuit.couplings.map(({ between, kL, kC }) => ({ between, kL: (kL + kC) / 2, kC: (kL + kC) / 2 })),
});

function benchOf(seed) {
  const draw = seeded(seed);
  const [order, width] = [Math.floor(draw(2, 7)), 0.01 * 18 ** draw(0, 1)];
  const band = [4e9 * (1 - width / 2), 4e9 * (1 + width / 2)];
  const spec = parseSpec({ response: { order, passband: band.map((edge) => `${edge} Hz`), returnLoss: '20 dB' } });
  const { circuit: target } = synthesise(spec);
  const frequencies = linspace(4e9 * (1 - 1.6 * width), 4e9 * (1 + 1.6 * width), 101);
  const build = { lines: [draw(0, 9), draw(0, 9)], unloadedQ: draw(15, 300) / width, length: seed % 3 === 1 ? 1 : 0 };
  const noise = 1e-4 * 30 ** draw(0, 1);
  const advised = (circuit, ports) => {
    const { s } = combResponse(circuit, frequencies, build);
    const noisy = s.map((m) =>
      matrixOf(ports, (key) => add(m[key], complex(draw(-noise, noise), draw(-noise, noise)))),
    );
    const file = join(scratchFolder(), `filter.s${ports}p`);
    writeFileSync(file, formatTouchstone({ frequencies, s: noisy, impedances: Array(ports).fill(50) }));
    return extract(file, spec);
  };
  const returnLossOf = (circuit) =>
    leastLoss(combResponse(circuit, linspace(...band, 121), build), ['s11', 's22'], band);
  return { draw, order, width, target, advised, returnLossOf };
}

/** Does what each sentence says. */
function followed(circuit, findings) {
  const next = structuredClone(circuit);
  for (const sentence of findings) {
    const [, noun, at, amount, way] = /^(Resonator|Qe at port|Coupling) (\S+) is (.+) too (\w+)/.exec(sentence);
    const sign = way === 'high' || way === 'strong' ? 1 : -1;
    const ratio = 1 + (sign * Number.parseFloat(amount)) / 100;
    const coupling = next.couplings.find(({ between }) => between.join('-') === at);
    if (noun === 'Resonator') next.resonators[at - 1] -= sign * parseQuantity(amount, 'frequency');
    else if (coupling) Object.assign(coupling, { kL: coupling.kL / ratio, kC: coupling.kC / ratio });
    else next.externalQ[at - 1] /= ratio;
  }
  return next;
}

test.each([2, 1])('following the advice on %i ports never lowers the return loss', { timeout }, async (ports) => {
  const results = [];
  for (let seed = 0; seed < CASES; seed++) {
    const { draw, width, target, advised, returnLossOf } = benchOf(seed);
    const truth = detune(seed % 3 === 2 ? asTextbook(target) : target, width, draw, 0.7 * draw(0, 1) ** 2);
    const { findings } = await advised(truth, ports);
    const [before, after] = [truth, followed(truth, findings)].map(returnLossOf);
    results.push({ seed, before, after });
  }
  expect(results.filter(({ before, after }) => after < before)).toEqual([]);
  // Silence would also pass that.
  const poor = results.filter(({ before }) => before < 15);
  expect(poor.filter(({ before, after }) => after > before + 3).length).toBeGreaterThan(0.6 * poor.length);
});

test('a step of tuning is advised on the resonators in reach, and on no others', { timeout }, async () => {
  const wrong = [];
  let helped = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const { draw, order, width, target, advised } = benchOf(seed);
    const reach = Math.floor(draw(1, order));
    const near = detune(target, width, draw, 0.5);
    const shorted = (f) => f * (1 + width * draw(5, 40)) ** (seed % 2 ? 1 : -1);
    const truth = { ...near, resonators: near.resonators.map((f, i) => (i < reach ? f : shorted(f))) };
    const { values, findings } = await advised(truth, 1 + (seed % 4 > 1));
    const off = values.filter(({ verdict }) => verdict === 'high' || verdict === 'low');
    helped += Number(off.length > 0);
    for (const { quantity, at, value, target: wanted } of off) {
      const actual = {
        frequency: truth.resonators[at[0] - 1] / 1e9,
        externalQ: truth.externalQ[at[0] - 1],
        k: truth.couplings[at[0] - 1]?.kL,
      }[quantity];
      const isInReach = quantity === 'externalQ' ? at[0] === 1 : Math.max(...at) <= reach;
      // Distributed resonators differ a little from the circuit's.
      const slack = quantity === 'frequency' && seed % 3 === 1 ? 0.05 * 4 * width : 0;
      const isRightWay = (value - wanted) * (actual - wanted) > 0 || Math.abs(value - actual) < slack;
      if (!isRightWay || !(isInReach || quantity === 'frequency'))
        wrong.push(`${seed} ${reach} ${quantity} ${at} ${findings}`);
    }
  }
  expect(wrong).toEqual([]);
  expect(helped).toBeGreaterThan(0.6 * CASES);
});
