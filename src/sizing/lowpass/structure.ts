import { heightOf, type Model, type Rect } from '../../../geometry/model.ts';
import { withProbeLaunches } from '../../../geometry/probe-launch.ts';
import { grown } from '../../../geometry/rect.ts';
import { seated, withConnector } from '../../../geometry/transitions/connector.ts';
import {
  pointOn,
  ribsNeeded,
  steppedLineModel,
  stepsOf,
  withRibs,
} from '../../../geometry/transitions/stepped-line.ts';
import type { Callout } from '../../design/outcome.ts';
import type { Structure, Values } from '../../design/structure.ts';
import { viaStructure } from '../../design/vias.ts';
import { dimensionsOf } from '../ranges.ts';
import { singleModeWidth, strapOverhang } from './channel.ts';
import { indicesOf, type Layout, launchOf, lengthName, lineOf, rangesOf, sideGap, widthName } from './layout.ts';

/** The line before its connector is added, which is what the common conversion to vias takes. */
function lineModel(layout: Layout, values: Values): Model {
  const { spec, process, housingWidth } = layout.channel;
  const model = steppedLineModel(lineOf(layout, values));
  if (spec.structure.launch !== 'probe') return model;
  const { probePitch: pitch } = spec.structure;
  return withProbeLaunches(
    model,
    { pitch, backshort: Math.max(Math.min(housingWidth / 2, 1.5 * pitch), pitch) },
    process.rules,
  );
}

function connected(layout: Layout, values: Values, model: Model): Model {
  const launch = launchOf(layout, values);
  return launch ? withConnector(model, launch) : model;
}

/** The length and width of the part once it has its fences. */
export function sizeOf(layout: Layout, values: Values): [number, number] {
  const { viaDiameter, viaToEdge, grid } = layout.channel.process.rules;
  const { outline, ports } = lineModel(layout, values);
  const fenced: Rect = grown(outline, viaDiameter + viaToEdge + grid);
  for (const port of ports.filter((each) => each.kind === 'stripline')) {
    const end = port.direction > 0 ? 'x0' : 'x1';
    fenced[end] = outline[end];
  }
  const launch = launchOf(layout, values);
  const { x0, x1, y0, y1 } = launch ? seated(fenced, launch) : fenced;
  return [x1 - x0, y1 - y0];
}

export function clearancesOf(layout: Layout, values: Values): number[] {
  const { channel, order, bend } = layout;
  const { connector, footprint } = channel.spec.structure;
  const overhang = strapOverhang(channel.process.rules);
  const housing = values['housing.width'];
  const slack = [housing - 2 * sideGap(channel) - values[order > 0 ? 'wide.width' : 'line.width']];
  if (order > 0) slack.push(values['wide.width'] - 1.2 * values['line.width']);
  // The opening in the lid must leave the fence its catch pads.
  if (connector) {
    const radius = values['launch.clearance'] / 2 + overhang;
    slack.push(housing / 2 - radius, values['launch.backshort'] - radius);
  }
  // The wide sections to each side of a bend stay out of its corner.
  if (bend !== undefined) slack.push(values[lengthName(layout, bend)] - housing);
  if (footprint) {
    const [length, width] = sizeOf(layout, values);
    slack.push(footprint.length - length, footprint.width - width);
  }
  return slack;
}

export function solidLine(layout: Layout, start: Values): Structure {
  const { channel, order, bend } = layout;
  const cell = Math.min(channel.housingWidth / 12, 0.7 * channel.lineWidth, start['narrow.width'] ?? Infinity);
  return {
    choices: {
      layers: channel.stack.thicknesses.length,
      'line.level': channel.level,
      sections: order,
      ...(bend !== undefined && { 'bend.section': bend + 1 }),
    },
    // A strip much narrower than a cell is not simulated faithfully.
    dimensions: dimensionsOf(rangesOf(layout), start).map((dimension) =>
      dimension.name === 'narrow.width' ? { ...dimension, min: Math.max(dimension.min, 0.8 * cell) } : dimension,
    ),
    cell,
    build: (values) => connected(layout, values, lineModel(layout, values)),
    slack: (values) => clearancesOf(layout, values),
    callouts: (values) => calloutsOf(layout, values),
  };
}

export function viaLine(layout: Layout, solid: Structure, values: Values): Structure {
  const { spec, process, span } = layout.channel;
  const ribs = ribsNeeded(lineModel(layout, values), singleModeWidth(spec, process));
  const ribbed: Structure = { ...solid, build: (at) => withRibs(lineModel(layout, at), ribs) };
  const fenced = viaStructure(ribbed, values, process, span[1]);
  return { ...fenced, build: (at) => connected(layout, at, fenced.build(at)) };
}

function calloutsOf(layout: Layout, values: Values): Callout[] {
  const line = lineOf(layout, values);
  const steps = stepsOf(line);
  const top = line.stack.thicknesses.length;
  const callouts = new Map<string, Callout>();
  const add = (name: string, from: [number, number], to: [number, number], level: number): void => {
    const z = heightOf(line.stack, level);
    if (name in values && !callouts.has(name)) callouts.set(name, { name, from: [...from, z], to: [...to, z] });
  };
  const along = (name: string, from: number, to: number): void =>
    add(name, pointOn(line, from), pointOn(line, to), line.level);
  const across = (name: string, at: number, level = line.level): void =>
    add(name, pointOn(line, at, -values[name] / 2), pointOn(line, at, values[name] / 2), level);
  const plane = steps[layout.order] + line.leads[1];
  across('housing.width', plane, top);
  across('line.width', plane);
  across('launch.pad', 0, top);
  across('launch.clearance', 0, top);
  along('launch.backshort', -(line.launch?.backshort ?? 0), 0);
  along('launch.lead', 0, steps[0]);
  for (const n of indicesOf(layout).filter((index) => index !== layout.bend)) {
    along(lengthName(layout, n), steps[n], steps[n + 1]);
    across(widthName(layout, n), (steps[n] + steps[n + 1]) / 2);
  }
  return [...callouts.values()];
}

/** The pole of a Chebyshev lowpass that lies nearest the axis rings longest, and nears it as the order squared. */
export const ringTimeOf = ({ channel, order }: Layout): number =>
  (10 + order ** 2) / (30 * channel.spec.response.passband[1]);
