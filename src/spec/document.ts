import { type Document, isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq, parseDocument } from 'yaml';
import { InputError } from '../errors.ts';
import { SPEC_BOUNDS } from './bounds.ts';
import { firstFault } from './faults.ts';
import type { Path } from './problem.ts';
import { applySettings, type Settings } from './settings.ts';

export interface Position {
  line: number;
  column: number;
}

/** A spec's YAML or JSON. Every scalar is kept as the text that was written, so that YAML guesses no types. */
export interface SpecDocument {
  value: unknown;
  /** Where a path is written or, when it is absent, the key that should hold it. An object has no lines to point at. */
  locate?(path: Path, atKey?: boolean, offset?: number): Position;
  /** The key of the setting that gave a path its value, if one did. */
  settingAt(path: Path): string | undefined;
  /** As YAML, with its comments and its settings. */
  text(): string;
}

interface Reading {
  source: string;
  document: Document;
  position(offset: number): Position;
}

const TAB_WIDTHS = [2, 4, 8];

export const readDocument = (source: unknown, fileName: string, settings: Settings = {}): SpecDocument =>
  typeof source === 'string' ? readText(source, fileName, settings) : readObject(source, fileName, settings);

/** By way of its JSON, so that an object meets the same limits as a file. */
function readObject(source: unknown, fileName: string, settings: Settings): SpecDocument {
  const asWritten = (_: string, value: unknown): unknown =>
    typeof value === 'object' || value === undefined ? value : String(value);
  try {
    return { ...readText(JSON.stringify(source, asWritten) ?? '', fileName, settings), locate: undefined };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(`${fileName}  The spec contains itself. Give plain data, as its YAML would parse.`);
  }
}

function readText(text: string, fileName: string, settings: Settings): SpecDocument {
  if (text.length > SPEC_BOUNDS.bytes) {
    throw new InputError(
      `${fileName} is over ${SPEC_BOUNDS.bytes / 1000} kB, the limit for a spec. Is it the right file?`,
    );
  }
  const lines = text
    .replace(/^\uFEFF/, '')
    .replace(/[\u00A0\u2007\u202F]/g, ' ')
    .split(/\r\n?|\n/);
  const refuse = ({ line, column }: Position, message: string): never => {
    throw new InputError(`${fileName}:${line}:${column}  ${message}`);
  };

  // YAML forbids tabs as indentation. They are safe to read when every usual tab width gives the same spec.
  const tabbed = lines.findIndex((line) => /^[ -]*\t[\t -]*[^\s#]/.test(line));
  const readings = (tabbed < 0 ? [2] : TAB_WIDTHS).map((width) => parseLines(lines, width));
  const sound = readings.filter(({ document }) => document.errors.length === 0);
  const reading = sound[0] ?? readings[0];
  const fault = firstFault(reading.document, reading.source);
  if (fault) refuse(reading.position(fault.offset), fault.message);
  if (sound.some(({ document }) => JSON.stringify(document.contents) !== JSON.stringify(reading.document.contents))) {
    refuse(
      { line: tabbed + 1, column: 1 },
      'Tabs and spaces are mixed, so the nesting is unclear. Indent with spaces.',
    );
  }
  const paths = applySettings(reading.document, settings, (value, key) => readDocument(value, `--set ${key}`).value);
  const isAlong = (a: Path, b: Path): boolean => a.length > 1 && a.every((step, n) => n >= b.length || step === b[n]);
  return {
    value: reading.document.toJS({ maxAliasCount: -1 }),
    settingAt: (path) =>
      [...paths].find(([, own]) => isAlong(path, own) || path.join() === own.slice(0, 1).join())?.[0],
    text: () => reading.document.toString({ lineWidth: 0 }),
    locate(path, atKey, offset) {
      const start = offsetOf(reading.document, path, atKey);
      const quote = /["']/.test(reading.source[start]) ? 1 : 0;
      return reading.position(offset ? start + quote + offset : start);
    },
  };
}

function parseLines(lines: string[], tabWidth: number): Reading {
  const expand = (indent: string): string =>
    [...indent].reduce((done, c) => done + (c === '\t' ? ' '.repeat(tabWidth - (done.length % tabWidth)) : c), '');
  const expanded = lines.map((line) => line.replace(/^[ \t-]+/, expand));
  const source = expanded.join('\n');
  const document = parseDocument(source, {
    schema: 'failsafe',
    customTags: ['null'],
    stringKeys: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  });
  const position = (offset: number): Position => {
    const before = source.slice(0, offset).split('\n');
    const row = before.length - 1;
    return { line: row + 1, column: Math.max(1, before[row].length + 1 - (expanded[row].length - lines[row].length)) };
  };
  return { source, document, position };
}

function offsetOf(document: Document, path: Path, atKey = false): number {
  let node: unknown = document.contents;
  let key: unknown = node;
  const start = (item: unknown): number | undefined => (isNode(item) ? item.range?.[0] : undefined);
  for (const step of path) {
    if (isAlias(node)) return start(node) ?? 0;
    const item = isSeq(node)
      ? node.items[Number(step)]
      : isMap(node) && node.items.find((pair) => isScalar(pair.key) && pair.key.value === step);
    if (!item) return start(key) ?? 0;
    [key, node] = isPair(item) ? [item.key, item.value] : [item, item];
  }
  const isBlock = isCollection(node) && !node.flow;
  return (atKey || isBlock ? undefined : start(node)) ?? start(key) ?? 0;
}
