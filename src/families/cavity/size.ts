import { range } from 'd3-array';
import type { CavityFilter } from '../../../geometry/cavity-filter.ts';
import { wavelength } from '../../../geometry/constants.ts';
import { padRadius, upToGrid, viaRadius, viaToVia } from '../../../geometry/margins.ts';
import { type Footprint, heightOf } from '../../../geometry/model.ts';
import { fewestLayers, stackOf } from '../../../geometry/stack.ts';
import { closeFenceRecess } from '../../../geometry/vias/pitch.ts';
import { InputError, OutOfReachError } from '../../errors.ts';
import { linspace } from '../../network/network.ts';
import { bisect } from '../../numeric/bisect.ts';
import { clamp } from '../../numeric/linear.ts';
import { topFrequencyOf } from '../../spec/aim.ts';
import type { SizingRequest } from '../../structure/family.ts';
import type { DimensionValues } from '../../structure/structure.ts';
import type { Circuit } from '../../synthesis/circuit.ts';
import { formatFrequency } from '../../text/units.ts';
import { unlessRefused } from '../common/choices.ts';
import { padReach } from '../common/launch.ts';
import { cavityRoom, leastWall, type Slot, slotOf } from '../common/port-slot.ts';
import { type DimensionRange, heldRange, pinnedAmong, tunedRange, valuesWithin, withLimits } from '../common/ranges.ts';
import { type Guide, guideWavelength, irisFor, loopIn } from './formulas.ts';

export interface SizedCavities {
  ranges: DimensionRange[];
  values: DimensionValues;
  guide: Guide;
  room?: Footprint;
  filterAt(values: DimensionValues): CavityFilter;
  /** By the formula. */
  externalQAt(values: DimensionValues): number;
}

/**
 * The guide's width in wavelengths. At 0.8 the nearest other mode lies 40% above the band. Under 0.6 the cavities grow long
 * and dispersive, and over 0.9 that mode nears the band. The rules may force it that wide.
 */
export const WIDTH = { usual: 0.8, least: 0.6, widestTried: 0.891, most: 0.9 };

/**
 * The stack's height in wavelengths, in order of preference. A tall cavity has less loss, but a longer loop. The last are for a
 * port's line that fits no lower, and stay under the half wave at which modes begin to vary with height.
 */
const HEIGHTS = [0.18, 0.22, 0.14, 0.26, 0.1, 0.31, 0.36, 0.41];

/** In wavelengths at the top of the masks. From 0.5 a slot carries a mode of its own, which no port takes up. */
const WIDEST_SLOT = 0.42;

/** In wavelengths. From this least pitch on, one row of vias lets out several percent of the power, and 18% from eight cavities at 0.16. */
const LEAKING_PITCH = 1 / 8;

/** A level for the strip, with a layer on each side of it. */
const FEWEST_LAYERS = 2;

/** The loop's via lies best this share of the cavity from its wall. Nearer than `least`, it may draw back into its slot. */
const INSET = { best: 0.22, least: 0.1, most: 0.4 };

/** In slot widths: how far a via may draw back. The field of a wide slot bulges out of it, and couples too much to one inside the cavity. */
const DRAWN_BACK = 0.5;

/** A loop whose external Q is further than this share from the circuit's is refused. A choice. */
const Q_REACH = 0.1;

/** A window should be able to open this many times wider than the formula has it. */
const WINDOW_ROOM = 1.25;

/** The port's plane lies this many slot widths out, because near its cutoff the slot's own mode fades slowly. */
const LEAD = 1.5;

/**
 * Sizes the cavities from closed forms, which are good to a few percent in frequency. `loopError` is how many times the
 * formula's external Q a solve has shown the loop to have.
 */
