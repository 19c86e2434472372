import { join } from 'node:path';
import {
  describeOddModes,
  describeOtherSinking,
  describeSize,
  describeYield,
} from '../../adapters/report/sentences.ts';
import { type StudyRow, statusOf } from '../../adapters/report/study.ts';
import { qualifierOf } from '../../adapters/report/verdict.ts';
import type { DesignResult } from '../../jobs/design.ts';
import { formatDuration, formatSolves, formatTable, type Paragraph } from '../output.ts';
import { checkTable } from '../verdict-text.ts';

export function describeResult(result: DesignResult): Paragraph[] {
  const { name, status, checks, notes, violations, dimensionsUm, solverRuns: runs, wallSeconds, directory } = result;
  return [
    [`${name}: ${status}${qualifierOf(result)}`, ...headline(result)],
    checks.length > 0 && checkTable(checks),
    [...analysisLines(result), ...violations, ...notes],
    Object.keys(dimensionsUm).length > 0 && describeDimensions(dimensionsUm),
    `${formatSolves(runs.total)} (${runs.wholeStructure} of the whole structure, ${runs.cached} cached) in ${formatDuration(wallSeconds)}.\n` +
      `Report: ${join(directory, 'report.html')}`,
  ];
}

function headline({ checks, assumptions, returnLossDb, insertionLossDb: loss, sizeMm }: DesignResult): string[] {
  if (checks.length === 0 || !sizeMm) return [];
  const lost = loss
    ? ` Insertion loss: ${loss.center.toFixed(2)} dB at the centre, ${loss.worst.toFixed(2)} dB at worst.`
    : '';
  const matched = returnLossDb === null ? '' : ` Return loss: ${returnLossDb.toFixed(2)} dB.`;
  return [`Size: ${describeSize(sizeMm)}.${matched}${lost}`, ...assumptions];
}

export function describeDimensions(dimensionsUm: Record<string, number>): string {
  const rows = Object.entries(dimensionsUm).map(([name, size]) => [name, size.toFixed(1), (size / 25.4).toFixed(2)]);
  return formatTable([['Dimension', 'µm', 'mil'], ...rows]);
}

function analysisLines(result: DesignResult): string[] {
  const { spurious, bareReturnLossDb: bare, oddModesGHz, otherSinking } = result;
  const lines: string[] = [];
  if (bare !== null) lines.push(`Return loss of the bare connector: ${bare.toFixed(2)} dB.`);
  if (spurious?.firstGHz) lines.push(`First spurious response: ${spurious.firstGHz.toFixed(2)} GHz.`);
  else if (spurious) lines.push(`No spurious response up to ${spurious.sweptToGHz.toFixed(2)} GHz.`);
  if (oddModesGHz?.length) lines.push(describeOddModes(oddModesGHz));
  if (result.yield) lines.push(describeYield(result.yield));
  if (otherSinking) lines.push(describeOtherSinking(otherSinking));
  return lines;
}

/** The table of a study or a batch. */
export function describeRows(keys: string[], rows: Omit<StudyRow, 'traces' | 'hasReport'>[]): string {
  const inDecibels = (level: number | null): string => (level === null ? '-' : `${level.toFixed(2)} dB`);
  const lines = rows.map((row) => [
    ...keys.map((key) => row.values[key]),
    statusOf(row),
    row.lengthMm === null ? '-' : describeSize([row.lengthMm, row.widthMm ?? 0, row.heightMm ?? 0]),
    inDecibels(row.insertionLossDb),
    inDecibels(row.returnLossDb),
    row.yield === null ? '-' : `${Math.round(100 * row.yield)}%`,
    String(row.solves ?? '-'),
    row.status === 'failed' ? (row.cause ?? '').split('\n')[0] : row.folder,
  ]);
  return formatTable([
    [...keys, 'Status', 'Size', 'Loss', 'Return loss', 'Yield', 'Solves', 'Run folder, or cause'],
    ...lines,
  ]);
}
