import { range } from 'd3-array';
import { InputError } from '../../../src/errors.ts';
import { entriesOf, isFiniteMatrix, matrixOf } from '../../../src/network/matrix.ts';
import { type Network, portCount } from '../../../src/network/network.ts';
import { abs, add, scale, sub } from '../../../src/numeric/complex.ts';
import { formatFrequency, withoutFloatNoise } from '../../../src/text/units.ts';
import { readExport } from './exports.ts';
import { LineError, linesOf, type PortPair } from './header.ts';
import { portNamesOf } from './port-comments.ts';
import { declaredImpedances, onTruePorts } from './ports.ts';
import { scatteringOfRow } from './rows.ts';
import { type DataRow, type Scan, scanTouchstone } from './scan.ts';
import { scanOfTraces } from './traces.ts';

export interface ReadOptions {
  /** For a file of three or more ports: the two to take, counted from 1. The others are taken as matched. Default: all. */
  ports?: PortPair;
}

/** Two readings at one frequency that differ by more than this in S cannot be of the same thing. */
const SAME_READING = 0.1;

/** Reads the S-parameters of any count of ports from Touchstone, version 1 or 2, or from another tool's CSV, CITI, MDIF or Qucs export. */
export function parseTouchstone(text: string, fileName = 'touchstone', { ports }: ReadOptions = {}): Network {
  if (ports && !(ports.length === 2 && ports[0] !== ports[1] && ports.every((n) => Number.isInteger(n) && n > 0)))
    throw new InputError(`The ports are ${ports.join(',')}. Give two different ones, counted from 1, such as 1,3.`);
  try {
    const notes: string[] = [];
    const exported = readExport(text);
    const namedPorts = /\.[syzhg]([1-9]\d*)p$/i.exec(fileName)?.[1];
    const scan = exported ? scanOfTraces(exported, ports, notes) : scanTouchstone(text, Number(namedPorts ?? 2));
    if (!exported) checkLastNumber(text, scan.rows);
    const taken = ports && scan.ports > 2 ? ports.map((port) => port - 1) : range(scan.ports);
    if (Math.max(...taken) >= scan.ports)
      throw new InputError(
        `${fileName} has no port ${Math.max(...taken) + 1}. Give --ports two of 1 to ${scan.ports}.`,
      );
    if (ports && !exported) {
      notes.push(
        scan.ports > 2
          ? `Ports ${ports.join(' and ')} of ${scan.ports} are taken, with the others loaded by their reference impedances.`
          : `It has only ${scan.ports === 1 ? 'one port, which is taken as it stands' : 'two ports, which are taken as they stand'}.`,
      );
    }
    const network = onTruePorts(networkOf(scan, taken), scan, taken, notes);
    const singular = network.s.findIndex((s) => !isFiniteMatrix(s));
    if (singular >= 0) {
      throw new LineError(
        scan.rows[singular].line,
        'These values give no finite S-parameters. Check them against the option line.',
      );
    }
    const names = portNamesOf(scan);
    const portNames = taken.map((port) => names.get(port) ?? '');
    return {
      ...withoutRepeats(network, scan.rows, notes),
      ...(portNames.some(Boolean) && { portNames }),
      ...(scan.lacking?.length && { unmeasured: scan.lacking }),
      ...(notes.length > 0 && { notes }),
    };
  } catch (error) {
    throw error instanceof LineError ? new InputError(`${fileName}:${error.line}  ${error.message}`) : error;
  }
}

function networkOf(scan: Scan, taken: number[]): Network {
  const { options, rows } = scan;
  const resistances = declaredImpedances(scan).map(({ re }) => re);
  const frequencies = rows.map(({ values }) =>
    options.unit === 1 ? values[0] : withoutFloatNoise(values[0] * options.unit),
  );
  refuseSeveralSweeps(frequencies, rows);
  for (const [i, frequency] of frequencies.entries()) {
    if (!Number.isFinite(frequency) || frequency < 0) {
      throw new LineError(rows[i].line, `${rows[i].values[0]} is not a frequency. Correct it, or remove the row.`);
    }
    if (i === 0 || frequency >= frequencies[i - 1]) continue;
    const [now, before] = [frequency, frequencies[i - 1]].map(formatFrequency);
    throw new LineError(rows[i].line, `Frequencies must rise, but ${now} follows ${before}. Sort the rows.`);
  }
  const s = rows.map((row) => scatteringOfRow(row, scan, taken, resistances));
  return { frequencies, s, impedances: taken.map((port) => resistances[port]) };
}

/** Rows that read every frequency again and again are a record over time, or of a swept dimension. */
function refuseSeveralSweeps(frequencies: number[], rows: DataRow[]): void {
  const distinct = new Set(frequencies).size;
  const times = frequencies.length / distinct;
  if (!Number.isInteger(times) || times < 2 || frequencies.length < 3) return;
  const { line } = rows[frequencies.indexOf(frequencies[0], 1)] ?? rows[0];
  throw new LineError(
    line,
    distinct === 1
      ? `Every row is at one frequency, ${formatFrequency(frequencies[0])}, as in a CW or zero-span sweep over time. Give the instrument a span, and export that.`
      : `Each frequency is listed ${times} times, as in several sweeps of a swept dimension or state. Export one sweep. If it is one, export the frequencies with more digits.`,
  );
}

/** Where two segments of a sweep meet, their frequency is read twice. The mean of the two readings stands for both. */
function withoutRepeats(network: Network, rows: DataRow[], notes: string[]): Network {
  const { frequencies } = network;
  const isRepeat = (i: number): boolean => frequencies[i] === frequencies[i - 1];
  const repeats = frequencies.flatMap((_, i) => (isRepeat(i) ? [i] : []));
  if (repeats.length === 0) return network;
  const [s, ports] = [[...network.s], portCount(network)];
  for (const i of repeats) {
    if (isRepeat(i - 1) || entriesOf(ports).some((key) => abs(sub(s[i][key], s[i - 1][key])) > SAME_READING)) {
      throw new LineError(
        rows[i].line,
        `${formatFrequency(frequencies[i])} is repeated, but not as two segments of one sweep would repeat it. Export the frequencies with more digits, or remove the wrong row.`,
      );
    }
    s[i - 1] = matrixOf(ports, (key) => scale(add(network.s[i - 1][key], network.s[i][key]), 0.5));
  }
  const more = repeats.length > 1 ? `, and so are ${repeats.length - 1} more` : '';
  notes.push(
    `${formatFrequency(frequencies[repeats[0]])} is listed twice${more}. The mean of the two readings is used.`,
  );
  return { ...network, frequencies: frequencies.filter((_, i) => !isRepeat(i)), s: s.filter((_, i) => !isRepeat(i)) };
}

/**
 * A file cut inside its very last number still has a full row. It shows only as a missing line end
 * after a number that is shorter than the fixed format of the same column above it.
 */
function checkLastNumber(text: string, rows: DataRow[]): void {
  if (rows.length < 3 || /\s/.test(text.slice(-1))) return;
  const lines = linesOf(text);
  if (rows[rows.length - 1].line !== lines.length || lines[lines.length - 1].includes('!')) return;
  const [last, ...above] = rows
    .slice(-20)
    .reverse()
    .map(({ line }) => lines[line - 1].trim().split(/\s+/).at(-1) ?? '')
    .map((word) => word.replace(/^[+-]?\d*/, '').length);
  if (above.every((length) => length === above[0]) && last < above[0] && above[0] > 3) {
    throw new LineError(
      lines.length,
      'The last number is shorter than those above it and has no line end, so the file looks cut short. Copy it again, or end the line if it is whole.',
    );
  }
}
