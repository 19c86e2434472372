import * as z from 'zod';
import { InputError } from '../errors.ts';
import { quoted } from '../text/suggestions.ts';
import {
  formatFrequency,
  parseBand,
  parseEdge,
  parseQuantity,
  type UnitHints,
  withoutFloatNoise,
} from '../text/units.ts';
import { SPEC_BOUNDS } from './bounds.ts';
import {
  count,
  list,
  oneOf,
  optional,
  pair,
  permittivity,
  quantity,
  quantityPattern,
  quantityWithin,
  scalar,
  sectionSchema,
  size,
} from './fields.ts';
import { KINDS } from './spec.ts';
import { TAPE_ALIASES, TAPES, type TapeName, unlistedTape } from './tapes.ts';

/** What the schema takes from a family. */
export interface NamedKeys {
  /** What `structure.family` calls it. One with no name is what its kinds get when they name none. */
  name?: string;
  /** Its own keys under `structure`, each optional. Its folder declares them in `StructureSpec` too. */
  keys?: z.ZodRawShape;
}

// The ranges are wide: they are there to catch a wrong unit, not to judge a design.
const TOP_FREQUENCY = 1e13;
const frequency = quantity('frequency', 1e-3, TOP_FREQUENCY);
const frequencyOrDc = quantity('frequency', 0, TOP_FREQUENCY);
const EDGE_JSON = {
  pattern: `${quantityPattern('frequency')}|^[dD][cC]$`,
  type: ['string', 'integer'],
  minimum: 0,
  maximum: 0,
};
const readEdge = (text: string): number =>
  parseEdge(text) === 0 ? 0 : quantityWithin(text, 'frequency', 0, TOP_FREQUENCY);
const edge = scalar('a value such as "2.85 GHz"', EDGE_JSON, readEdge);
function readBand(text: string): [number, number] {
  const edges = parseBand(text);
  if (edges.every((hertz) => hertz >= 0 && hertz <= TOP_FREQUENCY)) return edges;
  throw new InputError(`${quoted(text)} is out of range. Give edges from DC to ${formatFrequency(TOP_FREQUENCY)}.`);
}
const bandText = scalar(
  'a band such as "2.4-2.5 GHz"',
  { pattern: '^\\s*([0-9.]|[dD][cC]).*([-–—−:~…]|\\.\\.|[tT][oO]).*[hH][zZ]\\s*$' },
  readBand,
);
const band = z.union([pair(edge, '[2.85 GHz, 4.95 GHz]'), bandText]);
// The limits are those of the return loss that each stands for.
const ripple = quantity('level', 1e-7, 3);
const vswr = scalar(
  'a ratio such as 1.5 or "1.5:1"',
  { type: ['number', 'string'], exclusiveMinimum: 1, pattern: '^[0-9.]+\\s*:\\s*1$' },
  (text) => quantityWithin(text.replace(/\s*:\s*1(\.0*)?\s*$/, ''), 'number', 1.001, 5.8),
);
const feature = quantity('length', 1e-6, 0.01);
const spread = quantity('length', 0, 1e-3);
const share = quantity('fraction', 0, 0.5);
/** A share that is seldom small, so that 1 means all of it. */
const LARGE_SHARE: UnitHints = { likely: [0.02, 1] };
const shrinkage = quantity('fraction', 0, 0.5, {
  likely: [0.02, 0.5],
  remark: 'It is the share of the green size that is lost: a scale factor of 0.873 or 1.145 is 12.7%.',
});
const permittivitySpread = quantity('fraction', 0, 0.5, {
  remark: "It is a share of the permittivity: a data sheet's 7.8 ± 0.2 is 2.6%.",
});

