import { parse } from 'csv-parse/sync';
import { quoted } from '../../../src/text/suggestions.ts';
import { LineError, linesOf, readNumber } from './header.ts';
import { EXAMPLE, isFrequencyHeading, type Table } from './table.ts';
import { parameterIn } from './traces.ts';

/** The headings are looked for in this many lines, which is more than any analyser's preamble. */
const PREAMBLE_LINES = 100;

const isNumbers = (line: string): boolean => /^\s*[\d.e+-]+(\s*[,;]\s*[\d.e+-]+){2,}[\s,;]*$/i.test(line);

/** The index of the line that names the frequencies, or else of one that names an S-parameter above a row of numbers. */
function headingsIn(preamble: string[]): number {
  const top = preamble.findIndex((line) => /^[^!]*[,;\t]/.test(line) && line.split(/[,;\t]/).some(isFrequencyHeading));
  const isHeadings = (line: string, n: number): boolean =>
    /^[^!]*[,;\t]/.test(line) && parameterIn(line) !== undefined && /^[\s"]*[\d.+-]/.test(preamble[n + 1] ?? '');
  return top < 0 ? preamble.findIndex(isHeadings) : top;
}

export function isCsv(text: string): boolean {
  const preamble = linesOf(text, PREAMBLE_LINES);
  if (preamble.some((line) => /^\s*#\s*([kmgt]?hz|[syzhg]|ma|db|ri|r)\b|^\s*#\s*$/i.test(line))) return false;
  return headingsIn(preamble) >= 0 || preamble.some(isNumbers);
}

export function readCsv(text: string): Table {
  const preamble = linesOf(text, PREAMBLE_LINES);
  const top = headingsIn(preamble);
  if (top < 0) {
    const line = preamble.findIndex(isNumbers) + 1;
    throw new LineError(line, `This is CSV with no headings. Put a line like "${EXAMPLE}" above the data.`);
  }
  const delimiter = preamble[top].includes(';') ? ';' : preamble[top].includes('\t') ? '\t' : ',';
  const [headings, ...records] = recordsOf(text, top, delimiter);
  // An analyser closes the table with END, and lists each further trace in a table of its own.
  const end = records.findIndex(({ cells }) => /^END\b/i.test(cells[0]));
  const beyond = end < 0 ? undefined : records[end + 1];
  if (beyond)
    throw new LineError(beyond.line, 'A second CSV table starts here. Export all traces as one, or a Touchstone file.');
  const rows = end < 0 ? records : records.slice(0, end);
  const column = (heading: string, index: number): number[] =>
    rows.map(({ cells, line }) => {
      const cell = cells[index]?.trim();
      if (cell) return readNumber(delimiter === ',' ? cell : cell.replace(',', '.'), line);
      throw new LineError(line, `This CSV row has no value under ${quoted(heading)}. The file may be cut short.`);
    });
  return {
    line: headings.line,
    rows: rows.map(({ line }) => line),
    columns: headings.cells.flatMap((heading, index) =>
      heading ? { heading, read: () => column(heading, index) } : [],
    ),
  };
}

interface CsvRecord {
  line: number;
  cells: string[];
}

function recordsOf(text: string, top: number, delimiter: string): CsvRecord[] {
  const records: CsvRecord[] = [];
  // The comma in a heading such as S(2,1) separates nothing, whether or not it is quoted.
  const lines = linesOf(text).slice(top);
  const table = lines.with(0, lines[0].replace(/S[[(](\d),(\d)[\])]/gi, 'S$1$2')).join('\n');
  try {
    parse(table, {
      delimiter,
      trim: true,
      comment: '!',
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      on_record: (cells, { lines }) => void records.push({ line: top + lines, cells }),
    });
  } catch {
    throw new LineError((records.at(-1)?.line ?? top) + 1, 'This CSV line has a stray quotation mark. Remove it.');
  }
  return records;
}
