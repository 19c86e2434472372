import { hasMetalSides } from '../../geometry/boundaries.ts';
import type { Origin } from '../../src/design/origin.ts';
import type { Outcome } from '../../src/design/outcome.ts';
import { filesOf } from '../fab/files.ts';
import { type FabPackage, packageOf } from '../fab/package.ts';
import { formatTouchstone } from '../formats/touchstone/write.ts';
import { renderReport } from '../report/report.ts';
import type { Files } from './files.ts';
import type { RunResult } from './result.ts';
import { exportFolders, responseFilesOf } from './run-names.ts';
import { formatVersion, toolVersion } from './versions.ts';

const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

const outcomeJson = (outcome: Outcome): string => JSON.stringify({ version: formatVersion, ...outcome });

/** What is written while the run goes on. */
export function snapshotFiles(outcome: Outcome): Files {
  return { 'outcome.json': outcomeJson(outcome), 'report.html': renderReport(outcome) };
}

export interface FinalFiles {
  files: Files;
  fab?: { package: FabPackage; files: Files };
  resultJson: string;
}

/** Every file of a finished run. A drawing that cannot be made costs a note, not the result. */
export function finalFiles(outcome: Outcome, result: RunResult): FinalFiles {
  const attempt = <T>(name: string, make: () => T): T | undefined => {
    try {
      return make();
    } catch (error) {
      result.notes.push(`${name} could not be made: ${(error as Error).message}`);
      return undefined;
    }
  };
  const model = outcome.design && {
    'model.json': asJson({
      version: formatVersion,
      units: 'SI',
      ...outcome.design.model,
      sides: hasMetalSides(outcome.design.model) ? 'metal' : 'open',
    }),
  };
  const [responses, fab] = [touchstoneFiles(outcome), attempt('fab/', () => fabOf(outcome))];
  const linked = [
    ...Object.keys(responses),
    ...Object.keys(fab?.files ?? {}).map((path) => `${exportFolders.fired}/${path}`),
  ];
  const report = attempt('report.html', () => ({ 'report.html': renderReport(outcome, result, linked) }));
  return {
    files: { 'outcome.json': outcomeJson(outcome), ...model, ...responses, ...report },
    fab,
    resultJson: asJson(result),
  };
}

export function touchstoneFiles(outcome: Outcome): Record<string, string> {
  return Object.fromEntries(
    responseFilesOf(outcome).map(({ name, network, about: [title, ...remarks] }) => [
      name,
      formatTouchstone(network, [`cofire ${toolVersion}: ${title}`, ...remarks]),
    ]),
  );
}

/** Says which fabrication files differ from those that an earlier design would have under this spec. */
export function describeChangedFiles(outcome: Outcome, { name, design }: Origin): string | undefined {
  const [after, before] = [outcome, { ...outcome, design: outcome.design && { ...outcome.design, ...design } }].map(
    (each) => fabOf(each)?.files,
  );
  if (!after || !before) return undefined;
  const changed = Object.keys(after).filter(
    (path) => !before[path] || Buffer.compare(Buffer.from(after[path]), Buffer.from(before[path])) !== 0,
  );
  const all = Object.keys(after).length;
  const which = changed.length > 0 && changed.length < all / 2 ? `: ${changed.join(', ')}` : '';
  return `Against ${name}, ${changed.length} of the ${all} files in fab/ have changed${which}.`;
}

function fabOf(outcome: Outcome): FinalFiles['fab'] {
  const { spec, status, design } = outcome;
  if (status === 'failed' || !design?.verified || spec.structure.conductors !== 'vias') return undefined;
  // A run that stopped early may end on its solid stage, even though the spec asks for vias.
  if (design.model.shapes.some(({ kind }) => kind === 'block')) return undefined;
  const fab = packageOf(outcome);
  return { package: fab, files: filesOf(fab) };
}
