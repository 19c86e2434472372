import { min } from 'd3-array';
import { formatBand } from '../text/units.ts';
import { type Edges, inBand, leastLoss, matchedBand, overlap, rangeOf } from './measures.ts';
import { type Band, type Entry, lossDb, type Network, portCount } from './network.ts';
import { lobesOf, passbandEdges } from './passband.ts';
import { boundBetween, reaches } from './sampling.ts';

// The figures that are reported of any response, beside its verdict.

export interface Bands {
  passband: Band;
  stopbands: Band[];
}

/** A 3 dB band of fewer points has ripples and skirts that no curve through them follows. */
const FEWEST_POINTS = 10;

/** A return loss is in doubt if it may be a dB less between the points. Past `points`, that is noise and not their spacing. */
const ROUGH = { ratio: 10 ** (1 / 20), points: 40 };

/** The 3 dB edges of a two-port's real passband, and what a reader must know of them. */
export function edgesOf(network: Network, expected?: Band): { edges?: Edges; remarks: string[] } {
  if (portCount(network) !== 2) return { edges: [undefined, undefined], remarks: [] };
  const [edges, sweep] = [passbandEdges(network, expected), rangeOf(network)];
  if (!edges) {
    const where = expected ? `near ${formatBand(expected)}` : `from ${formatBand(sweep)}`;
    return { remarks: [`There is no passband ${where}, and so there are no 3 dB edges.`] };
  }
  const band: Band = [edges[0] ?? sweep[0], edges[1] ?? sweep[1]];
  const points = network.frequencies.filter((frequency) => inBand(frequency, band)).length;
  const others = expected ? [] : lobesOf(network).filter((lobe) => !overlap(lobe.band, band));
  const remarks = [
    points < FEWEST_POINTS &&
      edges[1] !== undefined &&
      `The 3 dB edges and the return loss are uncertain: they rest on too few points, ${points} in the passband. Sweep more finely.`,
    others.length > 0 &&
      `Power also passes near ${formatBand(others[0].band.map((edge) => Number(edge.toPrecision(3))))}, which is taken for a spurious band. If it is the passband, name it with --spec or --band.`,
  ];
  return { edges, remarks: remarks.filter((remark) => remark !== false) };
}

/** Without a spec: the matched part of the 3 dB band, and all that lies more than half a bandwidth outside it. */
export function bandsOf(network: Network, [lower, upper]: Edges, range: Band): Bands {
  const passing = overlap([lower ?? range[0], upper ?? range[1]], range) ?? range;
  const margin = (passing[1] - passing[0]) / 2;
  const outside: Band[] = [
    [range[0], passing[0] - margin],
    [passing[1] + margin, range[1]],
  ];
  return {
    passband: lower === undefined && upper === undefined ? range : matchedBand(network, passing),
    stopbands: outside.filter(([low, high]) => low < high),
  };
}

/** The least loss of some entries over a band. Where the points are too few to follow between them, it is that of the points alone. */
export function shownLoss(network: Network, entries: Entry[], over: Band): { level?: number; isRough?: boolean } {
  if (entries.length === 0 || !reaches(rangeOf(network), over)) return {};
  const band: Band = [over[0] || rangeOf(network)[0], over[1]];
  const level = leastLoss(network, entries, band);
  const inside = network.s.filter((_, f) => inBand(network.frequencies[f], band));
  if (level === undefined || inside.length >= ROUGH.points) return { level };
  const own = min(inside, (matrix) => Math.min(...entries.map((entry) => lossDb(matrix[entry]))));
  const reached = ROUGH.ratio * 10 ** (-level / 20);
  const isRough = entries.some((entry) => boundBetween(network, entry, band, 1) > reached);
  return { level: isRough ? (own ?? level) : level, isRough };
}
