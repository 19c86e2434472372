import { linspace } from '../../../src/network/network.ts';
import { abs, type Complex, sub } from '../../../src/numeric/complex.ts';
import { LineError, linesOf, notOverFrequency, type Options, readNumber, wordsOf } from './header.ts';
import { complexOf } from './rows.ts';
import type { FileLine } from './scan.ts';
import { severalSweeps } from './table.ts';
import { parameterIn, type Trace, type Traces } from './traces.ts';

const FORMATS: Record<string, Options['format']> = { RI: 'RI', MAGANGLE: 'MA', DBANGLE: 'DB' };

/** The lines between a keyword that begins a list and the one that ends it. */
interface Block {
  kind: string;
  line: number;
  rows: FileLine[];
}

/** Reads a CITIfile of one package, swept over frequency alone. */
export function readCiti(text: string): Traces {
  const { keywords, blocks } = sectionsOf(text);
  const named = (keyword: string): FileLine[] => keywords.filter((each) => wordsOf(each.text)[0] === keyword);
  const [variable, another] = named('VAR');
  const [, , , count] = wordsOf(variable?.text ?? '');
  const other = named('VAR').find((each) => !/^VAR\s+FREQ/.test(each.text));
  const swept = wordsOf(other?.text ?? '')[1]?.toLowerCase();
  if (other) throw another ? severalSweeps(other.line, swept) : notOverFrequency(other.line, swept);
  if (another || !variable) {
    const { line } = another ?? keywords[0];
    throw new LineError(
      line,
      'This CITI file is not one sweep over frequency. Export one sweep, or a Touchstone file.',
    );
  }
  const complete = <T>(list: T[], line: number): T[] => {
    if (list.length === Number(count)) return list;
    throw new LineError(
      line,
      `This CITI list has ${list.length} values in place of ${count}. The file may be cut short.`,
    );
  };
  const frequencies = complete(
    blocks.flatMap((block) => frequenciesOf(block, Number(count), text.length)),
    variable.line,
  );

  const arrays = blocks.filter(({ kind }) => kind === 'BEGIN');
  const traces: Trace[] = [];
  const impedances = new Map<number, Complex>();
  for (const [i, declared] of named('DATA').entries()) {
    const [, label = '', formatName] = wordsOf(declared.text);
    const format = Object.hasOwn(FORMATS, formatName) ? FORMATS[formatName] : undefined;
    const [parameter, port] = [parameterIn(label), /^PORTZ\[(\d+)\]$/.exec(label)?.[1]];
    if (!parameter && !port) continue;
    if (!format) throw new LineError(declared.line, 'This CITI array is not RI, MAGANGLE or DBANGLE. Export it as RI.');
    const values = complete(arrays[i]?.rows ?? [], arrays[i]?.line ?? declared.line).map(({ text, line }) => {
      const [first, second = ''] = text.split(/\s*,\s*/);
      return complexOf(readNumber(first, line), readNumber(second, line), format);
    });
    if (parameter) traces.push({ ...parameter, values });
    else if (values.every((z) => z.re > 0 && abs(sub(z, values[0])) === 0)) impedances.set(Number(port), values[0]);
    else throw new LineError(declared.line, 'This CITI port has no fixed impedance. Export it renormalised to 50 ohm.');
  }
  return { frequencies, traces, impedances };
}

function sectionsOf(text: string): { keywords: FileLine[]; blocks: Block[] } {
  const keywords: FileLine[] = [];
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const [index, raw] of linesOf(text).entries()) {
    const entry = { line: index + 1, text: raw.trim().toUpperCase() };
    if (/^([!#]|COMMENT\b|$)/.test(entry.text)) continue;
    if (/^(\w+_)?BEGIN$/.test(entry.text)) {
      open = { kind: entry.text, line: entry.line, rows: [] };
      blocks.push(open);
    } else if (/^(\w+_)?END$/.test(entry.text)) open = undefined;
    else (open?.rows ?? keywords).push(entry);
  }
  if (open) throw new LineError(open.line, 'This CITI list has no end. The file may be cut short: export it again.');
  return { keywords, blocks };
}

/** A list of frequencies, or of evenly swept segments. No sweep can have more points than the file has characters. */
function frequenciesOf({ kind, rows }: Block, count: number, characters: number): Traces['frequencies'] {
  if (kind === 'VAR_LIST_BEGIN') return rows.map(({ text, line }) => ({ line, hertz: readNumber(text, line) }));
  if (kind !== 'SEG_LIST_BEGIN') return [];
  let left = Math.min(count, characters);
  return rows.flatMap(({ text, line }) => {
    const [first, last, points] = wordsOf(text)
      .slice(1)
      .map((word) => readNumber(word, line));
    left -= points;
    if (Number.isInteger(points) && points > 0 && left >= 0)
      return linspace(first, last, points).map((hertz) => ({ line, hertz }));
    throw new LineError(line, 'This CITI segment does not fit the count of points. Export the file again.');
  });
}
