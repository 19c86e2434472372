import { readTouchstoneFile } from '../adapters/files/touchstone-file.ts';
import { heightOf } from '../geometry/model.ts';
import { InputError } from '../src/errors.ts';
import { inspected } from '../src/network/plausibility.ts';
import { isResistance, renormalise } from '../src/network/renormalise.ts';
import { checkPortCount } from '../src/network/validate.ts';
import { KIND } from '../src/spec/kinds.ts';
import { processOf } from '../src/spec/spec.ts';
import { formatLength, parseQuantity, withoutFloatNoise } from '../src/text/units.ts';
import { type Calibrated, calibrateProcess } from '../src/yield/calibration.ts';
import { fittedProcess, type ProcessKeys } from '../src/yield/fitted-process.ts';
import { reserveNextSpec } from './calibrate/next-spec.ts';
import { notesOn } from './calibrate/notes.ts';
import { designedPartOf, readFinishedRun } from './finished-run.ts';
import { checkRefine } from './simulate.ts';
import { type SolverOptions, withSolver } from './with-solver.ts';

export interface CalibrateOptions extends SolverOptions {
  /** Of the fired part: its ratio to the drawn size, or text that is a percentage or its length along the signal path. */
  size?: number | string;
  /** The same, for the thickness of the whole stack. */
  thickness?: number | string;
  /** Divides the cells of the design's coarsest mesh. */
  refine?: number;
  /** A new file, for the run's spec with the calibrated process. */
  writeSpec?: string;
}

export interface Calibration extends Pick<Calibrated, 'misfit' | 'spotCheck'> {
  name: string;
  /** Whether a real solve at the fitted values bore the surrogate out. */
  trusted: boolean;
  permittivity: { designed: number; fitted: number; uncertainty: number };
  /** As ratios to the design's. Null when not measured. */
  size: number | null;
  thickness: number | null;
  /** When the size was not measured: the one that explains the response with the permittivity as designed. */
  sizeInstead: { size: number; misfit: number } | null;
  /** To set under `process` in the next spec. */
  process: ProcessKeys;
  notes: string[];
  solverSeconds: number;
}

/** A measured size further than this from the drawn one is no longer a small change, and is likelier a typo. */
const FURTHEST = 0.1;

function ratioOf(name: string, given: number | string | undefined, drawn: number): number | undefined {
  if (given === undefined) return undefined;
  const bare = typeof given === 'string' ? Number(given) : Number.NaN;
  const percent = [100 * bare, bare].find((each) => Math.abs(each / 100 - 1) <= FURTHEST);
  if (percent) {
    throw new InputError(
      `The measured ${name}, ${given}, has no unit. Write "${withoutFloatNoise(percent)}%" for a share of the drawn ${formatLength(drawn)}, or give a length with its unit.`,
    );
  }
  const fromText = (text: string): number =>
    text.includes('%') ? parseQuantity(text, 'fraction') : parseQuantity(text, 'length') / drawn;
  const ratio = typeof given === 'string' ? fromText(given) : given;
  if (Math.abs(ratio - 1) <= FURTHEST) return ratio;
  throw new InputError(
    `The measured ${name} must be within ${100 * FURTHEST}% of the drawn ${formatLength(drawn)}, and ${given} is not. Give the fired length, or its share of the drawn one, such as 99.5%.`,
  );
}

/** The process with which a finished run's design gives the response that was measured on the built part. */
export async function calibrate(run: string, measured: string, options: CalibrateOptions = {}): Promise<Calibration> {
  const { refine = 1, writeSpec } = options;
  checkRefine(refine);
  const stored = await readFinishedRun(run);
  const { spec, design } = stored;
  const part = designedPartOf(stored);
  if (!KIND[spec.kind].isFilter) {
    throw new InputError(
      `A ${spec.kind} cannot calibrate a process, since it has no skirt that shows where its response lies. Use a filter from the same lot.`,
    );
  }
  const { outline, stack } = design.model;
  const size = ratioOf('size', options.size, outline.x1 - outline.x0);
  const thickness = ratioOf('thickness', options.thickness, heightOf(stack, stack.thicknesses.length));
  const data = await readTouchstoneFile(measured);
  checkPortCount(data, 2, measured);
  const { faults, unmeasured, sound } = inspected(data);
  const isConvertible = data.portNotes?.every(isResistance) ?? true;
  // The fit reads only |S11| and |S21|, but a change of reference mixes all of S into those.
  const response = isConvertible ? renormalise(sound, design.response.impedances) : sound;
  const lacks = unmeasured.some((entry) => entry === 's11' || entry === 's21');
  const fault = faults.find(({ kind }) =>
    kind === 'lone-points' || kind === 'rising-phase' ? false : kind === 'gain' || response !== sound || lacks,
  );
  if (fault) throw new InputError(`${measured} cannot calibrate a process. ${fault.sentence}`);
  const write = writeSpec === undefined ? undefined : await reserveNextSpec(run, measured, writeSpec);
  const [found, { solverSeconds }] = await withSolver(options, async (solver) => {
    const fit = await calibrateProcess(part, { response, size, thickness }, refine, solver);
    return [fit, solver.usage()] as const;
  });
  const designed = processOf(spec);
  const process = fittedProcess(designed, { permittivity: found.permittivity, size, thickness });
  await write?.(process);
  const fitted = designed.permittivity * found.permittivity;
  return {
    name: spec.name,
    trusted: found.spotCheck.agrees,
    permittivity: { designed: designed.permittivity, fitted, uncertainty: fitted * found.uncertainty },
    size: size ?? null,
    thickness: thickness ?? null,
    sizeInstead: found.sizeInstead ?? null,
    misfit: found.misfit,
    process,
    notes: [
      ...notesOn(found, designed, size, thickness),
      ...(data.notes ?? []),
      ...faults.map(({ sentence }) => sentence),
    ],
    spotCheck: found.spotCheck,
    solverSeconds,
  };
}
