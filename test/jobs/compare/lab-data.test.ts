import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSpec } from '../../../adapters/formats/spec.ts';
import { formatTouchstone } from '../../../adapters/formats/touchstone/write.ts';
import { compare } from '../../../jobs/compare.ts';
import { extract } from '../../../jobs/extract.ts';
import { lonePoints } from '../../../src/network/lone-points.ts';
import { matrixOf } from '../../../src/network/matrix.ts';
import { linspace } from '../../../src/network/network.ts';
import { abs, add, complex, mul, polar, scale } from '../../../src/numeric/complex.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { combResponse, seeded } from '../../src/extraction/structures.ts';
import { butterworth, hasShared, scratchFolder, shared } from '../../support/networks.ts';

const changed = (network, change) => ({ ...network, s: network.s.map(change) });
const edgesOf = ({ bandEdgesGHz: { lower, upper } }) => [lower.a, upper.a];
const near = (...values) => values.map((value) => expect.closeTo(value, 2));
const sweep = linspace(2e9, 5e9, 151);
const filter = butterworth(sweep, { delay: 2e-10 });

describe('the 3 dB edges are those of the real passband', () => {
  const wide = linspace(0.5e9, 16e9, 1551);
  /** The filter from 3 to 4 GHz, with some loss, beside another band that has none. */
  const beside = (edges, loss, frequencies = wide) => {
    const [own, other] = [butterworth(frequencies), butterworth(frequencies, { edges })];
    return changed(own, (s, f) =>
      abs(other.s[f].s21) > abs(s.s21) ? other.s[f] : { ...s, s21: scale(s.s21, loss), s12: scale(s.s12, loss) },
    );
  };

  test.each([
    ['a spurious band above it', beside([12e9, 14e9], 0.8)],
    ['one that loses 14 dB less', beside([12e9, 14e9], 0.2)],
    ['a narrow resonance below it', beside([2e9, 2.03e9], 0.8)],
    ['a wrong reading', changed(filter, (s, f) => (f === 75 ? { ...s, s21: scale(s.s21, 1.6) } : s))],
    ['a spike in the stopband', changed(filter, (s, f) => (f === 10 ? { ...s, s21: complex(0.9) } : s))],
    ['a dropout', changed(filter, (s, f) => (f === 70 ? matrixOf(2, () => complex(0)) : s))],
  ])('with %s', async (_, network) => expect(edgesOf(await compare(network, network))).toEqual(near(3, 4)));

  test('which may lie off the spec', async () => {
    const spec = parseSpec({ response: { order: 3, passband: '2.4-2.9 GHz', returnLoss: '20 dB' } });
    expect(edgesOf(await compare(filter, spec))).toEqual(near(3, 4));
  });

  test('and noise has none', async () => {
    const draw = seeded(1);
    const noise = changed(filter, (s) => {
      const s21 = polar(draw(0, 1e-4), draw(0, 7));
      return { s11: scale(s.s11, 1 / abs(s.s11)), s21, s12: s21, s22: scale(s.s11, 1 / abs(s.s11)) };
    });
    const result = await compare(noise, filter);
    expect(edgesOf(result)).toEqual([null, null]);
    expect(result.notes.join()).toMatch(/A: There is no passband/);
  });

  test('which is said to rest on few points where it does', async () => {
    const coarse = beside([12e9, 14e9], 0.8, linspace(0.5e9, 15.5e9, 51));
    const result = await compare(coarse, coarse);
    expect(result.bandEdgesGHz.lower.a).toBeCloseTo(3, 1);
    expect(result.notes.join()).toMatch(/too few points, 3 in the passband/);
  });
});

test('a lone point is found anywhere, behind any cable, and never in noise or on a coarse sweep', () => {
  for (let seed = 0; seed < 60; seed++) {
    const draw = seeded(seed);
    const [count, noise] = [Math.round(20 * 20 ** draw(0, 1)), 1e-6 * 3e4 ** draw(0, 1)];
    const clean = changed(butterworth(linspace(2e9, 5e9, count), { delay: draw(0, 1) ** 3 * 5e-9 }), (s) =>
      matrixOf(2, (key) => add(s[key], complex(draw(-noise, noise), draw(-noise, noise)))),
    );
    expect(lonePoints(clean), `seed ${seed}`).toEqual([]);
    const at = Math.floor(draw(2, count - 2));
    const spoilt = changed(clean, (s, f) => (f === at ? { ...s, s21: scale(s.s21, 1 + 0.5 / abs(s.s21)) } : s));
    if (count > 100 && noise < 2e-3) expect(lonePoints(spoilt), `seed ${seed}`).toEqual([at]);
  }
});

test('a lone point still fails a mask, since it may be a resonance', async () => {
  const spec = {
    response: { order: 3, passband: '3.3-3.6 GHz' },
    accept: { returnLoss: '15 dB', rejection: [{ band: '2-2.3 GHz', level: '15 dB' }] },
  };
  const spiked = changed(filter, (s, f) => (f === 10 ? { ...s, s21: complex(0.4) } : s));
  const { checks, notes } = await compare(spiked, parseSpec(spec));
  expect(checks.find(({ topic }) => topic === 'rejection')).toMatchObject({
    passed: false,
    value: expect.closeTo(7.96),
  });
  expect(notes.join()).toMatch(/lone point .* at 2.2 GHz/);
});

