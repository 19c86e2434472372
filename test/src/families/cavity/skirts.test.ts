import { expect, test } from 'vitest';
import { readTouchstoneFile } from '../../../../adapters/files/touchstone-file.ts';
import { readFinishedRun } from '../../../../jobs/finished-run.ts';
import { cavityRejection } from '../../../../src/families/cavity/skirts.ts';
import { candidatesFor, estimateStructure } from '../../../../src/families/families.ts';
import { lossDb } from '../../../../src/network/network.ts';
import { specOrder } from '../../../../src/synthesis/synthesise.ts';
import { written } from '../../../support/estimates.ts';

// The second is a design with no margin for its yield. The reference of that spec is tuned far from its circuit.
test.each([
  ['cavity-39', async () => (await readFinishedRun('runs/reference/cavity-39')).design.lossless],
  ['cavity-60', () => readTouchstoneFile('test/fixtures/cavity-60.s2p')],
])("Levy's formula gives the upper skirt of %s in openEMS", async (_, solved) => {
  const { frequencies, s } = await solved();
  // The formula is for equal ripples, so uneven ones are taken at their mean.
  const levels = s.map(({ s11 }) => lossDb(s11));
  const ripples = levels.filter((level, f) => level < levels[f - 1] && level < levels[f + 1]);
  const returnLoss = ripples.reduce((sum, level) => sum + level) / ripples.length;
  const matched = frequencies.filter((_, f) => levels[f] > returnLoss - 0.01);
  const passband = [matched[0], matched.at(-1)];
  const cutoff = Math.sqrt(passband[0] * passband[1]) / 1.6;
  const filter = { order: 4, passband, returnLoss, cutoff };
  expect(Math.abs(cavityRejection(frequencies.at(-1), filter) - lossDb(s.at(-1).s21))).toBeLessThan(3);
});

const masked = (order, family = 'cavity') =>
  written({
    response: { order, passband: ['37 GHz', '41 GHz'], returnLoss: '20 dB' },
    structure: { family },
    accept: { returnLoss: '19 dB', rejection: [{ band: ['44 GHz', '46 GHz'], level: '28 dB' }] },
  });

test('an order that only the circuit can do with is refused, and the advised one is what an open order gets', async () => {
  const byCircuit = specOrder(masked());
  const { length } = estimateStructure(masked()).target.circuit.resonators;
  expect(length).toBeGreaterThan(byCircuit);
  expect(() => estimateStructure(masked(byCircuit))).toThrow(`Raise response.order to ${length}`);
  expect(estimateStructure(masked(length)).start['cavity1.length']).toBeGreaterThan(0);
  const labels = (await candidatesFor(masked(undefined, 'auto'), { maskRoom: 3, withMargin: (same) => same })).map(
    ({ candidate }) => candidate.label,
  );
  expect(labels).toContain(`cavity, order ${length}`);
});