/** Data sheets also give it in percent. No tape is as lossy as this, so a plain number from here up is such a figure. */
const LOSS_IN_PERCENT = 0.1;
const lossTangent = scalar(
  'a number',
  { type: ['number', 'string'], minimum: 0, exclusiveMaximum: LOSS_IN_PERCENT, pattern: quantityPattern('fraction') },
  (text) => {
    if (/%|percent/i.test(text)) return quantityWithin(text, 'fraction', 0, 0.2);
    const value = parseQuantity(text, 'number');
    if (value < LOSS_IN_PERCENT) return quantityWithin(text, 'number', 0, LOSS_IN_PERCENT);
    throw new InputError(
      `${value} is far more than any tape loses. If it is in percent, write "${value}%" or ${withoutFloatNoise(value / 100)}.`,
    );
  },
);
const resonator = count(1, SPEC_BOUNDS.order);
const layerCount = count(1, SPEC_BOUNDS.layers);
const couplingType = oneOf(['L', 'C', 'LC']);
const stopband = sectionSchema({ edge: frequency, zeros: count(1, SPEC_BOUNDS.order - 1) });
const layers = list(feature, '[50 µm, 50 µm]');

const bandwidth = scalar(
  'a value such as "500 MHz" or "20%"',
  { pattern: quantityPattern('frequency', 'fraction') },
  (text) => {
    if (/%|percent/i.test(text)) return { fraction: quantityWithin(text, 'fraction', 1e-6, 2) };
    const bare = Number(text);
    if (!(bare > 0 && bare < 200)) return { hertz: quantityWithin(text, 'frequency', 1e-3, TOP_FREQUENCY) };
    const percents = [...(bare < 1 ? [withoutFloatNoise(100 * bare)] : []), bare].map((each) => `"${each}%"`);
    const widths = [...(bare < 20 ? ['GHz'] : []), ...(bare >= 1 ? ['MHz'] : [])].map((unit) => `"${bare} ${unit}"`);
    throw new InputError(
      `${bare} has no unit. Write ${percents.join(' or ')} for a share of the centre, or ${widths.join(' or ')}.`,
    );
  },
);

const mainCoupling = z.union([couplingType, sectionSchema({ type: couplingType, zero: frequency.optional() })]);

const response = sectionSchema({
  order: optional(count(2, SPEC_BOUNDS.order), 'Left out: the lowest order that meets accept.rejection.'),
  passband: optional(band, 'The equiripple band edges.'),
  band: optional(band, 'For kind: network, in place of all other keys: the frequencies to simulate.'),
  center: optional(frequency, 'With bandwidth, in place of passband: the edges are center ± half the bandwidth.'),
  centre: optional(frequency, 'The same as center.'),
  bandwidth: optional(bandwidth, 'The equiripple width: a frequency, or a percentage of center.'),
  bandwidth3dB: optional(
    bandwidth,
    'In place of bandwidth: the width between the 3 dB points of the lossless circuit.',
  ),
  returnLoss: optional(
    quantity('level', 3, 80),
    'The level of the circuit, and the pass line unless accept gives another.',
  ),
  ripple: optional(ripple, 'In place of returnLoss: the ripple of the lossless passband.'),
  vswr: optional(vswr, 'In place of returnLoss.'),
  couplings: optional(
    z.union([oneOf(['L', 'C']), list(mainCoupling, '[L, C, L]')]),
    'The main line: L or C for all, or a list of L, C and { type: LC, zero: ... }. Default L.',
  ),
  zeros: optional(list(frequency, '[2.4 GHz, 5.6 GHz]'), 'Transmission zeros made by cross couplings.'),
  extractedPoles: optional(
    list(frequency, '[7.2 GHz]'),
    'One or two transmission zeros, each made by a resonator that hangs on a feed. The order counts those resonators.',
  ),
  delayZeros: optional(
    list(
      sectionSchema({ sigma: frequency, frequency: frequencyOrDc.optional() }),
      '[{ sigma: 300 MHz, frequency: 4 GHz }]',
    ),
    'Group-delay zeros at s = 2π(±sigma ± j·frequency).',
  ),
  crossCouplings: optional(
    list(sectionSchema({ between: pair(resonator, '[2, 5]'), type: couplingType }), '[{ between: [2, 5], type: C }]'),
    'Left out: the folded form.',
  ),
  sourceLoad: optional(
    oneOf(['L', 'C']),
    'A source-load coupling. Left out: one only for as many zeros as resonators.',
  ),
  stopbands: optional(
    sectionSchema({ lower: stopband.optional(), upper: stopband.optional() }),
    'Equiripple stopbands.',
  ),
  unloadedQ: optional(quantity('number', 1, 1e9), 'Of each resonator, for the insertion loss of the circuit.'),
});

