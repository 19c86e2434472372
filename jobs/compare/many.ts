import { outputGuard } from '../../adapters/files/output-file.ts';
import { InputError } from '../../src/errors.ts';
import type { Band } from '../../src/network/network.ts';
import { describeFailure, type Failure } from '../failure.ts';
import type { CompareOptions, Comparison } from './comparison.ts';
import { checkCompareOptions, comparePair, namedSpec } from './pair.ts';
import { type CompareInput, readSource } from './sources.ts';

export interface ManyComparisons {
  /** Whether every one was read, and passed. */
  passed: boolean;
  /** In the order given. The reference is `a` of each. */
  results: (Comparison | { passed: false; b: { path: string }; error: Failure })[];
}

const MOST_FILES = 5000;

/** Compares each of many responses with one reference. One that cannot be read fails, and the rest go on. */
export async function compareMany(
  reference: CompareInput,
  others: CompareInput[],
  options: CompareOptions = {},
): Promise<ManyComparisons> {
  checkCompareOptions(options);
  if (others.length === 0 || others.length > MOST_FILES)
    throw new InputError(`There are ${others.length} responses to compare. Name from 1 to ${MOST_FILES}.`);
  const first = await readSource(reference, 'A', options);
  const named = await namedSpec([first], options);
  const { plot } = options;
  const write = await outputGuard(reference, ...others, options.spec)(plot, 'plot');
  const overlay = plot === undefined ? undefined : (await import('../../adapters/files/overlay-file.ts')).lotOverlay();
  const results: ManyComparisons['results'] = [];
  let range: Band | undefined;
  for (const [n, other] of others.entries()) {
    try {
      const second = await readSource(other, `B${n + 1}`, options);
      const { comparison, compared, absent } = await comparePair([first, second], named, options);
      if (!range && absent !== 0) overlay?.add(compared.networks[0], 'reference');
      if (absent !== 1) overlay?.add(compared.networks[1], comparison.passed ? 'passed' : 'failed');
      range = [Math.min(compared.range[0], range?.[0] ?? Infinity), Math.max(compared.range[1], range?.[1] ?? 0)];
      results.push(comparison);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const path = typeof other === 'string' ? other : `B${n + 1}`;
      results.push({ passed: false, b: { path }, error: describeFailure(error) });
    }
  }
  const passing = results.filter(({ passed }) => passed).length;
  if (plot && overlay && range) await write?.(overlay.format(plot, `${passing} of ${results.length} passed`, range));
  return { passed: passing === results.length, results };
}
