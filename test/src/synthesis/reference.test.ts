import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { synthResult } from '../../../jobs/synth/result.ts';
import { atLevels, elementsOf } from '../../../src/synthesis/elements.ts';
import { folded } from '../../../src/synthesis/rotations.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { workingOf } from '../../../src/synthesis/working.ts';
import { root } from '../../support/folders.ts';
import { largestGap, specOf } from './specs.ts';

const path = join(root, '../shared/theory/reference-cases.json');
const cases = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
const circuits = cases.filter(({ status, spec }) => status !== 'not-reproducible' && spec.kind !== 'lowpass');
const _rising = (a, b) => a - b;

/** Synthesises a case from what its text states. Zeros that follow from the rest are left for the code to find. */
function solve({ spec, frequencyUnit }) {
  const hertz = frequencyUnit === 'GHz' ? 1e9 : 1e9 / (2 * Math.PI);
  const links = spec.topology ?? [];
  const main = links.filter(({ between: [a, b] }) => b === a + 1);
  const cross = links.filter((link) => !main.includes(link));
  const edges = spec.stopbandEdgesGHz ?? [];
  const stopband = (edge) => edge && { edge: edge * hertz, zeros: spec.zerosGHz.length / edges.filter(Boolean).length };
  const synthesis = synthesise(
    specOf({
      order: spec.order,
      passband: spec.passbandGHz.map((edge) => edge * hertz),
      returnLoss: spec.returnLossDb,
      couplings: spec.topology
        ? main.map(({ type, zeroGHz }) => (zeroGHz ? { type, zero: zeroGHz * hertz } : { type }))
        : 'L',
      crossCouplings: cross.length > 0 ? cross : undefined,
      stopbands: { lower: stopband(edges[0]), upper: stopband(edges[1]) },
      zeros: cross.length === 1 ? [spec.zerosGHz[1] * hertz] : [],
    }),
  );
  return { ...synthesis, hertz };
}

/** As they are printed: by falling power, without the zeros, and without a leading 1 or 2. */
const printedTerms = (terms) =>
  terms
    .filter((term) => Math.abs(term) > 1e-9)
    .reverse()
    .filter((term, n) => n > 0 || [1, 2].every((whole) => Math.abs(term - whole) > 1e-6));

/** What `cofire synth --explain` shows. Chapter 3 takes rad/ns for its unit, so its circuits are scaled to the same numbers in GHz. */
function workingValues({ characteristic, circuit, zeros, hertz }) {
  const scaled = {
    ...circuit,
    center: (1e9 * circuit.center) / hertz,
    resonators: circuit.resonators.map((f) => (1e9 * f) / hertz),
  };
  const { polynomials, matrices, cascade = [] } = workingOf({ characteristic, circuit: scaled });
  const { E, F, P, epsilon } = polynomials;
  const above = ({ roots }) => roots.filter(({ im }) => im > 0);
  const equations = { 0: 'poly', 1: 'eq3_28_', 2: 'eq3_34_', 3: 'eq3_43_', 4: 'eq3_46_', 5: 'eq3_48_', 6: 'eq3_52_' };
  const remainders = cascade.flatMap(({ remainder }, n) =>
    Object.entries(remainder).map(([name, terms]) => [equations[n] + name, printedTerms(terms)]),
  );
  const step = (n, name) => [cascade[n]?.values[name]];
  const diagonal = matrices?.after.map((row, n) => row[n]);
  const beside = matrices?.after.slice(1).map((row, n) => row[n]);
  return {
    zeros: zeros.map((zero) => zero / hertz),
    zero: above(P).map(({ im }) => im),
    reflectionZeros: above(F).map(({ im }) => im),
    polesRe: above(E).map(({ re }) => re),
    polesIm: above(E).map(({ im }) => im),
    epsilon: [epsilon],
    epsilonInGradPerS: [epsilon * (2 * Math.PI) ** (P.roots.length - F.roots.length)],
    ...{ E: printedTerms(E.coefficients), F: printedTerms(F.coefficients), P: printedTerms(P.coefficients) },
    ...Object.fromEntries(remainders),
    ...{ Cx1: step(1, 'Cx'), Hx1: step(2, 'Hx'), Cx2: step(4, 'Cx'), Hx2: step(5, 'Hx') },
    eigenvalues: matrices?.eigenvalues,
    ...{ dDiagonalTimes1000: diagonal, dOffDiagonalTimes1000: beside },
    ...{ reducedDiagonal: diagonal, reducedOffDiagonalMagnitude: beside?.map(Math.abs) },
  };
}

/** In nH and nF between 1 ohm ports, with the inner nodes at the levels given. */
function elementValues(circuit, inner) {
  const { resonators, couplings } = atLevels(circuit, [circuit.externalQ[0], ...inner, circuit.externalQ[1]], 1);
  const part = (pair, kind) => 1e9 * couplings.find(({ between }) => between.join('') === String(pair))[kind];
  const main = (kind) => resonators.slice(1).map((_, i) => part(`${i + 1}${i + 2}`, kind));
  const [L, C] = ['totalL', 'totalC'].map((key) => resonators.map((resonator) => resonator[key] * 1e9));
  return { L, C, mainL: main('L'), mainC: main('C'), part };
}

/** The inner levels at which main-line elements equal `size`, working inward from each port. */
function unitMainLine(circuit, size = 1) {
  const inner = circuit.resonators.slice(2).map(() => 1);
  const rescale = (node, link) => {
    const { mainL, mainC } = elementValues(circuit, inner);
    inner[node] *= (mainC[link] ? size / mainC[link] : mainL[link] / size) ** 2;
  };
  for (let node = 0; node < inner.length / 2; node++) rescale(node, node);
  for (let node = inner.length - 1; node >= inner.length / 2; node--) rescale(node, node + 1);
  return inner;
}

