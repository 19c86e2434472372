import { expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { extractCircuit } from '../../../src/extraction/extract.ts';
import { reasonToDistrust } from '../../../src/extraction/findings.ts';
import { matrixOf } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { renormalise } from '../../../src/network/renormalise.ts';
import { add, complex, mul, polar } from '../../../src/numeric/complex.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { combResponse, detune, seeded, worstGap } from './structures.ts';

const SHAPES = [
  'order: 3',
  'order: 3, zeros: [4.17 GHz]',
  'order: 4',
  'order: 4, zeros: [3.8 GHz, 4.2 GHz]',
  'order: 5, couplings: C',
];
const [passband, WIDTH] = [[3.9e9, 4.1e9], 0.05];
const frequencies = linspace(3.5e9, 4.5e9, 121);
const targetOf = (shape) =>
  synthesise(parseSpec(`response: { ${shape}, passband: 3.9-4.1 GHz, returnLoss: 20 dB }`)).circuit;
const changed = (network, change) => ({ ...network, s: network.s.map(change) });

/** A mismatched step, and then a length of line, at each port. */
function behindAdapters(network, draw) {
  const delays = [draw(0, 2e-9), draw(0, 2e-9)];
  const lined = changed(network, (s, k) =>
    matrixOf(2, (key, row, column) =>
      mul(s[key], polar(1, -2 * Math.PI * frequencies[k] * (delays[row] + delays[column]))),
    ),
  );
  return { ...renormalise(lined, [draw(44, 57), draw(44, 57)]), impedances: [50, 50] };
}

function measuredFilter(seed) {
  const draw = seeded(seed);
  const target = targetOf(SHAPES[seed % SHAPES.length]);
  const near = detune(target, WIDTH, draw, draw(0, 0.6));
  const reach = seed % 3 === 0 ? draw(0, 1.8) * WIDTH : 0;
  const truth = { ...near, resonators: near.resonators.map((f) => f * (1 + reach * draw(-1, 1))) };
  let network = combResponse(truth, frequencies, {
    lines: [draw(0, 9), draw(0, 9)],
    unloadedQ: 100 * 30 ** draw(0, 1),
  });
  if (seed % 4 === 1) network = behindAdapters(network, draw);
  const noise = 2e-4 * 50 ** draw(0, 1);
  network = changed(network, (s) =>
    matrixOf(2, (key) => add(s[key], complex(draw(-noise, noise), draw(-noise, noise)))),
  );
  if (seed % 7 === 2) network = changed(network, (s) => ({ ...s, s12: complex(0), s22: complex(0) }));
  return { target, truth, network };
}

function trueValue({ resonators, externalQ, couplings }, { quantity, at }) {
  if (quantity === 'frequency') return resonators[at[0] - 1];
  if (quantity === 'externalQ') return externalQ[at[0] - 1];
  const { kL, kC } = couplings.find(({ between }) => String(between) === String(at));
  return kL + kC;
}

// COFIRE_ADVICE_CASES runs more of them.
const CASES = Number(process.env.COFIRE_ADVICE_CASES ?? 10);

test('no advice on a detuned, noisy and lossy filter points the wrong way', { timeout: 10_000 * CASES }, () => {
  const wrong = [];
  let advised = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const { target, truth, network } = measuredFilter(seed);
    const extracted = extractCircuit(network, { target, passband, method: 'fit' });
    if (reasonToDistrust(extracted, 0.05)) continue;
    const advice = extracted.deviations.filter(({ verdict }) => verdict !== 'ok' && verdict !== 'unresolved');
    advised += Number(advice.length > 0);
    for (const row of advice) {
      const actual = trueValue(truth, row);
      if ((row.value - row.target) * (actual - row.target) <= 0)
        wrong.push(JSON.stringify({ seed, actual, error: extracted.fit.error, ...row }));
    }
  }
  expect(wrong).toEqual([]);
  // Silence would also pass the first test.
  expect(advised).toBeGreaterThan(0.6 * CASES);
});

test.each([
  ['unmeasured', (s) => ({ ...s, s12: complex(1), s22: complex(1) }), 0.3],
  ['copied-s22', (s) => ({ ...s, s22: s.s11 }), 0.3],
  // So little asymmetry that the copy shows no gain.
  ['copied-s22', (s) => ({ ...s, s22: s.s11 }), 0.03],
])('%s data give the true circuit from S11 and S21', (kind, change, severity) => {
  const target = targetOf('order: 4');
  const truth = detune(target, WIDTH, seeded(3), severity);
  const network = changed(combResponse(truth, frequencies, { lines: [2, 2], unloadedQ: 300 }), change);
  const { fit, faults } = extractCircuit(network, { target, passband, method: 'fit' });
  expect(faults.map((fault) => fault.kind)).toEqual([kind]);
  expect(worstGap(fit.circuit, truth, WIDTH)).toBeLessThan(1e-3);
});
