import type { Command } from 'commander';
import type { TestCase, TestSuite } from '../adapters/report/junit.ts';
import type { Failure } from '../jobs/failure.ts';
import type { NotJudged } from '../src/verdict/lines.ts';
import { amountOf, type ShownCheck } from './verdict-text.ts';

let report: ((ending: { result: unknown } | { failure: Failure }) => Promise<void>) | undefined;

/** Writes the file that `--junit` asked for, once. A command that could not reach its verdict gets one error. */
export async function writeJunit(ending: Parameters<NonNullable<typeof report>>[0]): Promise<void> {
  const write = report;
  report = undefined;
  await write?.(ending);
}

/** Gives a command `--junit`. The file is reserved before any work is spent. */
export function withJunit<Result>(command: Command, suitesOf: (result: Result) => TestSuite[]): Command {
  return command
    .option('--junit <file>', 'write the verdict as JUnit XML, with a test case for each check')
    .hook('preAction', async () => {
      const { junit, ...others } = command.opts();
      if (junit === undefined) return;
      const [{ outputGuard }, { formatJunit }] = await Promise.all([
        import('../adapters/files/output-file.ts'),
        import('../adapters/report/junit.ts'),
      ]);
      const write = await outputGuard(...command.args, ...Object.values(others))(junit, 'junit');
      report = async (ending) => {
        const suites =
          'result' in ending
            ? suitesOf(ending.result as Result)
            : [suiteOf({ name: command.args.join(' '), error: ending.failure })];
        await write?.(formatJunit(command.name(), suites));
      };
    });
}

export const testCase = (name: string, passed: boolean, message: string): TestCase => ({
  name,
  message,
  ...(!passed && { outcome: 'failure' }),
});

interface Judged {
  name: string;
  checks?: ShownCheck[];
  notJudged?: NotJudged[];
  error?: Pick<Failure, 'message'>;
  /** A design that is not met may have no check that says so. */
  status?: string;
}

export function suiteOf({ name, checks = [], notJudged = [], error, status = 'met' }: Judged): TestSuite {
  const cases: TestCase[] = [
    ...checks.map((check) => {
      const { value, limit, uncertainty, doubt } = check;
      const spread = uncertainty ? ` ± ${amountOf(uncertainty, check)}` : '';
      return testCase(
        check.name,
        check.passed,
        `${amountOf(value, check)}${spread}, against a limit of ${amountOf(limit, check)}${doubt ? `: ${doubt}` : ''}.`,
      );
    }),
    ...notJudged.map(({ line, reason }): TestCase => ({ name: line, outcome: 'skipped', message: reason })),
  ];
  if (error) cases.push({ name: 'Verdict', outcome: 'error', message: error.message });
  else if (!['met', 'solved'].includes(status) && checks.every(({ passed }) => passed))
    cases.push(testCase('Verdict', false, 'Nothing was verified.'));
  return { name, cases };
}
