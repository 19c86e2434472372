import { entryOf } from '../../../src/network/network.ts';
import { type Complex, complex } from '../../../src/numeric/complex.ts';
import { LineError, type Options, type PortPair } from './header.ts';
import type { Scan } from './scan.ts';

/** One S-parameter of an analyser's export, at every frequency. Ports are counted from 1. */
export interface Trace {
  to: number;
  from: number;
  values: Complex[];
}

export interface Traces {
  /** In Hz, each with the line that it stands on. */
  frequencies: { line: number; hertz: number }[];
  traces: Trace[];
  /** Of each port, where the file gives it. */
  impedances?: Map<number, Complex>;
}

/** The traces as the rows of a Touchstone file. A parameter that the file lacks is 0, as an analyser would save it. */
export function scanOfTraces(found: Traces & { format: string }, chosen: PortPair | undefined, notes: string[]): Scan {
  const { format, frequencies, traces } = found;
  if (frequencies.length === 0) throw new LineError(1, `This ${format} file has no data. Export it again.`);
  const { line } = frequencies[0];
  const named = [...new Set(traces.flatMap(({ to, from }) => [to, from]))].sort((a, b) => a - b);
  const taken = named.length > 2 ? (chosen ?? named) : named.length === 1 && named[0] === 2 ? [1, 2] : named;
  const entries = taken.flatMap((to) =>
    taken.map((from) => {
      const matches = traces.filter((trace) => trace.to === to && trace.from === from);
      if (matches.length > 1) throw new LineError(line, `This ${format} file has S${to}${from} twice. Keep one.`);
      return matches.at(0)?.values;
    }),
  );
  if (!entries.some(Boolean)) {
    const ports =
      named.length > 0 ? ` of ports ${taken.join(' and ')}. Give --ports two of ${named.join(', ')}` : '. Export them';
    throw new LineError(line, `This ${format} file has no S-parameters${ports}.`);
  }
  const impedances = taken.flatMap((port) => found.impedances?.get(port) ?? []);
  const isReferred = impedances.length === taken.length;
  if (!isReferred) notes.push(`This ${format} file gives no port impedance, so 50 ohm is assumed.`);
  const rows = frequencies.map(({ line, hertz }, i) => ({
    line,
    values: [hertz, ...entries.flatMap((values) => (values ? [values[i].re, values[i].im] : [0, 0]))],
    comments: [],
  }));
  const options: Options = {
    unit: 1,
    parameter: 'S',
    format: 'RI',
    impedances: isReferred ? impedances : [complex(50)],
  };
  const lacking = entries.flatMap((values, n) =>
    values ? [] : entryOf(Math.floor(n / taken.length), n % taken.length),
  );
  return { options, keywords: { order: '12_21' }, comments: [], ports: taken.length, rows, lacking };
}

/** The ports of a name such as S21, S[2,1], S(2,1), S[2][1] or s_2_1, and the text around it. */
export function parameterIn(name: string): { to: number; from: number; rest: string } | undefined {
  const match = /(?<![a-z])S(?:_?([1-9])([1-9])(?!\d)|[[(_]?(\d+)(?:,\s*|\]\[|_)(\d+))/i.exec(name);
  if (!match) return undefined;
  return { to: Number(match[1] ?? match[3]), from: Number(match[2] ?? match[4]), rest: name.replace(match[0], ' ') };
}
