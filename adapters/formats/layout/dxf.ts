import dxf, { type Entity } from 'dxf';
import { NANOMETRE } from '../../../geometry/layout/polygons.ts';
import type { Vertex } from '../../../geometry/model.ts';
import { distance } from '../../../geometry/rules/edges.ts';
import { InputError } from '../../../src/errors.ts';
import { listOf, quoted } from '../../../src/text/suggestions.ts';
import { type Canvas, fillOf, strokeOf } from './canvas.ts';
import { type Cell, flatten, placingOf } from './hierarchy.ts';

/** In metres, by the code of $INSUNITS. */
const UNITS: Record<number, number> = { 1: 0.0254, 4: 1e-3, 5: 0.01, 6: 1, 9: 25.4e-6, 12: 1e-9, 13: 1e-6 };

const DRAWN = ['LINE', 'LWPOLYLINE', 'POLYLINE', 'CIRCLE', 'ARC', 'ELLIPSE', 'SPLINE', 'SOLID'];

/** These may be metal, and the library does not give their outlines. Text and dimensions are no metal. */
const UNREAD = ['HATCH', 'REGION', 'TRACE', 'MLINE', 'MPOLYGON', '3DFACE', '3DSOLID', 'TAPERED'];

/**
 * The library drops the width of a polyline, and every entity that it does not know. So each width is handed to it as a thickness,
 * and the layers of those entities are noted.
 */
function prepared(text: string): { text: string; unread: { type: string; layer: string }[] } {
  const lines = text.split('\n').map((line) => line.trim());
  const unread: { type: string; layer: string }[] = [];
  let [type, layer, width] = ['', '', 0];
  for (let n = 0; n + 1 < lines.length; n += 2) {
    const [code, value] = [lines[n], lines[n + 1]];
    if (code === '0' && UNREAD.includes(type)) unread.push({ type, layer });
    if (code === '0') [type, width] = [value, value === 'VERTEX' ? width : 0];
    if (code === '8') layer = value;
    if (!/POLYLINE|VERTEX/.test(type)) continue;
    if (code === '39') lines[n + 1] = String(width);
    if (!['40', '41', '43'].includes(code) || (Number(value) === 0 && code !== '41')) continue;
    if (code === '41' || type === 'VERTEX' || width > 0 ? Number(value) !== width : false) type = 'TAPERED';
    [lines[n], width] = ['39', Number(value)];
  }
  return { text: lines.join('\n'), unread };
}

/** Draws a layer. Lines of no width are left to be joined into outlines. */
export function drawDxf(source: string, canvas: Canvas, given: { layer?: string; unit?: number }): void {
  if (!/^\s*EOF\s*$/m.test(source))
    throw new InputError('it has no EOF at its end. Check that it is a whole DXF file, saved as text.');
  const { text, unread } = prepared(source);
  const drawing = dxf.parseString(text);
  const metres = given.unit ?? UNITS[drawing.header?.insUnits ?? 0];
  if (!metres) throw new InputError('it does not say its unit. Add one, such as unit: 1 mm.');
  const all = [drawing, ...drawing.blocks].flatMap(({ entities }) => entities);
  const layers = [
    ...new Set(
      [...all.filter(({ type }) => DRAWN.includes(type) || type === 'INSERT'), ...unread].map(
        ({ layer = '0' }) => layer,
      ),
    ),
  ];
  const wanted =
    given.layer === undefined && layers.length === 1
      ? layers[0]
      : layers.find((each) => each.toLowerCase() === given.layer?.toLowerCase());
  if (wanted === undefined)
    throw new InputError(
      `give it a layer. It has ${
        listOf(
          layers.slice(0, 30).map((name) => quoted(name)),
          'and',
        ) || 'none'
      }.`,
    );
  const lost = unread.find(({ layer }) => layer === wanted);
  if (lost)
    throw new InputError(
      `its layer ${quoted(wanted)} has a ${lost.type === 'TAPERED' ? 'polyline of changing width' : lost.type}, which is not read. Export closed polylines in its place.`,
    );

  const blocks = new Map(drawing.blocks.map((block) => [block.name, block]));
  // What a block draws on layer 0 takes the layer that the block is placed on. So a cell's name starts with whether that is the wanted one.
  const cellOf = (name: string): Cell<Entity> | undefined => {
    const entities =
      name === '' ? drawing.entities.filter(({ paperSpace }) => !paperSpace) : blocks.get(name.slice(1))?.entities;
    const isWanted = ({ layer = '0' }: Entity): boolean =>
      layer === '0' && name !== '' ? name[0] === '+' : layer === wanted;
    const useOf = (insert: Entity): Cell<Entity>['uses'][number] => {
      const {
        block = '',
        x = 0,
        y = 0,
        scaleX = 1,
        scaleY = 1,
        rotation = 0,
        columnSpacing = 0,
        rowSpacing = 0,
      } = insert;
      const [columns, rows] = [insert.columnCount, insert.rowCount].map((count) => Math.max(count || 1, 1));
      const base = blocks.get(block);
      return {
        name: `${isWanted(insert) ? '+' : '-'}${block}`,
        count: columns * rows,
        placing(copy) {
          const step = { x: (copy % columns) * columnSpacing, y: Math.floor(copy / columns) * rowSpacing };
          const placing = placingOf(
            { x: scaleX, y: scaleY },
            rotation,
            placingOf({ x: 1, y: 1 }, rotation, { x, y })(step),
          );
          return (point) =>
            seenFromAbove(insert, placing({ x: point.x - (base?.x ?? 0), y: point.y - (base?.y ?? 0) }));
        },
      };
    };
    return (
      entities && {
        items: entities.filter((each) => DRAWN.includes(each.type) && isWanted(each)),
        uses: entities.filter(({ type }) => type === 'INSERT').map(useOf),
      }
    );
  };
  const scale = metres / NANOMETRE;
  flatten(cellOf, '', canvas, (entity, placing) => {
    const points = canvas.checked(
      pointsOf(entity)
        .map(placing)
        .map(({ x, y }) => ({ x: scale * x, y: scale * y })),
    );
    const width = entity.type.endsWith('POLYLINE')
      ? distance(placing({ x: 0, y: 0 }), placing({ x: entity.thickness ?? 0, y: 0 }))
      : 0;
    if (entity.type === 'SOLID') canvas.paint(fillOf(points));
    else if (width > 0) canvas.paint(strokeOf(points, scale * width, entity.closed ? 'closed' : 'flush'));
    else if (points.length > 1) canvas.lines.push(points);
    if (entity.type === 'CIRCLE')
      canvas.pads.push({
        x: (points[0].x + points[points.length >> 1].x) / 2,
        y: (points[0].y + points[points.length >> 1].y) / 2,
      });
  });
}

/** Mirroring leaves an entity on the back of the plane. */
const seenFromAbove = ({ extrusionZ }: Entity, { x, y }: Vertex): Vertex => ({ x: extrusionZ === -1 ? -x : x, y });

function pointsOf(entity: Entity): Vertex[] {
  const { corners, type } = entity;
  // The last two corners of a solid are listed crosswise.
  if (corners)
    return [0, 1, 3, 2].flatMap((n) => (corners[n].x === undefined ? [] : seenFromAbove(entity, corners[n])));
  const [{ vertices }] = dxf.toPolylines({ entities: [entity], blocks: [], tables: { layers: {} } }).polylines;
  return vertices.map(([x, y]) => (type.endsWith('POLYLINE') ? seenFromAbove(entity, { x, y }) : { x, y }));
}
