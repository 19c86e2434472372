import type { Command } from 'commander';
import type { CompareOptions, Comparison } from '../../jobs/compare/comparison.ts';
import type { ManyComparisons } from '../../jobs/compare/many.ts';
import { parseBand, parseQuantity } from '../../src/text/units.ts';
import { parseNumber, portsOption, setOption } from '../amounts.ts';
import { comparisonSuite, describeComparison, describeMany } from '../compare-text.ts';
import { withJunit } from '../junit.ts';
import { printResult, subcommand } from '../output.ts';

const parseShift = (text: string): CompareOptions['edgeShift'] =>
  text.includes('%') ? { percent: 100 * parseQuantity(text, 'fraction') } : { hertz: parseQuantity(text, 'frequency') };
const parseLevel = (text: string): number => parseQuantity(text, 'level');

export const register = (program: Command): Command =>
  withJunit(subcommand(program, 'compare'), (result: Comparison | ManyComparisons) =>
    ('results' in result ? result.results : [result]).map(comparisonSuite),
  )
    .description('check responses against a spec, a run, a netlist or another response; exits 1 when one fails')
    .argument('<a>', 'the reference: a run folder, a spec, a Touchstone file or a SPICE netlist')
    .argument('<b...>', 'one or more of the same')
    .option(
      '--tolerance <x>',
      'the largest allowed difference in |S|, linear (default: 0.02 between two files, else none)',
      parseNumber,
    )
    .option('--band <range>', 'hold only these frequencies to the tolerance, such as 2.5GHz:5GHz', parseBand)
    .option('--spec <file>', 'judge both sides by this spec')
    .addOption(setOption())
    .option('--edge-shift <limit>', 'how far each 3 dB edge may move, such as 20MHz or 0.5%', parseShift)
    .option('--return-loss-change <limit>', 'how far the return loss may change, such as 2dB', parseLevel)
    .option('--insertion-loss-change <limit>', 'the same, for the insertion loss', parseLevel)
    .option('--rejection-change <limit>', 'the same, for the rejection in each stopband', parseLevel)
    .option('--delay-change <limit>', 'the same, for the group delay, such as 0.1ns', (text) =>
      parseQuantity(text, 'time'),
    )
    .addOption(portsOption())
    .option('--plot <file>', 'write an overlay plot, as .svg or .html')
    .action(async (a: string, others: string[], flags: CompareOptions) => {
      if (others.length === 1) {
        const comparison = await (await import('../../jobs/compare.ts')).compare(a, others[0], flags);
        return printResult(flags, comparison, describeComparison(comparison), comparison.passed ? 0 : 1);
      }
      const many = await (await import('../../jobs/compare/many.ts')).compareMany(a, others, flags);
      const isUnread = many.results.some((result) => 'error' in result);
      printResult(flags, many, describeMany(many), isUnread ? 2 : Number(!many.passed));
    });
