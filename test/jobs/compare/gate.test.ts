import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSpice } from '../../../adapters/formats/spice-read.ts';
import { formatTouchstone } from '../../../adapters/formats/touchstone/write.ts';
import { compareMany } from '../../../jobs/compare/many.ts';
import { compare } from '../../../jobs/compare.ts';
import { synth } from '../../../jobs/synth.ts';
import { netlistResponse } from '../../../src/network/netlist.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, mul, polar, sub } from '../../../src/numeric/complex.ts';
import { circuitResponse } from '../../../src/synthesis/response.ts';
import { inLineCircuit } from '../../../src/synthesis/synthesise.ts';
import { root, temporaryFolders } from '../../support/folders.ts';
import { hasJunitReader, hasNgspice, junitCases, ngspice } from '../../support/readers.ts';

const folder = temporaryFolders()();
const file = (name, text) => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};
const spec = file(
  'f.yaml',
  'response: { order: 4, passband: 3.3-3.8 GHz, returnLoss: 20 dB }\naccept: { returnLoss: 16 dB }\n',
);
const circuit = inLineCircuit([3.3e9, 3.8e9], 20, 4);
const frequencies = linspace(2e9, 5.5e9, 701);
const good = circuitResponse(circuit, frequencies);
const detuned = circuitResponse(
  { ...circuit, resonators: circuit.resonators.with(2, circuit.resonators[2] + 40e6) },
  frequencies,
);
const behind = (size, delay) => ({
  ...good,
  s: good.s.map((s, f) => {
    const line = polar(size, -2 * Math.PI * frequencies[f] * delay);
    return { ...s, s21: mul(s.s21, line), s12: mul(s.s12, line), s22: mul(s.s22, mul(line, line)) };
  }),
});
const values = ({ changes }) => changes.map(({ value }) => value);

describe('limits on a change', () => {
  const higher = { ...good, frequencies: frequencies.map((f) => 1.002 * f) };

  test('a shift of the edges is held in percent or in hertz, and the tolerance then does not decide', async () => {
    const within = await compare(good, higher, { edgeShift: { percent: 0.25 } });
    expect(within).toMatchObject({ passed: true, decidedBy: ['changes'] });
    expect(within.maxDifference).toBeGreaterThan(within.tolerance);
    expect(values(within)).toEqual([expect.closeTo(0.2, 3), expect.closeTo(0.2, 3)]);
    const { changes } = await compare(higher, good, { edgeShift: { hertz: 7e6 } });
    expect(changes.map(({ passed }) => passed)).toEqual([true, false]);
    expect((await compare(good, higher, { edgeShift: { percent: 1 }, tolerance: 0.02 })).passed).toBe(false);
  });

  test('a line of 1 dB and 50 ps changes the loss, the rejection and the delay by just that', async () => {
    const limits = { returnLossChange: 0.1, insertionLossChange: 0.9, rejectionChange: 1.1, delayChange: 40e-12 };
    const result = await compare(good, behind(10 ** (-1 / 20), 50e-12), limits);
    expect(values(result)).toEqual([0, 1, 1, 1, 0.05].map((value) => expect.closeTo(value, 2)));
    expect(result.changes.map(({ passed }) => passed)).toEqual([true, false, true, true, false]);
  });

  test('a figure that the data do not show fails, and a negative limit is refused', async () => {
    const passband = circuitResponse(circuit, linspace(3.35e9, 3.75e9, 101));
    const { changes } = await compare(passband, passband, { edgeShift: { percent: 1 }, rejectionChange: 1 });
    expect(changes).toMatchObject([0, 1].map(() => ({ passed: false, doubt: 'A does not show it' })));
    await expect(compare(good, good, { returnLossChange: -1 })).rejects.toThrow(/0 or more/);
  });
});

describe('a failure names what departs', () => {
  test('from the circuit of a spec', async () => {
    expect((await compare(spec, detuned)).departures).toEqual(['Resonator 3 is 40 MHz too high.']);
    const couplings = circuit.couplings.with(0, { ...circuit.couplings[0], kL: 0.85 * circuit.couplings[0].kL });
    const weak = await compare(circuitResponse({ ...circuit, couplings }, frequencies), spec);
    expect(weak.departures).toEqual([expect.stringMatching(/^Coupling 1-2 is 15(\.0)?% too weak\.$/)]);
    expect((await compare(spec, good)).departures).toEqual([]);
  });

  test('from a netlist, with no spec', async () => {
    const spice = join(folder, 'f.cir');
    await synth(spec, { spice });
    expect((await compare(spice, good, { tolerance: 1e-5 })).passed).toBe(true);
    expect((await compare(spice, detuned)).departures).toEqual(['Resonator 3 is 40 MHz too high.']);
  });

  test('or says that the data are of another form', async () => {
    const other = circuitResponse(inLineCircuit([3.3e9, 3.8e9], 8, 8), frequencies);
    expect((await compare(spec, other)).departures).toEqual([
      expect.stringMatching(/^No resonator or coupling is named/),
    ]);
  });
});

