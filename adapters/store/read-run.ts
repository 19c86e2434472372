import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcome } from '../../src/design/outcome.ts';
import { InputError } from '../../src/errors.ts';
import { evidenceOfEdits } from './edits.ts';
import { isLocked } from './lock.ts';
import { migrate } from './migrate.ts';
import { isRunFolder, storedOutcomeIn } from './run-names.ts';

/** The files of a run were changed after its verdict, which may therefore not be theirs. */
export class EditedRunError extends InputError {}

/** All that a run folder knows. */
export async function readRun(directory: string): Promise<Outcome> {
  const stored = await storedOutcomeIn(directory);
  if (!stored) throw new InputError(await whyNoOutcome(directory));
  const outcome = migrate(stored);
  if (outcome.status === 'running')
    return (await isLocked(directory)) ? outcome : { ...outcome, status: 'interrupted' };
  const edits = await evidenceOfEdits(directory, stored, outcome);
  if (!edits) return outcome;
  throw new EditedRunError(
    `${directory} was edited after its verdict, and is no longer verified: ${edits}. ` +
      'Run the same cofire design command again, which keeps the edited files in previous/. To try other dimensions, pin them in a spec.',
  );
}

async function whyNoOutcome(directory: string): Promise<string> {
  const path = join(directory, 'outcome.json');
  if (existsSync(path))
    return `${path} is damaged. Run the same cofire design command again: it rebuilds it from the cache.`;
  if (!existsSync(directory)) return `${directory} does not exist. Name a run folder made by cofire design.`;
  if (await isRunFolder(directory))
    return `${directory} holds no design yet. Let cofire design finish, or run it again to resume.`;
  return `${directory} is not a run folder: it has no outcome.json. Name a folder made by cofire design.`;
}
