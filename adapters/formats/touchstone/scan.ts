import type { Entry } from '../../../src/network/network.ts';
import { plainName } from '../../../src/text/suggestions.ts';
import {
  type Keywords,
  LineError,
  type Options,
  readKeyword,
  readNumber,
  readOptions,
  readResistance,
  wordsOf,
} from './header.ts';

const MOST_POINTS = 250_000;
const LONGEST_LINE = 10_000;

export interface FileLine {
  line: number;
  text: string;
}

/** The numbers of one frequency, as written, and the comment lines that follow them. */
export interface DataRow {
  line: number;
  values: number[];
  comments: FileLine[];
}

export interface Scan {
  options: Options;
  keywords: Keywords;
  /** The comment lines above the data. */
  comments: FileLine[];
  ports: number;
  rows: DataRow[];
  /** The entries that the file has no column for. */
  lacking?: Entry[];
}

interface State extends Omit<Scan, 'options'> {
  options?: Options;
  part: 'network' | 'noise' | 'information' | 'end';
}

const NOISE_VALUES = 5;
const CUT_SHORT = 'The file may be cut short: export or copy it again.';

const rowLength = ({ keywords, ports }: State): number => 1 + ports * (keywords.triangle ? ports + 1 : 2 * ports);

/**
 * Splits a file into its settings and its rows. Noise data is checked for form and dropped. `namedPorts` is the count
 * that the file's extension states, which a version 1 file has nowhere else.
 */
export function scanTouchstone(text: string, namedPorts = 2): Scan {
  const state: State = { keywords: {}, comments: [], rows: [], part: 'network', ports: namedPorts };
  let lastLine = 1;
  let line = 1;
  for (const { 0: whole, 1: raw } of text.replace(/\r\n?/g, '\n').matchAll(/([^\n]+)|\n+/g)) {
    if (raw === undefined) {
      line += whole.length;
      continue;
    }
    const bang = raw.indexOf('!');
    const content = (bang < 0 ? raw : raw.slice(0, bang)).trim();
    if (content === '') {
      if (bang >= 0) (state.rows.at(-1) ?? state).comments.push({ line, text: raw.slice(bang + 1).trim() });
      continue;
    }
    lastLine = line;
    if (content.length > LONGEST_LINE)
      throw new LineError(line, 'The line is far too long. Put each frequency on its own line.');
    if (state.part === 'information')
      state.part = plainName(content) === '[endinformation]' ? 'network' : 'information';
    else if (state.part === 'end')
      throw new LineError(line, 'There is more after [End]. Keep one network in each file.');
    else if (content.startsWith('#')) optionLine(state, content.slice(1), line);
    else if (content.startsWith('[')) keywordLine(state, content, line);
    else dataLine(state, wordsOf(content), line);
  }
  const { options, keywords, comments, ports, rows } = state;
  const last = rows.at(-1);
  if (!options || !last) throw new LineError(lastLine, `There is no network data. ${CUT_SHORT}`);
  if (last.values.length < rowLength(state)) throw shortRow(state, last);
  if (keywords.frequencies !== undefined && keywords.frequencies !== rows.length) {
    const fix = rows.length < keywords.frequencies ? CUT_SHORT : 'Correct the keyword.';
    throw new LineError(
      last.line,
      `[Number of Frequencies] is ${keywords.frequencies}, but there are ${rows.length}. ${fix}`,
    );
  }
  return { options, keywords, comments, ports, rows };
}

function optionLine(state: State, text: string, line: number): void {
  const options = readOptions(text, line);
  if (state.options && JSON.stringify(options) !== JSON.stringify(state.options)) {
    throw new LineError(line, 'A second option line disagrees with the first. Keep the one that describes the data.');
  }
  state.options = options;
}

const PARTS = new Map<string, State['part']>([
  ['networkdata', 'network'],
  ['noisedata', 'noise'],
  ['begininformation', 'information'],
  ['end', 'end'],
]);

function keywordLine(state: State, content: string, line: number): void {
  const close = content.indexOf(']');
  if (close < 0) throw new LineError(line, `The keyword has no closing "]". ${CUT_SHORT}`);
  const [name, value] = [content.slice(1, Math.min(close, 60)), content.slice(close + 1).trim()];
  const part = PARTS.get(plainName(name));
  if (part && value) throw new LineError(line, `[${name}] takes no value. Start the rest on a new line.`);
  if (part) state.part = part;
  else if (state.rows.length > 0)
    throw new LineError(line, 'This keyword comes after the data. Move it above, and keep one network in each file.');
  else readKeyword(state.keywords, name, value, line);
  state.ports = state.keywords.ports ?? state.ports;
  if (!state.keywords.version && part !== 'end') {
    throw new LineError(line, 'Keywords belong to version 2 files. Put "[Version] 2.0" first.');
  }
}

