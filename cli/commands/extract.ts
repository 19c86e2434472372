import { type Command, Option } from 'commander';
import type { Extraction, ExtractOptions } from '../../jobs/extract.ts';
import { displayUnit, formatSpan, parseBand } from '../../src/text/units.ts';
import { parseNumber, portsOption, setOption } from '../amounts.ts';
import { testCase, withJunit } from '../junit.ts';
import { fixed, formatTable, type Paragraph, printResult, short, subcommand } from '../output.ts';

export const register = (program: Command): Command =>
  withJunit(subcommand(program, 'extract'), (result: Extraction) => [
    {
      name: 'circuit',
      cases: [testCase('Fit', result.fitted, [headline(result), ...result.findings, ...result.notes].join(' '))],
    },
  ])
    .description('find the circuit that a simulated or measured response holds, and what is off')
    .argument('<file>', 'a Touchstone file of one or two ports, or a run folder')
    .requiredOption('--spec <file>', 'the bandpass spec that gives the target circuit')
    .option(
      '--band <range>',
      'fit these frequencies, such as 1.8GHz:2.1GHz (default: the passband and its skirts)',
      parseBand,
    )
    .addOption(
      new Option('--method <name>', 'even-odd is for a symmetric pair (default: fit)').choices(['fit', 'even-odd']),
    )
    .option('--tolerance <x>', 'exit 1 if the rms fit error is above this (default: 0.05)', parseNumber)
    .addOption(portsOption())
    .addOption(setOption())
    .action(async (file: string, flags: ExtractOptions & { spec: string }) => {
      const { extract } = await import('../../jobs/extract.ts');
      const extraction = await extract(file, flags.spec, flags);
      printResult(flags, extraction, describe(extraction), extraction.fitted ? 0 : 1);
    });

function tableRow({ quantity, at, value, target, uncertainty, verdict }: Extraction['values'][number]): string[] {
  const nouns = { frequency: 'Resonator', externalQ: 'Qe at port', k: 'Coupling', kL: '  kL of', kC: '  kC of' };
  const name = quantity === 'sourceLoad' ? 'Coupling S-L' : `${nouns[quantity]} ${at.join('-')}`;
  const digits = quantity === 'externalQ' ? 3 : 5;
  const unit = quantity === 'frequency' ? displayUnit(target) : undefined;
  const cell = (amount: number): string => fixed(amount / (unit?.gigahertz ?? 1), digits);
  const error = cell(value - target);
  const label = `${name}${unit ? `, ${unit.name}` : ''}`;
  if (uncertainty === Infinity) return [label, '-', cell(target), '-', '-', verdict];
  return [
    label,
    cell(value),
    cell(target),
    Number(error) > 0 ? `+${error}` : error,
    uncertainty < 1e3 ? cell(uncertainty) : '-',
    verdict,
  ];
}

const headline = ({ fitted, fitError, points, rangeGHz }: Extraction): string =>
  `${fitted ? 'Fitted' : 'Not fitted'}: the error is ${fixed(100 * fitError, 2)}% rms over ${points} points from ${formatSpan(rangeGHz, 5)}.`;

function describe(extraction: Extraction): Paragraph[] {
  const { fitted, values, findings, unloadedQ, feeds, notes } = extraction;
  const removed = feeds.flatMap(({ phaseDeg, delayPs, lossDb }, port) =>
    delayPs === 0
      ? []
      : `Feed ${port + 1}, removed: ${fixed(phaseDeg, 1)}°, ${fixed(delayPs, 1)} ps, ${fixed(lossDb, 2)} dB.`,
  );
  return [
    headline(extraction),
    formatTable([['', 'Found', 'Target', 'Error', '±', ''], ...values.map(tableRow)]),
    fitted && findings.length === 0 ? ['There is nothing to advise.'] : findings,
    [...removed, unloadedQ === null ? 'The data show no loss.' : `Loss, removed: unloaded Q ${short(unloadedQ, 3)}.`],
    notes,
  ];
}
