import { type Band, type Entry, entryOf } from '../network/network.ts';
import type { Spec } from '../spec/spec.ts';
import { sizingAimOf } from '../synthesis/aim.ts';
import { withoutFloatNoise } from '../text/units.ts';
import { EDGE_TOLERANCE } from './edges.ts';
import { type Temperature, temperatureOf } from './temperature.ts';

/** One line of a part's datasheet. Tuning, the verdict, the yield, `compare` and the report all work from the list of them. */
export interface Requirement {
  /** Such as `rejection@6-8GHz`. Two specs that limit the same figure give it the same id, whatever their limits. */
  id: string;
  topic: 'returnLoss' | 'rejection' | 'insertionLoss' | 'limit' | 'delayRipple' | 'zero' | 'edge' | 'leak';
  measure: 'minLoss' | 'maxLoss' | 'delayRipple' | 'zeroOffset' | 'edgeOffset' | 'leak';
  /** The worst of these counts. */
  entries: Entry[];
  band: Band;
  /** In the unit of its measure. */
  limit: number;
  /** For a 3 dB edge of the passband: which, and the 3 dB bands of the circuits that it may follow. */
  edge?: { side: number; wanted: Band[] };
  /** Where it must hold over a range of temperature. */
  temperature?: Temperature;
}

/** All that a verdict can be about. */
export type Topic = Requirement['topic'] | 'loss' | 'oddMode' | 'yield' | 'rules' | 'footprint';

export const gigahertz = (frequency: number): string => String(Number((frequency / 1e9).toPrecision(5)));

export function requirementOf(
  topic: Requirement['topic'],
  measure: Requirement['measure'],
  entries: Entry[],
  band: Band,
  limit: number,
): Requirement {
  const subject = topic === 'limit' ? `${entries[0]}.${measure}` : topic;
  const where = [...new Set(band.map((edge) => withoutFloatNoise(edge / 1e9)))].join('-');
  return { id: `${subject}@${where}GHz`, topic, measure, entries, band, limit };
}

/** What a spec asks of a response. With the 3 dB bands of one or more circuits, each edge must also follow one of them. */
export function requirementsOf(spec: Spec, wantedEdges: (Band | undefined)[] = []): Requirement[] {
  const {
    passband,
    returnLoss,
    rejection,
    zeros,
    zeroTolerance,
    insertionLoss,
    delayRipple,
    limits = [],
  } = sizingAimOf(spec);
  const wanted = wantedEdges.filter((band) => band !== undefined);
  const inPassband = (
    ...line: [Requirement['topic'], Requirement['measure'], Entry[], number | undefined]
  ): Requirement[] => (line[3] ? [requirementOf(line[0], line[1], line[2], passband, line[3])] : []);
  const lines = [
    ...inPassband('returnLoss', 'minLoss', ['s11', 's22'], returnLoss),
    ...rejection.map(({ band, level }) => requirementOf('rejection', 'minLoss', ['s21', 's12'], band, level)),
    ...limits.flatMap(({ to, from, band, ...levels }) =>
      (['minLoss', 'maxLoss'] as const).flatMap((measure) =>
        levels[measure] === undefined
          ? []
          : requirementOf('limit', measure, [entryOf(to, from)], band, levels[measure]),
      ),
    ),
    ...inPassband('delayRipple', 'delayRipple', ['s21'], delayRipple && withoutFloatNoise(1e9 * delayRipple)),
    ...zeros.map((zero) => requirementOf('zero', 'zeroOffset', ['s21'], [zero, zero], 100 * zeroTolerance)),
    ...(wanted.length > 0 ? ['lower', 'upper'] : []).map((name, side) => ({
      ...requirementOf('edge', 'edgeOffset', ['s21'], passband, 100 * EDGE_TOLERANCE),
      id: `edge.${name}`,
      edge: { side, wanted },
    })),
    ...inPassband('insertionLoss', 'maxLoss', ['s21'], insertionLoss),
  ];
  const temperature = temperatureOf(spec);
  // A spec may limit one figure twice.
  return lines.map((line, n) => ({
    ...line,
    ...(lines.findIndex(({ id }) => id === line.id) < n && { id: `${line.id}#${n}` }),
    ...(temperature && { temperature }),
  }));
}

/** Whether only a response with loss can show that a requirement holds. Loss helps the others, or does next to nothing to them. */
export const needsLoss = ({ measure }: Requirement): boolean => measure === 'maxLoss';

/** Those that dimensions are tuned for. A filter's insertion loss is settled by its sizing. */
export const onLosslessResponse = (requirements: Requirement[]): Requirement[] =>
  requirements.filter(({ topic }) => topic !== 'insertionLoss');

/** Whether a requirement holds over a band, which a shift in frequency can uncover. The others are on where something lies. */
export const isOverBand = ({ topic }: Requirement): boolean => topic !== 'zero' && topic !== 'edge';