const rules = sectionSchema({
  minLine: optional(feature, 'The narrowest printed line.'),
  minSpace: optional(feature, 'The narrowest gap between printed metal.'),
  viaDiameter: optional(feature, 'The smallest via.'),
  viaPitch: optional(feature, 'The smallest distance between via centres.'),
  catchPad: optional(feature, 'The diameter of the metal that must cover the end of a via.'),
  viaToEdge: optional(quantity('length', 0, 0.01), 'From the rim of a via to the edge of the part.'),
  metalToEdge: optional(quantity('length', 0, 0.01), 'From buried metal to a diced edge. Default: 0.75 of viaToEdge.'),
  viaToLine: optional(
    quantity('length', 0, 0.01),
    'From the rim of a via to other metal. Default: 1.8 times minSpace.',
  ),
  grid: optional(quantity('length', 1e-9, 1e-4), 'Every exported coordinate is a multiple of this.'),
});

const tolerances = sectionSchema({
  shrinkage: optional(share, 'Of the x-y shrinkage, in percent of the green size.'),
  layerThickness: optional(share, 'In percent of the fired thickness.'),
  permittivity: optional(permittivitySpread, 'In percent of the permittivity.'),
  metalThickness: optional(share, 'In percent of the thickness of the printed metal.'),
  lineWidth: optional(spread, 'Of every printed width.'),
  misregistration: optional(spread, 'Between one layer and the next.'),
  machining: optional(spread, 'Of each roof height in the housing of a waveguide transition.'),
});

const ownLayer = sectionSchema({
  thickness: quantity('length', 1e-8, 0.02),
  permittivity: permittivity.optional(),
  lossTangent: lossTangent.optional(),
  conductivity: quantity('conductivity', 1e-6, 1e4).optional(),
});

const process = sectionSchema({
  tape: optional(
    oneOf(Object.keys(TAPES) as TapeName[], TAPE_ALIASES, unlistedTape),
    'A preset of typical values. Any other key overrides it.',
  ),
  permittivity: optional(permittivity, 'Relative permittivity of the fired tape.'),
  layerThickness: optional(feature, 'Fired thickness of one layer.'),
  lossTangent: optional(lossTangent, 'Of the fired tape, such as 0.002 or 0.2%.'),
  conductivity: optional(quantity('conductivity', 1e4, 1e9), 'Of the fired metal.'),
  roughness: optional(quantity('length', 0, 2e-5), "The rms roughness of the metal's surface. Default: smooth."),
  metalThickness: optional(quantity('length', 1e-7, 2e-4), 'Of the fired metal.'),
  metalSinking: optional(
    quantity('fraction', 0, 1, LARGE_SHARE),
    'The share of that thickness which displaces ceramic. The rest adds to the height of the stack. Left out: anywhere from 0% to 100%.',
  ),
  expansion: optional(quantity('temperature coefficient', 0, 1e-4), 'Of the fired tape, for accept.temperature.'),
  permittivityDrift: optional(
    quantity('temperature coefficient', -1e-3, 1e-3),
    'By how much the permittivity rises with temperature, for accept.temperature.',
  ),
  layers: optional(
    list(ownLayer, '[{ thickness: 1.5 mm, permittivity: 4.4, lossTangent: 0.02 }]').min(
      1,
      'is empty. List one layer at least.',
    ),
    'family: custom. The whole stack from the bottom up, each layer with its own material. A conductivity is for silicon.',
  ),
  bottomLayers: optional(layers, 'Layers of other thicknesses, from the bottom up.'),
  topLayers: optional(layers, 'Layers of other thicknesses, from the top down.'),
  maxLayers: optional(layerCount, 'The most layers that the foundry will stack.'),
  shrinkage: optional(
    sectionSchema({ xy: shrinkage.optional(), z: shrinkage.optional() }),
    'Fired size = green size × (1 − shrinkage).',
  ),
  rules: optional(rules, 'What the foundry can print and punch.'),
  tolerances: optional(tolerances, 'Half-widths of the process spread, read as three standard deviations.'),
});

