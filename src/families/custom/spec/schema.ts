import * as z from 'zod';
import { HEADINGS } from '../../../../geometry/model.ts';
import { InputError } from '../../../errors.ts';
import { SPEC_BOUNDS } from '../../../spec/bounds.ts';
import { count, list, oneOf, pair, permittivity, quantity, scalar, sectionSchema } from '../../../spec/fields.ts';
import { listOf, quoted } from '../../../text/suggestions.ts';

/** An expression as it is written. It is read once the names of the dimensions are known. */
export class WrittenExpression {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

const length = scalar(
  'a length such as "5 mil" or "gap / 2"',
  { type: ['string', 'number'] },
  (text) => new WrittenExpression(text),
);
const bound = quantity('length', -1, 1);
const level = count(0, SPEC_BOUNDS.layers);
const name = scalar('text', {}, (text) => text);
const rect = { x0: length, x1: length, y0: length, y1: length };
const circle = { x: length, y: length, diameter: length };
const heights = { z0: length, z1: length };
const levels = { from: level.optional(), to: level.optional() };
const mirror = oneOf(['x', 'y', 'xy']).optional();
const point = z.tuple([length, length, length], { error: 'expected a point, such as [-1 mm, 0, height(3)].' });

const corner = z.tuple([length, length], { error: 'expected a corner, such as [-1 mm, gap / 2].' });
const corners = (least: number): z.ZodType =>
  list(corner, '[[0, 0], [1 mm, 0], [1 mm, 1 mm]]', SPEC_BOUNDS.corners).min(least, `needs ${least} points at least.`);
const conductivity = quantity('conductivity', 1e4, 1e9).optional();
const laid = { level: level.optional(), ...levels, conductivity };

type Kinds = [z.core.$ZodTypeDiscriminable, ...z.core.$ZodTypeDiscriminable[]];

/** Sets of keys that `kind` chooses between. Each also has the `shared` keys. */
function byKind(kinds: Record<string, z.ZodRawShape>, shared: z.ZodRawShape): z.ZodType {
  const sections = Object.entries(kinds).map(([kind, keys]) =>
    sectionSchema({ kind: z.literal(kind), ...keys, ...shared }),
  );
  return z.discriminatedUnion('kind', sections as unknown as Kinds, {
    error: `needs a kind of ${listOf(Object.keys(kinds), 'or')}.`,
  });
}

const shape = byKind(
  {
    sheet: { level, ...rect, holes: list(sectionSchema(circle), '[{ x: 0, y: 0, diameter: 1 mm }]').optional() },
    disc: { level, ...circle },
    polygon: { points: corners(3), holes: list(corners(3), '[[[0, 0], [1 mm, 0], [0, 1 mm]]]').optional(), ...laid },
    path: { points: corners(2), width: length, ...laid },
    block: { ...rect, ...levels },
    via: { ...circle, diameter: length.optional(), ...levels },
    post: {
      x: length,
      y: length,
      length,
      width: length,
      ...levels,
      patch: sectionSchema({ length, width: length }).optional(),
    },
    wall: { ...rect, ...levels },
  },
  {
    name: name.optional(),
    part: oneOf(['housing', 'resonator', 'coupling', 'feed']).optional(),
    repeat: sectionSchema({
      count: count(1, SPEC_BOUNDS.shapes),
      x: length.optional(),
      y: length.optional(),
    }).optional(),
    mirror,
  },
);

const direction = oneOf(['1', '-1'])
  .meta({ type: 'integer', enum: [1, -1] })
  .transform(Number)
  .optional();
const impedance = quantity('impedance', 0.01, 1e4).optional();
// A Touchstone file holds the name on one line of ASCII.
const portName = name.refine(
  (text) => /^[!-~]+( [!-~]+)*$/.test(text),
  'must be plain ASCII on one line, such as "antenna".',
);
// The usual matching of names would drop the sign.
const toward = scalar(listOf(HEADINGS, 'or'), { enum: HEADINGS }, (text) => {
  const heading = HEADINGS.find(
    (each) =>
      each ===
      text
        .trim()
        .toLowerCase()
        .replace(/^[−–]/, '-')
        .replace(/^(?=[xy])/, '+'),
  );
  if (heading) return heading;
  throw new InputError(`${quoted(text)} is no direction. Write ${listOf(HEADINGS, 'or')}: the way into the part.`);
});
const line = { x: length, y: length, toward, width: length, level, impedance };
const port = byKind(
  {
    stripline: { x: length, y: length.optional(), width: length, level, direction, impedance },
    microstrip: { ...line, ground: level },
    coplanar: { ...line, gap: length, ground: level.optional() },
    lumped: { signal: point, ground: point, width: length.optional(), impedance },
    coax: {
      x: length,
      y: length.optional(),
      z: length,
      pinDiameter: length,
      outerDiameter: length,
      direction,
      impedance,
    },
    waveguide: { x: length, width: length, height: length, permittivity, direction },
  },
  { name: portName.optional(), mirror: oneOf(['x']).optional() },
);

const body = sectionSchema({
  name,
  material: z.union([oneOf(['metal']), sectionSchema({ permittivity })]),
  solid: byKind({ box: rect, cylinder: circle }, heights),
  mirror,
});

const file = {
  file: name,
  layer: name.optional(),
  cell: name.optional(),
  unit: quantity('length', 1e-9, 1).optional(),
};
const artwork = sectionSchema({
  ...file,
  ...laid,
  inner: oneOf(['hole', 'metal']).optional(),
  offset: pair(quantity('length', -2, 2), '[94 mm, -90.4 mm]').optional(),
});

const range = sectionSchema({
  start: bound,
  min: bound.optional(),
  max: bound.optional(),
  within: quantity('fraction', 1e-4, 1).optional(),
});

/** The keys of `structure` that describe a geometry of the user's own. */
export const customKeys = {
  dimensions: z
    .record(z.string(), z.union([length, range]), { error: 'expected names, each with a length or a range.' })
    .optional()
    .describe('family: custom. By name: a length, an expression, or { start, min, max } to tune.'),
  outline: sectionSchema({ ...rect, ...file })
    .partial()
    .optional()
    .describe('family: custom. The inside of the housing, or an open board: a rectangle, or a file with its edge.'),
  enclosure: oneOf(['shielded', 'open'])
    .optional()
    .describe('family: custom. Default shielded. An open part has air all round, and no metal that is not drawn.'),
  artwork: list(artwork, '[{ file: top.gbr, level: 1 }]', SPEC_BOUNDS.layers)
    .optional()
    .describe('family: custom. Gerber, Excellon, DXF or GDSII files, from the folder of the spec.'),
  sides: oneOf(['metal', 'open']).optional().describe('family: custom. Default metal, which is a via fence.'),
  shapes: list(shape, '[{ kind: sheet, level: 2, x0: 0, x1: 1 mm, y0: 0, y1: 1 mm }]', SPEC_BOUNDS.shapes)
    .optional()
    .describe('family: custom. The conductors.'),
  ports: list(port, '[{ kind: stripline, x: -2 mm, width: 0.2 mm, level: 2, mirror: x }]')
    .optional()
    .describe('family: custom. Two ports, or with kind: network one to eight.'),
  bodies: list(body, '[{ name: lid, material: metal, solid: { kind: box, ... } }]')
    .optional()
    .describe('family: custom. What is simulated but not co-fired.'),
  layerOutlines: list(list(sectionSchema(rect), '[{ x0: 0, ... }]'), '[[{ x0: 0, ... }]]', SPEC_BOUNDS.layers)
    .optional()
    .describe('family: custom. The ceramic of each layer, where it does not fill the outline.'),
  cell: quantity('length', 1e-6, 0.01)
    .optional()
    .describe('family: custom. The coarsest cell at metal edges. Default: from the smallest feature.'),
};
