import { InputError } from '../../../src/errors.ts';
import type { Immittance } from '../../../src/network/convert.ts';
import { type Complex, complex } from '../../../src/numeric/complex.ts';
import { plainName, quoted } from '../../../src/text/suggestions.ts';

/** Something wrong on one line of a file. */
export class LineError extends InputError {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

export interface Options {
  /** The frequency unit, in Hz. */
  unit: number;
  parameter: 'S' | Immittance;
  format: 'MA' | 'DB' | 'RI';
  /** One for all ports, or one for each. */
  impedances: Complex[];
}

/** What the keywords of a version 2 file say. */
export interface Keywords {
  version?: string;
  ports?: number;
  order?: '12_21' | '21_12';
  frequencies?: number;
  /** The half of a symmetric matrix that is given. */
  triangle?: 'lower' | 'upper';
  reference?: number[];
}

const UNITS = new Map(Object.entries({ HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9, THZ: 1e12 }));
const PARAMETERS = ['S', 'Y', 'Z', 'H', 'G'] as const;
const FORMATS = ['MA', 'DB', 'RI'] as const;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

export const linesOf = (text: string, most?: number): string[] => text.split(/\r\n?|\n/, most);

/** What else an analyser sweeps, by the words that name it or its unit. */
export const NOT_FREQUENCY = [
  ['time', /^(time|[mµunp]?s|[mµunp]?sec(onds?)?)$/i],
  ['power', /^(power|dbm)$/i],
] as const;

export const notOverFrequency = (line: number, swept: string): LineError =>
  new LineError(line, `This is a sweep over ${swept}. Set the instrument to sweep the frequency, and export that.`);

export function readNumber(word: string, line: number): number {
  const value = NUMBER.test(word) ? Number(word) : Number.NaN;
  if (Number.isFinite(value)) return value;
  if (/^[\d.,;e+-]*[,;]/i.test(word)) {
    throw new LineError(
      line,
      `${quoted(word)} holds a comma or semicolon. Touchstone uses a decimal point, and spaces between values.`,
    );
  }
  throw new LineError(
    line,
    `${quoted(word)} is not a finite number. Correct it, or start the line with "!" if it is a comment.`,
  );
}

export function readResistance(word: string, line: number): number {
  const ohms = readNumber(word, line);
  if (ohms > 0) return ohms;
  throw new LineError(line, `The reference impedance is ${word}. Give a positive one, such as 50.`);
}

/** A resistance, or a complex impedance such as (50+5j) or 50-j5. */
export function readImpedance(word: string, line: number): Complex {
  const [, real, sign, imaginary] = /^\(?(.*?[\d.])([+-])(?=.*j)j?([^j()]+)j?\)?$/i.exec(word) ?? [];
  if (real === undefined) return complex(readResistance(word, line));
  return complex(readResistance(real, line), (sign === '-' ? -1 : 1) * readNumber(imaginary, line));
}

/** The text after "#". R alone leaves the impedances to the comments. Its words may come in any order and case, and each has a default. */
export function readOptions(text: string, line: number): Options {
  const given: Partial<Options> = {};
  const words = wordsOf(
    text
      .toUpperCase()
      .replace(/\([^()]*\)/g, (inside) => inside.replace(/\s/g, ''))
      .replace(/\bR(?=[\d(])/, 'R '),
  );
  // A second S can only be the unit, seconds.
  const others = words.filter((_, n) => n !== words.indexOf('S'));
  const stimulus = NOT_FREQUENCY.find(([, name]) => others.some((word) => name.test(word)));
  if (stimulus && !words.some((word) => UNITS.has(word))) throw notOverFrequency(line, stimulus[0]);
  const set = <K extends keyof Options>(key: K, value: Options[K]): void => {
    if (key in given) throw new LineError(line, `The option line gives the ${key} twice. Keep one.`);
    given[key] = value;
  };
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const unit = UNITS.get(word);
    const parameter = PARAMETERS.find((name) => name === word);
    const format = FORMATS.find((name) => name === word);
    if (unit) set('unit', unit);
    else if (parameter) set('parameter', parameter);
    else if (format) set('format', format);
    else if (word === 'R') {
      const end = words.findIndex((next) => !/^[\d.+(-]/.test(next));
      const values = words.splice(0, end < 0 ? words.length : end);
      set(
        'impedances',
        values.map((value) => readImpedance(value, line)),
      );
    } else if (!/^OHMS?$/.test(word)) {
      throw new LineError(
        line,
        `${quoted(word)} is not an option. The line should read like "# GHz S MA R 50"; comments start with "!".`,
      );
    }
  }
  return { unit: 1e9, parameter: 'S', format: 'MA', impedances: [complex(50)], ...given };
}

/** Two ports of a larger file, counted from 1, to serve as ports 1 and 2. */
export type PortPair = [number, number];

/** Records a keyword that carries a value. */
export function readKeyword(keywords: Keywords, name: string, value: string, line: number): void {
  const expect = (form: RegExp, wanted: string): string => {
    if (form.test(value)) return value;
    throw new LineError(line, `[${name}] is ${quoted(value)}. It must be ${wanted}.`);
  };
  const whole = (): number => Number(expect(/^0*[1-9]\d{0,8}$/, 'a positive whole number'));
  switch (plainName(name)) {
    case 'version':
      keywords.version = expect(/^2(\.[01])?$/, '2.0 or 2.1');
      break;
    case 'numberofports':
      keywords.ports = whole();
      break;
    case 'twoportdataorder':
      keywords.order = expect(/^(12_21|21_12)$/, '12_21 or 21_12') === '12_21' ? '12_21' : '21_12';
      break;
    case 'numberoffrequencies':
      keywords.frequencies = whole();
      break;
    case 'matrixformat': {
      const format = expect(/^(full|lower|upper)$/i, 'Full, Lower or Upper').toLowerCase();
      if (format === 'lower' || format === 'upper') keywords.triangle = format;
      break;
    }
    case 'reference':
      keywords.reference = wordsOf(value).map((word) => readResistance(word, line));
      break;
    case 'numberofnoisefrequencies':
      break;
    case 'mixedmodeorder':
      throw new LineError(line, 'Mixed-mode data is not read. Export single-ended parameters.');
    default:
      throw new LineError(
        line,
        `${quoted(`[${name}]`)} is not a keyword that cofire reads. Check its spelling, or export a version 1 file.`,
      );
  }
}
