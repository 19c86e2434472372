import { sum } from 'd3-array';
import { type Markup, markup } from './markup.ts';

export interface TestCase {
  name: string;
  /** Absent where it passes. An error is what kept it from a verdict. */
  outcome?: 'failure' | 'error' | 'skipped';
  message: string;
}

export interface TestSuite {
  name: string;
  cases: TestCase[];
}

/** The report that CI servers read, in the form of Jenkins's schema. */
export function formatJunit(command: string, suites: TestSuite[]): string {
  const count = (among: TestSuite[], outcome?: TestCase['outcome']): number =>
    sum(among, ({ cases }) => cases.filter((each) => !outcome || each.outcome === outcome).length);
  const counts = (among: TestSuite[]): Markup =>
    markup`tests="${count(among)}" failures="${count(among, 'failure')}" errors="${count(among, 'error')}"`;
  const caseOf = (suite: string, { name, outcome, message }: TestCase): Markup => {
    const body = outcome
      ? markup`<${outcome} message="${message}">${outcome !== 'skipped' && message}</${outcome}>`
      : markup`<system-out>${message}</system-out>`;
    return markup`    <testcase classname="${suite}" name="${name}">${body}</testcase>\n`;
  };
  const suiteOf = (suite: TestSuite): Markup =>
    markup`  <testsuite name="${suite.name}" ${counts([suite])} skipped="${count([suite], 'skipped')}">
${suite.cases.map((each) => caseOf(suite.name, each))}  </testsuite>\n`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="cofire ${command}" ${counts(suites)}>
${suites.map(suiteOf)}</testsuites>
`.text;
}
