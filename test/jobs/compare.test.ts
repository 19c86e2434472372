import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readSpecFile } from '../../adapters/files/spec-file.ts';
import { formatTouchstone } from '../../adapters/formats/touchstone/write.ts';
import { register } from '../../cli/commands/compare.ts';
import { compare } from '../../jobs/compare.ts';
import { linspace } from '../../src/network/network.ts';
import { renormalise } from '../../src/network/renormalise.ts';
import { circuitResponse } from '../../src/synthesis/response.ts';
import { synthesise } from '../../src/synthesis/synthesise.ts';
import { butterworth, inCheckout, scratchFolder } from '../support/networks.ts';

const SPEC = inCheckout('examples/combline-4.yaml');

function saved(network, name = 'a.s2p') {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), formatTouchstone(network));
  return { folder, file: join(folder, name) };
}

const circuitOfSpec = async () =>
  circuitResponse(synthesise(await readSpecFile(SPEC)).circuit, linspace(2e9, 6e9, 301));

test('a spec matches its own circuit, saved at another impedance', async () => {
  const result = await compare(saved(renormalise(await circuitOfSpec(), [75, 25])).file, SPEC, { tolerance: 1e-9 });
  expect(result).toMatchObject({ passed: true, rangeGHz: [2, 6], returnLossDb: { bandGHz: [2.85, 4.95] } });
  expect(result.returnLossDb.a).toBeCloseTo(22, 2);
  expect(result.returnLossDb.b).toBeCloseTo(22, 6);
  expect(result.notes).toEqual([expect.stringContaining('renormalised from 75 and 25 ohm to 50 ohm')]);
});

test('two specs', async () => {
  expect(await compare(SPEC, SPEC, { tolerance: 0 })).toMatchObject({ passed: true, maxDifference: 0 });
  expect((await compare(SPEC, inCheckout('examples/interdigital-3.yaml'))).passed).toBe(false);
  await expect(compare(SPEC, inCheckout('examples/coax-wideband.yaml'))).rejects.toThrow(/no circuit.*run folder/);
});

test("a run folder gives its response, and its spec's bands", async () => {
  const { folder, file } = saved(await circuitOfSpec(), 'response.s2p');
  const spec = await readSpecFile(SPEC);
  spec.accept.rejection = [{ band: [5.8e9, 6e9], level: 10 }];
  const outcome = { version: 1, spec, status: 'met', notes: [], checks: [], history: [] };
  writeFileSync(join(folder, 'outcome.json'), JSON.stringify(outcome));
  expect(await compare(file, folder)).toMatchObject({
    passed: true,
    b: { kind: 'run' },
    rejectionDb: [{ bandGHz: [5.8, 6] }],
  });
  mkdirSync(join(folder, 'empty'));
  await expect(compare(file, join(folder, 'empty'))).rejects.toThrow(/not a run folder/);
});

test('the plot holds both sides, and never replaces a data file', async () => {
  const { folder, file } = saved(butterworth(linspace(2e9, 5e9, 31)), '<b>.s2p');
  await compare(file, SPEC, { plot: join(folder, 'overlay.svg') });
  expect(readFileSync(join(folder, 'overlay.svg'), 'utf8')).toMatch(/^<svg.*&#60;b&#62;\.s2p.*combline-4\.yaml/s);
  await expect(compare(file, SPEC, { plot: file })).rejects.toThrow(/\.svg or \.html/);
});

test('the command exits 1 past the tolerance', async () => {
  const [a, b] = [4e9, 4.01e9].map((edge) => saved(butterworth(linspace(2e9, 5e9, 301), { edges: [3e9, edge] })).file);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    process.exitCode = undefined;
  });
  const run = async (...flags) => {
    const program = new Command();
    register(program);
    await program.parseAsync(['compare', a, b, ...flags], { from: 'user' });
    return [process.exitCode, write.mock.lastCall[0]];
  };
  expect(await run('--tolerance', '0.01')).toEqual([1, expect.stringMatching(/^Failed.*Upper 3 dB edge.* 10 MHz/s)]);
  expect(await run('--tolerance', '0.01', '--band', '2GHz:3.5GHz')).toEqual([0, expect.stringMatching(/^Passed/)]);
  const [code, json] = await run('--tolerance', '0.05', '--json');
  expect([code, JSON.parse(json).passed]).toEqual([0, true]);
});

test('a named spec gives the bands of two files', async () => {
  const { file } = saved(await circuitOfSpec());
  const { returnLossDb } = await compare(file, file, { spec: SPEC });
  expect(returnLossDb).toEqual({ bandGHz: [2.85, 4.95], a: expect.closeTo(22, 2), b: expect.closeTo(22, 2) });
});
