import { join } from 'node:path';
import type { Outcome } from '../../src/design/outcome.ts';
import type { Network } from '../../src/network/network.ts';
import { contentHash } from '../solver/wrap.ts';
import { parseObject, readIfPresent } from './files.ts';
import { Ledger } from './ledger.ts';
import { listed } from './previous.ts';
import { runLedgerName, verdictNames } from './run-names.ts';

/** What shows that a run's files were changed after its verdict, if anything does. A file that is gone shows nothing. */
export async function evidenceOfEdits(directory: string, outcome: Outcome): Promise<string | undefined> {
  if (outcome.status === 'running') return undefined;
  const ledger = await Ledger.open(directory, runLedgerName);
  const state = await ledger.stateOf('outcome.json');
  if (state === 'unproven' || state === 'foreign') return contradictionIn(directory, outcome);
  const edited = await ledger.irreplaceable(verdictNames);
  return edited.length > 0 ? `${listed(edited)} ${edited.length > 1 ? 'have' : 'has'} been changed` : undefined;
}

/** A folder with no ledger still holds the spec's hash, the verdict, the geometry and the responses twice. */
async function contradictionIn(directory: string, outcome: Outcome): Promise<string | undefined> {
  const { spec, status, checks, design, target } = outcome;
  if (status === 'met' && checks.some(({ passed }) => !passed)) return 'outcome.json says met, beside a failed check';
  const same = (a: unknown, b: unknown): boolean => contentHash([a]) === contentHash([b]);
  const holds = (response?: Network) => (text: string) => !response || same(numbersIn(text), numbersOf(response));
  const agrees: Record<string, (text: string) => boolean> = {
    'run.json': (text) => [undefined, contentHash(spec)].includes(parseObject(text)?.specHash as string | undefined),
    'result.json': (text) => {
      const result = parseObject(text) ?? {};
      const sizes = new Map(Object.entries(result.dimensionsUm ?? {}));
      return (
        same([result.status, result.checks], [status, checks]) &&
        same(result.returnLossDb, design?.verified ? design.returnLossDb : null) &&
        // They are stored to twelve digits.
        Object.entries(design?.dimensions ?? {}).every(([name, size]) => Math.abs(sizes.get(name) - size * 1e6) < 1e-5)
      );
    },
    'model.json': (text) => same({ ...parseObject(text), version: undefined, units: undefined }, design?.model),
    'response.s2p': holds(design?.response),
    'lossy.s2p': holds(design?.lossy?.response),
    'wide.s2p': holds(design?.wide?.response),
    'circuit.s2p': holds(target?.response),
  };
  for (const [name, agree] of Object.entries(agrees)) {
    const text = await readIfPresent(join(directory, name));
    if (text !== undefined && !agree(text)) return `outcome.json and ${name} disagree`;
  }
  return undefined;
}

const numbersIn = (touchstone: string): number[] =>
  (touchstone.match(/^\d.*/gm) ?? []).flatMap((row) => row.trim().split(/\s+/).map(Number));

const numbersOf = ({ frequencies, s }: Network): number[] =>
  s.flatMap(({ s11, s21, s12, s22 }, f) => [frequencies[f], ...[s11, s21, s12, s22].flatMap(({ re, im }) => [re, im])]);
