import { wavelength } from '../../../geometry/constants.ts';
import { edgeMargin, upToGrid, viaClearance } from '../../../geometry/margins.ts';
import { heightOf, type Stack } from '../../../geometry/model.ts';
import type { Process } from '../../../geometry/process.ts';
import { fewestLayers, stackOf } from '../../../geometry/stack.ts';
import { OutOfReachError } from '../../errors.ts';
import type { Band } from '../../network/network.ts';
import { clamp } from '../../numeric/linear.ts';
import type { SizingAim } from '../../spec/aim.ts';
import { maskTop } from '../../spec/aim.ts';
import { KIND } from '../../spec/kinds.ts';
import type { SizingRequest } from '../../structure/family.ts';
import { formatFrequency, formatLength } from '../../text/units.ts';
import { type StripSection, stripImpedance, stripSection, stripWidth } from '../common/cross-section.ts';
import { lineSpan } from '../common/span.ts';

/** The request for a stepped line, and the shielded cross-section that is chosen for it. */
export interface Channel extends SizingRequest, StripSection {
  stack: Stack;
  level: number;
  lineWidth: number;
  span: Band;
  /**
   * Where the bore is wider than the housing, the lid's small opening is a capacitor that takes many sections to absorb. A
   * chamber round the via resonates above the band, and below that it acts as an inductor, which cancels most of it.
   */
  hasChamber: boolean;
}

/** A line that only has to match a connector gives each section its own width, unless the spec holds the two shared ones. */
export function hasOwnWidths({ constraints, aim }: SizingRequest): boolean {
  const isHeld = ['narrow.width', 'wide.width'].some((name) => name in constraints.limits);
  return Boolean(constraints.connector) && aim.rejection.length === 0 && !isHeld;
}

/**
 * The highest frequency of the spec, as a share of the cutoff of the housing's lowest mode. Where anything is to be
 * rejected, that mode must die away fast: here by 14 dB in each housing width. A line that only has to match needs no
 * more than room for the tolerances and its sweep, and a wider housing loads its launch less.
 */
const BELOW_CUTOFF = { rejecting: 0.85, matching: 0.92 };

/** Height over width. A taller housing hardly raises the narrow lines' impedance, and a wider one is all fence. A chamber's inductance grows with its height. */
const ASPECT = { tallest: 0.75, withChamber: 1, flattest: 0.2 };

/** Layers are added until the narrowest line has this many times the ports' impedance. */
const ENOUGH_CONTRAST = 1.8;

/** With less contrast than this, a narrow line is no inductor. */
const LEAST_CONTRAST = 1.1;

/** Just over a half, so that of two levels as near the middle the upper is taken. */
const MIDWAY = 0.501;

/** From a port's plane to the end of the part: room for the fence to start, and for the source's stray field to die. */
export function tailOf({ housingHeight, process: { rules } }: Channel): number {
  return Math.max(housingHeight, edgeMargin(rules) + rules.viaDiameter / 2 + rules.viaPitch);
}

/** The highest frequency that the spec says anything about. A lowpass with no mask is shown to twice its edge. */
export function topFrequency(aim: SizingAim): number {
  return maskTop(aim) || aim.passband[1] * (KIND[aim.kind].isFilter ? 2 : 1);
}

/** The farthest apart that two fences may stand, centre to centre, and carry no mode of their own. */
export function singleModeWidth(aim: SizingAim, { permittivity }: Process): number {
  const rejects = KIND[aim.kind].isFilter || aim.rejection.length > 0;
  return (BELOW_CUTOFF[rejects ? 'rejecting' : 'matching'] * wavelength(topFrequency(aim), permittivity)) / 2;
}

/** Chooses the width of the housing, the number of layers and the level of the strip. */
export function channelOf(request: SizingRequest): Channel {
  const { aim, constraints, process } = request;
  const { rules } = process;
  const { layers, limits, footprint, portImpedance } = constraints;
  const top = topFrequency(aim);
  const span = lineSpan(aim, top);
  const singleMode = singleModeWidth(aim, process) - rules.viaDiameter;
  const fitting = (footprint?.width ?? Infinity) - 2 * (rules.viaDiameter + edgeMargin(rules) + 8 * rules.grid);
  const allowed = (name: string, wanted: number): number =>
    clamp(wanted, limits[name]?.min ?? 0, limits[name]?.max ?? Infinity);
  const widest = allowed('housing.width', Math.min(singleMode, fitting));
  const narrowest = 2 * rules.minLine + 2 * viaClearance(rules);
  if (widest < narrowest) {
    const cause = widest === singleMode ? `A housing with no mode below ${formatFrequency(top)}` : 'The housing';
    throw new OutOfReachError(
      `${cause} may be ${formatLength(Math.max(widest, 0))} wide, and a stepped line needs ${formatLength(narrowest)}. ` +
        'Allow finer rules or more room, or lower the highest frequency.',
    );
  }
  const isFree = !footprint && Object.keys(limits).every((name) => name.startsWith('chamber.'));
  const hasChamber = hasOwnWidths(request) && isFree && (constraints.connector?.outerDiameter ?? 0) > widest;
  const withLayers = (count: number): Omit<Channel, 'lineWidth'> => {
    const stack = stackOf(process, count);
    const housingHeight = heightOf(stack, count);
    // A strip midway between floor and lid does not excite the housing's lowest mode.
    const offsets = stack.thicknesses.map((_, level) => Math.abs(heightOf(stack, level) / housingHeight - MIDWAY));
    const level = Math.max(
      1,
      Math.min(constraints.levels?.['line.level'] ?? offsets.indexOf(Math.min(...offsets)), count - 1),
    );
    const housingWidth = allowed('housing.width', Math.min(widest, housingHeight / ASPECT.flattest));
    return { ...request, ...stripSection(stack, level, housingWidth), stack, level, span, hasChamber };
  };
  const contrastOf = (section: StripSection): number => stripImpedance(rules.minLine, section) / portImpedance;
  if ((layers ?? process.maxLayers) < 2) throw new OutOfReachError('A stripline needs 2 layers at least. Allow more.');
  let count = layers ?? Math.min(process.maxLayers, Math.max(2, 2 * Math.ceil(fewestLayers(process) / 2)));
  for (; !layers && count + 2 <= process.maxLayers; count += 2) {
    const contrast = contrastOf(withLayers(count));
    const tallest = contrast < LEAST_CONTRAST ? singleMode : ASPECT[hasChamber ? 'withChamber' : 'tallest'] * widest;
    if (contrast >= ENOUGH_CONTRAST || withLayers(count + 2).housingHeight > tallest) break;
  }
  const section = withLayers(count);
  if (contrastOf(section) < LEAST_CONTRAST) {
    throw new OutOfReachError(
      `In ${count} layers the narrowest line has ${(contrastOf(section) * portImpedance).toFixed(1)} ohm, too little ` +
        `for ${portImpedance} ohm ports. Allow more layers or a finer process.rules.minLine, or lower structure.portImpedance.`,
    );
  }
  const lineWidth = allowed('line.width', 2 * upToGrid(stripWidth(portImpedance, section) / 2, rules));
  return { ...section, lineWidth };
}
