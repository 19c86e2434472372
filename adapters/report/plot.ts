import { extent, nice, ticks } from 'd3-array';
import { type Markup, markup, px, svg, textWidth } from './markup.ts';
import { colorOf, FAINT_INK, GRID_COLOR, INK } from './palette.ts';

export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  limits?: PlotLimit[];
  /** Labelled vertical lines. */
  marks?: { x: number; label: string }[];
  width?: number;
  height?: number;
  /** Set where the page says what each series is. */
  hasNoLegend?: boolean;
}

export interface Axis {
  /** With the unit, such as `Frequency, GHz`. Values are plotted as they are given. */
  label: string;
  /** Absent: the range of the data. Data outside it is cut off. */
  range?: [number, number];
  /** Ticks at whole numbers only. */
  whole?: boolean;
}

export interface Series {
  label: string;
  /** A point that is not finite breaks the line. */
  points: [number, number][];
  /** An index into the palette. Absent: the place of the series in the list. */
  color?: number;
  style?: 'line' | 'dashed' | 'dots' | 'line-dots' | 'rings';
  /** A short text beside its first point. */
  tag?: string;
  /** A class for a page's style to show or hide it by. */
  group?: string;
}

/** A level that the data must not cross between two values of x. The forbidden side is shaded. */
export interface PlotLimit {
  label: string;
  from: number;
  to: number;
  y: number;
  forbidden: 'above' | 'below';
  color?: number;
}

const MARGIN = { left: 56, right: 18, top: 30, bottom: 42 };
const LEGEND_ROW = 18;
interface Scale {
  (value: number): number;
  ticks: number[];
}

/** A line plot as a complete SVG document: for files, and for pages that are read with no script. */
export function linePlot(plot: Plot): string {
  const { title, series, limits = [], marks = [], width = 760, height = 400 } = plot;
  const inner = { width: width - MARGIN.left - MARGIN.right, height: height - MARGIN.top - MARGIN.bottom };
  const points = series.flatMap((each) => each.points).filter((point) => point.every(Number.isFinite));
  const xs = points.map((point) => point[0]);
  const ys = [...points.map((point) => point[1]), ...limits.map((limit) => limit.y)];
  const x = scale(plot.x, xs, 0, inner.width, 70);
  const y = scale(plot.y, ys, inner.height, 0, 45);
  const legend = drawLegend(plot.hasNoLegend ? { ...plot, series: [] } : plot, width, height);
  const grid = [
    ...x.ticks.map((tick) => `M${x(tick)} 0V${inner.height}`),
    ...y.ticks.map((tick) => `M0 ${y(tick)}H${inner.width}`),
  ];
  const content = markup`<text x="${MARGIN.left}" y="18" font-size="14" font-weight="bold">${title}</text>
<g transform="translate(${MARGIN.left} ${MARGIN.top})"><path d="${grid.join('')}" stroke="${GRID_COLOR}"/>
<svg role="presentation" width="${inner.width}" height="${inner.height}">${limits.map((limit) => drawLimit(limit, x, y, inner.height))}
${series.map((each, i) => drawSeries(each, i, x, y))}
${marks.map((mark) => drawMark(x(mark.x), mark.label, inner))}</svg>
<rect width="${inner.width}" height="${inner.height}" fill="none" stroke="#8792a1"/>
<g text-anchor="middle">${x.ticks.map((tick) => markup`<text x="${x(tick)}" y="${inner.height + 16}">${tickLabel(tick)}</text>`)}
<text x="${inner.width / 2}" y="${inner.height + 34}">${plot.x.label}</text>
<text transform="translate(-43 ${inner.height / 2}) rotate(-90)">${plot.y.label}</text></g>
<g text-anchor="end">${y.ticks.map((tick) => markup`<text x="-6" y="${y(tick) + 4}">${tickLabel(tick)}</text>`)}</g></g>
${legend.content}`;
  return svg(title, width, legend.bottom, content).text;
}

const tickLabel = (tick: number): string => String(tick).replace(/^-/, '−');