// An offset or an overlap may be zero or negative, so the structure's own code judges the sign.
const dimension = quantity('length', -1, 1);
export const limitSchema = z.union([
  dimension,
  sectionSchema({ min: dimension.optional(), max: dimension.optional() }),
]);

const sharedStructureKeys = {
  conductors: optional(oneOf(['vias', 'solid']), 'Default vias. Solid conductors are quicker but cannot be co-fired.'),
  portImpedance: optional(quantity('impedance', 0.01, 1e4), 'Default 50 ohm.'),
  launch: optional(
    oneOf(['stripline', 'probe', 'smd']),
    'smd has solder pads on the underside, and probe has probe pads on the top. Default stripline, a block to embed.',
  ),
  board: optional(
    sectionSchema({ permittivity: permittivity.optional(), thickness: quantity('length', 5e-5, 3.2e-3).optional() }),
    'What an smd part is soldered to, down to its first ground plane. Default: 0.254 mm of permittivity 3.66.',
  ),
  probePitch: optional(feature, 'From the signal tip of the probe to each ground tip. Default 500 µm.'),
  layers: optional(layerCount, 'Pins the layer count.'),
  footprint: optional(sectionSchema({ length: size, width: size }), 'The largest part that fits.'),
};

export function structureSchemaOf(
  families: NamedKeys[],
): z.ZodObject<typeof sharedStructureKeys & { family: z.ZodOptional<z.ZodType<string, string>> }> {
  const names = families.flatMap(({ name }) => name ?? []).sort();
  return sectionSchema({
    family: optional(
      oneOf(names),
      'The kind of structure. Default: auto, or with a pinned dimension combline, or folded for zeros.',
    ),
    ...sharedStructureKeys,
    ...Object.assign({}, ...families.map(({ keys }) => keys)),
  });
}

const entry = scalar('an entry such as S21', { pattern: '^\\s*[sS][1-9][1-9]\\s*$' }, (text) => {
  const [, to, from] = /^\s*S([1-9])([1-9])\s*$/i.exec(text) ?? [];
  if (to) return { to: Number(to) - 1, from: Number(from) - 1 };
  throw new InputError(
    `${quoted(text)} is not an S-parameter. Write S21 for what leaves port 2 when port 1 is driven.`,
  );
});
/** The words before or after the one edge of a band that is open below, and of one that is open above. */
const OPEN_BANDS = [
  /^(?:<=?|≤|below|under|up to|to)\s*(.+)$|^(.+?)\s*(?:and|or|&) (?:below|under|less|lower)$/i,
  /^(?:>=?|≥|above|over|from(?!.* to ))\s*(.+)$|^(.+?)\s*(?:\+|(?:and|or|&) (?:above|up|over|more|higher)|(?:-|to)\s*(?:∞|inf\w*))$/i,
];
const maskText = scalar(
  'a band such as "6-8 GHz" or "below 4 GHz"',
  { pattern: '[hH][zZ]' },
  (text): [number, number] => {
    const [below, above] = OPEN_BANDS.map((form) => form.exec(text.trim())?.slice(1).find(Boolean));
    const open = below ?? above;
    if (!open) return readBand(text.replace(/^\s*from /i, ''));
    const hertz = quantityWithin(open, 'frequency', 0, TOP_FREQUENCY);
    return below ? [0, hertz] : [hertz, Infinity];
  },
);
const maskEdge = scalar('a value such as "2.85 GHz"', EDGE_JSON, (text) =>
  /^\s*\.?(∞|inf(inity)?)\s*$/i.test(text) ? Infinity : readEdge(text),
);
const where = { band: z.union([pair(maskEdge, '[6 GHz, 8 GHz]'), maskText]).optional(), at: frequency.optional() };
const loss = quantity('level', 0.001, 300).optional();
const leastYield = scalar(
  'a value such as "90%", or none',
  { pattern: `${quantityPattern('fraction')}|^\\s*[nN][oO][nN][eE]\\s*$` },
  (text) => {
    if (/^\s*none\s*$/i.test(text)) return 'none' as const;
    if (/^\s*(off|no|false|0+(\.0*)?\s*%?)\s*$/i.test(text))
      throw new InputError(`${quoted(text)} is no yield. To judge the part as drawn, write "none".`);
    return quantityWithin(text, 'fraction', 0.01, 0.995, LARGE_SHARE);
  },
);

