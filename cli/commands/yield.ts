import { type Command, InvalidArgumentError, Option } from 'commander';
import type { TestSuite } from '../../adapters/report/junit.ts';
import type { CalibrateOptions, Calibration } from '../../jobs/calibrate.ts';
import type { YieldOptions, YieldResult } from '../../jobs/yield.ts';
import { InputError } from '../../src/errors.ts';
import { parseCount, parseNumber } from '../amounts.ts';
import { suiteOf, testCase, withJunit } from '../junit.ts';
import { printResult, subcommand } from '../output.ts';
import { addSolverFlags, countingSolves, type SolverFlags } from '../solver-flags.ts';

type Flags = SolverFlags & YieldOptions & CalibrateOptions & { measured?: string };

export function register(program: Command): void {
  const command = subcommand(program, 'yield')
    .description('the effect of process tolerances, or the process that a measured part shows')
    .argument('<run>', 'a finished run folder')
    .option('--samples <n>', 'how many parts to draw (default: 1000)', parseCount)
    .option('--seed <n>', 'the same seed draws the same parts (default: 1)', parseNumber)
    .option('--spot-checks <n>', 'how many of the worst parts to solve for real (default: 3)', parseCount)
    .option(
      '--min-yield <percent>',
      "exit 1 when fewer parts pass, such as 90% (default: the spec's accept.yield)",
      parsePercent,
    )
    .option('--refine <k>', "divide the cells of the design's coarsest mesh by this", parseNumber)
    .addOption(
      new Option('--measured <file>', "calibrate the process from the built part's Touchstone file").conflicts([
        'samples',
        'seed',
        'spotChecks',
        'minYield',
      ]),
    )
    .option('--size <size>', 'with --measured: the fired length, or its share of the drawn one, such as 99.5%')
    .option('--thickness <size>', 'with --measured: the same, for the thickness of the stack')
    .option('--write-spec <file>', "with --measured: write the run's spec with the calibrated process");
  withJunit(command, suitesOf);
  addSolverFlags(command).action((run: string, flags: Flags) =>
    flags.measured === undefined ? study(run, flags) : fit(run, flags.measured, flags),
  );
}

function suitesOf(result: YieldResult | Calibration): TestSuite[] {
  const { name } = result;
  if ('trusted' in result) return [{ name, cases: [testCase('Calibration', result.trusted, result.notes.join(' '))] }];
  const suite = suiteOf({ name, checks: result.specChecks, notJudged: result.notJudged });
  // With no yield in its spec, --min-yield has no check of its own.
  const isSaid = result.passed || result.specChecks.some(({ passed }) => !passed);
  return [
    {
      name,
      cases: [
        ...suite.cases,
        ...(isSaid ? [] : [testCase('Yield', false, `It is not shown to reach ${100 * result.minYield}%.`)]),
      ],
    },
  ];
}

async function study(run: string, flags: Flags): Promise<void> {
  if ((flags.size ?? flags.thickness ?? flags.writeSpec) !== undefined)
    throw new InputError('--size, --thickness and --write-spec are for calibration. Add --measured FILE.');
  const { estimateYield } = await import('../../jobs/yield.ts');
  const { describeStudy } = await import('../yield/study-text.ts');
  const result = await estimateYield(run, countingSolves(flags));
  printResult(flags, result, describeStudy(result), result.passed ? 0 : 1);
}

async function fit(run: string, measured: string, flags: Flags): Promise<void> {
  const { calibrate } = await import('../../jobs/calibrate.ts');
  const { describeCalibration } = await import('../yield/calibration-text.ts');
  const result = await calibrate(run, measured, countingSolves(flags));
  printResult(flags, result, describeCalibration(result, flags.writeSpec), result.trusted ? 0 : 1);
}

function parsePercent(text: string): number {
  const [, digits] = /^\s*(\d*\.?\d+)\s*%\s*$/.exec(text) ?? [];
  if (Number(digits) <= 100) return Number(digits) / 100;
  throw new InvalidArgumentError('Write a percentage up to 100%, such as 90%.');
}
