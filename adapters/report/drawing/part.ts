import { hasMetalSides, isOpen } from '../../../geometry/boundaries.ts';
import { rectOf } from '../../../geometry/extent.ts';
import { artworkOf, ceramicName, metalName } from '../../../geometry/layout/artwork.ts';
import { NANOMETRE } from '../../../geometry/layout/polygons.ts';
import { pointAt } from '../../../geometry/lead.ts';
import { heightOf, type Model, type Part, type Shape } from '../../../geometry/model.ts';
import type { DrawnPart } from '../../../src/design/outcome.ts';
import type { Callout } from '../../../src/structure/callouts.ts';
import { type Markup, markup, px, textWidth } from '../markup.ts';
import { partSize } from '../tables.ts';
import { landPanels } from './lands.ts';
import { alongAxis, drawSheet, pathOf, type View, viewsOf } from './view.ts';

/** In drawing order. */
export const PART_COLORS: Record<Part, string> = {
  housing: '#8792a1',
  coupling: '#009e73',
  resonator: '#d55e00',
  feed: '#0072b2',
};
export const CERAMIC_COLOR = '#f6f1e4';

/** The shapes of each part that has any. An outer ground is shown as housing even where a launch has claimed it. */
export function partsOf({ shapes }: Model): [Part, Shape[]][] {
  const shownAs = ({ part, role }: Shape): Part => (role === 'floor' || role === 'lid' ? 'housing' : part);
  return (Object.keys(PART_COLORS) as Part[])
    .map((part): [Part, Shape[]] => [part, shapes.filter((shape) => shownAs(shape) === part)])
    .filter(([, own]) => own.length > 0);
}

/** The dimensioned top and side view, seen through the ceramic. `heading` is set above it, a line for each entry. */
export function drawPart(design: DrawnPart, heading: string[] = []): Markup {
  const { model } = design;
  const { x0, x1, y0, y1 } = model.outline;
  const height = partSize(model)[2];
  const callouts: Callout[] = [
    ...design.callouts,
    ...levelCallouts(design),
    ...stepCallouts(design.model),
    { name: 'part length', from: [x0, y0, 0], to: [x1, y0, 0] },
    { name: 'part width', from: [x1, y0, 0], to: [x1, y1, 0] },
    { name: 'part height', from: [x1, y0, 0], to: [x1, y0, height] },
  ];
  const dimensions = callouts.map((callout) => alongAxis(callout, design.dimensions[callout.name]));
  const ends = callouts.flatMap(({ from, to }) => [from, to]);
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((axis) => pick(...ends.map((p) => p[axis]))));
  const parts = partsOf(model);
  const panels = viewsOf(low, high, ['Top view', 'Side view']).map((view) => ({
    view,
    picture: [
      drawCeramic(model, view),
      parts.map(([part, shapes]) => drawMetal(model, part, shapes, view)),
      drawPorts(model, view),
    ],
    dimensions: dimensions.filter(({ axis }) => (axis === 2) === (view.up === 2)),
  }));
  const legend = parts.map(
    ([part], i) =>
      markup`<rect x="${130 + 90 * i}" y="-10" width="11" height="11" fill="${PART_COLORS[part]}"/><text x="${146 + 90 * i}">${part}</text>`,
  );
  const captions = [
    ...heading.map((line) => markup`<text>${line}</text>`),
    markup`<text>Fired size, in µm</text>${legend}`,
  ];
  const width = 40 + Math.max(490, ...heading.map((line) => textWidth(line, 12)));
  return drawSheet('Dimensioned top and side view', captions, [...panels, ...landPanels(model)], width);
}

/** Heights are whole layers, so they are choices such as `post1.level`, and have no callout of their own. */
function levelCallouts({ choices, model: { outline, stack } }: DrawnPart): Callout[] {
  const levels = Object.entries(choices).filter(([name, level]) => name.endsWith('.level') && level > 0);
  return [...new Set(levels.map(([, level]) => level))].map((level) => ({
    name: metalName(level),
    from: [outline.x1, outline.y0, 0],
    to: [outline.x1, outline.y0, heightOf(stack, level)],
  }));
}

/** The height of each step of stepped ceramic. */
function stepCallouts({ layerOutlines = [], stack }: Model): Callout[] {
  const ends = layerOutlines.map((rects) => Math.max(...rects.map(({ x1 }) => x1)));
  return ends.flatMap((x, k): Callout[] =>
    x > ends[k + 1] ? [{ name: ceramicName(k + 1), from: [x, 0, 0], to: [x, 0, heightOf(stack, k + 1)] }] : [],
  );
}

