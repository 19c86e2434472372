import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { InputError } from '../errors.ts';
import { SPEC_BOUNDS } from './bounds.ts';
import { quoted } from './nearest.ts';
import type { Path } from './problem.ts';

export interface Position {
  line: number;
  column: number;
}

/** A spec's YAML or JSON. Every scalar is kept as the text that was written, so that YAML guesses no types. */
export interface SpecDocument {
  value: unknown;
  /** Where a path is written or, when it is absent, the key that should hold it. */
  locate(path: Path, atKey?: boolean): Position;
}

interface Reading {
  source: string;
  document: Document;
  position(offset: number): Position;
}

const TAB_WIDTHS = [2, 4, 8];

export function readDocument(text: string, fileName: string): SpecDocument {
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
  const fault = firstFault(reading);
  if (fault) refuse(reading.position(fault.offset), fault.message);
  if (sound.some(({ document }) => JSON.stringify(document.contents) !== JSON.stringify(reading.document.contents))) {
    refuse(
      { line: tabbed + 1, column: 1 },
      'Tabs and spaces are mixed, so the nesting is unclear. Indent with spaces.',
    );
  }
  return {
    value: reading.document.toJS({ maxAliasCount: -1 }),
    locate: (path, atKey) => reading.position(offsetOf(reading.document, path, atKey)),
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

interface Fault {
  offset: number;
  message: string;
}

function syntaxMessage({ code, message }: YAMLError): string {
  if (code === 'MULTIPLE_DOCS') return 'A second document starts here. Put each spec in its own file.';
  if (code === 'RESOURCE_EXHAUSTION') return `The nesting is deeper than the limit of ${SPEC_BOUNDS.depth} levels.`;
  if (code === 'BLOCK_AS_IMPLICIT_KEY' || code === 'MULTILINE_IMPLICIT_KEY') {
    return 'This is not "key: value". Check the indentation and the space after each colon, and quote text that holds a colon.';
  }
  const unclosed = /end with a|closing/.test(message);
  const fix = unclosed
    ? 'Close the bracket or quote, and check that the file is not cut short.'
    : 'Check this line and the one above.';
  return `Not valid YAML or JSON: ${message.slice(0, 120).replace(/\p{Cc}/gu, '?')}. ${fix}`;
}

function firstFault({ document, source }: Reading): Fault | undefined {
  const [error] = document.errors;
  if (error) return { offset: error.pos[0], message: syntaxMessage(error) };
  let fault: Fault | undefined;
  let aliases = 0;
  visit(document, {
    Node(_, node, ancestors) {
      const parents = ancestors.filter(isCollection);
      const stop = (at: Node, message: string): symbol => {
        fault = { offset: at.range?.[0] ?? 0, message };
        return visit.BREAK;
      };
      if (parents.length > SPEC_BOUNDS.depth) {
        return stop(node, `The nesting is deeper than the limit of ${SPEC_BOUNDS.depth} levels.`);
      }
      if (isAlias(node)) {
        if (++aliases > SPEC_BOUNDS.aliases || parents.some((parent) => parent.anchor)) {
          const limit = `A spec may use ${SPEC_BOUNDS.aliases} aliases, and none inside an anchored value`;
          return stop(node, `${limit}. Write the value out.`);
        }
        if (!node.resolve(document))
          return stop(node, `No anchor ${quoted(`&${node.source}`)} comes before this alias. Write the value out.`);
      }
      const split = isScalar(node) && parents.at(-1)?.flow && splitNumber(node, source, isSeq(parents.at(-1)));
      if (split) {
        const fix = `Write ${quoted(split.replace(',', '.'))}, or put a space after the comma if these are two values.`;
        return stop(
          node,
          `Inside brackets a comma separates values, so the decimal comma in ${quoted(split)} is ambiguous. ${fix}`,
        );
      }
      const seen = new Set<string>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (!isScalar(key)) continue;
        const name = String(key.value);
        if (seen.has(name)) return stop(key, `The key ${quoted(name)} is given twice. Keep one.`);
        if (name === '__proto__') return stop(key, `Unknown key ${quoted(name)}. Remove it.`);
        seen.add(name);
      }
      return undefined;
    },
  });
  return fault;
}

/** Text such as `2,85 GHz` that YAML has split in two. A list of plain whole numbers, such as [2,5], is left alone. */
function splitNumber({ range }: Node, source: string, inList: boolean): string | undefined {
  if (!range) return undefined;
  const [text, unit] = /^[+-]?\d+,\d+(?![\d.])([^,\]}\n#]*)/.exec(source.slice(range[0], range[0] + 60)) ?? [];
  return text && (unit.trim() !== '' || !inList) ? text.trim() : undefined;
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
