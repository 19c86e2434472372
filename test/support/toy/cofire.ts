import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../folders.ts';

export const toySolver = join(root, 'test/support/toy/solver.sh');

const standIns = {
  [join(root, 'src/design/design.ts')]: join(root, 'test/support/toy/design.ts'),
  [join(root, 'adapters/openems/solver.ts')]: join(root, 'test/support/toy/solver.ts'),
};
const contents = {
  [join(root, 'jobs/first-use.ts')]: 'export function checkOnFirstUse() {}',
  [join(root, 'cli/commands.ts')]:
    "export const commands = [await import('./commands/design.ts'), await import('./commands/study.ts')];",
  [join(root, 'jobs/plan.ts')]: 'export function plan() {}',
};

/**
 * The real command line, run folder and executors around a toy design and solver, bundled so that it starts quickly.
 * Returns the command that runs it.
 */
export async function buildToyCofire(folder) {
  const outfile = join(folder, 'cofire.js');
  const standIn = {
    name: 'stand-in',
    setup(bundle) {
      bundle.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (standIns[path]) return { contents: `export * from ${JSON.stringify(standIns[path])};` };
        return contents[path] && { contents: contents[path] };
      });
    },
  };
  await build({
    entryPoints: [join(root, 'cli/main.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    plugins: [standIn],
    define: { __filename: 'import.meta.url' },
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  });
  copyFileSync(join(root, 'package.json'), join(folder, 'package.json'));
  return [process.execPath, outfile];
}

/** The toy design reaches 30 dB. */
export function writeToySpec(path, { name = 'toy', returnLoss = 25, conductors = 'solid' } = {}) {
  const text = readFileSync(join(root, 'scripts/faults/small.yaml'), 'utf8')
    .replace('name: small', `name: ${name}`)
    .replace('returnLoss: 16 dB', `returnLoss: ${returnLoss} dB`)
    .replace('conductors: solid', `conductors: ${conductors}`);
  writeFileSync(path, text);
  return path;
}
