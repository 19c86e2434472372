import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SolverError } from '../../src/errors.ts';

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

/** Reads files that grow. It gives the whole rows of each so far, and parses each row once. */
function rowReader(names: string[]): (directory: string) => number[][][] {
  const files = names.map((name) => ({ name, parsed: 0, rows: [] as number[][] }));
  return (directory) =>
    files.map((file) => {
      const text = textOf(directory, file.name);
      const end = text.lastIndexOf('\n') + 1;
      // A file that has been cut short is read anew.
      if (end < file.parsed) [file.parsed, file.rows] = [0, []];
      for (const row of text.slice(file.parsed, end).split('\n'))
        if (row !== '' && !row.startsWith('%')) file.rows.push(row.split('\t').map(Number));
      file.parsed = end;
      return file.rows;
    });
}

const shortestOf = (files: unknown[][]): number => Math.min(...files.map(({ length }) => length));

/** Reads the signals so far, cut to a common length. */
export function probeReader(names: string[]): (directory: string) => Signal[] {
  const read = rowReader(names);
  return (directory) => {
    const files = read(directory);
    const signals = files.map((rows) => ({
      times: rows.map(([time]) => time),
      values: rows.map((row) => row[1] ?? Number.NaN),
    }));
    return firstRows(signals, shortestOf(files));
  };
}

/** The same for probes of the field. Each row holds every component at every point. */
export function fieldReader(names: string[]): (directory: string) => Float64Array[] {
  const read = rowReader(names);
  const field: Float64Array[] = [];
  return (directory) => {
    const files = read(directory);
    for (let row = field.length; row < shortestOf(files); row++) {
      const components = files[0][0].length - 1;
      const values = new Float64Array(components * files.length);
      for (let n = 0; n < values.length; n++) values[n] = files[Math.floor(n / components)][row][1 + (n % components)];
      field.push(values);
    }
    return field;
  };
}

export function firstRows(signals: Signal[], rows: number): Signal[] {
  return signals.map(({ times, values }) => ({ times: times.slice(0, rows), values: values.slice(0, rows) }));
}

export function peakOf(values: ArrayLike<number>): number {
  let peak = 0;
  for (let n = 0; n < values.length; n++) peak = Math.max(peak, Math.abs(values[n]));
  return peak;
}

/** The peak of all the signals, over some of their rows. */
export const loudestOf = (signals: Signal[], from?: number, to?: number): number =>
  peakOf(signals.map(({ values }) => peakOf(values.slice(from, to))));

/** No passive part rings this many times louder than it was driven. The solver quits of itself once its energy overflows. */
const RUNAWAY = 1e3;

/** Refuses a record whose fields have diverged. `quiet` is the row at which the pulse has ended. */
export function checkBounded(signals: Signal[], quiet: number): void {
  const how = !signals.every(({ values }) => values.every(Number.isFinite))
    ? 'is not a finite number'
    : loudestOf(signals, quiet) > RUNAWAY * loudestOf(signals, 0, quiet) && 'grows after the pulse has ended';
  if (how) throw new SolverError('not-finite', `The fields diverged: a signal ${how}. Try a finer mesh.`);
}
