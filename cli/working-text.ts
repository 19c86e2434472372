import type { Complex } from '../src/numeric/complex.ts';
import type { Working } from '../src/synthesis/working.ts';
import { formatTable, type Paragraph, short } from './output.ts';

const cell = (value = 0): string =>
  value === 0 ? '0' : Math.abs(value) < 1e6 ? String(short(value, 5)) : value.toExponential(4);

/** A row for each power, from the highest that any of them has. */
function polynomialTable(polynomials: Record<string, number[]>): string {
  const columns = Object.values(polynomials);
  const degree = Math.max(...columns.map((terms) => terms.findLastIndex((term) => term !== 0)));
  const rows = Array.from({ length: degree + 1 }, (_, power) => [
    `s^${power}`,
    ...columns.map((terms) => cell(terms[power])),
  ]);
  return formatTable([['', ...Object.keys(polynomials)], ...rows.reverse()]);
}

const rootText = ({ re, im }: Complex): string =>
  [re !== 0 || im === 0 ? re.toFixed(4) : '', im === 0 ? '' : `±j${im.toFixed(4)}`].join(' ').trim();

function polynomialParagraphs({ epsilon, ...three }: NonNullable<Working['polynomials']>): Paragraph[] {
  const roots = Object.values(three).map((each) => each.roots.filter(({ im }) => im > -1e-9).map(rootText));
  const longest = roots.reduce((a, b) => (b.length > a.length ? b : a));
  return [
    `The polynomials, with s = j·f in GHz: S11 = -F/E and S21 = P/(ε·E), where ε = ${cell(epsilon)}.`,
    polynomialTable({ E: three.E.coefficients, F: three.F.coefficients, P: three.P.coefficients }),
    formatTable([
      ['Root', 'E', 'F', 'P'],
      ...longest.map((_, n) => [`${n + 1}`, ...roots.map((list) => list[n] ?? '')]),
    ]),
  ];
}

function matrixParagraphs({ of, unit, eigenvalues, before, after }: NonNullable<Working['matrices']>): Paragraph[] {
  const entry = (value: number): string => (Math.abs(value) < 1e-9 * eigenvalues[0] ? '0' : cell(value));
  const table = (rows: number[][]): string =>
    formatTable([['', ...rows.map((_, n) => `${n + 1}`)], ...rows.map((row, n) => [`${n + 1}`, ...row.map(entry)])]);
  return [
    `The normalised ${of} matrix, in ${unit}, has the eigenvalues ${eigenvalues.map(cell).join(', ')}.`,
    ['Before its reduction, in one of the many bases that suit the ports:', table(before)],
    ['After it:', table(after)],
  ];
}

function cascadeParagraphs(steps: NonNullable<Working['cascade']>): Paragraph[] {
  return [
    [
      'The cascade from port 1, between 1 ohm ports. The chain matrix is ε/P times [A B; C D], and H is 1/L.',
      'Before a coupling with a zero at z, a resonator is taken off as s·Cx, and then as Hx·(s² + z²)/s.',
    ],
    ...steps.map(({ part, values, remainder }) => {
      const taken = Object.entries(values).flatMap(([name, value]) => (value === 0 ? [] : `${name} = ${cell(value)}`));
      return [taken.length > 0 ? `${part}: ${taken.join(', ')}. That leaves:` : `${part}:`, polynomialTable(remainder)];
    }),
  ];
}

export function describeWorking({ polynomials, matrices, cascade }: Working): Paragraph[] {
  if (!polynomials)
    return ['A circuit with extracted poles is fitted to equal ripples, so it has no polynomials to show.'];
  return [
    ...polynomialParagraphs(polynomials),
    ...(matrices ? matrixParagraphs(matrices) : ['No matrix is shown, since the couplings are not all of one kind.']),
    ...(cascade ? cascadeParagraphs(cascade) : ['No cascade is shown, since the resonators are not in one chain.']),
  ];
}
