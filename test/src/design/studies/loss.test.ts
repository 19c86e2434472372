import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { design, OutOfReachError, parseSpec, readTouchstoneFile } from '../../../../index.ts';
import { withLossDoubt } from '../../../../src/design/studies/loss.ts';
import { linspace, lossDb } from '../../../../src/network/network.ts';
import { requirementsOf } from '../../../../src/requirements/requirement.ts';
import { circuitResponse } from '../../../../src/synthesis/response.ts';
import { synthesise } from '../../../../src/synthesis/synthesise.ts';
import { responseChecks } from '../../../../src/verdict/checks.ts';
import { lessTheirLoss } from '../../../../src/yield/judge.ts';
import { root, temporaryFolders } from '../../../support/folders.ts';

const folder = temporaryFolders();

const designWithLimit = (file, limit, out = join(folder(), 'run')) => {
  const text = readFileSync(join(root, file), 'utf8');
  const line = `accept:\n  insertionLoss: ${limit} dB\n`;
  return design(parseSpec(text.includes('accept:\n') ? text.replace('accept:\n', line) : text + line, file), { out });
};

test('an impossible loss is refused with the loss that can be reached, and a limit a little above that is met', async () => {
  const refusal = await designWithLimit('scripts/faults/small.yaml', 0.02).catch((error) => error);
  expect(refusal).toBeInstanceOf(OutOfReachError);
  const reachable = Number(/can reach only about ([\d.]+) dB/.exec(refusal.message)[1]);

  const out = join(folder(), 'run');
  const { status, checks, returnLossDb, insertionLossDb, spurious } = await designWithLimit(
    'scripts/faults/small.yaml',
    (1.4 * reachable).toFixed(3),
    out,
  );
  const check = checks.find(({ name }) => name.startsWith('Insertion loss'));
  expect(status).toBe('met');
  expect(check.value + check.uncertainty).toBeLessThanOrEqual(check.limit);

  // The verdict, result.json and the one Touchstone file agree, and that reaches from near DC to far above the band.
  const { frequencies, s } = await readTouchstoneFile(join(out, 'response.s2p'));
  const inBand = s.filter((_, f) => frequencies[f] >= 4e9 && frequencies[f] <= 5.5e9);
  expect(Math.max(...inBand.map(({ s21 }) => lossDb(s21)))).toBeCloseTo(check.value, 5);
  expect(Math.min(...inBand.flatMap(({ s11, s22 }) => [s11, s22].map(lossDb)))).toBeCloseTo(returnLossDb, 3);
  expect(insertionLossDb.worst).toBe(check.value);
  expect([frequencies[0] < 0.1e9, frequencies.at(-1) / 1e9]).toEqual([true, expect.closeTo(spurious.sweptToGHz)]);
  expect(spurious.endsBecause ?? spurious.sweptToGHz).toSatisfy((end) => end === 16.5 || /second mode/.test(end));
  expect(readdirSync(out).filter((name) => name.endsWith('.s2p'))).toEqual(['circuit.s2p', 'response.s2p']);
});

test('a lowpass that loses too much is refused before its fine meshes', async () => {
  await expect(designWithLimit('examples/lowpass-6.yaml', 0.02)).rejects.toThrow(/can reach only about [\d.]+ dB/);
});

test('the yield is held to the loss of hot metal', () => {
  const limitFor = (temperature) => {
    const spec = parseSpec({
      response: { order: 3, passband: '9-11 GHz', returnLoss: '20 dB' },
      process: { tape: 'DuPont 951', permittivityDrift: '0 ppm/K' },
      accept: { insertionLoss: '2 dB', ...temperature },
    });
    const lossy = circuitResponse(synthesise(spec).circuit, linspace(8e9, 12e9, 81), { unloadedQ: 100 });
    const requirements = requirementsOf(spec).slice(-1);
    const study = { requirements, design: { model: { stack: { lossTangent: 0 } } } };
    const check = withLossDoubt(study, responseChecks(lossy, requirements)[0], lossy, lossy);
    return { loss: check.value, limit: lessTheirLoss(requirements, lossy, [check])[0].limit };
  };
  const [room, hot] = [{}, { temperature: ['0 °C', '125 °C'] }].map(limitFor);
  // Resistance is 38% higher, so the skin loses 17% more.
  expect((room.limit - hot.limit) / room.loss).toBeCloseTo(0.18, 1);
});