describe('a netlist', () => {
  const parts = `Cin in a 1p5 ; as LTspice writes 1.5 pF
L1 a 0 2.2nH
c1 A gnd
+ 0.4PF
L2 b m 2.4N
Rloss m 0 300m
K12 L1 L2 -0.35
Vsense b c dc 0
C2 c 0 3e-13
Rleak c 0 0.01Meg
Cout c out 1.2p
`;
  const responseOf = (text) => netlistResponse(parseSpice(text, 'n.cir'), linspace(1e9, 5e9, 41), [50, 50], 'n.cir').s;

  test.skipIf(!hasNgspice)('has the response that ngspice gives it', () => {
    const bench = 'Vs s 0 dc 0 ac 2\nRs s in 50\nRl out 0 50\nVi in r dc 0 ac 1\n.ac lin 41 1e9 5e9\n.end\n';
    const voltages = ngspice(file('n.cir', `title\n${parts.replace('1p5', '1.5p')}${bench}`));
    for (const [f, { s11, s21 }] of responseOf(parts).entries()) {
      expect(abs(sub(s21, voltages('v(out)')[f]))).toBeLessThan(1e-9);
      expect(abs(sub(s11, voltages('v(r)')[f]))).toBeLessThan(1e-9);
    }
  });

  test.each([
    ['a title that looks like a part', `RF filter at 2GHz\n${parts}.end\nanything`],
    [
      'a subcircuit with a ground pin',
      `.SUBCKT f in out ref\n${parts.replace(/ (0|gnd)(?=[ \n]\S)/g, ' ref').replace('dc ref', 'dc 0')}.ENDS\nX1 1 2 0 f\n`,
    ],
    [
      'numbered ports',
      `* x\nV2 q 0 dc 0 ac 1 portnum 2 z0 50\nV1 in 0 portnum=1\n${parts.replace(' out ', ' q ')}.control\nrun\n.endc\n`,
    ],
  ])('is the same with %s', (_, text) => {
    expect(responseOf(text).map(({ s11 }) => s11.re)).toEqual(
      responseOf(parts).map(({ s11 }) => expect.closeTo(s11.re, 12)),
    );
  });

  test.each([
    ['T1 in 0 out 0 Z0=50 TD=1n', /line 12: T1 is not an R, L, C or K/],
    ['C9 a 0 {cx}', /Parameters and models are not read/],
    ['L9 a 0 1n Rser=1', /Parameters and models are not read/],
    ['V9 in 0 ac 1', /Leave the test bench out/],
    ['K9 L1 C2 0.1', /A K joins two inductors/],
    ['l1 a 0 1n', /two parts named L1/],
    ['.include other.lib', /Other files are not read/],
    ['C9 x y 1p', /joined to nothing/],
    [Array.from({ length: 200 }, (_, n) => `R${n} a 0 1k`).join('\n'), /the limit is 200/],
  ])('with line %# added is refused by its cause', (line, message) => {
    expect(() => responseOf(`${parts}${line}\n`)).toThrow(message);
  });

  test('with no ports says how to name them', () => {
    expect(() => responseOf(parts.replace(' out ', ' q '))).toThrow(/Name their nodes in and out/);
  });
});

describe('a lot', () => {
  const lot = [
    file('good.s2p', formatTouchstone(good, [])),
    file('<b>&"\u0001.s2p', 'junk'),
    file('off.s2p', formatTouchstone(detuned, [])),
  ];

  test('goes on past a file that cannot be read, and is drawn in one overlay', async () => {
    const plot = join(folder, 'lot.svg');
    const { passed, results } = await compareMany(spec, lot, { plot, set: { 'accept.returnLoss': '18 dB' } });
    expect(passed).toBe(false);
    expect(results).toMatchObject([{ passed: true }, { error: { kind: 'input' } }, { passed: false }]);
    expect(results[0].checks[0].limit).toBe(18);
    expect(readFileSync(plot, 'utf8')).toMatch(/1 of 3 passed.*S21, passed.*S21, failed.*S21, reference/s);
    await expect(compareMany(lot[0], lot, { set: { name: 'x' } })).rejects.toThrow(/there is none here/);
  });

  test.skipIf(!hasJunitReader)('gives a JUnit file that junitparser reads, with names kept as text', () => {
    const junit = join(folder, 'lot.xml');
    const args = ['--import', 'tsx', 'cli/main.ts', 'compare', spec, ...lot, '--edge-shift', '0.1%', '--junit', junit];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
    expect(status).toBe(2);
    expect(stdout).toMatch(/good\.s2p +pass.*ERROR.*off\.s2p +FAIL/s);
    const cases = junitCases(junit);
    expect(cases.filter(({ suite }) => suite === lot[0]).map(({ outcome }) => outcome)).toEqual(
      Array(5).fill('passed'),
    );
    expect(cases.filter(({ outcome }) => outcome === 'Error')).toMatchObject([
      { suite: expect.stringContaining('<b>&"') },
    ]);
    expect(cases.find(({ outcome }) => outcome === 'Failure').message).toContain('Resonator 3 is 40 MHz too high.');
  });
});
