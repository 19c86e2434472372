import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSpec } from '../../adapters/formats/spec.ts';
import { withSolver } from '../../jobs/with-solver.ts';
import { linspace } from '../../src/network/network.ts';
import { smallFilter } from '../../src/self-check/structures.ts';

export const specText = `# A comment to keep.
version: 1
name: part
kind: bandpass
response: { order: 2, passband: [8.8 GHz, 12 GHz], returnLoss: 20 dB, couplings: L }
process:
  tape: DuPont 951
  layerThickness: 100 um
  metalSinking: 100%
accept: { returnLoss: 4.5 dB, yield: none }
`;

export const spec = parseSpec(specText, 'part.yaml');
export const model = smallFilter(0.6e-3);
const coarse = { cell: 240e-6, refine: 1 };

export const solve = async (part, cache: string, mesh = coarse) =>
  (
    await withSolver({ cache }, (solver) =>
      solver.solve({
        model: part,
        frequencies: linspace(5e9, 16e9, 111),
        accuracy: mesh,
        purpose: 'verification',
        ringTime: 5e-10,
      }),
    )
  ).network;

/** A finished run folder round one real solve. */
export function writeRun(directory: string, response, ofSpec = spec, mesh = coarse) {
  const design = { model, mesh, response, verified: true, dimensions: {} };
  const outcome = { version: 2, spec: ofSpec, status: 'met', notes: [], checks: [], history: [], design };
  writeFileSync(join(directory, 'outcome.json'), JSON.stringify(outcome));
  writeFileSync(join(directory, 'spec-as-run.yaml'), specText);
  return directory;
}
