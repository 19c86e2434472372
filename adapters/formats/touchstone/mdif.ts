import { LineError, linesOf, type Options, readNumber, readOptions, wordsOf } from './header.ts';
import type { FileLine } from './scan.ts';
import { severalSweeps, type Table } from './table.ts';
import { parameterIn } from './traces.ts';

/** The words that head the two columns of a complex value. */
const PAIRS = { RI: ['re', 'im'], MA: ['mag', 'deg'], DB: ['dB', 'deg'] } satisfies Record<Options['format'], string[]>;

const TO_TOUCHSTONE = 'Export it as Touchstone (.s2p) from the tool that wrote it.';

/** From BEGIN to END. `variables` are the VAR lines that lead up to its end. */
interface Block {
  line: number;
  variables: string[];
  names: string[];
  options?: Options;
  numbers: FileLine[];
}

/** Reads the one block of S-parameters in an MDIF file. Its % lines name the columns, and a row may wrap anywhere. */
export function readMdif(text: string): Table {
  const [block, another] = blocksOf(text).filter(({ names }) =>
    names.some((name) => parameterIn(name.replace(/^n/i, 'S'))),
  );
  if (!block || (block.options && block.options.parameter !== 'S'))
    throw new LineError(1, `This MDIF file names no S-parameters on a % line. ${TO_TOUCHSTONE}`);
  if (another) {
    const varied = another.variables.find((each) => !block.variables.includes(each));
    throw severalSweeps(another.line, varied?.split(/[(=]/)[0].trim() ?? 'BEGIN');
  }
  const { line, names, options, numbers } = block;
  const pair = PAIRS[options?.format ?? 'RI'];
  const headings = names.flatMap((declared, n) => {
    const [name, type] = declared.toLowerCase().split(/\((real|complex|integer|0|1|3)\)$/);
    const [, entry, part] = /^n(\d\d)([xy])$/.exec(name) ?? [];
    if (entry) return `${pair[Number(part === 'y')]} S${entry}`;
    if (n === 0) return /^f(req\w*)?$/.test(name) ? 'frequency (Hz)' : name;
    const isPair = type ? type === 'complex' || type === '3' : /^\W*$/.test(parameterIn(name)?.rest ?? 'other');
    return isPair ? pair.map((word) => `${word} ${name}`) : name;
  });
  if (numbers.length % headings.length !== 0)
    throw new LineError(
      line,
      `This MDIF block does not hold whole rows of ${headings.length} numbers. ${TO_TOUCHSTONE}`,
    );
  const cellsOf = (n: number): FileLine[] => numbers.filter((_, i) => i % headings.length === n);
  const unit = (n: number): number => (headings[n] === 'frequency (Hz)' ? (options?.unit ?? 1) : 1);
  const columns = headings.map((heading, n) => ({
    heading,
    read: () => cellsOf(n).map((cell) => readNumber(cell.text, cell.line) * unit(n)),
  }));
  const isOn50 = ({ heading, read }: Table['columns'][number]): boolean =>
    read().every((value) => value === (heading.startsWith(`${pair[1]} `) ? 0 : 50));
  if (!columns.filter(({ heading }) => /\b(portz|z0)\b/.test(heading)).every(isOn50))
    throw new LineError(line, `The ports of this MDIF file are not all 50 ohm. ${TO_TOUCHSTONE}`);
  return { line, rows: cellsOf(0).map((cell) => cell.line), columns, impedance: options?.impedances[0] };
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let [variables, open]: [string[], Block | undefined] = [[], undefined];
  for (const [index, raw] of linesOf(text).entries()) {
    const [line, content] = [index + 1, raw.split('!')[0].trim()];
    if (/^VAR\s/i.test(content)) variables.push(content.slice(3));
    else if (/^BEGIN\b/i.test(content)) {
      open = { line, variables, names: [], numbers: [] };
      blocks.push(open);
    } else if (/^END\b/i.test(content)) [variables, open] = [[], undefined];
    else if (content.startsWith('%')) open?.names.push(...wordsOf(content.slice(1, 10_000)));
    // An older form wraps the options as AC( ... FC 1 0), whose last words are for mixers.
    else if (content.startsWith('#') && open)
      open.options = readOptions(content.replace(/^#\s*(AC\s*\()?|\bFC\b.*|\)$/gi, ''), line);
    else if (!/^REM\b/i.test(content)) for (const word of wordsOf(content)) open?.numbers.push({ line, text: word });
  }
  if (open) throw new LineError(open.line, 'This MDIF block has no end. The file may be cut short: export it again.');
  return blocks;
}
