import { wavelength } from '../../../geometry/constants.ts';
import type { Launch } from '../../../geometry/transitions/connector.ts';
import { pointOn, type SteppedLine } from '../../../geometry/transitions/stepped-line.ts';
import { upToGrid } from '../../../geometry/vias/rows.ts';
import type { Values } from '../../design/structure.ts';
import { type Range, withLimits } from '../ranges.ts';
import { range } from '../transitions/fit.ts';
import { type Channel, maskTop, strapOverhang, tailOf } from './channel.ts';

/** The discrete choices of a stepped line. Order 0 is the plain line. */
export interface Layout {
  channel: Channel;
  order: number;
  startsWide: boolean;
  /** The index of the section that turns the corner. */
  bend?: number;
}

/** A line between two stripline ports is its own mirror image. One behind a connector is not. */
const isSymmetric = ({ channel }: Layout): boolean => !channel.spec.structure.connector;

export const isWide = ({ startsWide }: Layout, index: number): boolean => (index % 2 === 0) === startsWide;

export const widthName = (layout: Layout, index: number): string =>
  `${isWide(layout, index) ? 'wide' : 'narrow'}.width`;

export function lengthName(layout: Layout, index: number): string {
  return `section${1 + (isSymmetric(layout) ? Math.min(index, layout.order - 1 - index) : index)}.length`;
}

export const indicesOf = ({ order }: Layout): number[] => Array.from({ length: order }, (_, index) => index);

/** Between a wide section and the wall. Any closer, and its impedance would hang on how well the layers register. */
export function sideGap({ housingHeight, process: { rules } }: Channel): number {
  return Math.max(rules.minSpace + strapOverhang(rules), 0.2 * housingHeight);
}

const footOf = ({ process: { rules } }: Channel): number =>
  2 * upToGrid(Math.max(rules.catchPad, rules.minLine) / 2, rules);

export function lineOf(layout: Layout, values: Values): SteppedLine {
  const { channel, order, bend } = layout;
  const { stack, level, housingHeight, spec } = channel;
  const { connector, portImpedance } = spec.structure;
  // With no sections, the far port has to stand clear of the launch's own stray field.
  const lead = order > 0 ? housingHeight : Math.max(channel.housingWidth, connector?.outerDiameter ?? 0);
  return {
    stack,
    level,
    housingWidth: values['housing.width'],
    lineWidth: values['line.width'],
    impedance: portImpedance,
    sections: indicesOf(layout).map((n) => ({
      length: values[lengthName(layout, n)],
      width: values[widthName(layout, n)],
    })),
    leads: [connector ? values['launch.lead'] : lead, lead],
    tail: tailOf(channel),
    symmetric: isSymmetric(layout),
    launch: connector && { foot: footOf(channel), backshort: values['launch.backshort'] },
    bend,
  };
}

export function launchOf(layout: Layout, values: Values): Launch | undefined {
  const { spec, process, level } = layout.channel;
  const { connector, portImpedance: impedance } = spec.structure;
  const [x, y] = pointOn(lineOf(layout, values), 0);
  const [pad, clearance] = [values['launch.pad'], values['launch.clearance']];
  return connector && { ...connector, x, y, level, impedance, pad, clearance, via: process.rules.viaDiameter };
}

/** Every dimension, within those of the user's limits that this layout has a dimension for. */
export function rangesOf(layout: Layout): Range[] {
  const { channel, order } = layout;
  const { spec, process, housingWidth, lineWidth, permittivity } = channel;
  const { minLine, minSpace, grid } = process.rules;
  const half = wavelength(spec.response.passband[1], permittivity) / 2;
  // A section half a wavelength long would open a hole in a mask.
  const longest = Math.min(half, 0.47 * wavelength(maskTop(spec), permittivity));
  const widest = housingWidth - 2 * sideGap(channel) - 8 * grid;
  const lengths = new Map(
    indicesOf(layout).map((n) => [lengthName(layout, n), isWide(layout, n) ? minLine : minSpace]),
  );
  const narrowest = Math.max(minLine, lineWidth / 4);
  const ranges = [
    // A wider housing would let its lowest mode in.
    range('housing.width', housingWidth, 4 * minLine, housingWidth),
    { ...range('line.width', lineWidth, minLine, lineWidth), tuned: false },
    ...launchRanges(layout),
    ...(order > 0
      ? [
          range('narrow.width', narrowest, minLine, Math.max(minLine, 0.8 * lineWidth)),
          range('wide.width', widest, minLine, widest),
        ]
      : []),
    ...[...lengths].map(([name, least]) =>
      range(name, half / 8, least + 2 * grid, Math.max(least + 2 * grid, longest)),
    ),
  ];
  const limits = Object.entries(spec.structure.limits).filter(([name]) => ranges.some((each) => each.name === name));
  return withLimits(ranges, Object.fromEntries(limits));
}

function launchRanges({ channel, startsWide }: Layout): Range[] {
  const { spec, process, housingWidth, housingHeight } = channel;
  const { connector, limits } = spec.structure;
  if (!connector) return [];
  const { rules } = process;
  const foot = footOf(channel);
  // The pin gets the same allowance for misplacement as a via does.
  const smallestPad = Math.max(foot, connector.pinDiameter);
  const pad = Math.max(smallestPad, connector.pinDiameter + rules.catchPad - rules.viaDiameter);
  const least = Math.max(pad, limits['launch.pad']?.min ?? 0) + 2 * rules.minSpace + 8 * rules.grid;
  const most = Math.max(
    least,
    Math.min(connector.outerDiameter, housingWidth - 2 * strapOverhang(rules) - 12 * rules.grid),
  );
  const nearest = foot / 2 + rules.minSpace + 4 * rules.grid;
  // A narrow section may start at the via's foot. A wide one would become part of the launch.
  const shortest = startsWide ? Math.max(nearest, housingHeight / 3) : foot / 2 + rules.minLine / 2;
  return [
    { ...range('launch.pad', pad, smallestPad, pad), tuned: false },
    range('launch.clearance', Math.max(least, 0.9 * most), least, most),
    range('launch.backshort', housingWidth / 2, nearest + strapOverhang(rules), housingWidth),
    range('launch.lead', Math.max(nearest, housingHeight), shortest, 3 * housingWidth),
  ];
}
