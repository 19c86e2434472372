import { isOpen, isTraced } from '../../geometry/boundaries.ts';
import { covers, extentOfRing, TOUCHING, withSidesMoved } from '../../geometry/contour.ts';
import { rectOf, ringsOf } from '../../geometry/extent.ts';
import type { Model, Port, Rect, Shape, Sheet, Trace, Vertex } from '../../geometry/model.ts';
import { gapBetween, SAME_LENGTH, same } from '../../geometry/rect.ts';
import { between } from '../../geometry/rules/edges.ts';

/** How the printed metal is off, in metres. */
export interface Misprint {
  /** Added to every width. */
  lineWidth: number;
  /** Of one level along x and y, from the via stacks. */
  shiftOf(level: number): [number, number];
}

/**
 * The patches and lines, which in a shielded part are buried. Grounds are left out, and so are ties: via stacks stay straight and whole, as their catch
 * pads keep them in a real part. The foot of a launch is the end of its line, and is printed with it.
 */
export function signalPrints(model: Model): (Sheet | Trace)[] {
  const { shapes, stack } = model;
  const isSignal = ({ part, role }: Shape): boolean =>
    part === 'feed' || (part !== 'housing' && role !== 'tie' && role !== 'return-strap');
  return shapes
    .filter((shape) => shape.kind === 'sheet' || shape.kind === 'polygon')
    .filter((print) => isSignal(print) && (isOpen(model) || print.level % stack.thicknesses.length > 0));
}

const signalSheets = (model: Model): Sheet[] => signalPrints(model).filter((print) => print.kind === 'sheet');

/** The least width that a thin print makes smaller. The length of a piece that is joined at both ends is no such width. */
export function narrowestLine(model: Model): number {
  const sidesOf = (of: Model): number[] => signalSheets(of).flatMap(({ x0, x1, y0, y1 }) => [x1 - x0, y1 - y0]);
  const thinner = sidesOf(misprinted(model, { lineWidth: -1e-9, shiftOf: () => [0, 0] }));
  return Math.min(...sidesOf(model).filter((side, n) => !same(side, thinner[n])));
}

const EDGES = {
  x0: { axis: 0, outward: -1, facing: 'x1', ends: ['y0', 'y1'] },
  x1: { axis: 0, outward: 1, facing: 'x0', ends: ['y0', 'y1'] },
  y0: { axis: 1, outward: -1, facing: 'y1', ends: ['x0', 'x1'] },
  y1: { axis: 1, outward: 1, facing: 'y0', ends: ['x0', 'x1'] },
} as const;

/** The model with printing errors. An edge that meets other metal, or the part's edge, stays on it. */
export function misprinted(model: Model, { lineWidth, shiftOf }: Misprint): Model {
  if (isTraced(model)) return mistraced(model, { lineWidth, shiftOf });
  const signals = new Set(signalSheets(model));
  const sheets = model.shapes.filter((shape) => shape.kind === 'sheet');
  const moved = (sheet: Sheet, edge: keyof Rect): number => {
    const { axis, outward, facing, ends } = EDGES[edge];
    const meeting = sheets.filter(
      (other) =>
        other.level === sheet.level &&
        same(other[facing], sheet[edge]) &&
        Math.min(other[ends[1]], sheet[ends[1]]) - Math.max(other[ends[0]], sheet[ends[0]]) > SAME_LENGTH,
    );
    if (same(sheet[edge], model.outline[edge]) || meeting.some((other) => !signals.has(other))) return sheet[edge];
    return sheet[edge] + shiftOf(sheet.level)[axis] + (meeting.length > 0 ? 0 : (outward * lineWidth) / 2);
  };
  const shapes = model.shapes.map((shape) =>
    shape.kind === 'sheet' && signals.has(shape)
      ? { ...shape, x0: moved(shape, 'x0'), x1: moved(shape, 'x1'), y0: moved(shape, 'y0'), y1: moved(shape, 'y1') }
      : shape,
  );
  const ports = model.ports.map((port) =>
    port.kind === 'stripline' ? { ...port, y: port.y + shiftOf(port.level)[1], width: port.width + lineWidth } : port,
  );
  return { ...model, shapes, ports };
}

