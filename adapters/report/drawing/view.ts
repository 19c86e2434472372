import { rectOf } from '../../../geometry/extent.ts';
import type { Area, Circle } from '../../../geometry/model.ts';
import type { Callout } from '../../../src/structure/callouts.ts';
import { type Content, type Markup, markup, px, svg, textWidth } from '../markup.ts';
import { INK } from '../palette.ts';
import { micrometres } from '../tables.ts';

/** 0 is x, 1 is y and 2 is z. */
export type AxisIndex = 0 | 1 | 2;
export type DimensionLine = Callout & { axis: AxisIndex };

/** A projection with x to the right, and y or z upward. */
export interface View {
  title: string;
  up: 1 | 2;
  width: number;
  height: number;
  /** Pixels from the left of the view. */
  x(metres: number): number;
  /** Pixels from the top of the view. */
  y(metres: number): number;
}

export interface Panel {
  view: View;
  picture: Content;
  dimensions: DimensionLine[];
}

const FONT = 11;
const LANE = 21;

/** The two ends of a callout may differ along several axes. It measures the one that matches its dimension. */
export function alongAxis(callout: Callout, value?: number): DimensionLine {
  const spans = callout.to.map((end, axis) => Math.abs(end - callout.from[axis]));
  const goal = value === undefined ? Math.max(...spans) : Math.abs(value);
  const misses = spans.map((span) => (span === 0 && goal > 0 ? Number.POSITIVE_INFINITY : Math.abs(span - goal)));
  return { ...callout, axis: misses.indexOf(Math.min(...misses)) as AxisIndex };
}

/** Top and side views to one scale in x. A thin side view is stretched, and its title says so. */
export function viewsOf(low: number[], high: number[], titles: [string, string]): [View, View] {
  const [length, width, height] = high.map((value, axis) => value - low[axis]);
  const scale = Math.min(700 / length, 420 / Math.max(width, height));
  const stretch = Math.max(1, Math.round(110 / (height * scale)));
  const view = (title: string, up: 1 | 2, upScale: number): View => ({
    title,
    up,
    width: length * scale,
    height: (high[up] - low[up]) * upScale,
    x: (metres) => px((metres - low[0]) * scale),
    y: (metres) => px((high[up] - metres) * upScale),
  });
  const sideTitle = stretch > 1 ? `${titles[1]}, heights stretched ${stretch} times` : titles[1];
  return [view(titles[0], 1, scale), view(sideTitle, 2, scale * stretch)];
}

/** The outline of an area, or in a side view that of what stands on it from `z0` to `z1`. */
export function pathOf(view: View, area: Area, z0 = 0, z1 = 0): string {
  if (view.up === 1 && 'diameter' in area) return circlePath(view, area);
  if (view.up === 1 && 'rings' in area)
    return area.rings.map((ring) => `M${ring.map(({ x, y }) => `${view.x(x)} ${view.y(y)}`).join(' ')}Z`).join('');
  const { x0, x1, y0, y1 } = rectOf(area);
  const [low, high] = view.up === 1 ? [y0, y1] : [z0, z1];
  return `M${view.x(x0)} ${view.y(low)}H${view.x(x1)}V${view.y(high)}H${view.x(x0)}Z`;
}

function circlePath(view: View, { x, y, diameter }: Circle): string {
  const radius = px((view.x(x + diameter) - view.x(x)) / 2);
  const arc = (across: number): string => `a${radius} ${radius} 0 0 0 ${across} 0`;
  return `M${px(view.x(x) - radius)} ${view.y(y)}${arc(2 * radius)}${arc(-2 * radius)}`;
}

/** Sets the panels one under another, each with its dimensions below it and to its right. */
export function drawSheet(title: string, captions: Content[], panels: Panel[], minWidth: number): Markup {
  let top = 8 + 18 * captions.length;
  let right = minWidth;
  const content = panels.map(({ view, picture, dimensions }) => {
    const below = drawLanes(view, dimensions, 0);
    const beside = drawLanes(view, dimensions, view.up);
    const origin = top + 42;
    top = origin + Math.max(view.height + below.depth, beside.reach);
    right = Math.max(right, 40 + Math.max(view.width + beside.depth, below.reach));
    return markup`<g transform="translate(20 ${px(origin)})"><text y="-14" font-size="14" font-weight="bold">${view.title}</text>${picture}<g font-size="${FONT}" text-anchor="middle">${below.content}${beside.content}</g></g>`;
  });
  const heading = captions.map((line, i) => markup`<g transform="translate(20 ${22 + 18 * i})">${line}</g>`);
  return svg(title, right, top + 12, [heading, content]);
}

/** Dimension lines along one axis. Short ones go nearest the view, each in the first lane with room for its label. */
function drawLanes(
  view: View,
  all: DimensionLine[],
  axis: AxisIndex,
): { content: Markup[]; depth: number; reach: number } {
  const across = axis === 0;
  const along = (point: number[]): number => (across ? view.x(point[0]) : view.y(point[axis]));
  const away = (point: number[]): number => (across ? view.y(point[view.up]) : view.x(point[0]));
  const at = (u: number, v: number): string => (across ? `${px(u)} ${px(v)}` : `${px(v)} ${px(u)}`);
  const span = ({ from, to }: DimensionLine): number => Math.abs(to[axis] - from[axis]);
  const lanes: [number, number][][] = [];

  const dimensions = all.filter((dimension) => dimension.axis === axis).sort((a, b) => span(a) - span(b));
  const content = dimensions.map((dimension) => {
    const label = `${dimension.name} ${micrometres(span(dimension))}`;
    const ends = [dimension.from, dimension.to];
    const [start, end] = ends.map(along).sort((a, b) => a - b);
    const half = textWidth(label, FONT) / 2;
    const middle = Math.max((start + end) / 2, half - 10);
    const room: [number, number] = [Math.min(start, middle - half), Math.max(end, middle + half)];
    let lane = lanes.findIndex((taken) => taken.every(([a, b]) => room[1] <= a || room[0] >= b));
    if (lane < 0) lane = lanes.push([]) - 1;
    lanes[lane].push(room);

    const line = (across ? view.height : view.width) + 8 + LANE * (lane + 1);
    const leaders = ends.map((point) => `M${at(along(point), away(point))}L${at(along(point), line + 3)}`);
    const dots = ends.map((point) => `M${at(along(point), away(point))}h.1`);
    const slashes = [start, end].map((u) => `M${at(u - 3, line + 3)}L${at(u + 3, line - 3)}`);
    return [
      markup`<path d="${leaders.join('')}" stroke="${INK}" stroke-width=".5" opacity=".45"/><path d="${dots.join('')}" stroke="${INK}" stroke-width="3" stroke-linecap="round"/><path d="M${at(start, line)}L${at(end, line)}${slashes.join('')}" stroke="${INK}"/>`,
      markup`<text transform="translate(${at(middle, line - 5)})${across ? '' : ' rotate(-90)'}" stroke="#fff" stroke-width="3" paint-order="stroke">${label}</text>`,
    ];
  });
  return {
    // Labels go last, so that no leader crosses one.
    content: [...content.map(([lines]) => lines), ...content.map(([, label]) => label)],
    depth: 12 + LANE * lanes.length,
    reach: Math.max(0, ...lanes.flat().map(([, end]) => end)),
  };
}
