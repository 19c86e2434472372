import type { Judgement, LineCheck } from '../src/verdict/lines.ts';
import { fixed, formatTable } from './output.ts';

/** What is shown of a check. */
export type ShownCheck = Pick<LineCheck, 'name' | 'value' | 'limit' | 'uncertainty' | 'passed' | 'doubt'> & {
  unit: string;
};

export function amountOf(amount: number, { unit }: ShownCheck): string {
  // A check whose study failed, or whose band has no data, has no value.
  if (!Number.isFinite(amount)) return '-';
  return unit === 'violations' ? String(amount) : `${fixed(amount, unit === 'ns' || unit === 'MHz' ? 3 : 2)} ${unit}`;
}

export function checkTable(checks: ShownCheck[]): string {
  const rows = checks.map((check) => {
    const { name, value, limit, uncertainty, passed, doubt } = check;
    const show = (amount: number): string => amountOf(amount, check);
    const verdict = passed ? 'pass' : doubt ? `FAIL: ${doubt}` : 'FAIL';
    return [name, show(value), uncertainty ? show(uncertainty) : '', show(limit), verdict];
  });
  const table = [['Check', 'Value', 'Uncertainty', 'Limit', ''], ...rows];
  return formatTable(rows.some((row) => row[2]) ? table : table.map((row) => row.toSpliced(2, 1)));
}

/** For a headline, so that a pass is not read as more than it is. */
export const describeLeftOut = ({ notJudged: { length } }: Pick<Judgement, 'notJudged'>): string =>
  length === 0 ? '' : `, with ${length === 1 ? 'one line' : `${length} lines`} of the spec not judged`;

/** The checks, and then each line of the spec that has none. */
export function describeJudgement({ checks, notJudged }: Judgement): string {
  const left = notJudged.map(({ line, reason }) => `Not judged: ${line}, since ${reason}.`);
  return [...(checks.length > 0 ? [checkTable(checks)] : []), ...left].join('\n');
}
