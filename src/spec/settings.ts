import { type Document, isCollection, isMap, isNode, isScalar, isSeq } from 'yaml';
import { InputError } from '../errors.ts';
import { quoted } from '../text/suggestions.ts';
import type { Path } from './problem.ts';

/** Values that take the place of a spec's own, by dotted key: `{ 'process.tape': 'DuPont 9K7' }`. An empty one removes its key. */
export type Settings = Record<string, unknown>;

export interface Settable {
  /** Overrides keys of the spec, as `--set` does. */
  set?: Settings;
}

/** The steps of a key such as `accept.rejection[0].level`. A name with dots that the document has written in one piece stays so. */
function pathOf(document: Document, key: string): Path {
  const steps = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (!steps.every((step) => /^\w+$/.test(step)))
    throw new InputError(
      `--set ${quoted(key)} is not a key. Write its whole path, such as process.tape or accept.rejection[0].level.`,
    );
  const path: Path = [];
  while (steps.length > 0) {
    const parent = document.getIn(path, true);
    const isWritten = (_: string, n: number): boolean => isMap(parent) && parent.has(steps.slice(0, n + 1).join('.'));
    const step = steps.splice(0, Math.max(steps.findLastIndex(isWritten), 0) + 1).join('.');
    const isIndex = /^\d+$/.test(step);
    if (
      isSeq(parent)
        ? !isIndex || Number(step) > parent.items.length
        : isIndex || (isNode(parent) && !isCollection(parent) && !(isScalar(parent) && parent.value === null))
    )
      throw new InputError(
        `--set ${key}: the spec's ${path.join('.')} has no part ${quoted(step)}. Set the whole of it.`,
      );
    path.push(isIndex ? Number(step) : step);
  }
  return path;
}

/** Changes a document, and gives the path of each key. `read` gives the value of a list or a set of keys, as a spec would hold it. */
export function applySettings(
  document: Document,
  settings: Settings,
  read: (value: unknown, key: string) => unknown,
): Map<string, Path> {
  const paths = new Map<string, Path>();
  for (const [key, given] of isMap(document.contents) ? Object.entries(settings) : []) {
    const path = pathOf(document, key);
    const text = typeof given === 'object' ? undefined : String(given ?? '').trim();
    if (given === null || text === '') {
      if (!document.hasIn(path))
        throw new InputError(`--set ${key} has no value, and the spec has no such key to remove. Give one.`);
      document.deleteIn(path);
    } else {
      const value = text === undefined || /^[[{"']/.test(text) ? read(text ?? given, key) : text;
      // A section may be missing, or empty.
      for (let n = 1; n < path.length; n++)
        if (!isCollection(document.getIn(path.slice(0, n), true)))
          document.setIn(path.slice(0, n), document.createNode({}));
      document.setIn(path, document.createNode(value, { flow: true }));
    }
    paths.set(key, path);
  }
  return paths;
}
