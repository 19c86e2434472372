import { InvalidArgumentError, Option } from 'commander';

const seconds: Record<string, number> = { s: 1, sec: 1, m: 60, min: 60, h: 3600, d: 86_400 };
const bytes: Record<string, number> = {
  ...{ k: 1e3, kb: 1e3, m: 1e6, mb: 1e6, g: 1e9, gb: 1e9, t: 1e12, tb: 1e12 },
  ...{ kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40 },
};

/** NaN unless the text is a number followed by one of the units. */
function amountOf(text: string, units: Record<string, number>): number {
  const match = /^\s*(\d*\.?\d+(?:e\+?\d+)?)\s*([a-z]*)\s*$/.exec(text.toLowerCase());
  return match ? Number(match[1]) * units[match[2]] : Number.NaN;
}

function requirePositive(value: number, advice: string): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError(advice);
}

export function parseCount(text: string): number {
  const count = amountOf(text, { '': 1 });
  return requirePositive(Number.isInteger(count) ? count : 0, 'Write a whole number above 0.');
}

export function parseCells(text: string): number {
  return requirePositive(amountOf(text, { '': 1, k: 1e3, m: 1e6 }), 'Write a number of cells, such as 500000 or 20M.');
}

/** In seconds, which is also what a bare number means, as it does to timeout and sleep. */
export function parseDuration(text: string): number {
  const parts = text.match(/[^a-z]*[a-z]+/gi) ?? [];
  const total =
    parts.join('') === text ? parts.reduce((sum, part) => sum + amountOf(part, seconds), 0) : amountOf(text, { '': 1 });
  return requirePositive(total, 'Write a time, such as 90s, 20min or 1h30min.');
}

export function parseBytes(text: string): number {
  return requirePositive(amountOf(text, bytes), 'Write a size with its unit, such as 500MB or 8GB.');
}

/** A flag's plain number. The job that takes it checks its range. */
export function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Write a plain number, such as 2.');
}

export const portsOption = (): Option =>
  new Option('--ports <pair>', 'the two ports to take from a file that has more, such as 1,3').argParser((text) => {
    if (/^\d+\s*,\s*\d+$/.test(text.trim())) return text.split(',').map(Number);
    throw new InvalidArgumentError('Write two port numbers, such as 1,3.');
  });

/** A flag that may be given again, as KEY=VALUE. */
function keyedOption(flags: string, description: string, example: string, read: (value: string) => unknown): Option {
  return new Option(flags, `${description}, such as ${example}`).argParser(
    (text, earlier: Record<string, unknown> = {}) => {
      const [, key, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
      if (!key) throw new InvalidArgumentError(`Write it like ${example}.`);
      if (Object.hasOwn(earlier, key)) throw new InvalidArgumentError(`${key} is given twice. Keep one.`);
      return { ...earlier, [key]: read(value) };
    },
  );
}

export const setOption = (): Option =>
  keyedOption('--set <key=value>', 'override a key of the spec', '"process.tape=DuPont 9K7"', String);

/** A comma inside brackets or quotes belongs to its value. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"[^"]*"|./gs)) {
    depth += Number('[{'.includes(piece)) - Number(']}'.includes(piece));
    if (piece === ',' && depth === 0) values.push('');
    else values[values.length - 1] += piece;
  }
  return values;
}

export const varyOption = (): Option =>
  keyedOption('--vary <key=a,b,c>', 'a key of the spec, and its values', 'response.order=3,4,5', splitValues);
