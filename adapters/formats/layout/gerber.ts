import { intersect, type Ring, subtract } from '../../../geometry/layout/polygons.ts';
import type { Vertex } from '../../../geometry/model.ts';
import { arcPoints, Canvas, discOf, fillOf, strokeOf } from './canvas.ts';
import { type Pair, type Primitive, plotOf, type Segment } from './gerber-plot.ts';

const pointOf = ([x, y]: number[], unit: number): Vertex => ({ x: x * unit, y: y * unit });

/** The runs of a path, between the places where the pen is lifted. */
function runsOf(path: Segment[], unit: number, canvas: Canvas): Vertex[][] {
  const runs: Vertex[][] = [];
  for (const [n, segment] of path.entries()) {
    const [start, last] = [segment.start, path[n - 1]?.end];
    if (last?.[0] !== start[0] || last[1] !== start[1]) runs.push([pointOf(start, unit)]);
    const bend =
      segment.type === 'arc'
        ? arcPoints(
            pointOf(segment.center, unit),
            segment.radius * unit,
            segment.start[2],
            segment.dir === 'cw' ? -segment.sweep : segment.sweep,
          )
        : [];
    for (const point of canvas.checked([...bend.slice(0, -1), pointOf(segment.end, unit)]))
      runs[runs.length - 1].push(point);
  }
  return runs.map((run) => run.with(0, canvas.checked([run[0]])[0]));
}

/** An aperture's area. What it clears, it clears only of itself. */
function apertureOf(primitives: Primitive[], unit: number): Ring[] {
  const own = new Canvas();
  let isClear = false;
  for (const primitive of primitives) {
    if (primitive.type === 'layer') isClear = primitive.polarity === 'clear';
    else if (primitive.type === 'clip')
      own.paint(intersect(apertureOf(primitive.shape, unit), apertureOf([primitive.clip], unit)).flat(), isClear);
    else if (primitive.type === 'poly')
      own.paint(fillOf(own.checked(primitive.points.map((pair) => pointOf(pair, unit)))), isClear);
    else {
      const centre = pointOf([primitive.cx, primitive.cy], unit);
      const radius = primitive.r * unit;
      const disc = (by: number): Ring => own.checked(discOf({ ...centre, diameter: 2 * radius + by }));
      if (primitive.type === 'circle') own.paint([disc(0)], isClear);
      if (primitive.type === 'ring')
        own.paint(subtract([disc(primitive.width * unit)], [disc(-primitive.width * unit)]).flat(), isClear);
      if (primitive.type !== 'rect') continue;
      const [across, up] = [primitive.width, primitive.height].map((side) => (side * unit) / 2 - radius);
      const outline = [0, 1, 2, 3].flatMap((quarter) => {
        const corner = { x: centre.x + (quarter % 3 ? -across : across), y: centre.y + (quarter < 2 ? up : -up) };
        const angle = (quarter * Math.PI) / 2;
        const first = { x: corner.x + radius * Math.cos(angle), y: corner.y + radius * Math.sin(angle) };
        return radius > 0 ? [first, ...arcPoints(corner, radius, angle, Math.PI / 2)] : [corner];
      });
      own.paint([outline], isClear);
    }
  }
  return own.polygons().flat();
}

/** Draws a Gerber or an Excellon file. For an outline, only the middle of each line counts. */
export function drawGerber(text: string, canvas: Canvas, isOutline: boolean): void {
  const { plotted, nanometres: unit, isDrill } = plotOf(text);
  const apertures = new Map<string, { rings: Ring[]; diameter?: number }>();
  let [isClear, offsets] = [false, [[0, 0]] as Pair[]];
  const copiesOf = (points: Vertex[], at: Vertex = { x: 0, y: 0 }): Vertex[][] =>
    offsets.map(([right, up]) => points.map(({ x, y }) => ({ x: x + at.x + right * unit, y: y + at.y + up * unit })));
  const paint = (rings: Ring[], at?: Vertex): void => {
    for (const ring of rings) {
      canvas.spend((offsets.length - 1) * ring.length);
      canvas.paint(copiesOf(ring, at), isClear);
    }
  };
  for (const item of plotted) {
    if (item.type === 'polarity') isClear = item.polarity === 'clear';
    else if (item.type === 'repeat') offsets = item.offsets.length > 0 ? item.offsets : [[0, 0]];
    else if (item.type === 'shape') {
      const [first] = item.shape;
      const diameter = item.shape.length === 1 && first.type === 'circle' ? 2 * first.r * unit : undefined;
      apertures.set(item.tool, { rings: apertureOf(item.shape, unit), diameter });
    } else if (item.type === 'pad') {
      const [{ rings = [], diameter = 0 } = {}, [at]] = [
        apertures.get(item.tool),
        canvas.checked([pointOf([item.x, item.y], unit)]),
      ];
      if (isDrill) canvas.holes.push({ ...at, diameter });
      else paint(rings, at);
      if (diameter && !isClear && !isDrill) canvas.pads.push(at);
    } else {
      for (const run of runsOf(item.path, unit, canvas)) {
        if (isOutline) canvas.lines.push(run);
        else paint(item.type === 'fill' ? fillOf(run) : strokeOf(run, item.width * unit, 'round'));
      }
    }
  }
}