const accept = sectionSchema({
  returnLoss: optional(
    quantity('level', 0.1, 100),
    'Default: response.returnLoss. The part is designed for more than this.',
  ),
  vswr: optional(vswr, 'In place of returnLoss: the highest VSWR in the passband.'),
  rejection: optional(
    list(sectionSchema({ ...where, level: quantity('level', 0.1, 300) }), '[{ band: [6 GHz, 8 GHz], level: 40 dB }]'),
    'The least insertion loss over a band, or at one frequency.',
  ),
  limits: optional(
    list(
      sectionSchema({ of: entry, ...where, minLoss: loss, maxLoss: loss }),
      '[{ of: S31, band: 1-2 GHz, minLoss: 20 dB }]',
    ),
    'The least or the most loss of any S-parameter, over a band or at one frequency.',
  ),
  delayRipple: optional(quantity('time', 1e-15, 1e-3), 'The most that the group delay varies over the passband.'),
  temperature: optional(
    pair(quantity('temperature', -100, 250), '[-40 °C, 85 °C]'),
    'Every check holds from the one to the other.',
  ),
  insertionLoss: optional(quantity('level', 0.01, 100), 'The most insertion loss anywhere in the passband.'),
  yield: optional(
    leastYield,
    'The least share of built parts that pass, under process.tolerances. Default 80%. With none, the part is judged as drawn.',
  ),
  zeroTolerance: optional(
    quantity('fraction', 1e-6, 1),
    'How far a transmission zero may lie from its target. Default 3%.',
  ),
});

const text = scalar('text', {}, (value) => value);

const version = scalar('1', { type: 'integer', const: 1 }, (value): 1 => {
  if (Number(value) === 1) return 1;
  throw new InputError(`${quoted(value)} is not a spec version that this cofire reads. Write 1, or update cofire.`);
});

export const specSchemaOf = (families: NamedKeys[]) =>
  sectionSchema({
    $schema: optional(text, 'For editors. It is ignored.'),
    version: optional(version, 'The version of the spec format.'),
    name: optional(text, 'Free text. Default: the name of the file.'),
    kind: optional(oneOf(KINDS), 'Default bandpass.'),
    response: response.meta({ description: 'The electrical target.' }),
    process: optional(process, 'The tape and the foundry. Synthesis alone does not need it.'),
    structure: optional(
      structureSchemaOf(families).catchall(z.unknown()),
      'The physical form, and any pinned or bounded dimensions.',
    ),
    accept: optional(accept, 'The pass line.'),
  });

/** A spec as written: in SI units, but without defaults or checks between its keys. */
export type Written = z.output<ReturnType<typeof specSchemaOf>>;
