import { isTraced } from '../../../geometry/boundaries.ts';
import { guideCutoff, wavelength } from '../../../geometry/constants.ts';
import { customModel } from '../../../geometry/custom/model.ts';
import { heightBetween, levelsOf, rectOf } from '../../../geometry/extent.ts';
import { heightOf, type Model, type Port } from '../../../geometry/model.ts';
import { gapBetween, isWithin, rectAbout, SAME_LENGTH } from '../../../geometry/rect.ts';
import { restacked } from '../../../geometry/restack.ts';
import { stackOf } from '../../../geometry/stack.ts';
import { InputError } from '../../errors.ts';
import type { Band } from '../../network/network.ts';
import { clamp } from '../../numeric/linear.ts';
import { type SizingAim, topFrequencyOf, withLimitBands } from '../../spec/aim.ts';
import { KIND } from '../../spec/kinds.ts';
import { KINDS } from '../../spec/spec.ts';
import type { Family, SizedStructure, SizingRequest } from '../../structure/family.ts';
import { refuseStandIns } from '../../structure/stand-ins.ts';
import type { Dimension, DimensionValues } from '../../structure/structure.ts';
import { quoted } from '../../text/suggestions.ts';
import { viasOf } from '../../tuning/via-structure.ts';
import { adviser } from '../common/advice.ts';
import { bandpassTarget } from '../common/bandpass.ts';
import { launcherOf, leastMouth, smdBackshort } from '../common/launch.ts';
import { lineSpan, NEAR_DC, shortOf, sweepOf } from '../common/span.ts';
import { clearancesOf } from './clearances.ts';
import { checkCustom, impedancesOf } from './keys.ts';
import { geometryAt, settingOf, startOf } from './spec/custom.ts';
import { resolveCustom } from './spec/resolve.ts';
import { customKeys } from './spec/schema.ts';

/** The tuner's unit of change is this share of a dimension's range. */
const LARGE_CHANGE = 1 / 3;

/** The coarsest cell, as a share of the smallest width or gap, and its bounds in wavelengths at the passband's top. */
const CELL = { ofFeature: 0.6, least: 1 / 1000, most: 1 / 36 };

/** A filter of no stated order is swept, and expected to ring, as one of this order. */
const USUAL_ORDER = 5;

const FREER = 'Tune more of structure.dimensions, or over wider ranges';

/** A geometry of the user's own. Nothing is sized: it starts where the spec says. */
export const custom: Family = {
  name: 'custom',
  kinds: KINDS,
  isDrawnByUser: true,
  keys: customKeys,
  read: ({ structure, process }, complain, readLayout) =>
    resolveCustom({ layers: process?.layers?.length, ...structure }, complain, readLayout),
  check: checkCustom,
  impedancesOf,
  advise: adviser({
    returnLoss: FREER,
    rejection: FREER,
    limit: FREER,
    delayRipple: FREER,
    zero: FREER,
    edge: FREER,
    rules: 'To keep the rules, move the shapes that the report names, or allow finer ones under process.rules',
    footprint: 'Enlarge structure.footprint, or shrink structure.outline',
    range: 'Widen their ranges under structure.dimensions',
  }),
  estimateDimensions: sizedCustom,
  size: async (request) => sizedCustom(request),
};

const placeOf = (port: Port): number => (port.kind === 'lumped' ? port.signal[0] : port.x);

function sizedCustom(request: SizingRequest): SizedStructure {
  const { constraints, process, aim, circuit } = request;
  const { custom: own, layers, portImpedance } = constraints;
  if (!own || !layers) {
    throw new InputError(
      'family: custom has no geometry. Add structure.outline, shapes and ports, or call withStructure in TypeScript.',
    );
  }
  const setting = settingOf(process, layers, portImpedance, own);
  const drawn = (values: DimensionValues): Model =>
    restacked(
      customModel(geometryAt(own, values, setting.stack), setting),
      stackOf(process, setting.stack.thicknesses.length),
    );
  const start = startOf(own);
  const dimensions = Object.entries(own.dimensions).map(
    ([name, { min, max }]): Dimension => ({ name, min, max, ...(max > min && { scale: LARGE_CHANGE * (max - min) }) }),
  );
  const first = drawn(start);
  refuseShorted(first);
  // A plane counts only if it holds however the dimensions move. The solver keeps the half of x that has port 1.
  const nudged = dimensions.map(({ name, scale = 0 }) => drawn({ ...start, [name]: start[name] + 1e-3 * scale }));
  const mirror = {
    x: [first, ...nudged].every((model) => model.mirror.x) && placeOf(first.ports[0]) < 0,
    y: [first, ...nudged].every((model) => model.mirror.y),
  };
  const backshort = Math.max(constraints.probePitch, smdBackshort(request));
  const launched = launcherOf(request, first, { backshort, mouth: leastMouth(process.rules) });
  const clearances = clearancesOf(first, nudged, request);
  const lambda = wavelength(aim.passband[1], process.permittivity);
  const bandpass = circuit && bandpassTarget(request, circuit);
  const { span, ringTime } = bandpass ?? sweepFor(aim);
  const sized: SizedStructure = {
    structure: {
      choices: { layers },
      dimensions,
      cell:
        constraints.cell ??
        (isTraced(first)
          ? Math.min(tracedCell(first), CELL.most * lambda)
          : clamp(CELL.ofFeature * smallestFeature(first), CELL.least * lambda, CELL.most * lambda)),
      build: (values) => launched({ ...drawn(values), mirror }),
      slack: (values) => clearances(drawn(values)),
    },
    start,
    target: bandpass?.target,
    span: withinPorts(span, aim, first),
    ringTime,
  };
  const exported = constraints.conductors === 'vias' ? viasOf(sized, start, process) : sized.structure;
  refuseStandIns(exported.build(start), process.rules, span[1]);
  return sized;
}

