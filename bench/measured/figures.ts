import { greatest, least, mean } from 'd3-array';
import type { Series } from '../../adapters/report/plot.ts';
import { levelAt } from '../../src/network/interpolate.ts';
import { type Band, type Entry, lossDb, type Network } from '../../src/network/network.ts';
import { abs, add, type Complex, complex, div, mul, scale, sub } from '../../src/numeric/complex.ts';

// What is compared of each measured part. The measured and the peers' figures are those of each part's own notes.

export interface Figure {
  name: string;
  measured: number;
  solved: number;
  /** The most that it may be off: as a share, or where `measured` is 0 in its own unit. Absent: it is only shown. */
  within?: number;
  /** Where that limit is missed: the error that is reached. It is still shown as a miss, and must not grow. */
  reached?: number;
  peer?: string;
}

export interface MeasuredPart {
  name: string;
  file: string;
  /** Set where the measurement is referred to a line's own impedance: the spec of a piece of that line. */
  line?: string;
  figuresOf(solved: Network, measured: Network): Figure[];
  /** What is plotted, each with the label of its axis. */
  curves: { label: string; pointsOf(network: Network): Series['points']; range?: Band }[];
}

type Points = Series['points'];

const over = ({ frequencies }: Network, valueAt: (f: number) => number): Points =>
  frequencies.map((frequency, f) => [frequency / 1e9, valueAt(f)]);
const levels =
  (entry: Entry) =>
  (network: Network): Points =>
    over(network, (f) => -lossDb(network.s[f][entry]));

/** Where a curve passes a level. */
const crossings = (points: Points, level: number): number[] =>
  points.slice(1).flatMap(([x, y], n) => {
    const [before, was] = points[n];
    return was > level === y > level ? [] : before + ((x - before) * (level - was)) / (y - was);
  });

/** The deepest dip of S11 within a tenth of a frequency, in GHz. Near a dip the power is a parabola. */
function nullNear(network: Network, gigahertz: number): number {
  const points = over(network, (f) => abs(network.s[f].s11) ** 2);
  const n =
    least(
      [...points.keys()].filter((f) => Math.abs(points[f][0] / gigahertz - 1) < 0.08),
      (f) => points[f][1],
    ) ?? 1;
  const [[x0, y0], [x1, y1], [x2, y2]] = points.slice(n - 1, n + 2);
  const [left, right] = [(y1 - y0) / (x1 - x0), (y2 - y1) / (x2 - x1)];
  return (x0 + x1) / 2 - (left * (x2 - x0)) / (2 * (right - left));
}

/** Across the two leads: of one port between them, or Z11 + Z22 − Z12 − Z21 of two. */
function impedanceAt({ s, impedances: [reference] }: Network, f: number): Complex {
  const [one, { s11, s21, s12, s22 }] = [complex(1), s[f]];
  if (!s21) return scale(div(add(one, s11), sub(one, s11)), reference);
  const through = mul(s12, s21);
  const sum = sub(sub(add(one, through), mul(s11, s22)), add(s12, s21));
  return scale(div(sum, sub(mul(sub(one, s11), sub(one, s22)), through)), 2 * reference);
}

const inductances = (network: Network): Points =>
  over(network, (f) => (1e9 * impedanceAt(network, f).im) / (2 * Math.PI * network.frequencies[f]));
const qualities = (network: Network): Points =>
  over(network, (f) => impedanceAt(network, f).im / impedanceAt(network, f).re);
const valueNear = (points: Points, x: number): number => least(points, ([own]) => Math.abs(own - x))?.[1] ?? Number.NaN;

export const MEASURED_PARTS: MeasuredPart[] = [
  {
    name: 'skrf-stepped-microstrip',
    file: 'measured.s2p',
    curves: [
      { label: 'S21, dB', pointsOf: levels('s21') },
      { label: 'S11, dB', pointsOf: levels('s11'), range: [-30, 0] },
    ],
    figuresOf(solved, measured) {
      const [falls, rises] = crossings(levels('s21')(solved), -3);
      const shared = measured.frequencies.filter((each) => each >= solved.frequencies[0] && each <= 4.5e9);
      const rms = Math.sqrt(
        mean(shared, (each) => (20 * Math.log10(levelAt(solved, 's21', each) / levelAt(measured, 's21', each))) ** 2) ??
          Number.NaN,
      );
      return [
        {
          name: 'S21 falls through -3 dB, GHz',
          measured: 1.073,
          solved: falls,
          within: 0.015,
          reached: 0.017,
          peer: '+3.6%',
        },
        {
          name: 'S21 rises through -3 dB, GHz',
          measured: 3.106,
          solved: rises,
          within: 0.015,
          reached: 0.026,
          peer: '+1.0%',
        },
        { name: 'Null of S11, GHz', measured: 3.645, solved: nullNear(solved, 3.645), within: 0.015, peer: '-0.6%' },
        { name: 'Difference in S21, dB rms', measured: 0, solved: rms, within: 0.25, peer: '0.17' },
      ];
    },
  },
  {
    name: 'hatab-megtron-step',
    line: 'hatab-megtron-line',
    file: 'measured.s2p',
    curves: [
      { label: 'S11, dB', pointsOf: levels('s11'), range: [-40, 0] },
      { label: 'S21, dB', pointsOf: levels('s21') },
    ],
    figuresOf: (solved) =>
      [23.26, 46.42, 69.44, 93.04, 114.98, 137.55].map((measured, n) => ({
        name: `Null ${n + 1} of S11, GHz`,
        measured,
        solved: nullNear(solved, measured),
        within: 0.025,
        peer: 'about -1.7%',
      })),
  },
  {
    name: 'antmicro-stub-long',
    file: 'measured.s1p',
    curves: [{ label: 'S11, dB', pointsOf: levels('s11'), range: [-30, 0] }],
    figuresOf(solved) {
      const [low, high] = crossings(levels('s11')(solved), -3);
      return [
        {
          name: 'Resonance, GHz',
          measured: 1.936,
          solved: (low + high) / 2,
          within: 0.025,
          reached: 0.029,
          peer: '+2.9%',
        },
        { name: 'S11 rises through -3 dB, GHz', measured: 1.498, solved: low, peer: '-6.5%' },
        { name: 'S11 falls through -3 dB, GHz', measured: 2.373, solved: high, peer: '+8.9%' },
      ];
    },
  },
  {
    name: 'ihp-inductor-2n0',
    file: 'measured.s2p',
    curves: [
      { label: 'Inductance, nH', pointsOf: inductances, range: [0, 4] },
      { label: 'Q', pointsOf: qualities, range: [0, 30] },
    ],
    figuresOf: (solved) => [
      {
        name: 'Inductance at 1 GHz, nH',
        measured: 1.674,
        solved: valueNear(inductances(solved), 1),
        within: 0.02,
        peer: '-0.2%',
      },
      {
        name: 'Peak Q',
        measured: 23.5,
        solved: greatest(qualities(solved), ([, q]) => q)?.[1] ?? Number.NaN,
        within: 0.15,
        peer: '-16%',
      },
      {
        name: 'Self-resonance, GHz',
        measured: 25.48,
        solved: crossings(inductances(solved), 0)[0] ?? Number.NaN,
        peer: '-14.5%',
      },
    ],
  },
];