/**
 * The same for a model with polygons. A side that lies against other metal all along grows into that as the print thins, so that
 * no slit opens. One on the part's edge or on a port stays there.
 */
function mistraced(model: Model, { lineWidth, shiftOf }: Misprint): Model {
  const signals = new Set<Shape>(signalPrints(model));
  const prints = model.shapes.flatMap((shape) =>
    'level' in shape ? { shape, rings: ringsOf(shape), extent: rectOf(shape) } : [],
  );
  const terminals = model.ports.flatMap((port) =>
    port.kind === 'lumped' ? [port.signal, port.ground].map(([x, y]) => ({ x, y })) : 'toward' in port ? port : [],
  );
  const shapes = model.shapes.map((shape): Shape => {
    if (!signals.has(shape) || (shape.kind !== 'sheet' && shape.kind !== 'polygon')) return shape;
    const [right, up] = shiftOf(shape.level);
    const near = prints.filter(
      (other) =>
        other.shape !== shape &&
        other.shape.level === shape.level &&
        gapBetween(other.extent, rectOf(shape)) < TOUCHING,
    );
    const moveOf = (start: Vertex, end: Vertex, outward: Vertex): number => {
      const beyond = [0.05, 0.5, 0.95]
        .map((share) => between(start, end, share))
        .map(({ x, y }) => ({ x: x + 8 * TOUCHING * outward.x, y: y + 8 * TOUCHING * outward.y }));
      const side = extentOfRing([start, end]);
      if (
        gapBetween(model.outline, extentOfRing([beyond[1]])) > 0 ||
        terminals.some(
          (point) =>
            gapBetween(side, extentOfRing([point])) < TOUCHING &&
            start.x * outward.x + start.y * outward.y - point.x * outward.x - point.y * outward.y < TOUCHING,
        )
      )
        return 0;
      const isHidden = beyond.every((point) => near.some(({ rings }) => covers(rings, point)));
      return right * outward.x + up * outward.y + (isHidden ? Math.abs(lineWidth) : lineWidth) / 2;
    };
    const rings = ringsOf(shape.kind === 'sheet' ? rectOf(shape) : shape)
      .slice(0, shape.kind === 'sheet' ? 1 : undefined)
      .map((ring) => withSidesMoved(ring, moveOf));
    return shape.kind === 'sheet' ? { ...shape, ...extentOfRing(rings[0]) } : { ...shape, rings };
  });
  const ports = model.ports.map((port): Port => {
    if (port.kind !== 'stripline' && !('toward' in port)) return port;
    const [across, axis] = 'toward' in port && port.toward[1] === 'y' ? (['x', 0] as const) : (['y', 1] as const);
    const gap = 'toward' in port && port.gap && { gap: port.gap - lineWidth / 2 };
    return { ...port, [across]: port[across] + shiftOf(port.level)[axis], width: port.width + lineWidth, ...gap };
  });
  return { ...model, shapes, ports };
}

/** The model with all its patches and lines off centre by one amount. In a machined housing it is the tongue that is. */
export function misplaced(model: Model, by: number): Model {
  const printed = misprinted(model, { lineWidth: 0, shiftOf: () => [0, by] });
  if (!model.layerOutlines) return printed;
  const moved = <T extends Rect>(rect: T): T => (rect.x0 < 0 ? rect : { ...rect, y0: rect.y0 + by, y1: rect.y1 + by });
  const shapes = printed.shapes.map((shape) => (shape.kind === 'sheet' ? moved(shape) : shape));
  return { ...printed, shapes, layerOutlines: model.layerOutlines.map((rects) => rects.map(moved)) };
}
