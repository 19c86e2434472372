import { LineError, linesOf, readNumber, wordsOf } from './header.ts';
import type { FileLine } from './scan.ts';
import { severalSweeps, type Table } from './table.ts';
import { parameterIn } from './traces.ts';

/** A list of values. `over` names the variables that it depends on, or for a variable itself holds its length. */
interface Vector {
  name: string;
  over: string[];
  line: number;
  values: FileLine[];
}

/** Reads the S-parameters of a dataset of Qucs or Qucs-S, and none of the figures that its equations derive from them. */
export function readQucs(text: string): Table {
  const vectors = vectorsOf(text);
  const parameters = vectors.filter(({ name }) => /^(\w+\.)?(v\()?S[[_]/i.test(name) && parameterIn(name));
  if (parameters.length === 0)
    throw new LineError(1, 'This Qucs dataset has no S-parameters. Run an S-parameter simulation, and save it again.');
  const [{ over, line }] = parameters;
  if (over.length > 1) throw severalSweeps(line, over.find((name) => !/freq/i.test(name)) ?? over[1]);
  const rows = vectors.find(({ name }) => name === over[0])?.values ?? [];
  const partOf = (values: FileLine[], part: 0 | 1): number[] =>
    values.map(({ text, line }) => {
      const [real, imaginary = '0'] = text.replace(/([+-])[ij]/, ' $1').split(' ');
      return readNumber(part ? imaginary : real, line);
    });
  const columns = parameters.flatMap(({ name, values, line }) => {
    if (values.length !== rows.length)
      throw new LineError(
        line,
        `This Qucs list has ${values.length} values in place of ${rows.length}. Save it again.`,
      );
    return ([0, 1] as const).map((part) => ({
      heading: `${part ? 'im' : 're'} ${name}`,
      read: () => partOf(values, part),
    }));
  });
  const sweep = { heading: /freq/i.test(over[0]) ? 'frequency (Hz)' : (over[0] ?? ''), read: () => partOf(rows, 0) };
  return { line, rows: rows.map((row) => row.line), columns: [sweep, ...columns] };
}

function vectorsOf(text: string): Vector[] {
  const vectors: Vector[] = [];
  let open: Vector | undefined;
  for (const [index, raw] of linesOf(text).entries()) {
    const [line, content] = [index + 1, raw.trim()];
    if (/^<(in)?dep /.test(content)) {
      const [, name = '', ...over] = wordsOf(content.slice(0, -1));
      open = { name, over, line, values: [] };
      vectors.push(open);
    } else if (content.startsWith('<')) open = undefined;
    else if (content) open?.values.push({ line, text: content });
  }
  if (open) throw new LineError(open.line, 'This Qucs list has no end. The file may be cut short: save it again.');
  return vectors;
}
