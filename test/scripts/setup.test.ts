import { spawnSync } from 'node:child_process';
import { cpSync, lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, temporaryFolders } from '../support/folders.ts';

const newFolder = temporaryFolders();

/** Runs the set-up of a fresh clone on a machine that has only the given programs, each a stub with that exit status. */
function setUp({ cofire = 0, ...programs }, env = {}, clone = newFolder()) {
  const bin = join(clone, 'bin');
  cpSync(join(root, 'scripts/setup.mjs'), join(clone, 'scripts/setup.mjs'));
  writeFileSync(join(clone, 'scripts/bundle-report.mjs'), '');
  cpSync(join(root, 'package-lock.json'), join(clone, 'package-lock.json'));
  writeFileSync(join(clone, 'calls'), '');
  mkdirSync(bin);
  symlinkSync('/bin/sh', join(bin, 'sh'));
  // A stand-in for the command line, which only says how it was called.
  const cli = `require('fs').appendFileSync('calls', \`cofire \${process.argv[2]}\\n\`); process.exit(${cofire});`;
  mkdirSync(join(clone, 'node_modules/tsx'), { recursive: true });
  writeFileSync(join(clone, 'node_modules/tsx/index.js'), cli);
  mkdirSync(join(clone, 'cli'));
  writeFileSync(join(clone, 'cli/main.ts'), '');
  for (const [name, status] of Object.entries(programs)) {
    writeFileSync(join(bin, name), `#!/bin/sh\necho ${name} $1 >>calls\nexit ${status}\n`, { mode: 0o755 });
  }
  const options = { env: { PATH: bin, ...env }, encoding: 'utf8' };
  const { status, stderr } = spawnSync(process.execPath, [join(clone, 'scripts/setup.mjs')], options);
  return { status, stderr, calls: readFileSync(join(clone, 'calls'), 'utf8').trim().split('\n') };
}

test('it installs the dependencies, and then has cofire fetch the solver', () => {
  expect(setUp({ npm: 0 })).toMatchObject({ status: 0, calls: ['npm install', 'cofire setup'] });
  expect(setUp({ npm: 0, cofire: 3 }).status).toBe(3);
});

test('it fetches no solver when one is there, or is named', () => {
  expect(setUp({ npm: 0, openEMS: 0 }).calls).toEqual(['npm install']);
  expect(setUp({ npm: 0 }, { OPENEMS_PATH: '/opt/openEMS' }).calls).toEqual(['npm install']);
});

test.each([
  ['_cacache/tmp/git-clone1', {}, false],
  ['_cacache/tmp/git-clone1', { _PACOTE_NO_PREPARE_: 'url' }, true],
  ['own-clone', {}, true],
])('a global link to %s with %j is kept: %s', (place, env, isKept) => {
  const [clone, prefix] = [join(newFolder(), place), newFolder()];
  const installed = join(prefix, 'lib/node_modules/cofire');
  mkdirSync(join(prefix, 'lib/node_modules'), { recursive: true });
  symlinkSync(clone, installed);
  expect(setUp({ npm: 0, openEMS: 0 }, { npm_config_global_prefix: prefix, ...env }, clone).status).toBe(0);
  expect(lstatSync(installed).isSymbolicLink()).toBe(isKept);
});
