import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { Clipper, PointInPolygonResult } from 'clipper2-ts';
import Flatbush from 'flatbush';
import { signedArea } from '../../../geometry/contour.ts';
import { boundsOf, inMetres, NANOMETRE, type Ring } from '../../../geometry/layout/polygons.ts';
import { isWithin } from '../../../geometry/rect.ts';
import { InputError, Interrupted } from '../../../src/errors.ts';
import type { Layout, LayoutFile, ReadLayout } from '../../../src/spec/layout-file.ts';
import { fileError } from '../file-error.ts';
import { decodeText } from '../text.ts';
import { Canvas, fillOf, LAYOUT_BOUNDS } from './canvas.ts';
import { drawDxf } from './dxf.ts';
import { drawGdsii } from './gdsii.ts';
import { drawGerber } from './gerber.ts';
import { describePoint, loopsOf } from './loops.ts';

/**
 * In nanometres. A pour that is painted in strokes, or cut into pieces, has slits up to the 0.1 mil to which old files round. No
 * board or tape prints a gap that narrow. A chip may, so a GDSII file keeps all but what turning a cell has rounded apart.
 */
const HAIRLINE = { board: 3000, chip: 4 };

/** The ends of a board's edge, which is drawn by eye, meet within so many nanometres. */
const EDGE_SLACK = 20_000;

/** A GDSII file starts with a header record of six bytes. */
const GDSII_START = Buffer.from([0, 6, 0, 2]);

/** The metal of a Gerber, Excellon, DXF or GDSII file, which is told by its content. */
export function parseLayout(bytes: Uint8Array, request: LayoutFile): Layout {
  const canvas = new Canvas();
  try {
    const isChip = GDSII_START.equals(bytes.subarray(0, 4));
    if (isChip) drawGdsii(bytes, canvas, request);
    else {
      const text = decodeText(bytes, 'it');
      if (/^\s*0\s*\n\s*SECTION\s*$/m.test(text.slice(0, 10_000))) drawDxf(text, canvas, request);
      else drawGerber(text, canvas, Boolean(request.isOutline));
    }
    const hairline = isChip ? HAIRLINE.chip : HAIRLINE.board;
    fillLoops(loopsOf(canvas.lines, request.isOutline ? EDGE_SLACK : hairline), canvas, request);
    const polygons = canvas.polygons(hairline).map(inMetres);
    const holes = canvas.holes.map(({ x, y, diameter }) => ({
      x: x * NANOMETRE,
      y: y * NANOMETRE,
      diameter: Math.round(diameter) * NANOMETRE,
    }));
    if (!holes.every(({ diameter }) => diameter > 0))
      throw new InputError('a drill has no size. Export it with its tool table.');
    return { polygons, holes, pads: inMetres([canvas.pads])[0] };
  } catch (error) {
    if (error instanceof Interrupted) throw error;
    // The libraries meet a damaged file with whatever error comes first.
    const cause =
      error instanceof InputError
        ? error.message
        : 'it is damaged, or is no Gerber, Excellon, DXF or GDSII file. Export it again.';
    throw new InputError(`Cannot read ${request.file}: ${cause}`, { cause: error });
  }
}

/** An outline within another is a hole in a board. In metal it may as well be a pad that overlaps a pour, so the spec must say. */
function fillLoops(
  loops: Ring[],
  canvas: Canvas,
  { isOutline, inner = isOutline ? 'hole' : undefined }: LayoutFile,
): void {
  if (loops.length === 0) return;
  const sorted = loops
    .map((ring) => ({ ring, area: Math.abs(signedArea(ring)), extent: boundsOf(ring) }))
    .sort((a, b) => b.area - a.area);
  const index = new Flatbush(sorted.length);
  for (const { extent } of sorted) index.add(extent.x0, extent.y0, extent.x1, extent.y1);
  index.finish();
  const depths = sorted.map(({ ring, extent }, n) => {
    const around = index.search(
      extent.x0,
      extent.y0,
      extent.x0,
      extent.y0,
      (other) => other < n && isWithin(extent, sorted[other].extent),
    );
    return around.filter((other) =>
      ring.every((point) => Clipper.pointInPolygon(point, sorted[other].ring) === PointInPolygonResult.IsInside),
    ).length;
  });
  const nested = depths.findIndex((depth) => depth > 0);
  if (nested >= 0 && !inner)
    throw new InputError(
      `an outline at ${describePoint(sorted[nested].ring[0])} lies within another. Say what that means: add inner: hole, or inner: metal.`,
    );
  for (const n of [...sorted.keys()].sort((a, b) => depths[a] - depths[b]))
    canvas.paint(fillOf(sorted[n].ring), inner === 'hole' && depths[n] % 2 === 1);
}

function bytesOf(path: string): Uint8Array {
  const buffer = Buffer.allocUnsafe(LAYOUT_BOUNDS.bytes + 1);
  let length: number;
  try {
    const file = openSync(path, 'r');
    try {
      length = readSync(file, buffer);
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw fileError('read', path, error);
  }
  if (length <= LAYOUT_BOUNDS.bytes) return buffer.subarray(0, length);
  throw new InputError(
    `${path} is larger than ${LAYOUT_BOUNDS.bytes / 1e6} MB, the limit for a layout. Export only the part to be solved.`,
  );
}

/** Reads the files that a spec in this folder names. */
export const layoutReader =
  (folder: string): ReadLayout =>
  (request) =>
    parseLayout(bytesOf(resolve(folder, request.file)), request);
