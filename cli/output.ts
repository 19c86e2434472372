export interface JsonFlag {
  json?: boolean;
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, undefined, 2)}\n`);
}

/** A command's result, on stdout: the document with `--json`, and the text without. */
export function printResult(flags: JsonFlag, document: unknown, text: string): void {
  if (flags.json) printJson(document);
  else process.stdout.write(`${text.trimEnd()}\n`);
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

export const formatSolves = (count: number): string => `${count} ${count === 1 ? 'solve' : 'solves'}`;

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}