/** Table 2.4's optimiser left two inner levels arbitrary, so they are fitted: two numbers for nine. */
function fittedLevels(circuit, printed) {
  const steps = Array.from({ length: 41 }, (_, i) => 1 + (i - 20) / 4000);
  const [a, b] = [1, 2].map((node) => Math.sqrt(printed.C[node] / printed.L[node]));
  const misfit = (inner) => {
    const values = elementValues(circuit, inner);
    return Math.max(...Object.keys(printed).map((key) => largestGap(printed[key], values[key])));
  };
  const trials = steps.flatMap((p) => steps.map((q) => [a * p, b * q, b * q, a * p]));
  return trials.map((inner) => ({ inner, misfit: misfit(inner) })).sort((x, y) => x.misfit - y.misfit)[0].inner;
}

function circuitValues({ id, spec, frequencyUnit, printed }, solved) {
  const { circuit, hertz } = solved;
  const plain = frequencyUnit === 'GHz' ? circuit.resonators.slice(2).map(() => 1) : unitMainLine(circuit);
  const { L, C, mainL, mainC, part } = elementValues(
    circuit,
    id === 'table-2.4-optimised' ? fittedLevels(circuit, printed) : plain,
  );
  const cascade = elementValues(circuit, unitMainLine(circuit, 1 / (2 * Math.PI)));
  const ratio = (spec.normalisingGHz ?? circuit.center / hertz) / (circuit.center / hertz);
  const k = circuit.couplings.map(({ kL, kC }) => kL / ratio + kC * ratio);
  // The print puts the negative element of the loop 2-3-4-5 on 3-4. Negating nodes 4 to 6 moves it there.
  const moved = (values) => values.map((value, i) => (id === '2.7.3' && (i === 2 || i === 5) ? -value : value));
  const { kM, kE } = synthResult(specOf({}), { ...solved, rejection: [] }, elementsOf(circuit, 50)).elements
    .couplings[0];
  const byId = {
    '3.5.3a': () => ({ L34_L16_L15_L25_L24: [34, 16, 15, 25, 24].map((pair) => part(pair, 'L')) }),
    '3.5.3b': () => ({ L34: [-part(34, 'L')], L25: [-part(25, 'L')] }),
    '4.5.2': () => ({ kM: circuit.couplings.map(({ kL }) => kL), kE: circuit.couplings.map(({ kC }) => -kC) }),
  };
  return {
    ...{
      L,
      C,
      mainL,
      mainC,
      L12: mainL,
      C12: mainC,
      C23: [mainC[1]],
      kM: [kM],
      kE: [kE],
      kB: [(kM - kE) / (1 - kM * kE)],
    },
    ...{ H: L.map((value) => 1 / value), mainH: mainL.map((value) => 1 / value), H12: [1 / mainL[0]] },
    ...{ cascadeL: cascade.L, cascadeC: cascade.C, cascadeMainL: cascade.mainL },
    ...{ f: circuit.resonators.map((f) => f / hertz), k: moved(k), k25: moved(k).slice(5), Qe: circuit.externalQ },
    ...byId[id]?.(),
  };
}

describe.skipIf(cases.length === 0)('values printed in the dissertation (needs ../shared/theory)', () => {
  test.each(circuits)('$id', (reference) => {
    const solved = solve(reference);
    expect(solved.characteristic.dcZeros).toBe(reference.spec.dcZeros);
    expect(solved.zeros.map((zero) => zero / solved.hertz)).toEqual(
      reference.spec.zerosGHz.map((zero) => expect.closeTo(zero, 6)),
    );
    const values = { ...workingValues(solved), ...circuitValues(reference, solved) };
    const printed = { ...reference.printed, ...reference.printedCorrected };
    for (const [key, bounds] of Object.entries(reference.tolerance)) {
      for (const [i, bound] of bounds.entries()) {
        expect(Math.abs(values[key][i] - printed[key][i]), `${key}[${i}] = ${values[key][i]}`).toBeLessThanOrEqual(
          bound,
        );
      }
    }
  });

  test('rotations reduce the full matrix of Table 2.2 to the chain of Table 2.3', () => {
    const { dTimes1000 } = cases.find(({ id }) => id === 'table-2.2').printed;
    const { dDiagonalTimes1000, dOffDiagonalTimes1000 } = cases.find(({ id }) => id === '2.6.3').printed;
    const port = (node) => [0, ...dTimes1000.map((_, i) => Number(i === node)), 0];
    const matrix = folded([
      port(0),
      ...dTimes1000.map((row, i) => [Number(i === 0), ...row, Number(i === 6)]),
      port(6),
    ]);
    const expected = (i, j) => (i === j ? dDiagonalTimes1000[i] : j === i + 1 ? -dOffDiagonalTimes1000[i] : 0);
    for (let i = 0; i < 7; i++) {
      // The input has four decimals.
      for (let j = i; j < 7; j++) expect(Math.abs(matrix[i + 1][j + 1])).toBeCloseTo(expected(i, j), 3);
    }
  });

  test('the band stated for 4.3.2, which misses the print, gives the independently computed circuit', () => {
    const reference = cases.find(({ id }) => id === '4.3.2-as-stated');
    const values = circuitValues(reference, solve(reference));
    for (const [key, expected] of Object.entries(reference.computed.asPrinted)) {
      expect(largestGap(expected, values[key]), key).toBeLessThan(1e-7);
    }
  });
});
