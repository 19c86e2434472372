import { SolverError } from '../../src/errors.ts';
import { abs, type Complex, div, sub } from '../../src/numeric/complex.ts';
import { NOISE_FLOOR } from '../../src/structure/solver.ts';
import { readingOf } from './loss-tangent.ts';
import type { Waves } from './ports/port.ts';
import { checkBounded, firstRows, loudestOf, type Signal } from './probes.ts';
import { fitRingDown, type RingDown, spectraOf } from './ring-down.ts';
import type { Loss } from './xml/materials.ts';

/** The part of a run that counts, and the waves at each frequency and port. */
export interface PortRecord {
  ringDown: RingDown;
  waves: Waves[][];
}

export interface RecordSettings {
  frequencies: number[];
  pulseDuration: number;
  driven: number;
  loss?: Loss;
  /** The frequencies of a survey settle for less, and are not waited for after `longest` seconds. */
  survey?: { has(frequency: number): boolean; longest: number };
  /** Fit the ring-down to the field alone. For an even or odd part of a run, whose port signals still hold the modes of both. */
  isFieldAlone?: boolean;
  wavesOf(spectra: Complex[], frequency: number): Waves[];
}

/**
 * A record is long enough when two shorter ones both give every scattering parameter within this of its own. One shorter record
 * is too few: it sometimes has the same error by chance.
 */
const SETTLED = NOISE_FLOOR;
const SURVEYED = 1e-2;

/** The record is first tested this many rows after the pulse, and then each time that this tail has grown so. */
const FIRST_ROWS = 12;
const grown = (rows: number): number => Math.ceil(1.07 * rows + 1);

/** A record whose waves are worked out only at the frequencies that are asked for, by their indices. */
interface Trial {
  ringDown: RingDown;
  wavesAt(f: number): Waves[];
}

/** A test of whether a growing record is long enough. */
export interface SettlingTest {
  /** Whether a record with these times would be tested anew. */
  isDue(times: number[]): boolean;
  recordOf(signals: Signal[], field?: Float64Array[]): PortRecord | undefined;
  /** The frequencies at which the answer still moved, when the record was last too short. */
  unsettledAt(): number[];
}

/**
 * The test tries a fixed series of lengths and takes the first that will do, so its answer depends on the signals alone, and
 * not on when it is asked or when the solver stops.
 */
export function settlingTest(settings: RecordSettings): SettlingTest {
  const { frequencies, survey, driven } = settings;
  const all = [...frequencies.keys()];
  const isRough = frequencies.map((frequency) => survey?.has(frequency));
  let ringing = FIRST_ROWS;
  // The longest first.
  let trials: Trial[] = [];
  let settled: PortRecord | undefined;
  // The frequency that had not settled last time is tested first, as it most likely still has not.
  let restless = all.length - 1;
  const movesAt = (f: number): boolean =>
    trials.length < 3 ||
    trials
      .slice(1)
      .some(
        (shorter) => !(changeOf(shorter.wavesAt(f), trials[0].wavesAt(f), driven) < (isRough[f] ? SURVEYED : SETTLED)),
      );
  const quietIn = (times: number[]): number => times.findIndex((time) => time >= settings.pulseDuration);
  const isDue = (times: number[]): boolean =>
    !settled && quietIn(times) >= 0 && quietIn(times) + ringing <= times.length;
  return {
    isDue,
    unsettledAt: () => frequencies.filter((_, f) => movesAt(f)),
    recordOf(signals, field) {
      const times = signals[0].times.slice(0, field?.length);
      const quiet = quietIn(times);
      while (isDue(times)) {
        const last = trialOf(firstRows(signals, quiet + ringing), field, quiet, settings);
        trials = [last, ...trials.slice(0, 2)];
        const isOver = survey && times[quiet + ringing - 1] >= survey.longest;
        const moving = [restless, ...all].find((f) => !(isOver && isRough[f]) && movesAt(f));
        if (moving === undefined) settled = { ringDown: last.ringDown, waves: all.map(last.wavesAt) };
        else [restless, ringing] = [moving, grown(ringing)];
      }
      return settled;
    },
  };
}

function trialOf(
  signals: Signal[],
  field: Float64Array[] | undefined,
  quiet: number,
  { frequencies, wavesOf, isFieldAlone, loss }: RecordSettings,
): Trial {
  checkBounded(signals, quiet);
  const driven = loudestOf(signals, 0, quiet);
  if (driven === 0) {
    throw new SolverError(
      'zero-field',
      'Every port signal is zero: the source is shorted or missed the mesh. Check the ports.',
    );
  }
  const ringDown = fitRingDown(signals, quiet, field, isFieldAlone);
  const spectraAt = spectraOf(ringDown, signals);
  const waves: Waves[][] = [];
  const read = (f: number): Waves[] => {
    const { frequency, damping, corrected } = readingOf(frequencies[f], loss);
    return wavesOf(spectraAt(frequency, damping), frequencies[f]).map(corrected);
  };
  return { ringDown, wavesAt: (f) => (waves[f] ??= read(f)) };
}

const changeOf = (then: Waves[], now: Waves[], driven: number): number =>
  Math.max(...now.map(({ b }, port) => abs(sub(div(b, now[driven].a), div(then[port].b, then[driven].a)))));
