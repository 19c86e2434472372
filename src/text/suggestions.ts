import { least } from 'd3-array';
import { distance } from 'fastest-levenshtein';

/** A name without its case, or the spaces, hyphens and underscores between its words. */
export function plainName(name: string): string {
  return name
    .slice(0, 100)
    .normalize('NFKC')
    .toLowerCase()
    .trim()
    .replace(/(?<=\w)[\s_–-]+(?=\w)/g, '');
}

/** The known name that `name` is most likely a typo of, if any is close. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const given = plainName(name);
  const editsTo = (candidate: string): number => distance(given, plainName(candidate));
  // One edit in three characters, or the two that a swap of neighbours takes, but never more than half of the name.
  const allowed = Math.min(Math.max(2, given.length / 3), given.length / 2);
  return least(
    known.filter((candidate) => editsTo(candidate) <= allowed),
    editsTo,
  );
}

export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** A sentence that offers the nearest known name, or else all of them. */
export function suggestion(name: string, known: readonly string[]): string {
  const containing = known.filter((candidate) => name.length >= 4 && plainName(candidate).includes(plainName(name)));
  const match = nearestName(name, known) ?? (containing.length === 1 ? containing[0] : undefined);
  return match ? `Did you mean "${match}"?` : `Use ${listOf(known, 'or')}.`;
}

/** The user's text for a message: quoted, short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
