import { readRun } from '../adapters/store/read-run.ts';
import { type Design, lossyOf, type Outcome, withoutLoss } from '../src/design/outcome.ts';
import { requirementsWithEdges } from '../src/design/stored-verdict.ts';
import { InputError } from '../src/errors.ts';
import { familyOf } from '../src/families/families.ts';
import { processOf } from '../src/spec/spec.ts';
import { refuseStandIns } from '../src/structure/stand-ins.ts';
import { lessTheirLoss } from '../src/yield/judge.ts';
import type { DesignedPart } from '../src/yield/surrogate.ts';

export type FinishedRun = Outcome & { design: Design };

/** A run folder with a verified design. */
export async function readFinishedRun(directory: string): Promise<FinishedRun> {
  const outcome = await readRun(directory);
  const { spec, design, status } = outcome;
  if (!design?.verified) {
    throw new InputError(
      `${directory} has no verified design; its status is "${status}". Run cofire design again to finish it.`,
    );
  }
  // Earlier releases solved geometries whose boundaries and ports stood in for metal that the part does not have.
  if (familyOf(spec).isDrawnByUser)
    refuseStandIns(design.model, processOf(spec).rules, Math.max(...withoutLoss(design).response.frequencies));
  return { ...outcome, design };
}

/** The part whose verified response a study of its process starts from. */
export function designedPartOf(run: FinishedRun): DesignedPart {
  const { spec, design, checks, caveats } = run;
  const doubt = caveats?.find(({ of }) => of === 'response');
  if (doubt) throw new InputError(`The response of ${spec.name} cannot stand for a built part. ${doubt.text}`);
  const requirements = lessTheirLoss(requirementsWithEdges(spec, run), design.response, checks);
  return {
    design: withoutLoss(design),
    lossy: lossyOf(design),
    requirements,
    band: spec.response.passband,
    process: processOf(spec),
  };
}
