import { EPSILON_0, LIGHT_SPEED, wavelength } from '../../../geometry/constants.ts';
import type { BoardLayout } from '../../../geometry/launch/board.ts';
import { withProbeLaunches } from '../../../geometry/launch/probe.ts';
import { type SmdLaunch, wallAndMargin, withSmdLaunches } from '../../../geometry/launch/smd.ts';
import { padRadius, rimOf, upToGrid, viaClearance, viaRadius } from '../../../geometry/margins.ts';
import { heightOf, type Model } from '../../../geometry/model.ts';
import type { DesignRules } from '../../../geometry/process.ts';
import { OutOfReachError } from '../../errors.ts';
import { bisect } from '../../numeric/bisect.ts';
import { clamp } from '../../numeric/linear.ts';
import { topFrequencyOf } from '../../spec/aim.ts';
import type { SizingRequest } from '../../structure/family.ts';
import { formatFrequency, formatLength } from '../../text/units.ts';
import { coplanarImpedance, coplanarWidth } from './coplanar.ts';

/** What ordinary assembly can solder: the pad and the gap of a 0.4 mm pitch package. The gap is also the board's least. */
const SOLDER = { pad: 250e-6, gap: 150e-6 };

/** The drill of the ground vias in catalogue parts' land patterns, and a ring of copper round it. */
const BOARD_VIA = { diameter: 300e-6, ring: 100e-6 };

/** Between the board's vias: in wavelengths at the top frequency, and in diameters at least and at most. */
const BOARD_PITCH = { wavelengths: 1 / 12, closest: 1.8, widest: 4 };

/** The simulated air and board reach at least this far beyond the part, where the lines' own fields have faded. */
const LEAST_AIR = 800e-6;

/** Plain walls are this much further from a via than one flat wall that gives it the same impedance. */
const THREE_WALLS = 1.2;

const evenOnGrid = (length: number, rules: DesignRules): number => 2 * upToGrid(length / 2, rules);

/** The narrowest opening that a solder pad can leave the housing through. */
export const leastMouth = (rules: DesignRules): number =>
  evenOnGrid(SOLDER.pad + 2 * Math.max(SOLDER.gap + rimOf(rules), viaClearance(rules)), rules);

/** From the via of a solder pad to the end of the opening round that pad. */
export const padReach = (rules: DesignRules): number =>
  upToGrid(padRadius(rules) + Math.max(SOLDER.gap, viaClearance(rules)), rules);

/** From that via to the wall behind it, which makes it a line of about the ports' impedance. */
export function smdBackshort({ constraints, process: { rules, permittivity } }: SizingRequest): number {
  const logarithm = 2 * Math.PI * EPSILON_0 * LIGHT_SPEED * constraints.portImpedance * Math.sqrt(permittivity);
  const toCentres = (THREE_WALLS * rules.viaDiameter * Math.exp(logarithm)) / 4;
  const least = Math.max(padRadius(rules) + viaClearance(rules) + viaRadius(rules), rules.viaPitch);
  return upToGrid(clamp(toCentres, least, 2 * least) - viaRadius(rules), rules) + 2 * rules.grid;
}

/** From the port's plane of a structure with solder pads to the diced end. */
export const smdTail = (request: SizingRequest): number => smdBackshort(request) + wallAndMargin(request.process.rules);

/** How a family's striplines end, where the launch leaves it the choice. */
export interface LaunchRoom {
  /** From a probe pad's via to the wall behind it. */
  backshort: number;
  /** The opening for a solder pad. */
  mouth: number;
}

/**
 * Gives a solid model the terminals that the spec asks for. What is counted, such as the board's vias, is counted for
 * `first` and then kept, so that the response stays smooth.
 */
export function launcherOf(request: SizingRequest, first: Model, room: LaunchRoom): (model: Model) => Model {
  const { launch, probePitch: pitch } = request.constraints;
  const { rules } = request.process;
  if (launch === 'stripline') return (model) => model;
  if (launch === 'probe') return (model) => withProbeLaunches(model, { pitch, backshort: room.backshort }, rules);
  const smd = smdLaunchOf(request, first, room.mouth);
  return (model) => withSmdLaunches(model, smd, rules);
}

function smdLaunchOf(request: SizingRequest, first: Model, mouth: number): SmdLaunch {
  const { constraints, process } = request;
  const { rules } = process;
  const notch = mouth - 2 * rimOf(rules);
  const board = boardLayoutOf(request, first, notch);
  const matched = coplanarWidth(constraints.portImpedance, { ...board, opening: notch, cover: process.permittivity });
  const padWidth = clamp(evenOnGrid(matched, rules), SOLDER.pad, SOLDER.pad + mouth - leastMouth(rules));
  return { backshort: smdBackshort(request), mouth, padWidth, padGap: padReach(rules) - padRadius(rules), board };
}

export function boardLayoutOf(
  { aim, constraints, process }: Pick<SizingRequest, 'aim' | 'constraints' | 'process'>,
  first: Model,
  notch: number,
): BoardLayout {
  const { board, portImpedance } = constraints;
  if (!board) throw new Error('A part with solder pads has a board.');
  const { rules } = process;
  const inAir = { ...board, cover: 1 };
  const atLeastGap = bisect(
    (width) => portImpedance - coplanarImpedance(width, { ...inAir, opening: width + 2 * SOLDER.gap }),
    1e-6,
    20 * board.thickness,
  );
  const opening = Math.max(notch, evenOnGrid(atLeastGap + 2 * SOLDER.gap, rules));
  const rowOffset = upToGrid(opening / 2 + BOARD_VIA.ring + BOARD_VIA.diameter / 2, rules);
  const top = topFrequencyOf(aim);
  const lambda = wavelength(top, board.permittivity);
  if (2 * rowOffset > lambda / 2) {
    throw new OutOfReachError(
      `A line of ${portImpedance} ohm on a board ${formatLength(board.thickness)} thick carries a second mode below ${formatFrequency(top)}. ` +
        'Give structure.board a smaller thickness, or lower the highest frequency.',
    );
  }
  const margin = upToGrid(Math.max(LEAST_AIR, heightOf(first.stack, first.stack.thicknesses.length) / 2), rules);
  // One opening on each side of the port's plane lets all but the line's own wave die away.
  const lead = 2 * opening;
  const { wavelengths, closest, widest } = BOARD_PITCH;
  const pitch = clamp(wavelengths * lambda, closest * BOARD_VIA.diameter, widest * BOARD_VIA.diameter);
  const length = first.outline.x1 - first.outline.x0 + 2 * lead;
  // Copper that reaches a quarter wave from its vias would resonate.
  const farSide = first.outline.y1 + first.outline.y0 > 0 ? first.outline.y1 - rowOffset : 0;
  const rows = Math.ceil(farSide / (lambda / 4));
  return {
    ...board,
    farRows: Array.from({ length: rows }, (_, n) => upToGrid(rowOffset + (farSide * (n + 1)) / rows, rules)),
    lineWidth: evenOnGrid(coplanarWidth(portImpedance, { ...inAir, opening }), rules),
    opening,
    lead,
    margin,
    viaDiameter: BOARD_VIA.diameter,
    rowOffset,
    pitches: Math.max(2, Math.floor(length / pitch)),
  };
}
