import { expect, test } from 'vitest';
import { abs, add, complex, div, mul } from '../../../src/numeric/complex.ts';
import { synthesise } from '../../../src/synthesis/synthesise.ts';
import { workingOf } from '../../../src/synthesis/working.ts';
import { chain, GHz, sizes, specOf } from './specs.ts';

const at = (terms, f) => terms.reduceRight((sum, term) => add(mul(sum, complex(0, f)), complex(term)), complex(0));
const product = (a, b) => a.map((row) => b.map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));
const traces = (matrix) => {
  let power = matrix;
  return matrix.map(() => {
    const trace = power.reduce((sum, row, n) => sum + row[n], 0);
    power = product(power, matrix);
    return trace;
  });
};

test.each([
  ['an inductive chain', { order: 5 }, true, true],
  ['a capacitive chain', { order: 6, couplings: 'C' }, true, true],
  ['a mixed chain', { couplings: [...chain('LC'), { type: 'LC', zero: 12e9 }, ...chain('C')] }, false, true],
  ['a folded filter', { order: 6, zeros: GHz(5, 11) }, true, false],
  ['a source-load coupling', { order: 3, zeros: GHz(4, 5, 12), sourceLoad: 'C' }, false, false],
])('the working of %s is that of its circuit', (_, response, hasMatrices, hasCascade) => {
  const synthesis = synthesise(specOf(response));
  const { polynomials, matrices, cascade } = workingOf(synthesis);
  const { E, F, P, epsilon } = polynomials;
  for (const f of [5.5, 6.3, 9, 10.4]) {
    const [s11, s21] = ['s11', 's21'].map((entry) => sizes(synthesis.circuit, GHz(f), entry)[0]);
    expect(abs(div(at(F.coefficients, f), at(E.coefficients, f)))).toBeCloseTo(s11, 7);
    expect(abs(div(at(P.coefficients, f), at(E.coefficients, f))) / epsilon).toBeCloseTo(s21, 7);
  }
  expect([Boolean(matrices), Boolean(cascade)]).toEqual([hasMatrices, hasCascade]);
  if (matrices) {
    // The traces of a matrix's powers fix its eigenvalues.
    const wanted = matrices.eigenvalues.map((_, n) =>
      matrices.eigenvalues.reduce((sum, value) => sum + value ** (n + 1), 0),
    );
    for (const matrix of [matrices.before, matrices.after])
      expect(traces(matrix).map((trace, n) => trace / wanted[n])).toEqual(wanted.map(() => expect.closeTo(1, 7)));
    expect(matrices.before[0][0] / matrices.after[0][0]).toBeCloseTo(1, 7);
  }
  if (cascade) {
    const { A, B, C, D } = cascade[0].remainder;
    const sum = (power) => [A, B, C, D].reduce((all, terms) => all + (terms[power] ?? 0), 0);
    for (const [power, term] of E.coefficients.entries()) expect(sum(power) / term).toBeCloseTo(2, 7);
  }
});
