import type { Band, Network } from '../../src/network/network.ts';
import { thinnedTrace, trace } from '../report/charts.ts';
import { markup } from '../report/markup.ts';
import { figure, page, stillFigure } from '../report/page.ts';
import { linePlot, type Plot, type Series } from '../report/plot.ts';

const FLOOR_DB = -80;
const LABEL_LENGTH = 36;

export interface Overlay {
  title: string;
  sides: { name: string; network: Network }[];
  range: Band;
  /** The frequency of the largest difference, where there are two sides. */
  largestAt?: number;
}

function overlayPlot({ title, sides, range, largestAt }: Overlay): Plot {
  const series = sides.flatMap(({ name: whole, network }, side) => {
    const name = whole.length > LABEL_LENGTH ? `…${whole.slice(-LABEL_LENGTH)}` : whole;
    const style = network.s.length === 1 ? 'dots' : side === 0 ? 'line' : 'dashed';
    const entries = (['s11', 's21'] as const).filter((entry) => entry in network.s[0]);
    return entries.map((entry, i) => trace(name, network, entry, { color: 2 * side + i, style }));
  });
  return {
    ...decibelPlot(title, series, range),
    marks: largestAt === undefined ? [] : [{ x: largestAt / 1e9, label: 'largest difference' }],
  };
}

function decibelPlot(title: string, series: Series[], range: Band): Plot {
  const levels = series.flatMap(({ points }) => points.map(([, level]) => level));
  const [lowest, highest] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b), 0));
  return {
    title,
    x: { label: 'Frequency, GHz', range: [range[0] / 1e9, range[1] / 1e9] },
    y: { label: 'dB', range: [Math.max(lowest - 2, FLOOR_DB), highest + 2] },
    series,
  };
}

/** An SVG file or, for any other name, a page. */
const formatPlot = (path: string, title: string, plot: Plot, show = figure): string =>
  /\.svg$/i.test(path) ? linePlot(plot) : page(title, [markup`<h2>${title}</h2>`, show(plot)]);

/** Both responses in one plot. */
export const formatOverlay = (path: string, overlay: Overlay): string =>
  formatPlot(path, overlay.sides.map(({ name }) => name).join(' against '), overlayPlot(overlay));

/** In the order of drawing, with their colours. */
const LOT = { passed: 2, failed: 1, reference: 0 };

interface LotOverlay {
  add(network: Network, outcome: keyof typeof LOT): void;
  format(path: string, title: string, range: Band): string;
}

/** Many responses in one plot, coloured by their verdicts. It keeps only the points that it will draw. */
export function lotOverlay(): LotOverlay {
  const lines: Record<keyof typeof LOT, Series['points'][]> = { passed: [], failed: [], reference: [] };
  return {
    add(network, outcome) {
      for (const entry of (['s11', 's21'] as const).filter((each) => each in network.s[0]))
        lines[outcome].push([...thinnedTrace(outcome, network, entry, {}).points, [Number.NaN, 0]]);
    },
    format(path, title, range) {
      const series = (Object.keys(LOT) as (keyof typeof LOT)[]).map(
        (outcome): Series => ({
          label: `S11 and S21, ${outcome}`,
          points: lines[outcome].flat(),
          color: LOT[outcome],
          style: outcome === 'reference' ? 'dashed' : 'line',
        }),
      );
      const drawn = series.filter(({ points }) => points.length > 0);
      return formatPlot(path, 'A lot against its reference', decibelPlot(title, drawn, range), stillFigure);
    },
  };
}
