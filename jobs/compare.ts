import { outputGuard } from '../adapters/files/output-file.ts';
import { formatFrequency } from '../src/text/units.ts';
import type { CompareOptions, Comparison } from './compare/comparison.ts';
import { checkCompareOptions, comparePair, namedSpec } from './compare/pair.ts';
import { type CompareInput, readSource } from './compare/sources.ts';

/**
 * Compares two responses. Against a spec or a run the spec's lines decide. The tolerance decides between two files, and
 * wherever it is given.
 */
export async function compare(a: CompareInput, b: CompareInput, options: CompareOptions = {}): Promise<Comparison> {
  checkCompareOptions(options);
  const { plot } = options;
  const sources = [await readSource(a, 'A', options), await readSource(b, 'B', options)];
  const write = await outputGuard(a, b, options.spec)(plot, 'plot');
  const { comparison, compared, absent } = await comparePair(sources, await namedSpec(sources, options), options);
  if (write && plot) {
    const { formatOverlay } = await import('../adapters/files/overlay-file.ts');
    const { networks, range, largest } = compared;
    const limit = comparison.decidedBy.includes('tolerance') ? `; tolerance ${comparison.tolerance}` : '';
    const where = `${largest.entry.toUpperCase()} at ${formatFrequency(largest.frequency)}`;
    const distance = `: largest difference ${largest.size.toPrecision(3)}, linear, in ${where}${limit}`;
    const sides = sources.map(({ path }, n) => ({ name: path, network: networks[n] })).filter((_, n) => n !== absent);
    const title = `${comparison.passed ? 'Passed' : 'Failed'}${absent === undefined ? distance : ''}`;
    const largestAt = absent === undefined ? largest.frequency : undefined;
    await write(formatOverlay(plot, { title, sides, range, largestAt }));
  }
  return comparison;
}
