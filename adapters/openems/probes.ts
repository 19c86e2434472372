import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A probe's samples, with its own clock: current is sampled half a time step after voltage. */
export interface Signal {
  times: number[];
  values: number[];
}

/** A file that does not exist yet is empty. These are small and many, so they are read in turn. */
function textOf(directory: string, name: string): string {
  try {
    return readFileSync(join(directory, name), 'latin1');
  } catch {
    return '';
  }
}

/** The whole rows written so far, cut to a common length. */
export function readProbes(directory: string, names: string[]): Signal[] {
  const signals = names.map((name) => parseProbe(textOf(directory, name)));
  return firstRows(signals, Math.min(...signals.map((signal) => signal.times.length)));
}

/** The same for probes of the field, from the row `first` on. Each row holds the three components at every point. */
export function readFieldRows(directory: string, names: string[], first: number): Float64Array[] {
  const files = names.map((name) => rowsOf(textOf(directory, name), first));
  return Array.from({ length: Math.min(...files.map(({ length }) => length)) }, (_, row) => {
    const values = new Float64Array(3 * files.length);
    for (let n = 0; n < values.length; n++) values[n] = Number(files[Math.floor(n / 3)][row][1 + (n % 3)]);
    return values;
  });
}

export function firstRows(signals: Signal[], rows: number): Signal[] {
  return signals.map(({ times, values }) => ({ times: times.slice(0, rows), values: values.slice(0, rows) }));
}

export const areFinite = (signals: Signal[]): boolean => signals.every(({ values }) => values.every(Number.isFinite));

export function peakOf(values: Iterable<number>): number {
  let peak = 0;
  for (const value of values) peak = Math.max(peak, Math.abs(value));
  return peak;
}

const rowsOf = (text: string, first = 0): string[][] =>
  text
    .split('\n')
    .slice(0, -1)
    .filter((row) => row !== '' && !row.startsWith('%'))
    .slice(first)
    .map((row) => row.split('\t'));

export function parseProbe(text: string): Signal {
  const rows = rowsOf(text);
  return { times: rows.map((row) => Number(row[0])), values: rows.map((row) => Number(row[1])) };
}
