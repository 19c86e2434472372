import type { Compared } from '../../src/network/compare.ts';
import { lossDb } from '../../src/network/network.ts';
import { markup } from '../report/markup.ts';
import { figure, page } from '../report/page.ts';
import { linePlot, type Plot, type Series } from '../report/plot.ts';
import { writeAtomically } from '../store/files.ts';
import { fileError } from './text-file.ts';

const FLOOR_DB = -80;
const LABEL_LENGTH = 36;

function overlayPlot(names: string[], { networks, range, largest, passed }: Compared): Plot {
  const series = networks.flatMap(({ frequencies, s }, side) =>
    (['s11', 's21'] as const).map((entry, i): Series => {
      const name = names[side].length > LABEL_LENGTH ? `…${names[side].slice(-LABEL_LENGTH)}` : names[side];
      return {
        label: `${entry.toUpperCase()} ${name}`,
        color: 2 * side + i,
        style: frequencies.length === 1 ? 'dots' : side === 0 ? 'line' : 'dashed',
        points: frequencies.map((frequency, k) => [frequency / 1e9, -lossDb(s[k][entry])]),
      };
    }),
  );
  const levels = series.flatMap(({ points }) => points.map(([, level]) => level));
  const [lowest, highest] = [Math.min, Math.max].map((pick) => levels.reduce((a, b) => pick(a, b), 0));
  return {
    title: `${passed ? 'Passed' : 'Failed'}: largest difference ${largest.size.toPrecision(3)}, in |${largest.entry.toUpperCase()}|`,
    x: { label: 'Frequency, GHz', range: [range[0] / 1e9, range[1] / 1e9] },
    y: { label: 'dB', range: [Math.max(lowest - 2, FLOOR_DB), highest + 2] },
    series,
    marks: [{ x: largest.frequency / 1e9, label: 'largest difference' }],
  };
}

/** Both responses in one plot, as an SVG file or, for any other name, a page. */
export async function writeOverlay(path: string, names: string[], compared: Compared): Promise<void> {
  const plot = overlayPlot(names, compared);
  const title = names.join(' against ');
  const content = /\.svg$/i.test(path) ? linePlot(plot) : page(title, [markup`<h2>${title}</h2>`, figure(plot)]);
  await writeAtomically(path, content).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}
