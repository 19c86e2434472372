import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** A probe's samples, with its own clock: current is sampled half a time step after voltage. */
export interface Signal {
  times: number[];
  values: number[];
}

const textsOf = (directory: string, names: string[]): Promise<string[]> =>
  Promise.all(names.map((name) => readFile(join(directory, name), 'latin1').catch(() => '')));

/** The whole rows written so far, cut to a common length. A file that does not exist yet has none. */
export async function readProbes(directory: string, names: string[]): Promise<Signal[]> {
  const signals = (await textsOf(directory, names)).map(parseProbe);
  return firstRows(signals, Math.min(...signals.map((signal) => signal.times.length)));
}

/** The same for probes of the field. Each row holds the three components at every point. */
export async function readFieldRows(directory: string, names: string[]): Promise<Float64Array[]> {
  const files = (await textsOf(directory, names)).map(rowsOf);
  return Array.from({ length: Math.min(...files.map(({ length }) => length)) }, (_, row) => {
    const values = new Float64Array(3 * files.length);
    for (let n = 0; n < values.length; n++) values[n] = Number(files[Math.floor(n / 3)][row][1 + (n % 3)]);
    return values;
  });
}

export function firstRows(signals: Signal[], rows: number): Signal[] {
  return signals.map(({ times, values }) => ({ times: times.slice(0, rows), values: values.slice(0, rows) }));
}

const rowsOf = (text: string): string[][] =>
  text
    .split('\n')
    .slice(0, -1)
    .filter((row) => row !== '' && !row.startsWith('%'))
    .map((row) => row.split('\t'));

export function parseProbe(text: string): Signal {
  const rows = rowsOf(text);
  return { times: rows.map((row) => Number(row[0])), values: rows.map((row) => Number(row[1])) };
}
