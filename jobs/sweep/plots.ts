import { markup } from '../../adapters/report/markup.ts';
import { figure, page, table } from '../../adapters/report/page.ts';
import { linePlot, type Plot, type Series } from '../../adapters/report/plot.ts';
import { type SweepPoint, type SweepResult, sweepTable } from './result.ts';

function plotsOf({ dimension, unit, pair, sized, points }: SweepResult): Plot[] {
  const curve = (label: string, of: (point: SweepPoint) => number | null): Series[] =>
    points.every((point) => of(point) === null)
      ? []
      : [{ label, style: 'line-dots', points: points.map((point) => [point.value, of(point) ?? Number.NaN]) }];
  const isSizedWithin = sized >= points[0].value && sized <= points[points.length - 1].value;
  const plot = (title: string, label: string, ...curves: Series[][]): Plot => ({
    title,
    x: { label: `${dimension}, ${unit}`, whole: unit === 'layers' },
    y: { label },
    series: curves.flat(),
    marks: isSizedWithin ? [{ x: sized, label: 'sized' }] : [],
    height: 300,
  });
  return [
    plot(
      'Return loss',
      'dB',
      curve('Worst in the passband', (point) => point.response?.returnLossDb ?? null),
    ),
    plot(
      '3 dB edges',
      'GHz',
      ...['Lower', 'Upper'].map((label, side) => curve(label, (point) => point.response?.bandEdgesGHz[side] ?? null)),
    ),
    plot(
      `Coupling ${pair.join('-')}`,
      'k',
      curve('kM', (point) => point.kM),
      curve('kE', (point) => point.kE),
      curve('net', (point) => point.netCoupling),
    ),
    plot(
      'Resonance',
      'GHz',
      ...pair.map((n, i) => curve(`Resonator ${n}`, (point) => point.resonancesGHz?.[i] ?? null)),
      curve('End resonator with its feed', (point) => point.fedResonanceGHz),
    ),
    plot(
      'External Q',
      'Qe',
      curve('Qe', (point) => point.externalQ),
    ),
  ].filter(({ series }) => series.length > 0);
}

/** The plots, one above another, as one SVG document. */
export function sweepSvg(result: SweepResult): string {
  let [width, height] = [0, 0];
  const panels = plotsOf(result).map((plot) => {
    const drawn = linePlot(plot);
    const [own, tall] = (/viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(drawn) ?? []).slice(1).map(Number);
    const placed = `<g transform="translate(0 ${height})">${drawn}</g>`;
    [width, height] = [Math.max(width, own), height + tall];
    return placed;
  });
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${panels.join('')}</svg>\n`;
}

export function sweepPage(result: SweepResult): string {
  const title = `${result.name}: sweep of ${result.dimension}`;
  return page(title, [markup`<h1>${title}</h1>`, plotsOf(result).map(figure), table(sweepTable(result))]);
}
