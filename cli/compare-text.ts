import { least } from 'd3-array';
import type { TestSuite } from '../adapters/report/junit.ts';
import type { Comparison } from '../jobs/compare/comparison.ts';
import type { ManyComparisons } from '../jobs/compare/many.ts';
import { displayUnit, formatFrequency, formatSpan } from '../src/text/units.ts';
import { suiteOf, testCase } from './junit.ts';
import { fixed, formatTable, type Paragraph, short } from './output.ts';
import { checkTable, describeJudgement, describeLeftOut } from './verdict-text.ts';

function headline(comparison: Comparison): string {
  const { passed, decidedBy, doubts, tolerance, maxDifference, maxDifferenceAt: at, rangeGHz } = comparison;
  const checks = [...comparison.checks, ...comparison.changes];
  const failing = checks.filter((check) => !check.passed).length;
  const notJudged = [...new Map(comparison.notJudged.map((each) => [each.line, each])).values()];
  const tally =
    failing > 0 ? `${failing} of ${checks.length} checks ${failing === 1 ? 'fails' : 'fail'}` : 'every check holds';
  const unit = displayUnit(rangeGHz[1]);
  const sentences = [
    doubts.length > 0 && 'the data cannot show that the tolerance holds',
    checks.length > 0 && tally + describeLeftOut({ notJudged }),
    at &&
      `the largest difference is ${short(maxDifference ?? 0, 3)}, in |${at.parameter}| at ${short(at.frequencyGHz / unit.gigahertz, 5)} ${unit.name}`,
    at && (decidedBy.includes('tolerance') ? `the tolerance is ${tolerance}` : 'no tolerance is set on it'),
  ].filter((sentence) => typeof sentence === 'string');
  const text = sentences.map((sentence, n) => (n === 0 ? sentence : sentence[0].toUpperCase() + sentence.slice(1)));
  return `${passed ? 'Passed' : 'Failed'}: ${text.join('. ')}.`;
}

export function describeComparison(comparison: Comparison): Paragraph[] {
  const { rangeGHz, bandEdgesGHz, doubts, notes } = comparison;
  const unit = displayUnit(rangeGHz[1]);
  const span = (band: number[]): string => formatSpan(band, 5);
  const cell = (value: number | null, digits: number, unit: string): string =>
    value === null ? '-' : `${fixed(value, digits)} ${unit}`;
  const edge = (name: string, { a, b, shift }: Comparison['bandEdgesGHz']['lower']): string[] => [
    `${name} 3 dB edge`,
    ...[a, b].map((value) => (value === null ? '-' : cell(value / unit.gigahertz, 4, unit.name))),
    // The edges are found to far better than a part in a million, and a smaller shift is rounding.
    shift === null ? '-' : formatFrequency(Math.abs(shift) < 1e-6 * (a ?? 0) ? 0 : short(shift * 1e9, 3)),
  ];
  const level = (name: string, { a, b, bandGHz }: Comparison['returnLossDb']): string[] => [
    `${name}, ${span(bandGHz)}`,
    ...[a, b, a === null || b === null ? null : b - a].map((value) => cell(value, 2, 'dB')),
  ];
  const judgements = (['a', 'b'] as const).map((side) => {
    const checks = comparison.checks.filter((check) => check.side === side);
    const notJudged = comparison.notJudged.filter((line) => line.side === side);
    const text = describeJudgement({ checks, notJudged });
    return text && [`${side.toUpperCase()}, against the spec:`, text];
  });
  return [
    [headline(comparison), ...doubts, ...comparison.departures],
    [`A: ${comparison.a.path}`, `B: ${comparison.b.path}`, `Compared from ${span(rangeGHz)}.`, ...notes],
    ...judgements,
    comparison.changes.length > 0 && checkTable(comparison.changes),
    formatTable([
      ['', 'A', 'B', 'B - A'],
      edge('Lower', bandEdgesGHz.lower),
      edge('Upper', bandEdgesGHz.upper),
      level('Return loss', comparison.returnLossDb),
      ...comparison.rejectionDb.map((each) => level('Rejection', each)),
    ]),
  ];
}

type Result = ManyComparisons['results'][number];

/** Why one of many failed, a sentence to a line. */
function causesOf(result: Result): string[] {
  if ('error' in result) return [result.error.message];
  const failing = [...result.checks, ...result.changes].filter(({ passed }) => !passed);
  return [...(failing.length > 0 ? [checkTable(failing)] : [headline(result)]), ...result.doubts, ...result.departures];
}

export function describeMany({ passed, results }: ManyComparisons): Paragraph[] {
  const failed = results.filter((result) => !result.passed);
  const judged = results.filter((result) => 'a' in result);
  const rows = results.map((result) => {
    if ('error' in result) return [result.b.path, 'ERROR'];
    const { b, bandEdgesGHz, returnLossDb, rejectionDb, maxDifference } = result;
    const shifts = Object.values(bandEdgesGHz).map(({ shift }) => shift && 1e3 * shift);
    const levels = [returnLossDb, ...(rejectionDb.length > 0 ? [least(rejectionDb, (each) => each.b)] : [undefined])];
    const cells = [...shifts, ...levels.map((level) => level?.b ?? null)].map((value) =>
      value === null ? '-' : fixed(value, 2),
    );
    return [b.path, result.passed ? 'pass' : 'FAIL', ...cells, maxDifference === null ? '-' : fixed(maxDifference, 4)];
  });
  const left = new Set(judged.flatMap(({ notJudged }) => describeJudgement({ checks: [], notJudged }).split('\n')));
  return [
    `${passed ? `Passed: all ${results.length} pass` : `Failed: ${failed.length} of ${results.length} ${failed.length === 1 ? 'fails' : 'fail'}`}${judged[0] ? ` against ${judged[0].a.path}` : ''}.`,
    formatTable([
      ['File', '', 'Lower edge, MHz off', 'Upper edge, MHz off', 'Return loss, dB', 'Rejection, dB', '|S| off'],
      ...rows,
    ]),
    ...failed.map((result) => [`${result.b.path}:`, ...causesOf(result)]),
    [...left, ...new Set(judged.flatMap(({ notes }) => notes))].filter(Boolean),
  ];
}

export function comparisonSuite(result: Result): TestSuite {
  if ('error' in result) return suiteOf({ name: result.b.path, error: result.error });
  const { b, checks, changes, notJudged, decidedBy, doubts, departures, maxDifference, tolerance } = result;
  const isBoth = new Set(checks.map(({ side }) => side)).size > 1;
  const lines = checks.map((check) => ({
    ...check,
    name: isBoth ? `${check.side.toUpperCase()}: ${check.name}` : check.name,
  }));
  const { name, cases } = suiteOf({ name: b.path, checks: [...lines, ...changes], notJudged });
  if (decidedBy.includes('tolerance')) {
    const message = [`${short(maxDifference ?? 0, 3)}, against a limit of ${tolerance}.`, ...doubts].join(' ');
    cases.push(
      testCase('Largest difference in |S|', doubts.length === 0 && (maxDifference ?? 0) <= tolerance, message),
    );
  }
  return {
    name,
    cases: cases.map((each) =>
      each.outcome === 'failure' ? { ...each, message: [each.message, ...departures].join(' ') } : each,
    ),
  };
}