export function drawCeramic({ stack, outline, profile, layerOutlines, boundaries }: Model, view: View): Markup {
  const layers = stack.thicknesses.map((_, k) => layerOutlines?.[k] ?? [profile ?? outline]);
  const boxes = layers.flatMap((rects, k) =>
    rects.map((rect) => pathOf(view, rect, heightOf(stack, k), heightOf(stack, k + 1))),
  );
  const path = once(boxes);
  const rim = hasMetalSides({ boundaries })
    ? markup`stroke="${PART_COLORS.housing}" stroke-width="5"`
    : markup`stroke="#8a7f60" stroke-width="1.5"`;
  return markup`<path d="${path}" fill="none" ${rim}/><path d="${path}" fill="${CERAMIC_COLOR}" stroke="#ddd4bb" stroke-width=".5"/>`;
}

function drawMetal(model: Model, part: Part, shapes: Shape[], view: View): Markup {
  const prints = shapes.filter((shape) => 'level' in shape);
  const standing = shapes.filter((shape) => 'from' in shape).map((shape) => project(shape, model, view));
  // The housing surrounds all else, so it is kept faint.
  const faint = part === 'housing';
  const color = PART_COLORS[part];
  const printed =
    view.up === 1
      ? markup`d="${once(mergedOutlines(model, prints, view))}" stroke-width=".7" fill-opacity="${faint ? 0.08 : 0.25}"`
      : markup`d="${once(prints.map((shape) => project(shape, model, view)))}" stroke-width="${faint ? 0.6 : 1.6}" stroke-opacity="${faint ? 0.6 : 1}"`;
  return markup`<g fill="${color}"><path ${printed} stroke="${color}"/><path d="${once(standing)}" opacity="${faint && view.up === 2 ? 0.18 : 0.75}"/></g>`;
}

/** In pixels. */
const ARROW = 9;

/** Each port of an open part in a top view, with its number: a plane and an arrow into the part, or a line across a gap. */
function drawPorts(model: Model, view: View): Markup[] {
  return (isOpen(model) && view.up === 1 ? model.ports : []).flatMap((port, n) => {
    if (!('toward' in port) && port.kind !== 'lumped') return [];
    const ends =
      'toward' in port
        ? [-1, 1].map((side) => pointAt(port, 0, (side * port.width) / 2))
        : [port.signal, port.ground].map(([x, y]) => ({ x, y }));
    const [a, b] = ends.map(({ x, y }) => [view.x(x), view.y(y)]);
    const [x, y] = [px((a[0] + b[0]) / 2), px((a[1] + b[1]) / 2)];
    const turn = 'toward' in port ? { '+x': 0, '-y': 90, '-x': 180, '+y': 270 }[port.toward] : undefined;
    const arrow =
      turn === undefined
        ? markup`<circle cx="${x}" cy="${y}" r="3"/>`
        : markup`<path d="M0 0l${-ARROW} ${-ARROW / 2}v${ARROW}Z" transform="translate(${x} ${y}) rotate(${turn})"/>`;
    return markup`<g fill="${PART_COLORS.feed}"><path d="M${a.join(' ')}L${b.join(' ')}" stroke="${PART_COLORS.feed}" stroke-width="2"/>${arrow}<text x="${x + 5}" y="${y - 7}" font-weight="bold" stroke="#fff" stroke-width="3" paint-order="stroke">${n + 1}</text></g>`;
  });
}

/** Most outlines repeat up the stack, or across it. */
const once = (paths: string[]): string => [...new Set(paths)].join('');

function mergedOutlines(model: Model, prints: Shape[], view: View): string[] {
  const rings = [...new Set(artworkOf(model, prints).metal)].flat(2);
  return rings.map(
    (ring) => `M${ring.map(({ x, y }) => `${view.x(x * NANOMETRE)} ${view.y(y * NANOMETRE)}`).join(' ')}Z`,
  );
}

function project(shape: Shape, { stack }: Model, view: View): string {
  if ('from' in shape) return pathOf(view, shape, heightOf(stack, shape.from), heightOf(stack, shape.to));
  const { x0, x1 } = rectOf(shape);
  return `M${view.x(x0)} ${view.y(heightOf(stack, shape.level))}H${view.x(x1)}`;
}