/** A print on the outside of the stack is lost in the ground that is printed there. */
function refuseShorted({ shapes, outline }: Model): void {
  for (const ground of shapes.filter(({ role }) => role === 'floor' || role === 'lid')) {
    const holes = (('holes' in ground && ground.holes) || []).map(({ x, y, diameter }) =>
      rectAbout(x, y, { length: diameter, width: diameter }),
    );
    const lost = shapes.find(
      (shape) =>
        'level' in shape &&
        shape.level === levelsOf(ground)[0] &&
        shape.part !== 'housing' &&
        !shape.role &&
        isWithin(rectOf(shape), rectOf(ground)) &&
        !holes.some((hole) => gapBetween(hole, rectOf(shape)) <= 0) &&
        !isWithin(outline, rectOf(shape)),
    );
    if (lost)
      throw new InputError(
        `${quoted(lost.name)} is on level ${levelsOf(lost)[0]}, where the ${ground.role} covers it and shorts it to ground. Raise structure.layers so that it lies between two grounds, or add enclosure: open.`,
      );
  }
}

/** A transition has no skirts to show, and may carry a second mode just above its band. */
function sweepFor(aim: SizingAim): Pick<SizedStructure, 'span' | 'ringTime'> {
  const { kind, passband } = aim;
  const usual = sweepOf(aim, USUAL_ORDER);
  if (KIND[kind].isFilter) return usual;
  return { ...usual, span: KIND[kind].hasPassband ? lineSpan(aim, topFrequencyOf(aim)) : passband };
}

/** A sweep starts above DC, and above the cutoff of a guide. */
function withinPorts([low, high]: Band, aim: SizingAim, { ports }: Model): Band {
  const { passband } = aim;
  const cutoff = Math.max(
    ...ports.map((port) => (port.kind === 'waveguide' ? guideCutoff(port.width, port.permittivity) : 0)),
  );
  const least = passband[0] === 0 ? NEAR_DC * passband[1] : cutoff && shortOf(cutoff, passband[0]);
  return withLimitBands([Math.floor(Math.max(low, least)), high], aim);
}

/** Solid metal has no thin edge, and its cells may be this many times its height. */
const COLUMN_CELL = 1.5;

/** A traced mesh finds the narrow places by itself. This is for the rest: the height between two levels of metal, and the ports' lines. */
function tracedCell({ shapes, stack, ports }: Model): number {
  const levelsIn = (own: Model['shapes']): number[] => [
    ...new Set(own.flatMap((shape) => ('level' in shape ? shape.level : []))),
  ];
  const between = (a: number, b: number): number => Math.abs(heightOf(stack, a) - heightOf(stack, b)) || Infinity;
  const heights = levelsIn(shapes.filter(({ part }) => part !== 'housing')).flatMap((own) =>
    levelsIn(shapes).map((other) => between(own, other)),
  );
  const lines = ports.flatMap((port) => ('toward' in port ? [port.width, port.gap ?? Infinity] : []));
  const columns = shapes.reduce(
    (least, shape) => (shape.kind === 'column' ? Math.min(least, between(shape.from, shape.to)) : least),
    Infinity,
  );
  return Math.min(CELL.ofFeature * Math.min(...heights, ...lines), COLUMN_CELL * columns);
}

/** The least width of a conductor that is not housing, or the least distance from one to other metal. */
function smallestFeature({ shapes, stack }: Model): number {
  const sizes = shapes
    .filter(({ part }) => part !== 'housing')
    .map((shape) => {
      const rect = rectOf(shape);
      const gaps = shapes.map((other) => Math.max(gapBetween(rect, rectOf(other)), heightBetween(shape, other, stack)));
      return Math.min(rect.x1 - rect.x0, rect.y1 - rect.y0, ...gaps.filter((gap) => gap > SAME_LENGTH));
    });
  return Math.min(...sizes);
}
