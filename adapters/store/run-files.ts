import type { Design, Outcome } from '../../src/design/outcome.ts';
import { fabricationFiles } from '../fab/files.ts';
import { formatTouchstone } from '../formats/touchstone/write.ts';
import { renderReport } from '../report/report.ts';
import { formatVersion, toolVersion } from './versions.ts';

/** By path inside the run folder. */
export type Files = Record<string, string | Uint8Array>;

export const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** What is written while the run goes on. */
export function snapshotFiles(outcome: Outcome): Files {
  return {
    'outcome.json': JSON.stringify({ version: formatVersion, ...outcome }),
    'report.html': renderReport(outcome),
  };
}

/** Everything that is made from a finished outcome, but for result.json. */
export function finalFiles(outcome: Outcome): Files {
  const { target, design, status } = outcome;
  const files = snapshotFiles(outcome);
  const madeBy = `cofire ${toolVersion}`;
  if (target) files['circuit.s2p'] = formatTouchstone(target.response, [`${madeBy}: the target response`]);
  if (!design) return files;

  files['model.json'] = asJson({ version: formatVersion, units: 'SI', ...design.model });
  if (!design.verified) return files;

  files['response.s2p'] = formatTouchstone(design.response, [`${madeBy}: the verification run, lossless`]);
  if (design.lossy) {
    files['lossy.s2p'] = formatTouchstone(design.lossy.response, [`${madeBy}: with dielectric and conductor loss`]);
  }
  if (design.wide) files['wide.s2p'] = formatTouchstone(design.wide.response, [`${madeBy}: the wide sweep`]);
  if (status !== 'failed' && outcome.spec.structure.conductors === 'vias' && canBeCofired(design)) {
    for (const [name, content] of Object.entries(fabricationFiles(outcome))) files[`fab/${name}`] = content;
  }
  return files;
}

/** A run that stopped early may end on its solid stage, even though the spec asks for vias. */
const canBeCofired = ({ model }: Design): boolean => model.shapes.every(({ kind }) => kind !== 'block');
