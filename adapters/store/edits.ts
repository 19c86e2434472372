import { join } from 'node:path';
import type { Outcome } from '../../src/design/outcome.ts';
import { formatTouchstone } from '../formats/touchstone/write.ts';
import { contentHash } from '../solver/wrap.ts';
import { parseObject, readIfPresent } from './files.ts';
import { Ledger } from './ledger.ts';
import type { StoredOutcome } from './migrate.ts';
import { listed } from './previous.ts';
import { responseFilesOf, runLedgerName } from './run-names.ts';

/** What shows that a run's files were changed after its verdict, if anything does. A file that is gone shows nothing. */
export async function evidenceOfEdits(
  directory: string,
  stored: StoredOutcome,
  outcome: Outcome,
): Promise<string | undefined> {
  const ledger = await Ledger.open(directory, runLedgerName);
  const state = await ledger.stateOf('outcome.json');
  if (state === 'unproven' || state === 'foreign') return contradictionIn(directory, stored, outcome);
  const responses = responseFilesOf(outcome).map(({ name }) => name);
  const edited = await ledger.irreplaceable(['result.json', 'outcome.json', 'model.json', ...responses]);
  return edited.length > 0 ? `${listed(edited)} ${edited.length > 1 ? 'have' : 'has'} been changed` : undefined;
}

/** A folder with no ledger has no checksums. But its other files repeat parts of outcome.json, so an edit makes them disagree. */
async function contradictionIn(
  directory: string,
  stored: StoredOutcome,
  outcome: Outcome,
): Promise<string | undefined> {
  const { version, spec, status, checks, design } = stored;
  if (status === 'met' && checks.some(({ passed }) => !passed)) return 'outcome.json says met, beside a failed check';
  const same = (a: unknown, b: unknown): boolean => contentHash([a]) === contentHash([b]);
  const agrees: Record<string, (text: string) => boolean> = {
    'run.json': (text) => {
      const run = parseObject(text);
      // A later release rewrites run.json as soon as it resumes, while the older outcome still stands.
      return run?.version !== version || run.specHash === contentHash(spec);
    },
    'result.json': (text) => {
      const result = parseObject(text) ?? {};
      const sizes = new Map(Object.entries(result.dimensionsUm ?? {}));
      return (
        same([result.status, result.checks], [status, checks]) &&
        (result.returnLossDb === null || result.returnLossDb === design?.returnLossDb) &&
        // They are stored to twelve digits.
        Object.entries(design?.dimensions ?? {}).every(([name, size]) => Math.abs(sizes.get(name) - size * 1e6) < 1e-5)
      );
    },
    'model.json': (text) =>
      same(
        { ...parseObject(text), version: undefined, units: undefined, sides: undefined },
        { ...design?.model, sides: undefined },
      ),
  };
  for (const { name, network } of responseFilesOf(outcome))
    agrees[name] = (text) => same(numbersIn(text), numbersIn(formatTouchstone(network)));
  for (const [name, agree] of Object.entries(agrees)) {
    const text = await readIfPresent(join(directory, name));
    if (text !== undefined && !agree(text)) return `outcome.json and ${name} disagree`;
  }
  return undefined;
}

const numbersIn = (touchstone: string): number[] =>
  touchstone
    .replace(/[!#[].*/g, '')
    .trim()
    .split(/\s+/)
    .map(Number);