function dataLine(state: State, words: string[], line: number): void {
  const { options, keywords, rows } = state;
  if (!options) {
    throw new LineError(
      line,
      'This comes before any option line, so it is not Touchstone data. Put a line like "# GHz S MA R 50" above the data, and "!" before comments.',
    );
  }
  if (keywords.reference && keywords.reference.length < state.ports && words.length <= state.ports) {
    keywords.reference.push(...words.map((word) => readResistance(word, line)));
    return;
  }
  if (rows.length === 0) checkHeader(state, line);
  // Writers put -inf for the level of an exact zero.
  const values = words.map((word) =>
    options.format === 'DB' && /^-inf(inity)?$/i.test(word) ? -Infinity : readNumber(word, line),
  );
  const last = rows.at(-1);
  const isOpen = last !== undefined && last.values.length < rowLength(state);
  // In version 1 the noise block has no marker: it starts where the frequency falls back.
  if (
    !keywords.version &&
    state.ports === 2 &&
    last &&
    !isOpen &&
    values.length === NOISE_VALUES &&
    values[0] <= last.values[0]
  )
    state.part = 'noise';

  if (state.part === 'noise') {
    if (values.length === NOISE_VALUES) return;
    throw new LineError(
      line,
      `A row of noise data has ${NOISE_VALUES} numbers, but this has ${values.length}. ${CUT_SHORT}`,
    );
  }
  if (isOpen) {
    // A version 1 row wraps only between pairs, so an odd count is the start of the next row.
    const isNextRow = !keywords.version && values.length % 2 === 1;
    if (isNextRow || last.values.length + values.length > rowLength(state)) throw shortRow(state, last, values.length);
    last.values.push(...values);
    return;
  }
  if (values.length > rowLength(state) || (!keywords.version && values.length % 2 === 0)) {
    const more =
      rows.length === 1 && state.ports === 2 && values.length === 8
        ? 'If the file has more than two ports, name it for them, as in .s4p.'
        : undefined;
    const fix =
      more ??
      (values.length < rowLength(state)
        ? CUT_SHORT
        : 'Put each frequency on its own line, and name the file for its ports, as in .s3p.');
    throw new LineError(line, `${countProblem(state, values.length)} ${fix}`);
  }
  if (rows.length >= MOST_POINTS) {
    throw new LineError(line, `There are more than ${MOST_POINTS} frequencies, which is the limit. Export fewer.`);
  }
  rows.push({ line, values, comments: [] });
}

function checkHeader({ keywords, options, ports }: State, line: number): void {
  const missing = (keyword: string): LineError =>
    new LineError(line, `A version 2 file needs ${keyword} above its data. Add it.`);
  if (keywords.version && !keywords.ports) throw missing('[Number of Ports]');
  const listed = options?.impedances.length ?? 0;
  if (listed > 1 && listed !== ports) {
    throw new LineError(
      line,
      `The option line has ${listed} impedances for ${ports} ports. Give one or one for each, or name the file .s${listed}p.`,
    );
  }
  if (keywords.version && ports === 2 && !keywords.order && !keywords.triangle) {
    throw missing('[Two-Port Data Order] 21_12 (S21 before S12) or 12_21');
  }
  if (keywords.reference && keywords.reference.length !== ports) {
    throw new LineError(
      line,
      `[Reference] needs an impedance for each of the ${ports} ports, but has ${keywords.reference.length}. Give ${ports}.`,
    );
  }
}

const countProblem = (state: State, count: number): string =>
  `A ${state.ports}-port row has ${rowLength(state)} numbers, but this has ${count}.`;

function shortRow(state: State, { line, values }: DataRow, nextCount?: number): LineError {
  const isUnstated = state.rows.length === 1 && state.ports === 2 && !state.keywords.version;
  const ports = values.length === 3 && nextCount === 3 ? 1 : values.length === 7 && nextCount === 6 ? 3 : undefined;
  if (isUnstated && ports) return new LineError(line, `This is a ${ports}-port file. Name it .s${ports}p.`);
  const fix = nextCount === undefined ? CUT_SHORT : 'Restore the missing values, or remove the row.';
  return new LineError(line, `${countProblem(state, values.length)} ${fix}`);
}
