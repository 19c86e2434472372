import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Call it at the top of a test file. It returns a maker of empty folders, which are removed after the file's tests. */
export function temporaryFolders() {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'cofire-test-')));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return () => mkdtempSync(join(parent, 'case-'));
}