function scale(axis: Axis, values: number[], start: number, end: number, tickSpacing: number): Scale {
  const count = Math.max(2, Math.round(Math.abs(end - start) / tickSpacing));
  let [low = 0, high = 1] = axis.range ?? extent(values);
  if (low === high) [low, high] = [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
  if (!axis.range) [low, high] = nice(low, high, count);
  // Browsers drop a path whose coordinates are huge or infinite.
  const place = (value: number): number =>
    px(Math.max(-1e5, Math.min(1e5, start + ((end - start) * (value - low)) / (high - low))));
  return Object.assign(place, { ticks: ticks(low, high, count).filter((t) => !axis.whole || Number.isInteger(t)) });
}

function drawSeries({ points, color, style = 'line', tag, group }: Series, index: number, x: Place, y: Place): Markup {
  const stroke = colorOf(color ?? index);
  let line = '';
  let dots = '';
  let joined = false;
  for (const point of points) {
    const finite = point.every(Number.isFinite);
    if (finite) {
      line += `${joined ? 'L' : 'M'}${x(point[0])} ${y(point[1])}`;
      dots += `M${px(x(point[0]) - 3)} ${y(point[1])}a3 3 0 0 0 6 0a3 3 0 0 0 -6 0`;
    }
    joined = finite;
  }
  const pen = style === 'dashed' ? markup`stroke-width="1.2" stroke-dasharray="5 3"` : markup`stroke-width="1.8"`;
  const hasLine = style !== 'dots' && style !== 'rings';
  const hasDots = (style !== 'line' && style !== 'dashed') || points.length === 1;
  const drawn = markup`${hasLine && markup`<path d="${line}" fill="none" stroke="${stroke}" stroke-linejoin="round" ${pen}/>`}${
    hasDots && markup`<path d="${dots}" stroke="${stroke}" fill="${style === 'rings' ? '#fff' : stroke}"/>`
  }${tag && markup`<text x="${x(points[0][0]) + 6}" y="${y(points[0][1]) - 4}">${tag}</text>`}`;
  return group ? markup`<g class="${group}">${drawn}</g>` : drawn;
}

type Place = (value: number) => number;

function drawLimit({ from, to, y: level, forbidden, color }: PlotLimit, x: Place, y: Place, height: number): Markup {
  const paint = color === undefined ? FAINT_INK : colorOf(color);
  const edge = `M${x(from)} ${y(level)}H${x(to)}`;
  return markup`<path d="${edge}V${forbidden === 'above' ? 0 : height}H${x(from)}Z" fill="${paint}" opacity=".1"/><path d="${edge}" stroke="${paint}"/>`;
}

function drawMark(x: number, label: string, inner: { width: number; height: number }): Markup {
  const side = x > inner.width / 2 ? -1 : 1;
  return markup`<path d="M${x} 0V${inner.height}" stroke="${INK}" stroke-dasharray="2 3"/><text x="${x + 5 * side}" y="${inner.height - 8}" text-anchor="${side > 0 ? 'start' : 'end'}">${label}</text>`;
}

function drawLegend({ series, limits = [] }: Plot, width: number, top: number): { content: Markup[]; bottom: number } {
  const same: Place = (value) => value;
  const sample: [number, number][] = [
    [3, 0],
    [21, 0],
  ];
  const keys = new Map(limits.map((limit) => [limit.label, limit]));
  const entries = [
    ...series.map((each, i) => ({ ...each, key: drawSeries({ ...each, points: sample }, i, same, same) })),
    ...[...keys.values()].map((limit) => ({
      label: limit.label,
      key: markup`<g transform="translate(0 -5)">${drawLimit({ ...limit, from: 0, to: 24, y: limit.forbidden === 'above' ? 10 : 0 }, same, same, 10)}</g>`,
    })),
  ];
  let x = MARGIN.left;
  let y = top + 8;
  const content = entries.map(({ label, key }) => {
    const room = 38 + textWidth(label, 12);
    if (x > MARGIN.left && x + room > width) [x, y] = [MARGIN.left, y + LEGEND_ROW];
    x += room;
    return markup`<g transform="translate(${px(x - room)} ${y})">${key}<text x="29" y="4">${label}</text></g>`;
  });
  return { content, bottom: y + LEGEND_ROW };
}
