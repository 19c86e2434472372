import { maxIndex, minIndex, range } from 'd3-array';
import { type Design, type HistoryStep, judgedOf, type Outcome } from '../../src/design/outcome.ts';
import { inBand } from '../../src/network/measures.ts';
import { type Entry, entryOf, lossDb, type Network } from '../../src/network/network.ts';
import { groupDelays } from '../../src/network/slopes.ts';
import { MEASURES } from '../../src/requirements/measures.ts';
import { onLosslessResponse, type Requirement, requirementsOf } from '../../src/requirements/requirement.ts';
import { KIND } from '../../src/spec/kinds.ts';
import type { Spec } from '../../src/spec/spec.ts';
import type { Axis, Plot, PlotLimit, Series } from './plot.ts';

const GHZ = 1e9;

const levelsOf = (spec: Spec): Requirement[] =>
  onLosslessResponse(requirementsOf(spec)).filter(({ measure }) => MEASURES[measure].unit === 'dB');

/** All that leaves for a drive at port 1, and every other entry that has a limit. Its place in this list is an entry's colour. */
const entriesOf = (spec: Spec, { impedances }: Network): Entry[] => [
  ...new Set([...impedances.map((_, to) => entryOf(to, 0)), ...levelsOf(spec).map(({ entries }) => entries[0])]),
];

/** The level of one entry of S over frequency. */
export function trace(label: string, { frequencies, s }: Network, entry: Entry, look?: Partial<Series>): Series {
  const points = frequencies.map((f, i): [number, number] => [f / GHZ, -lossDb(s[i][entry])]);
  return { label: `${entry.toUpperCase()} ${label}`.trim(), ...look, points };
}

const traces = (spec: Spec, label: string, network: Network, style?: Series['style']): Series[] =>
  entriesOf(spec, network).map((entry, color) => trace(label, network, entry, { style, color }));

export function frequencyAxis({ frequencies }: Pick<Network, 'frequencies'>): Axis {
  return { label: 'Frequency, GHz', range: [frequencies[0] / GHZ, frequencies[frequencies.length - 1] / GHZ] };
}

const limitsOf = (spec: Spec, network: Network, levels = levelsOf(spec)): PlotLimit[] =>
  levels.map(({ entries: [entry], measure, band, limit }) => ({
    label: `${entry.toUpperCase()} limit`,
    from: band[0] / GHZ,
    to: band[1] / GHZ,
    y: -limit,
    forbidden: measure === 'minLoss' ? 'above' : 'below',
    color: entriesOf(spec, network).indexOf(entry),
  }));

function levelAxis(mask: PlotLimit[]): Axis {
  const deepest = Math.min(-35, ...mask.map((limit) => limit.y));
  return { label: 'dB', range: [10 * Math.floor((deepest - 15) / 10), 2] };
}

export function responsePlot({ spec, target, design, bare }: Outcome): Plot | undefined {
  const network = design ? judgedOf(design) : target?.response;
  if (!network) return undefined;
  const mask = limitsOf(spec, network);
  const source = design?.verified ? 'Verification run' : 'Tuning run, not verified';
  return {
    title: design
      ? `${source}, ${design.lossless ? 'with loss' : 'lossless'}`
      : 'Target only: nothing is simulated yet',
    x: frequencyAxis(network),
    y: levelAxis(mask),
    series: [
      ...(design ? traces(spec, 'simulated', network) : []),
      ...(target ? traces(spec, target.circuit ? 'circuit' : 'target', target.response, 'dashed') : []),
      ...(bare ? [trace('bare connector', bare.response, 's11', { color: 2 })] : []),
    ],
    limits: mask,
    height: 430,
  };
}

