import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../src/errors.ts';
import { withUsualFamily } from '../../src/families/families.ts';
import type { Spec } from '../../src/spec/spec.ts';
import { parseSpec } from '../formats/spec.ts';
import { decodeText } from '../formats/text.ts';
import { contentHash } from '../solver/wrap.ts';
import type { Ledger } from './ledger.ts';
import { migrateSpec } from './migrate.ts';
import { specCopyName, storedOutcomeIn } from './run-names.ts';

/** Whether a run folder was made from this spec, perhaps by a release that filled in other defaults. */
export async function isRunOf(spec: Spec, ledger: Ledger): Promise<boolean> {
  const outcome = await storedOutcomeIn(ledger.directory);
  if (!outcome) return false;
  const stored = migrateSpec(outcome);
  const [now, then] = [spec, stored].map((each) => withoutDefaults(each, spec));
  if (contentHash(now) === contentHash(then)) return true;

  // Only the spec's text tells a key that a later release fills in from one that the user has added.
  // It does not tell whether a layout file has changed.
  if (spec.structure.custom?.artwork) return false;
  const state = await ledger.stateOf(specCopyName);
  if (state === 'absent' || state === 'edited') return false;
  if (state !== 'unchanged' && !agreeOnSharedKeys(now, then)) return false;
  try {
    const copy = parseSpec(decodeText(await readFile(join(ledger.directory, specCopyName)), specCopyName));
    // A spec with no name takes its file's.
    return contentHash({ ...copy, name: stored.name }) === contentHash(spec);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A spec less its typical process values, and less the lines and the family that `today` leaves to their defaults. */
function withoutDefaults(given: Spec, today: Spec): unknown {
  const { keepsCouplings, isUnnamed, ...structure } = withUsualFamily(given).structure;
  const spec = today.structure.isUnnamed ? { ...given, structure } : given;
  const typical = [...(spec.process?.typical ?? []), 'tolerances.metalSinking'];
  const lines = Object.fromEntries([...(today.accept.unstated ?? []), 'unstated'].map((key) => [key, undefined]));
  const stated = (values: object, prefix = ''): object =>
    Object.fromEntries(
      Object.entries(values)
        .filter(([key]) => !typical.includes(prefix + key))
        .map(([key, value]) => [key, isObject(value) ? stated(value, `${key}.`) : value]),
    );
  return { ...spec, accept: { ...spec.accept, ...lines }, process: stated({ ...spec.process, typical: undefined }) };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** With no checksum to vouch for the spec's text, it must at least keep every value that the run has stored. */
function agreeOnSharedKeys(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return contentHash([a]) === contentHash([b]);
  return Object.keys(a).every((key) => a[key] === undefined || !(key in b) || agreeOnSharedKeys(a[key], b[key]));
}
