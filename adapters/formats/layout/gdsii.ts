import { parseGDS, RecordType } from 'gdsii';
import { NANOMETRE } from '../../../geometry/layout/polygons.ts';
import type { Vertex } from '../../../geometry/model.ts';
import { between, distance } from '../../../geometry/rules/edges.ts';
import { InputError } from '../../../src/errors.ts';
import { listOf, quoted } from '../../../src/text/suggestions.ts';
import { type Canvas, fillOf, strokeOf } from './canvas.ts';
import { type Cell, flatten, placingOf } from './hierarchy.ts';

/** An element's records, by their names. `kind` is its first. */
type Element = { kind: RecordType; points: Vertex[] } & Partial<
  Record<'LAYER' | 'DATATYPE' | 'WIDTH' | 'PATHTYPE' | 'BGNEXTN' | 'ENDEXTN' | 'STRANS' | 'MAG' | 'ANGLE', number> & {
    SNAME: string;
    COLROW: { columns: number; rows: number };
  }
>;

const { BOUNDARY, BOX, PATH, SREF, AREF, TEXT, NODE } = RecordType;

const READ = new Set(
  'UNITS ENDLIB STRNAME BOUNDARY PATH SREF AREF TEXT NODE LAYER DATATYPE WIDTH PATHTYPE STRANS MAG ANGLE SNAME COLROW XY'
    .split(' ')
    .map((name) => RecordType[name as keyof typeof RecordType]),
);

/** The bit of STRANS that mirrors a cell in its x axis. */
const MIRRORED = 0x8000;

/** The parser stops at a record that it does not know. Of those, only how far a path is drawn out matters. */
function* recordsOf(bytes: Uint8Array): ReturnType<typeof parseGDS> {
  const view = Buffer.from(bytes);
  for (let at = 0; at < view.length; at += Math.max(view.readUInt16BE(at), 4)) {
    const tag = view.readUInt16BE(at + 2);
    if (tag === RecordType.BGNEXTN || tag === RecordType.ENDEXTN)
      yield { tag: tag as RecordType.WIDTH, data: view.readInt32BE(at + 4) };
    else if (tag === BOX) yield { tag: BOUNDARY, data: null };
    // The parser reads from the start of the array's buffer.
    else if (READ.has(tag)) yield* parseGDS(new Uint8Array(view.subarray(at, at + view.readUInt16BE(at))));
  }
}

function libraryOf(bytes: Uint8Array): { cells: Map<string, Element[]>; unit: number } {
  const cells = new Map<string, Element[]>();
  let [unit, elements] = [Number.NaN, [] as Element[]];
  for (const record of recordsOf(bytes)) {
    const last = elements.at(-1);
    if (record.tag === RecordType.ENDLIB) return { cells, unit };
    if (record.tag === RecordType.UNITS) unit = record.data.metersPerUnit / NANOMETRE;
    else if (record.tag === RecordType.STRNAME) {
      elements = [];
      cells.set(record.data, elements);
    } else if ([BOUNDARY, PATH, SREF, AREF, TEXT, NODE].includes(record.tag))
      elements.push({ kind: record.tag, points: [] });
    else if (last && record.tag === RecordType.XY)
      last.points = last.points.concat(record.data.map(([x, y]) => ({ x: x * unit, y: y * unit })));
    else if (last) Object.assign(last, { [RecordType[record.tag]]: record.data });
  }
  throw new InputError('it ends early. Copy or export it again.');
}

function useOf({
  SNAME = '',
  STRANS = 0,
  MAG = 1,
  ANGLE = 0,
  COLROW,
  points: [origin, right, up],
}: Element): Cell<Element>['uses'][number] {
  const { columns = 1, rows = 1 } = COLROW ?? {};
  return {
    name: SNAME,
    count: Math.max(columns, 0) * Math.max(rows, 0),
    placing(copy) {
      const [a, b] = COLROW
        ? [between(origin, right, (copy % columns) / columns), between(origin, up, Math.floor(copy / columns) / rows)]
        : [origin, origin];
      return placingOf({ x: MAG, y: STRANS & MIRRORED ? -MAG : MAG }, ANGLE, {
        x: a.x + b.x - origin.x,
        y: a.y + b.y - origin.y,
      });
    },
  };
}

/** A path's points, drawn out at its ends as far as it says. */
function extended({ points, PATHTYPE, BGNEXTN = 0, ENDEXTN = 0 }: Element, unit: number): Vertex[] {
  const beyond = (end: Vertex, inner: Vertex, by: number): Vertex =>
    between(end, inner, (-by * unit) / distance(end, inner) || 0);
  if (PATHTYPE !== 4 || points.length < 2) return points;
  return points
    .with(0, beyond(points[0], points[1], BGNEXTN))
    .with(-1, beyond(points[points.length - 1], points[points.length - 2], ENDEXTN));
}

/** Draws a layer, such as `134` or `134/0`, of a cell. Without a datatype it takes that layer's 0, or its only one. */
export function drawGdsii(bytes: Uint8Array, canvas: Canvas, { layer, cell }: { layer?: string; cell?: string }): void {
  const { cells, unit } = libraryOf(bytes);
  const all = [...cells.values()].flat();
  const layerOf = ({ kind, LAYER, DATATYPE }: Element): string | undefined =>
    [BOUNDARY, PATH].includes(kind) ? `${LAYER}/${DATATYPE ?? 0}` : undefined;
  const layers = [...new Set(all.flatMap((each) => layerOf(each) ?? []))].sort();
  const named = layers.filter((each) => !layer || each === layer || each.startsWith(`${layer}/`));
  const wanted = named.length === 1 ? named[0] : layer && named.find((each) => each.endsWith('/0'));
  if (!wanted) throw new InputError(`give it a layer. It has ${listOf(layers.slice(0, 30), 'and') || 'none'}.`);
  const used = new Set(all.map(({ SNAME }) => SNAME));
  // KLayout keeps its own notes in a cell of this name.
  const tops = cell ? [cell] : [...cells.keys()].filter((name) => !used.has(name) && name !== '$$$CONTEXT_INFO$$$');
  if (tops.length !== 1 || !cells.has(tops[0]))
    throw new InputError(
      `give it the cell to read. It has ${listOf(
        (cell || tops.length === 0 ? [...cells.keys()] : tops).slice(0, 10).map((name) => quoted(name)),
        'and',
      )}.`,
    );
  const cellOf = (name: string): Cell<Element> | undefined => {
    const own = cells.get(name);
    return (
      own && {
        items: own.filter((each) => layerOf(each) === wanted),
        uses: own.filter(({ SNAME }) => SNAME).map(useOf),
      }
    );
  };
  flatten(cellOf, tops[0], canvas, (element, placing) => {
    const { kind, points, WIDTH = 0, PATHTYPE = 0 } = element;
    if (kind !== PATH) return canvas.paint(fillOf(canvas.checked(points.map(placing))));
    const width = WIDTH < 0 ? -WIDTH * unit : distance(placing({ x: 0, y: 0 }), placing({ x: WIDTH * unit, y: 0 }));
    canvas.paint(
      strokeOf(
        canvas.checked(extended(element, unit).map(placing)),
        width,
        PATHTYPE === 1 ? 'round' : PATHTYPE === 2 ? 'square' : 'flush',
      ),
    );
  });
}
