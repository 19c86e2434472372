import { readCiti } from './citi.ts';
import { isCsv, readCsv } from './csv.ts';
import { readMdif } from './mdif.ts';
import { readQucs } from './qucs.ts';
import { type Table, tracesOfTable } from './table.ts';
import type { Traces } from './traces.ts';

interface Format {
  /** For messages. */
  name: string;
  /** By its content, since such files are saved under any name. */
  isIn(text: string): boolean;
  read(text: string): Table | Traces;
}

/** Far more than any preamble. */
const HEAD = 10_000;

const startsWith = (pattern: RegExp): Format['isIn'] => {
  return (text) => pattern.test(text.slice(0, HEAD));
};

/** The first that matches counts. */
const FORMATS: Format[] = [
  { name: 'CITI', isIn: startsWith(/^CITIFILE\b/im), read: readCiti },
  { name: 'Qucs', isIn: startsWith(/^<Qucs Dataset\b/m), read: readQucs },
  { name: 'MDIF', isIn: startsWith(/^[ \t]*(VAR[ \t].*=|BEGIN[ \t]+ACDATA\b|BEGIN\b.*\s+%)/im), read: readMdif },
  { name: 'CSV', isIn: isCsv, read: readCsv },
];

/** The traces of a file in any format but Touchstone. Undefined for other text. */
export function readExport(text: string): (Traces & { format: string }) | undefined {
  const format = FORMATS.find(({ isIn }) => isIn(text));
  if (!format) return undefined;
  const found = format.read(text);
  return { ...('columns' in found ? tracesOfTable(found, format.name) : found), format: format.name };
}
