import { maxIndex, pairs, sum } from 'd3-array';
import { listOf } from '../text/suggestions.ts';
import { formatFrequency } from '../text/units.ts';
import { gainsOf, leastReciprocal, nonReciprocity } from './balance.ts';
import { leavingOf } from './dissipation.ts';
import { lonePoints } from './lone-points.ts';
import { entriesOf, matrixOf } from './matrix.ts';
import { type Entry, entryNames, type Network, portCount, portsOf, type SMatrix } from './network.ts';
import { isConstant, isSame, unmeasuredOf } from './unmeasured.ts';

/** What is wrong with data that cannot be the full measurement of a passive, reciprocal part. */
export interface DataFault {
  kind: 'unmeasured' | 'lone-points' | 'no-phase' | 'rising-phase' | 'copied-s22' | 'gain' | 'non-reciprocal';
  sentence: string;
}

export interface Inspected {
  faults: DataFault[];
  /** The entries that hold a filler or a copy. */
  unmeasured: Entry[];
  /** The data without their lone points. */
  sound: Network;
}

/** In |S|: a calibrated analyser is good to about 0.02, and this is well clear of that. */
const BEYOND_CALIBRATION = 0.05;
/** Fewer points than this may be constant or real by chance. */
const FEWEST_POINTS = 5;
/** So many lone points are named. */
const MOST_NAMED = 4;

/** Whether S22 is S11 to the last digit. It is in a simulation of half a symmetric part, and in a copy. */
export const hasEqualReflections = (network: Network): boolean =>
  portCount(network) === 2 && network.s.every(({ s11, s22 }) => isSame(s11, s22));

/** For a response that cofire computed. */
export const faultless = (network: Network): Inspected => ({ faults: [], unmeasured: [], sound: network });

export const hasFault = ({ faults }: Pick<Inspected, 'faults'>, ...kinds: DataFault['kind'][]): boolean =>
  faults.some(({ kind }) => kinds.includes(kind));

export function inspected(network: Network): Inspected {
  const isShort = network.s.length < FEWEST_POINTS;
  const lone = new Set(lonePoints(network));
  const kept = <T>(list: T[]): T[] => list.filter((_, i) => !lone.has(i));
  const sound = lone.size > 0 ? { ...network, frequencies: kept(network.frequencies), s: kept(network.s) } : network;
  const unmeasured = [...new Set([...(network.unmeasured ?? []), ...(isShort ? [] : unmeasuredOf(sound))])];
  const faults: DataFault[] = [];
  if (unmeasured.length > 0) {
    const sentence = `${entryNames(unmeasured)} ${unmeasured.length > 1 ? 'were' : 'was'} not measured: ${network.unmeasured ? 'the file has no such column' : 'one value fills every row'}.`;
    faults.push({ kind: 'unmeasured', sentence });
  }
  if (lone.size > 0) {
    const named = [...lone].slice(0, MOST_NAMED).map((i) => formatFrequency(network.frequencies[i]));
    const where = listOf([...named, ...(lone.size > MOST_NAMED ? [`${lone.size - MOST_NAMED} more`] : [])], 'and');
    const sentence = `A lone point lies far off the curve at ${where}: a wrong reading, or a resonance narrower than the step. Sweep again to tell which.`;
    faults.push({ kind: 'lone-points', sentence });
  }
  if (isShort) return { faults, unmeasured, sound };
  faults.push(...phaseFaults(sound));
  faults.push(...balanceFaults(sound, unmeasured, hasFault({ faults }, 'no-phase')));
  return { faults, unmeasured: hasFault({ faults }, 'copied-s22') ? ['s22'] : unmeasured, sound };
}

function phaseFaults(network: Network): DataFault[] {
  const changing = entriesOf(portCount(network)).filter((entry) => !isConstant(network, entry));
  const phaseless = changing.filter((entry) => network.s.every((each) => each[entry].im === 0 && each[entry].re >= 0));
  if (phaseless.length > 0) {
    const sentence = `${entryNames(phaseless)} ${phaseless.length > 1 ? 'have' : 'has'} no phase: the data hold only magnitudes. Export complex values.`;
    return [{ kind: 'no-phase', sentence }];
  }
  // Anything causal turns clockwise. This is twice the area that the entries sweep the other way, in the radians of a whole wave.
  const advance = sum(changing, (entry) =>
    sum(pairs(network.s, ({ [entry]: a }, { [entry]: b }) => a.re * b.im - a.im * b.re)),
  );
  if (advance < Math.PI / 2) return [];
  const sentence =
    "The phase rises with frequency: S is conjugated, as in the physicist's time convention, or too much line was de-embedded, or the points are too far apart for the cables. Levels are not affected.";
  return [{ kind: 'rising-phase', sentence }];
}

/** Power that comes from nowhere, or that passes one way better than the other. */
function balanceFaults(network: Network, unmeasured: Entry[], isPhaseless: boolean): DataFault[] {
  const { s, frequencies } = network;
  const excess = (measure: (matrix: SMatrix) => number): { size: number; at: string; matrix: SMatrix } | undefined => {
    const worst = maxIndex(s, measure);
    const size = measure(s[worst]);
    return size > BEYOND_CALIBRATION ? { size, at: formatFrequency(frequencies[worst]), matrix: s[worst] } : undefined;
  };
  // Without phase, or without some entry, only the power that leaves for a wave into one port is known.
  const measured = (matrix: SMatrix): SMatrix =>
    matrixOf(portCount(network), (entry) => (unmeasured.includes(entry) ? { re: 0, im: 0 } : matrix[entry]));
  const [, driven] = portsOf(entriesOf(portCount(network)).find((entry) => !unmeasured.includes(entry)) ?? 's11');
  const forwardGain = excess((matrix) => leavingOf(unmeasured.length > 0 ? measured(matrix) : matrix, driven) - 1);
  const isWhole = unmeasured.length === 0 && !isPhaseless;
  const gain = forwardGain ?? (isWhole ? excess((matrix) => gainsOf(matrix).most - 1) : undefined);
  const faults: DataFault[] = [];
  if (gain && !forwardGain && hasEqualReflections(network)) {
    const sentence = 'S22 is a copy of S11, which cannot be true of this part: it would have gain.';
    faults.push({ kind: 'copied-s22', sentence });
  } else if (gain) {
    const sentence = `The data show a gain of ${(20 * Math.log10(1 + gain.size)).toFixed(1)} dB at ${gain.at}, which no passive part has. Check the calibration, and the file's format.`;
    faults.push({ kind: 'gain', sentence });
  }
  const unlike = isWhole && excess(nonReciprocity);
  if (unlike) {
    const [forward, back] = leastReciprocal(unlike.matrix).map((entry) => entry.toUpperCase());
    const sentence = `${back} differs from ${forward} by ${unlike.size.toPrecision(2)} at ${unlike.at}, where a filter has them equal. Check the calibration, and the order of the columns.`;
    faults.push({ kind: 'non-reciprocal', sentence });
  }
  return faults;
}
