import type { Command } from 'commander';
import { plural } from '../src/text/suggestions.ts';

/** A command whose result `printResult` prints. */
export const subcommand = (program: Command, name: string): Command =>
  program.command(name).option('--json', 'print one JSON document');

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, undefined, 2)}\n`);
}

/** Text, or its lines. One that is empty or false is left out. */
export type Paragraph = string | string[] | false | undefined;

/** What `printResult` was last given. */
export const printed: { result?: unknown } = {};

/** A command's result, on stdout: the document with `--json`, and the paragraphs without. */
export function printResult(flags: object, document: unknown, paragraphs: Paragraph[], exitCode?: number): void {
  printed.result = document;
  const texts = paragraphs.map((lines) => [lines || []].flat().join('\n')).filter(Boolean);
  if ('json' in flags) printJson(document);
  else process.stdout.write(`${texts.join('\n\n').trimEnd()}\n`);
  if (exitCode !== undefined) process.exitCode = exitCode;
}

/** Progress and remarks go to stderr, so that stdout holds only the result. */
export function printNote(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Aligned columns. The first row is the heading; a column whose cells all start with a number is set to the right. */
export function formatTable(rows: string[][]): string {
  const columns = (rows[0] ?? []).map((_, column) => {
    const cells = rows.map((row) => row[column] ?? '');
    const width = Math.max(...cells.map((cell) => cell.length));
    const numeric = column > 0 && cells.slice(1).every((cell) => /^([-+−]?\d|-?$)/.test(cell));
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const line = (row: number): string => columns.map((cells) => cells[row]).join('  ');
  return rows.map((_, row) => line(row).trimEnd()).join('\n');
}

export const short = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Never a negative zero. */
export const fixed = (value: number, digits: number): string => Number(value.toFixed(digits)).toFixed(digits);

export const formatSolves = (count: number): string => plural(count, 'solve');

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}