/** Over the passband. The simulated delay includes the feeds, which the circuit does not have. */
export function groupDelayPlot({ spec, target }: Outcome, response: Network): Plot {
  const curve = (label: string, network: Network, style?: Series['style']): Series => ({
    label,
    style,
    points: groupDelays(network).flatMap((delay, f): Series['points'] =>
      inBand(network.frequencies[f], spec.response.passband) ? [[network.frequencies[f] / GHZ, delay * 1e9]] : [],
    ),
  });
  const simulated = curve('simulated, with the feeds', response);
  const [from, to] = spec.response.passband.map((edge) => edge / GHZ);
  const limits = requirementsOf(spec)
    .filter(({ measure }) => measure === 'delayRipple')
    .map(({ limit }): PlotLimit => {
      const y = Math.min(...simulated.points.map(([, delay]) => delay)) + limit;
      return { label: 'the least, with the ripple that is allowed', from, to, y, forbidden: 'above' };
    });
  return {
    limits,
    title: 'Group delay in the passband',
    x: { label: 'Frequency, GHz' },
    y: { label: 'ns' },
    series: [simulated, ...(target?.circuit ? [curve('circuit', target.response, 'dashed')] : [])],
    height: 300,
  };
}

export function convergencePlot({ history, spec }: Outcome): Plot {
  const { hasPassband } = KIND[spec.kind];
  const steps = history.map((step, i) => ({
    ...step,
    point: [i + 1, hasPassband ? step.returnLossDb : step.margin] as [number, number],
  }));
  const meshOf = ({ cell }: HistoryStep): string => `${Math.round(cell * 1e6)} µm cells`;
  const kept = steps.filter((step) => step.accepted);
  const series: Series[] = [
    { label: 'steps kept', style: 'dashed', color: 6, points: kept.map((step) => step.point) },
    ...[...new Set(kept.map(meshOf))].map(
      (label, color): Series => ({
        label,
        color,
        style: 'dots',
        points: kept.filter((step) => meshOf(step) === label).map((step) => step.point),
      }),
    ),
  ];
  const undone = steps.filter((step) => !step.accepted).map((step) => step.point);
  if (undone.length > 0) series.push({ label: 'step undone', style: 'rings', color: 6, points: undone });
  const end = history.length + 0.5;
  return {
    title: hasPassband ? 'Worst return loss in the passband' : 'Least margin on a limit',
    x: { label: 'Whole-structure solve', range: [0.5, end], whole: true },
    y: { label: 'dB' },
    series,
    limits: [{ label: 'short of the spec', from: 0.5, to: end, y: spec.accept.returnLoss, forbidden: 'below' }],
    height: 300,
  };
}

export function lossPlot({ response }: Spec, lossy: Required<NonNullable<Design['lossy']>>): Plot {
  const [low, high] = response.passband.map((edge) => edge / GHZ);
  const [first, last] = frequencyAxis(lossy.response).range ?? [low, high];
  const margin = 0.1 * (high - low);
  return {
    title: 'With dielectric and conductor loss',
    x: { label: 'Frequency, GHz', range: [Math.max(first, low - margin), Math.min(last, high + margin)] },
    y: { label: 'dB', range: [-Math.max(0.5, 2 * lossy.worstLossDb), 0] },
    series: [trace('', lossy.response, 's21', { color: 1 })],
    marks: [low, high].map((x) => ({ x, label: 'band edge' })),
    height: 300,
  };
}

export function widePlot(spec: Spec, { response, firstSpurious }: { response: Network; firstSpurious?: number }): Plot {
  const mask = limitsOf(
    spec,
    response,
    levelsOf(spec).filter(({ topic }) => topic !== 'returnLoss'),
  );
  return {
    title: 'Wide sweep',
    x: frequencyAxis(response),
    y: { label: 'dB', range: [Math.min(-80, ...mask.map((limit) => limit.y - 10)), 2] },
    series: traces(spec, 'simulated', response),
    limits: mask,
    marks: firstSpurious === undefined ? [] : [{ x: firstSpurious / GHZ, label: 'first spurious' }],
    height: 300,
  };
}

/** Enough for a curve that is one among many. */
const THINNED_STEPS = 150;

/** A trace of about twice so many points: the highest and the lowest of each step, so that no peak or null is lost. */
export function thinnedTrace(...[label, network, entry, look]: Parameters<typeof trace>): Series {
  const { points, ...rest } = trace(label, network, entry, look);
  const stride = Math.ceil(points.length / THINNED_STEPS);
  const kept = range(0, points.length, stride).flatMap((first) => {
    const own = points.slice(first, first + stride);
    const ends = [minIndex(own, (point) => point[1]), maxIndex(own, (point) => point[1])];
    return own.filter((_, n) => ends.includes(n));
  });
  return { ...rest, points: kept };
}
