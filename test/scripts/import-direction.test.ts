import { expect, test } from 'vitest';
import { wrongImports } from '../../scripts/import-direction.ts';

test.each([
  ['src/a/b.ts', "import type { X } from '../../adapters/x.ts';", 1],
  ['geometry/b.ts', "export {\n  x,\n} from '../src/x.ts';", 1],
  ['adapters/b.ts', "const x = await import('../cli/x.ts');", 1],
  ['adapters/b.ts', "import '../test/x.ts';", 1],
  ['src/b.ts', "import { readFile } from 'node:fs/promises';", 1],
  ['src/b.ts', "import { x } from '../geometry/x.ts';\nimport { z } from 'zod';", 0],
  ['cli/b.ts', "import { x } from '../adapters/x.ts';\nimport 'node:fs';", 0],
])('%s with %j has %i wrong imports', (path, text, count) => {
  expect(wrongImports(path, text)).toHaveLength(count);
});
