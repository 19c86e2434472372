import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The commit of release 0.1.0. */
const RELEASE = '069e07e';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Builds the first release from the repository's history, and lends `job` its command. It uses today's dependencies. */
export async function withRelease<T>(job: (command: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'cofire-release-'));
  const [archive, cwd] = [join(folder, 'source.tar'), join(folder, 'source')];
  try {
    mkdirSync(cwd);
    execFileSync('git', ['archive', '--output', archive, RELEASE], { cwd: ROOT });
    execFileSync('tar', ['xf', archive], { cwd });
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    execFileSync(process.execPath, ['scripts/build.mjs'], { cwd });
    return await job(join(cwd, 'dist/cli/main.js'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
