import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** A probe's samples, with its own clock: current is sampled half a time step after voltage. */
export interface Signal {
  times: number[];
  values: number[];
}

/** The whole rows written so far, cut to a common length. A file that does not exist yet has none. */
export async function readProbes(directory: string, names: string[]): Promise<Signal[]> {
  const texts = await Promise.all(names.map((name) => readFile(join(directory, name), 'latin1').catch(() => '')));
  const signals = texts.map(parseProbe);
  return firstRows(signals, Math.min(...signals.map((signal) => signal.times.length)));
}

export function firstRows(signals: Signal[], rows: number): Signal[] {
  return signals.map(({ times, values }) => ({ times: times.slice(0, rows), values: values.slice(0, rows) }));
}

export function parseProbe(text: string): Signal {
  const rows = text
    .split('\n')
    .slice(0, -1)
    .filter((row) => row !== '' && !row.startsWith('%'))
    .map((row) => row.split('\t'));
  return { times: rows.map((row) => Number(row[0])), values: rows.map((row) => Number(row[1])) };
}
