import type { Requirement } from '../requirements/requirement.ts';
import type { Spec } from '../spec/spec.ts';
import { type Check, nameOf } from './checks.ts';

/** A check, as a command that holds something to a spec reports it. */
export interface LineCheck extends Check {
  /** Why the evidence cannot show that the line holds. The check fails then, whatever its value. */
  doubt?: string;
}

/** A line of the spec that a command had no means to judge. It neither passes nor fails. */
export interface NotJudged {
  /** A key of the spec, or the name that its check would have. */
  line: string;
  reason: string;
}

export const notJudged = (requirement: Requirement, reason: string): NotJudged => ({
  line: requirement.topic === 'insertionLoss' ? 'accept.insertionLoss' : nameOf(requirement),
  reason,
});

export interface Judgement {
  checks: LineCheck[];
  notJudged: NotJudged[];
}

/** Every kind of line that a spec can state, with its key and whether a spec states it. */
const LINES = {
  /** Every requirement that a lossless response can show. */
  response: { key: 'accept', isStated: () => true },
  /** The others, each of which is answered for by itself. */
  loss: { key: 'accept', isStated: () => true },
  yield: { key: 'accept.yield', isStated: ({ accept }) => accept.yield !== undefined },
  temperature: { key: 'accept.temperature', isStated: ({ accept }) => accept.temperature !== undefined },
  footprint: { key: 'structure.footprint', isStated: ({ structure }) => structure.footprint !== undefined },
  rules: { key: 'process.rules and maxLayers', isStated: ({ process }) => process !== undefined },
} satisfies Record<string, { key: string; isStated(spec: Spec): boolean }>;

/** What a command found of one kind of line, or else why it could not judge it. */
export type Finding = (LineCheck | NotJudged)[] | string;

/** A command must answer for every kind of line, so one that is added to the spec cannot be dropped in silence. */
export type Findings = Record<keyof typeof LINES, Finding>;

/** The findings on the lines that this spec states. */
export function judgeLines(spec: Spec, findings: Findings): Judgement {
  const found = Object.entries(LINES).flatMap(([kind, { key, isStated }]) => {
    const finding = findings[kind as keyof Findings];
    if (!isStated(spec)) return [];
    return typeof finding === 'string' ? [{ line: key, reason: finding }] : finding;
  });
  return { checks: found.filter((each) => 'passed' in each), notJudged: found.filter((each) => 'reason' in each) };
}

export const allPass = (checks: Check[]): boolean => checks.every(({ passed }) => passed);

/** The findings on the lines that only a built part has, for something that is not one. */
export const withoutPart = (
  subject: string,
  { accept }: Spec,
): Pick<Findings, 'yield' | 'temperature' | 'footprint' | 'rules'> => ({
  temperature: `${subject} is of one temperature`,
  yield: accept.unstated?.includes('yield') ? [] : `${subject} has no tolerances`,
  footprint: `${subject} has no size`,
  rules: `${subject} has no layout`,
});
