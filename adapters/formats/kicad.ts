import { cross, min, range } from 'd3-array';
import { GROUND_PIN, type Land, type LandPattern } from '../../geometry/layout/land-pattern.ts';
import type { Rect } from '../../geometry/model.ts';
import { around, gapBetween, grown, pointRect } from '../../geometry/rect.ts';

/** The format of KiCad 6, which every later release reads. */
const VERSION = 20211014;

/** From the copper to the courtyard, as in KiCad's own library. */
const COURTYARD = 0.25e-3;

/** The ring of copper round a via. */
const VIA_RING = 0.1e-3;

/**
 * A ground land's paste is a grid of windows, each in a cell of this size at most, and this share of it each way. That covers 60% of
 * the land, so that the part does not float, and leaves the flux a way out.
 */
const PASTE = { cell: 1.6e-3, share: 0.78 };

/** The height of a text, and the diameter of the dot at pin 1. */
const SILK = { text: 1e-3, dot: 0.4e-3 };

const mm = (metres: number): string => String(Number((metres * 1e3).toFixed(6)) + 0);

/** KiCad's y runs down the page. */
const point = (x: number, y: number): string => `${mm(x)} ${mm(-y)}`;

const quoted = (text: string): string => `"${text.replace(/[\\"]/g, '\\$&')}"`;

const rectPad = (pin: Land['pin'] | '', { x0, x1, y0, y1 }: Rect, layers: string): string =>
  `(pad "${pin}" smd rect (at ${point((x0 + x1) / 2, (y0 + y1) / 2)}) (size ${mm(x1 - x0)} ${mm(y1 - y0)}) (layers ${layers}) (zone_connect 2))`;

function windowsAlong(low: number, high: number): [number, number][] {
  const count = Math.ceil((high - low) / PASTE.cell);
  const at = (cells: number): number => low + ((high - low) * cells) / count;
  return range(count).map((n) => [at(n + (1 - PASTE.share) / 2), at(n + (1 + PASTE.share) / 2)]);
}

function padsOf(land: Land): string[] {
  if (!land.isSoldered) return [rectPad(land.pin, land, '"F.Cu"')];
  if (land.pin !== GROUND_PIN) return [rectPad(land.pin, land, '"F.Cu" "F.Paste" "F.Mask"')];
  const windows = cross(windowsAlong(land.x0, land.x1), windowsAlong(land.y0, land.y1), ([x0, x1], [y0, y1]) =>
    rectPad('', { x0, x1, y0, y1 }, '"F.Paste"'),
  );
  return [rectPad(land.pin, land, '"F.Cu" "F.Mask"'), ...windows];
}

/** The lines' gaps set their impedance, so the footprint states the narrowest as its own clearance, in whole micrometres. */
function clearanceOf({ lands, vias }: LandPattern): number {
  const gaps = lands
    .filter(({ pin }) => pin !== GROUND_PIN)
    .flatMap((line) => [
      ...lands.filter(({ pin }) => pin !== line.pin).map((other) => gapBetween(line, other)),
      ...vias.map((via) => gapBetween(line, pointRect(via)) - via.diameter / 2 - VIA_RING),
    ]);
  return Math.floor(1e6 * (min(gaps) ?? 0) + 1e-3) / 1e6;
}

const frame = ({ x0, x1, y0, y1 }: Rect, layer: string): string =>
  `(fp_rect (start ${point(x0, y1)}) (end ${point(x1, y0)}) (layer "${layer}") (width 0.05) (fill none))`;

const label = (kind: string, text: string, y: number, layer: string): string =>
  `(fp_text ${kind} ${quoted(text)} (at ${point(0, y)}) (layer "${layer}") (effects (font (size ${mm(SILK.text)} ${mm(SILK.text)}) (thickness 0.15))))`;

/** A `.kicad_mod` footprint, seen from above. `notes` must each be one line, and `solid` is the name of the part's STEP file. */
export function formatFootprint(pattern: LandPattern, name: string, notes: string[], solid: string): string {
  const { body, lands, vias } = pattern;
  const courtyard = grown(around([body, ...lands]), COURTYARD);
  const dot = { x: body.x0 - SILK.dot, y: body.y1 + SILK.dot };
  const items = [
    '(layer "F.Cu")',
    `(descr ${quoted(notes.join(' '))})`,
    `(clearance ${mm(clearanceOf(pattern))})`,
    '(attr smd)',
    label('reference', 'REF**', courtyard.y1 + SILK.text, 'F.SilkS'),
    label('value', name, courtyard.y0 - SILK.text, 'F.Fab'),
    frame(body, 'F.Fab'),
    frame(courtyard, 'F.CrtYd'),
    `(fp_circle (center ${point(dot.x, dot.y)}) (end ${point(dot.x + SILK.dot / 4, dot.y)}) (layer "F.SilkS") (width ${mm(SILK.dot / 2)}) (fill solid))`,
    ...lands.flatMap(padsOf),
    ...vias.map(({ x, y, diameter }) => {
      const size = mm(diameter + 2 * VIA_RING);
      return `(pad "${GROUND_PIN}" thru_hole circle (at ${point(x, y)}) (size ${size} ${size}) (drill ${mm(diameter)}) (layers "*.Cu") (zone_connect 2))`;
    }),
    `(model ${quoted(`\${KIPRJMOD}/${solid}`)} (offset (xyz 0 0 0)) (scale (xyz 1 1 1)) (rotate (xyz 0 0 0)))`,
  ];
  return `(footprint ${quoted(name)} (version ${VERSION}) (generator cofire)\n  ${items.join('\n  ')}\n)\n`;
}