function sizeCavities(request: SizingRequest, target: Circuit, loopError: number): SizedCavities {
  const { aim, constraints, process } = request;
  const lambda = wavelength(target.center, process.permittivity);
  const fewest = Math.max(FEWEST_LAYERS, fewestLayers(process));
  const counts = constraints.layers
    ? [constraints.layers]
    : HEIGHTS.map((height) => clamp(Math.round((height * lambda) / process.layerThickness), fewest, process.maxLayers));
  if (counts[0] < fewest)
    throw new InputError(`A cavity needs at least ${fewest} layers. Raise structure.layers or process.maxLayers.`);
  const top = wavelength(topFrequencyOf(aim), process.permittivity);
  // A low stack needs a wide slot for its line, or has room for none.
  const slotExcess = (layers: number): number => {
    const slot = slotOf(stackOf(process, layers), process.rules, constraints, WIDTH.most * lambda, true);
    return Math.max(0, (slot?.width ?? top) + process.rules.viaDiameter - WIDEST_SLOT * top);
  };
  const tried = [...new Set(counts)].map((layers) => ({ layers, excess: slotExcess(layers) }));
  let refusal: OutOfReachError | undefined;
  for (const { layers } of tried.sort((a, b) => a.excess - b.excess)) {
    try {
      return sizeIn(request, target, layers, loopError);
    } catch (error) {
      if (!(error instanceof OutOfReachError)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

class CouplingOutOfReach extends OutOfReachError {
  readonly isTooWide: boolean;

  constructor(message: string, isTooWide: boolean) {
    super(message);
    this.isTooWide = isTooWide;
  }
}

/** Bandwidths are tried this factor apart, and so many of them. The one that is named is a step past the first that fits, to leave room for margin. */
const NEAREST = { step: 1.12, steps: 20 };

/** `sizeCavities`, with a refusal that names the nearest passband in reach. Couplings go as the bandwidth, and the external Q inversely. */
export function sizeOrAdvise(request: SizingRequest, target: Circuit, loopError = 1): SizedCavities {
  try {
    return sizeCavities(request, target, loopError);
  } catch (error) {
    if (!(error instanceof CouplingOutOfReach)) throw error;
    const step = NEAREST.step ** (error.isTooWide ? -1 : 1);
    const fits = (share: number): boolean => {
      const couplings = target.couplings.map((each) => ({ ...each, kL: share * each.kL }));
      const externalQ = target.externalQ.map((each) => each / share) as Circuit['externalQ'];
      return unlessRefused(() => sizeCavities(request, { ...target, couplings, externalQ }, loopError)) !== undefined;
    };
    const share = range(2, NEAREST.steps)
      .map((n) => step ** n)
      .find((each) => fits(each / step) && fits(each));
    const half = ((share ?? 1) * (request.aim.passband[1] - request.aim.passband[0])) / 2;
    const edges = [-half, half].map((by) => formatFrequency(Number((target.center + by).toPrecision(4))));
    const remedy = share ? `The nearest that fits is response.passband: [${edges.join(', ')}]. Or allow` : 'Allow';
    throw new OutOfReachError(`${error.message}\n${remedy} finer rules under process.rules.`);
  }
}

/** The guide in one stack, and the slot that its feeds come through. */
interface Housing extends Pick<SizedCavities, 'guide' | 'room'> {
  slot: Slot;
  /** Between the walls' faces, and from there to where the walls act. */
  width: number;
  recess: number;
  outerFence: number;
  /** Of an iris: its thickness, and its widest window. */
  thickness: number;
  widest: number;
}

function housingIn(request: SizingRequest, target: Circuit, layers: number): Housing {
  const { constraints, process } = request;
  const { rules } = process;
  const { limits, portImpedance: impedance } = constraints;
  const stack = stackOf(process, layers);
  const lambda = wavelength(target.center, stack.permittivity);
  const thickness = 2 * viaRadius(rules);
  const recess = constraints.conductors === 'vias' ? closeFenceRecess(rules) : 0;
  const slot = slotOf(stack, rules, constraints, WIDTH.most * lambda, true);
  const finer = 'Allow finer rules and smaller vias under process.rules, or use a tape of lower permittivity.';
  if (!slot)
    throw new OutOfReachError(
      `No stripline of ${impedance} ohm fits in a cavity ${layers} layers high at ${formatFrequency(target.center)}.\n${finer}`,
    );
  const leaks =
    constraints.conductors === 'vias' && constraints.launch !== 'smd' && rules.viaPitch > LEAKING_PITCH * lambda;
  const outerFence = leaks
    ? upToGrid(Math.max(rules.viaPitch, rules.viaDiameter + viaToVia(rules)), rules) + 2 * rules.grid
    : 0;
  const whole = cavityRoom(request, LEAD * slot.width);
  const room = whole && { ...whole, width: whole.width - 2 * outerFence };
  const besideSlot = slot.width + 2 * (leastWall(rules) + 8 * rules.grid);
  // An iris is at least one via on each side, a pitch from the fence.
  const widestIn = (inside: number): number => inside - 2 * (rules.viaPitch + 6 * rules.grid);
  const strongest = Math.max(...target.couplings.map(({ kL }) => kL));
  const widths = linspace(WIDTH.usual, WIDTH.widestTried, 4).map((share) => share * lambda - 2 * recess);
  const roomy = widths.find(
    (inside) =>
      WINDOW_ROOM *
        irisFor({ stack, width: inside + 2 * recess, frequency: target.center }, strongest, thickness).window <
      widestIn(inside),
  );
  const usual = Math.min(
    Math.max(roomy ?? widths[widths.length - 1], besideSlot),
    (room?.width ?? Infinity) - 8 * rules.grid,
  );
  const { min = 0, max = Infinity } = limits['housing.width'] ?? {};
  const width = clamp(usual, min, max);
  const guide = { stack, width: width + 2 * recess, frequency: target.center };
  if (width < besideSlot || guide.width > WIDTH.most * lambda || guide.width < WIDTH.least * lambda) {
    const [least, most] = [
      Math.max(WIDTH.least * lambda - 2 * recess, besideSlot),
      WIDTH.most * lambda - 2 * recess,
    ].map((length) => Math.round(length * 1e6));
    throw new OutOfReachError(
      least > most
        ? `A cavity at ${formatFrequency(target.center)} is at most ${most} µm wide, and its feed's slot needs ${least} µm.\n${finer}`
        : `A cavity at ${formatFrequency(target.center)} is from ${least} to ${most} µm wide. Free structure.housing.width, or allow a wider footprint.`,
    );
  }
  return { guide, room, slot, width, recess, outerFence, thickness, widest: widestIn(width) };
}

function sizeIn(request: SizingRequest, target: Circuit, layers: number, loopError: number): SizedCavities {
  const { constraints, process } = request;
  const { rules } = process;
  const { limits, portImpedance: impedance } = constraints;
  const { guide, room, slot, width, recess, outerFence, thickness, widest } = housingIn(request, target, layers);
  const { stack } = guide;
  const wantedQ = target.externalQ[0] / loopError;
  const half = guideWavelength(guide) / 2;
  const loopAt = (level: number, inset: number): ReturnType<typeof loopIn> => {
    const height = Math.max(heightOf(stack, level), heightOf(stack, layers) - heightOf(stack, level));
    return loopIn(guide, { height, inset, diameter: rules.viaDiameter, impedance, slot: slot.width + 2 * recess });
  };
  const loops = pinnedAmong(slot.levels, request.constraints.levels?.['feed1.level']).map((level) => {
    const inset = bisect(
      (tried) => wantedQ - loopAt(level, tried).externalQ,
      (-DRAWN_BACK * slot.width) / 2,
      INSET.most * half,
    );
    return { level, inset, ...loopAt(level, inset) };
  });
  const missOf = ({ inset, externalQ }: (typeof loops)[number]): number =>
    Math.abs(Math.log(Math.max(inset / half, INSET.least) / INSET.best)) +
    Math.max(0, 1 - inset / (INSET.least * half)) +
    Math.abs(Math.log(externalQ / wantedQ)) / Q_REACH;
  const loop = loops.reduce((best, other) => (missOf(other) <= missOf(best) ? other : best));
  const irises = target.couplings.map(({ kL }) => irisFor(guide, kL, thickness - recess));
  const isTooWide = irises.some(({ window }) => window > widest) || loop.externalQ > (1 + Q_REACH) * wantedQ;
  if (isTooWide || loop.externalQ < (1 - Q_REACH) * wantedQ || irises.some(({ window }) => window < rules.viaPitch)) {
    const how = isTooWide ? 'cannot couple enough' : 'couple too much';
    throw new CouplingOutOfReach(
      `In ${layers} layers, the irises or the feeds of a cavity filter ${how} for this band.`,
      isTooWide,
    );
  }

  const order = target.resonators.length;
  const [cavityName, irisName] = [
    (i: number) => `cavity${1 + Math.min(i, order - 1 - i)}.length`,
    (i: number) => `iris${1 + Math.min(i, order - 2 - i)}.window`,
  ];
  const lead =
    constraints.launch === 'smd' ? Math.max(padReach(rules), slot.width) : upToGrid(LEAD * slot.width, rules);
  // No dimension is negative, so a via that may leave the cavity is measured from the port's plane.
  const isDrawnBack = loop.inset < INSET.least * half && !limits['feed1.inset'];
  const insetAt = (values: DimensionValues): number =>
    isDrawnBack ? values['feed1.length'] - lead : values['feed1.inset'];
  // The formulas measure from where a wall acts.
  const takenAt = (i: number): number => recess + (irises[i]?.shortening ?? -loop.lengthening);
  const own = [
    heldRange('housing.width', width),
    ...target.resonators.slice(0, Math.ceil(order / 2)).map((_, i) => ({
      ...tunedRange(cavityName(i), half - takenAt(i - 1) - takenAt(i), half / 2, half + half / 2),
      unit: half / 12,
    })),
    ...irises
      .slice(0, order >> 1)
      .map(({ window }, i) => ({ ...tunedRange(irisName(i), window, rules.viaPitch, widest), unit: window / 8 })),
    isDrawnBack
      ? {
          ...tunedRange('feed1.length', lead + loop.inset - recess, lead - DRAWN_BACK * slot.width, lead + half / 2),
          unit: half / 8,
        }
      : tunedRange('feed1.inset', Math.max(loop.inset - recess, 0), 0, half / 2),
    heldRange('feed1.lineWidth', slot.lineWidth(loop.level), rules.minLine),
    heldRange('slot.width', slot.width),
  ];
  const ranges = withLimits(own, limits);
  const filterAt = (values: DimensionValues): CavityFilter => ({
    stack,
    width: values['housing.width'],
    lengths: target.resonators.map((_, i) => values[cavityName(i)]),
    windows: irises.map((_, i) => values[irisName(i)]),
    thickness,
    outerFence,
    feed: {
      level: loop.level,
      inset: insetAt(values),
      viaDiameter: rules.viaDiameter,
      pad: 2 * padRadius(rules),
      lineWidth: values['feed1.lineWidth'],
      slotWidth: values['slot.width'],
      lead,
      impedance,
    },
  });
  const externalQAt = (values: DimensionValues): number => loopAt(loop.level, insetAt(values) + recess).externalQ;
  return { ranges, values: valuesWithin(ranges), guide, room, filterAt, externalQAt };
}
