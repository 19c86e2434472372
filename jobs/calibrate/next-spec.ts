import { join } from 'node:path';
import { isMap, parseDocument } from 'yaml';
import { outputGuard } from '../../adapters/files/output-file.ts';
import { readIfPresent } from '../../adapters/store/files.ts';
import { specCopyName } from '../../adapters/store/run-names.ts';
import { InputError } from '../../src/errors.ts';
import type { ProcessKeys } from '../../src/yield/fitted-process.ts';

/** Refuses before any solve is spent. It returns the writer of the run's own spec, comments kept, with some process keys set. */
export async function reserveNextSpec(
  run: string,
  measured: string,
  path: string,
): Promise<(keys: ProcessKeys) => Promise<void>> {
  const write = await outputGuard(run, measured)(path, 'spec');
  const document = parseDocument((await readIfPresent(join(run, specCopyName))) ?? '');
  if (document.errors.length > 0 || !isMap(document.get('process'))) {
    throw new InputError(
      `${run} has no ${specCopyName} in plain YAML or JSON to start from. Calibrate without writing a spec, and paste the process keys into yours.`,
    );
  }
  return async (keys) => {
    for (const [key, value] of Object.entries(keys))
      document.setIn(['process', key], document.createNode(value, { flow: true }));
    await write?.(
      /\.json$/i.test(path) ? `${JSON.stringify(document, undefined, 2)}\n` : document.toString({ lineWidth: 0 }),
    );
  };
}
