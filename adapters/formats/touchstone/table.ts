import { groups } from 'd3-array';
import { type Complex, complex, polar } from '../../../src/numeric/complex.ts';
import { quoted } from '../../../src/text/suggestions.ts';
import { parseQuantity, withoutFloatNoise } from '../../../src/text/units.ts';
import { LineError, NOT_FREQUENCY, notOverFrequency } from './header.ts';
import { parameterIn, type Trace, type Traces } from './traces.ts';

/** Columns of numbers under headings, as most tools export them. */
export interface Table {
  /** Of the headings. */
  line: number;
  /** The line of each row. */
  rows: number[];
  /** A column is read only if it is needed. */
  columns: { heading: string; read(): number[] }[];
  /** Of every port, where the file gives it. */
  impedance?: Complex;
}

/** What a column of an S-parameter holds, by the other words of its heading. The first that matches counts. */
const PARTS = [
  ['radians', /\brad(ians?)?\b/],
  ['degrees', /\b(deg(rees?)?|ang(le)?|phase|arg)\b|°/],
  ['level', /\bdb\b|\blog ?m/],
  ['real', /\br(e|eal)?\b/],
  ['imaginary', /\bi(m|mag|maginary)?\b/],
  ['magnitude', /\b(lin ?)?mag(nitude)?\b|\babs\b|\|/],
] as const;

type Part = (typeof PARTS)[number][0];

/** Frequencies with no unit that reach this are in Hz: in kHz or more they would be written more briefly. */
const SURELY_HERTZ = 1e7;

export const EXAMPLE = 'Frequency (Hz),re S11,im S11,re S21,im S21';

export const isFrequencyHeading = (cell: string): boolean => /^[\s"#%]*(freq|stimulus|f(?![a-z\d]))/i.test(cell);

export function tracesOfTable(table: Table, format: string): Traces {
  const { line, rows, columns, impedance } = table;
  const sweep = columns.find(({ heading }) => isFrequencyHeading(heading));
  const { heading: swept } = sweep ?? columns[0];
  const stimulus = NOT_FREQUENCY.find(([, words]) => swept.split(/[^\p{L}]+/u).some((word) => words.test(word)))?.[0];
  if (!sweep || stimulus) throw notOverFrequency(line, stimulus ?? quoted(swept));
  const written = sweep.read();
  refuseFamily(table, sweep, written);
  const unitName = /[kmgt]?hz/i.exec(swept)?.[0] ?? ((written.at(-1) ?? 0) >= SURELY_HERTZ ? 'Hz' : undefined);
  if (!unitName)
    throw new LineError(line, `The ${format} heading of the frequencies has no unit. Write it like "Frequency (GHz)".`);
  const unit = parseQuantity(`1 ${unitName}`, 'frequency');
  const frequencies = rows.map((line, i) => ({ line, hertz: withoutFloatNoise(written[i] * unit) }));
  const traces = tracesOf(table, format);
  const ports = traces.flatMap(({ to, from }) => [to, from]);
  return { frequencies, traces, impedances: impedance && new Map(ports.map((port) => [port, impedance])) };
}

export const severalSweeps = (line: number, variable: string): LineError =>
  new LineError(
    line,
    `This file holds a response for each value of ${quoted(variable)}. Export the sweep over frequency for one value.`,
  );

/** A solver that sweeps a dimension lists each frequency once for each value, in a column that changes less often than that. */
function refuseFamily({ line, columns }: Table, sweep: Table['columns'][number], frequencies: number[]): void {
  const distinct = new Set(frequencies).size;
  if (2 * distinct > frequencies.length) return;
  for (const { heading, read } of columns.filter((each) => each !== sweep && !parameterIn(each.heading))) {
    const values = new Set(read()).size;
    if (values > 1 && values * distinct < 2 * frequencies.length) throw severalSweeps(line, heading);
  }
}

function tracesOf({ columns, line }: Table, format: string): Trace[] {
  const named = columns.flatMap((column) => {
    const parameter = parameterIn(column.heading);
    if (!parameter) return [];
    // A solver may put the values of its variables after the name, as in "- r='3mm'".
    const words = parameter.rest
      .toLowerCase()
      .replace(/\S+=.*/, '')
      .replaceAll('_', ' ');
    const part = PARTS.find(([, pattern]) => pattern.test(words))?.[0];
    if (part) return [{ ...parameter, ...column, part }];
    throw new LineError(
      line,
      `The ${format} heading ${quoted(column.heading)} does not say what it holds. Add re, im, dB, mag or deg.`,
    );
  });
  if (named.length === 0)
    throw new LineError(line, `No ${format} heading names an S-parameter. Write them like "${EXAMPLE}".`);
  return groups(named, ({ to, from }) => `S${to}${from}`).map(([name, own]) => {
    if (new Set(own.map(({ part }) => part)).size < own.length) {
      const settings = own.flatMap(({ heading }) => heading.match(/[^\s=]+=\S+/g) ?? []);
      const varied = settings.find((each) => !own.every(({ heading }) => heading.includes(each)));
      if (varied) throw severalSweeps(line, varied.split('=')[0]);
      throw new LineError(line, `This ${format} file has ${name} twice. Keep one.`);
    }
    const read = (part: Part): number[] | undefined => own.find((each) => each.part === part)?.read();
    const [{ to, from }, real, imaginary] = [own[0], read('real'), read('imaginary')];
    if (real && imaginary) return { to, from, values: real.map((re, i) => complex(re, imaginary[i])) };
    const sizes = read('level')?.map((level) => 10 ** (level / 20)) ?? read('magnitude');
    if (!sizes) throw new LineError(line, `This ${format} file has only half of ${name}. Export both of its parts.`);
    if (sizes.some((size) => size < 0))
      throw new LineError(
        line,
        `The ${format} magnitudes of ${name} are negative. If they are levels, put dB in the heading.`,
      );
    const angles = read('radians') ?? read('degrees')?.map((degrees) => (degrees * Math.PI) / 180);
    return { to, from, values: sizes.map((size, i) => polar(size, angles?.[i] ?? 0)) };
  });
}
