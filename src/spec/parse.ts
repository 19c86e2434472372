import { InputError } from '../errors.ts';
import { type Position, readDocument, type SpecDocument } from './document.ts';
import { type FamilyKeys, familyAmong } from './family-keys.ts';
import { problemsOf } from './fields.ts';
import { checkKeysOfKind, KIND } from './kinds.ts';
import type { ReadLayout } from './layout-file.ts';
import { withRightSection } from './misplaced-key.ts';
import { type Complain, collectProblems, pathText, type SpecProblem } from './problem.ts';
import { resolveProcess } from './process.ts';
import { checkLimitPorts, checkOrder, resolveAcceptance, resolvePassband, resolveResponse } from './response.ts';
import { specSchemaOf, type Written } from './schema.ts';
import type { Settings } from './settings.ts';
import type { Spec } from './spec.ts';
import { checkLayers, resolveStructure } from './structure.ts';

const MOST_PROBLEMS_SHOWN = 10;

/** A spec as it is written. With `isHalfPower`, its passband still holds the 3 dB points, which only synthesis can convert. */
export function readSpec(
  source: unknown,
  fileName: string,
  families: FamilyKeys[],
  settings: Settings | undefined,
  readLayout: ReadLayout,
): { spec: Spec; isHalfPower: boolean } {
  const document = readDocument(source, fileName, settings);
  if (typeof document.value !== 'object' || document.value === null || Array.isArray(document.value)) {
    const cause = document.value ? 'This is not a spec: it has no "key: value" lines.' : 'The spec is empty.';
    throw new InputError(
      `${placeOf(fileName, document.locate && { line: 1, column: 1 })}  ${cause} "cofire init" writes one to start from.`,
    );
  }
  const schema = specSchemaOf(families);
  const refuse = (found: SpecProblem[]): InputError =>
    refusal(
      withoutEchoes(found).map((problem) => withRightSection(problem, schema)),
      document,
      fileName,
    );
  const written = schema.safeParse(document.value);
  if (!written.success) throw refuse(problemsOf(written.error.issues));
  const { problems, complain } = collectProblems();
  const spec = resolve(written.data, fileName, families, complain, readLayout);
  if (spec?.process && problems.length === 0)
    familyAmong(families, spec.kind, spec.structure.family)?.check?.(spec, complain);
  if (!spec || problems.length > 0) throw refuse(problems);
  return { spec, isHalfPower: written.data.response.bandwidth3dB !== undefined };
}

function resolve(
  written: Written,
  fileName: string,
  families: FamilyKeys[],
  complain: Complain,
  readLayout: ReadLayout,
): Spec | undefined {
  const kind = written.kind ?? 'bandpass';
  checkKeysOfKind(written, kind, complain);
  const process = written.process && resolveProcess(written.process, Boolean(written.accept?.temperature), complain);
  const structure = resolveStructure(written, kind, families, complain, readLayout);
  const passband = resolvePassband(written.response, kind, complain);
  if (!passband) return undefined;
  const response = resolveResponse(written, passband, complain);
  const spec: Spec = {
    version: 1,
    name: written.name?.trim() || fileName.replace(/^.*[\\/]/, '').replace(/(?<=.)\.[^.]*$/, ''),
    kind,
    response,
    ...(process && { process }),
    structure,
    accept: resolveAcceptance(written, kind, response, complain),
  };
  const { isDrawnByUser = false } = familyAmong(families, kind, structure.family) ?? {};
  checkOrder(written, spec, isDrawnByUser, complain);
  if (process?.layers && !isDrawnByUser)
    complain(
      'process.layers',
      'is for family: custom, since the other families size their parts for one tape. Give permittivity and layerThickness.',
      true,
    );
  if (process) checkLayers(structure.layers, process, complain);
  if (KIND[kind].hasPassband && !isDrawnByUser) checkLimitPorts(spec.accept, 2, complain);
  return spec;
}

/** Leaves out the report of a missing key, when a misspelling of it is reported beside it. */
function withoutEchoes(problems: SpecProblem[]): SpecProblem[] {
  const parent = ({ path }: SpecProblem): string => pathText(path.slice(0, -1));
  const slips = problems.filter(({ atKey }) => atKey);
  return problems.filter(
    (problem) =>
      !problem.message.startsWith('is missing') ||
      !slips.some((slip) => parent(slip) === parent(problem) && slip.message.includes(`"${problem.path.at(-1)}"?`)),
  );
}

const placeOf = (fileName: string, at?: Position): string => (at ? `${fileName}:${at.line}:${at.column}` : fileName);

function refusal(problems: SpecProblem[], document: SpecDocument, fileName: string): InputError {
  const lines = problems
    .slice(0, MOST_PROBLEMS_SHOWN)
    .map((problem) => ({ ...problem, at: document.locate?.(problem.path, problem.atKey, problem.offset) }))
    .sort(({ at: a }, { at: b }) => (a && b ? a.line - b.line || a.column - b.column : 0))
    .map(
      ({ at, path, message }) =>
        `${document.settingAt(path) ? '--set' : placeOf(fileName, at)}  ${pathText(path)}: ${message}`,
    );
  if (problems.length > lines.length) lines.push(`... and ${problems.length - lines.length} more.`);
  return new InputError(lines.join('\n'));
}
