import type { FileLayer } from '../../geometry/layout/file-layers.ts';
import { circleRing, NANOMETRE, type Ring } from '../../geometry/layout/polygons.ts';
import type { Vertex } from '../../geometry/model.ts';

/** The record type in the high byte, and the type of its data in the low one. */
const RECORD = {
  header: 0x0002,
  beginLibrary: 0x0102,
  libraryName: 0x0206,
  units: 0x0305,
  endLibrary: 0x0400,
  beginCell: 0x0502,
  cellName: 0x0606,
  endCell: 0x0700,
  boundary: 0x0800,
  reference: 0x0a00,
  layer: 0x0d02,
  datatype: 0x0e02,
  xy: 0x1003,
  endElement: 0x1100,
  referenceName: 0x1206,
};
/** Created and changed. A fixed date keeps equal designs byte for byte equal. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];

/** One top cell, in micrometres on a database unit of 1 nm. Each size of circle on each layer is a cell of its own. */
export function formatGdsii(layers: FileLayer[], name: string): Uint8Array {
  const top = name.replace(/\W/g, '_').slice(0, 32).toUpperCase();
  const roundCells: Buffer[] = [];
  const elements = layers.flatMap(({ name: layerName, number, rings, circles }) => {
    const cellName = (diameter: number): string => `${layerName}$${diameter}`;
    for (const diameter of new Set(circles.map((circle) => circle.diameter))) {
      roundCells.push(cell(cellName(diameter), [boundary(number, circleRing({ x: 0, y: 0, diameter }))]));
    }
    return [
      ...rings.map((ring) => boundary(number, ring)),
      ...circles.map((circle) =>
        element(RECORD.reference, text(RECORD.referenceName, cellName(circle.diameter)), points([circle])),
      ),
    ];
  });
  return Buffer.concat([
    shorts(RECORD.header, [600]),
    shorts(RECORD.beginLibrary, DATES),
    text(RECORD.libraryName, top),
    record(RECORD.units, Buffer.concat([real(1e-3), real(NANOMETRE)])),
    ...roundCells,
    cell(top, elements),
    record(RECORD.endLibrary),
  ]);
}

function cell(name: string, elements: Buffer[]): Buffer {
  return Buffer.concat([
    shorts(RECORD.beginCell, DATES),
    text(RECORD.cellName, name),
    ...elements,
    record(RECORD.endCell),
  ]);
}

function boundary(layer: number, ring: Ring): Buffer {
  return element(
    RECORD.boundary,
    shorts(RECORD.layer, [layer]),
    shorts(RECORD.datatype, [0]),
    points([...ring, ring[0]]),
  );
}

const element = (type: number, ...fields: Buffer[]): Buffer =>
  Buffer.concat([record(type), ...fields, record(RECORD.endElement)]);

function record(type: number, data: Buffer = Buffer.alloc(0)): Buffer {
  const bytes = Buffer.allocUnsafe(4 + data.length);
  bytes.writeUInt16BE(bytes.length, 0);
  bytes.writeUInt16BE(type, 2);
  bytes.set(data, 4);
  return bytes;
}

function integers(type: number, values: number[], size: 2 | 4): Buffer {
  const data = Buffer.allocUnsafe(size * values.length);
  for (const [i, value] of values.entries()) data.writeIntBE(value, size * i, size);
  return record(type, data);
}

const shorts = (type: number, values: number[]): Buffer => integers(type, values, 2);
const points = (list: Vertex[]): Buffer =>
  integers(
    RECORD.xy,
    list.flatMap(({ x, y }) => [x, y]),
    4,
  );
const text = (type: number, value: string): Buffer =>
  record(type, Buffer.from(value.length % 2 ? `${value}\0` : value));

/** A positive real: a power of 16 in excess 64, then a fraction of 56 bits. */
function real(value: number): Buffer {
  const exponent = Math.floor(Math.log2(value) / 4) + 1;
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(Math.round((value / 16 ** exponent) * 2 ** 56)));
  bytes[0] = 64 + exponent;
  return bytes;
}
