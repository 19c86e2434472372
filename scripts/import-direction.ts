import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Each may import from itself and from those after it. */
const layers = ['cli', 'index.ts', 'adapters', 'src', 'geometry'];
const withoutIo = ['src', 'geometry'];
const pureBuiltins = ['node:crypto'];

const importPattern = /(?:^\s*(?:import|export)\b[^'"`;]*?\bfrom|^\s*import|\bimport\s*\()\s*['"]([^'"]+)['"]/gm;

/** The imports of one file that run the wrong way, or bring I/O where there is to be none. */
export function wrongImports(path: string, text: string): string[] {
  const layer = path.split('/')[0];
  return [...text.matchAll(importPattern)].flatMap(([, target]) => {
    if (!target.startsWith('.')) {
      const isIo = withoutIo.includes(layer) && isBuiltin(target) && !pureBuiltins.includes(target);
      return isIo ? [`${path} imports ${target}, but ${layer}/ does no I/O.`] : [];
    }
    const targetLayer = posix.join(posix.dirname(path), target).split('/')[0];
    if (layers.indexOf(targetLayer) >= layers.indexOf(layer)) return [];
    return [`${path} imports ${target}, but imports run one way: ${layers.join(' -> ')}.`];
  });
}

function sourceFiles(layer: string): string[] {
  if (layer.endsWith('.ts')) return [layer];
  const names = readdirSync(layer, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.ts')).map((name) => `${layer}/${name}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const problems = layers.flatMap(sourceFiles).flatMap((path) => wrongImports(path, readFileSync(path, 'utf8')));
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}
