import uPlot from 'uplot';
import { colorOf, FAINT_INK, GRID_COLOR, INK } from '../palette.ts';
import type { Plot, Series } from '../plot.ts';
import { zoomButtons } from './zoom.ts';

type Range = [number, number];

/** Puts a chart in place of a figure's fixed picture. Its cursor reads values, a drag zooms, and a double click resets. */
export function showChart(figure: HTMLElement, plot: Plot): void {
  const { title, x, y, series, height = 400 } = plot;
  const drawnAxis = { stroke: INK, grid: { stroke: GRID_COLOR, width: 1 } };
  const data = uPlot.join(
    series.map(({ points }) => [points.map((point) => point[0]), points.map((point) => point[1])]),
  );
  figure.replaceChildren();
  const chart = new uPlot(
    {
      title,
      width: figure.clientWidth,
      height,
      scales: {
        x: { time: false },
        // Hiding a curve asks for a new range of y, and gives no ends for it.
        y: y.range ? { auto: false, range: (_, min, max) => (min === null ? (y.range as Range) : [min, max]) } : {},
      },
      legend: { markers: { dash: (_, n) => (series[n - 1]?.style === 'dashed' ? 'dashed' : 'solid') } },
      axes: [
        { ...drawnAxis, label: x.label, ...(x.whole && { incrs: [1, 2, 5, 10, 20, 50] }) },
        { ...drawnAxis, label: y.label },
      ],
      series: [{ label: x.label, value: reading }, ...series.map(seriesOptions)],
      cursor: {
        drag: { x: true, y: true, uni: 30 },
        ...(!x.whole && { dataIdx: nearestValue }),
        bind: { dblclick: () => () => resetZoom() },
      },
      hooks: { drawAxes: [(drawn) => drawLimitsAndMarks(drawn, plot)] },
    },
    data,
    figure,
  );
  function resetZoom(): null {
    const [first, last] = x.range ?? [data[0][0], data[0][data[0].length - 1]];
    chart.batch(() => {
      chart.setScale('x', { min: first, max: last });
      if (y.range) chart.setScale('y', { min: y.range[0], max: y.range[1] });
    });
    return null;
  }
  resetZoom();
  figure.append(limitLegend(plot), zoomButtons(chart, resetZoom));
  new ResizeObserver(() => chart.setSize({ width: figure.clientWidth, height })).observe(figure);
}

function limitLegend({ limits = [] }: Plot): HTMLElement {
  const row = Object.assign(document.createElement('p'), { className: 'controls limits' });
  for (const [label, { color, forbidden }] of new Map(limits.map((limit) => [limit.label, limit]))) {
    const entry = Object.assign(document.createElement('span'), { textContent: `${label}: keep out ${forbidden}` });
    entry.style.setProperty('--shade', color === undefined ? FAINT_INK : colorOf(color));
    row.append(entry);
  }
  return row;
}

const reading = (_: uPlot, value: number | null): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(5))) : '–';

function seriesOptions({ label, color, style = 'line' }: Series, index: number): uPlot.Series {
  const stroke = colorOf(color ?? index);
  return {
    label,
    stroke,
    value: reading,
    width: style === 'dashed' ? 1.2 : 1.8,
    ...(style === 'dashed' && { dash: [5, 3] }),
    ...((style === 'dots' || style === 'rings') && { paths: () => null }),
    points: { show: style !== 'line' && style !== 'dashed', size: 7, fill: style === 'rings' ? '#fff' : stroke },
  };
}

/** Curves that were sampled at different places share one list of x. Each reads its own sample nearest to the cursor. */
function nearestValue({ data, series }: uPlot, curve: number, index: number): number {
  if (series[curve].points?.show === true) return index;
  for (let away = 0; away < data[0].length; away++) {
    const found = [index - away, index + away].find((at) => data[curve][at] !== undefined);
    if (found !== undefined) return found;
  }
  return index;
}

function drawLimitsAndMarks(chart: uPlot, { limits = [], marks = [] }: Plot): void {
  const { ctx: pen, bbox: area } = chart;
  const [top, bottom] = [area.top, area.top + area.height];
  const [xOf, yOf] = ['x', 'y'].map((axis) => (value: number) => chart.valToPos(value, axis, true));
  pen.save();
  pen.beginPath();
  pen.rect(area.left, top, area.width, area.height);
  pen.clip();
  for (const { from, to, y, forbidden, color } of limits) {
    pen.fillStyle = color === undefined ? FAINT_INK : colorOf(color);
    pen.globalAlpha = 0.1;
    pen.fillRect(xOf(from), yOf(y), xOf(to) - xOf(from), (forbidden === 'above' ? top : bottom) - yOf(y));
    pen.globalAlpha = 1;
    pen.fillRect(xOf(from), yOf(y), xOf(to) - xOf(from), devicePixelRatio);
  }
  pen.fillStyle = INK;
  pen.textBaseline = 'bottom';
  for (const { x, label } of marks) {
    const side = xOf(x) > area.left + area.width / 2 ? -1 : 1;
    pen.fillRect(xOf(x), top, 1, area.height);
    pen.textAlign = side > 0 ? 'left' : 'right';
    pen.fillText(label, xOf(x) + 5 * side, bottom - 5);
  }
  pen.restore();
}