const spec = parseSpec({
  response: { order: 4, passband: '3.9-4.1 GHz', returnLoss: '20 dB' },
  accept: { returnLoss: '18 dB', rejection: [{ band: '4.4-4.5 GHz', level: '30 dB' }] },
});
const { circuit: target } = synthesise(spec);
const mistuned = { ...target, resonators: target.resonators.with(1, target.resonators[1] + 20e6) };
const measured = (circuit, options) =>
  combResponse(circuit, linspace(3.5e9, 4.5e9, 201), { lines: [2, 3], unloadedQ: 300, ...options });
const only = (network, kept, filler = 0) =>
  changed(network, (s) => matrixOf(2, (key) => (kept.includes(key) ? s[key] : complex(filler))));

describe.each([0, 1e-10, 1])('what is filled with %d', (filler) => {
  test.each([
    ['s21', ['Return loss']],
    ['s21 s12', ['Return loss']],
    ['s11 s22', ['Rejection', 'Lower 3 dB edge', 'Upper 3 dB edge', 'Loss of a working part']],
    ['s22 s12', ['Return loss at port 1']],
    ['s11 s21 s22', []],
  ])('beside %s is named and not judged', async (kept, lines) => {
    const part = only(measured(target), kept, filler);
    const [toFile, toSpec] = [await compare(part, measured(target)), await compare(part, spec)];
    expect([toFile.passed, toFile.maxDifference, toSpec.passed]).toEqual([true, 0, true]);
    expect(toFile.notes.join()).toMatch(/S\d\d (was|were) not measured/);
    expect(toSpec.notJudged.map(({ line }) => line.split(',')[0])).toEqual(lines);
    expect((await compare(only(measured(mistuned), kept, filler), measured(target))).passed).toBe(false);
  });
});

test('the zeros of an ideal line are compared', async () => {
  const line = changed(filter, (_, f) => matrixOf(2, (__, to, from) => polar(to === from ? 0 : 0.9, -f / 10)));
  const reflecting = changed(line, (s, f) => ({ ...s, s11: polar(0.2, -f / 7) }));
  expect((await compare(line, reflecting)).maxDifference).toBeCloseTo(0.2);
});

test('a band from DC is served by a sweep that starts just above it', async () => {
  const fromNearDc = butterworth(linspace(1e7, 5e9, 201));
  expect((await compare(fromNearDc, fromNearDc, { band: [0, 4e9] })).rangeGHz).toEqual([0.01, 4]);
});

describe('extract', () => {
  const from = (network, against = spec) => {
    const file = join(scratchFolder(), 'filter.s2p');
    writeFileSync(file, formatTouchstone(network));
    return extract(file, against);
  };
  const data = measured(mistuned);

  test.each([
    [/lone point .* 4 GHz/, changed(data, (s, f) => (f === 100 ? { ...s, s21: mul(s.s21, polar(1.5, 0.4)) } : s))],
    [/conjugated/, changed(data, (s) => matrixOf(2, (key) => complex(s[key].re, -s[key].im)))],
    [/Only S12 and S22 are fitted/, only(data, 's12 s22')],
    [/Only S11 and S22 are fitted/, only(data, 's11 s22')],
    [/Only S22 is fitted/, only(data, 's22', 1e-10)],
  ])('finds the one fault in data of which it says %s', async (note, network) => {
    const { findings, notes } = await from(network);
    expect(findings).toEqual([expect.stringMatching(/^Resonator 2 is (20|19\.9|20\.1) MHz too high/)]);
    expect(notes.join()).toMatch(note);
  });

  test('refuses transmission alone', () =>
    expect(from(only(data, 's21'))).rejects.toThrow(/S11, S12 and S22 were not/));

  test('gives no advice to a filter that meets its spec', async () => {
    const lenient = { ...spec, accept: { ...spec.accept, returnLoss: 10 } };
    expect((await from(data, lenient)).findings).toEqual([]);
  });

  test.each([Infinity, 200])('takes no true symmetry for a copy, at a Q of %d', async (unloadedQ) => {
    const wide = parseSpec({ response: { order: 4, passband: '3.6-4.4 GHz', returnLoss: '20 dB' } });
    const comb = combResponse(synthesise(wide).circuit, linspace(3e9, 5e9, 101), { length: 1.2, unloadedQ });
    expect(
      (
        await from(
          changed(comb, (s) => ({ ...s, s22: s.s11 })),
          wide,
        )
      ).notes.join(),
    ).not.toMatch(/copy/);
  });
});

describe.skipIf(!hasShared)("a lab's files", () => {
  const lab = (name) => shared(`lab/${name}`);

  test.each(['solver.csv', 'traces.csv', 'results.dat', 'block.mdf', 'forward.s2p', 'phase-sign.s2p'])(
    '%s is the clean one',
    async (name) => expect((await compare(lab(name), lab('clean.s2p'))).maxDifference).toBeLessThan(1e-5),
  );

  test('five points give their own return loss', async () => {
    const { returnLossDb, notes } = await compare(lab('sparse.s2p'), lab('dense.s2p'), { spec: lab('sparse.yaml') });
    expect(returnLossDb.a).toBeCloseTo(24.9, 1);
    expect(notes.join()).toMatch(/return loss is that of its points/);
  });

  test('a first step of tuning is advised on the end resonators alone', async () => {
    const { findings, circuit } = await extract(lab('step.s2p'), lab('step.yaml'));
    expect(findings.map((each) => each.split(' is ')[0])).toEqual(['Resonator 1', 'Resonator 5', 'Qe at port 1']);
    expect(circuit.externalQ[0]).toBeCloseTo(58.96, 1);
  });

  test('a textbook filter gets no advice', async () =>
    expect((await extract(lab('good.s2p'), lab('good.yaml'))).findings).toEqual([]));
});
