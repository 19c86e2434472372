import type { Feed, Resonator } from '../../../geometry/chain/chain.ts';
import { chainModel } from '../../../geometry/chain/model.ts';
import type { Model, Port, Stack } from '../../../geometry/model.ts';
import { span } from '../../../geometry/rect.ts';
import { outerGrounds } from '../../../geometry/stack.ts';
import { striplineWidth } from './closed-forms.ts';

export const PERMITTIVITY = 7.8;
export const LAYER = 100e-6;
const IMPEDANCE = 50;

function stackOf(layers: number): Stack {
  const thicknesses = new Array<number>(layers).fill(LAYER);
  return { thicknesses, permittivity: PERMITTIVITY, lossTangent: 0, conductivity: 3e7, metalThickness: 10e-6 };
}

function shielded(layers: number, length: number, width: number, portOn: (side: 1 | -1) => Port): Model {
  const [stack, outline] = [stackOf(layers), span(-length / 2, length / 2, width)];
  const ports = [portOn(-1), portOn(1)];
  return { stack, outline, sides: 'metal', shapes: outerGrounds(stack, outline), ports, mirror: { x: true, y: true } };
}

/** A filled box, with a lumped port from floor to lid halfway to each end. */
export function cavity(length: number, width: number, layers: number): Model {
  return shielded(layers, length, width, (side) => ({
    kind: 'lumped',
    signal: [(side * length) / 4, 0, layers * LAYER],
    ground: [(side * length) / 4, 0, 0],
    width: width / 8,
    // A flat cavity has a low impedance, and so needs a low one to stop it ringing.
    impedance: 3 * layers,
  }));
}

/** A 50 ohm strip midway between the grounds, `length` between its ports. The side walls are too far off to count. */
export function stripline(length: number): Model {
  const [layers, spacing] = [10, 10 * LAYER];
  const width = striplineWidth(IMPEDANCE, spacing, PERMITTIVITY);
  const level = layers / 2;
  const model = shielded(layers, length + 6 * spacing, 4 * spacing, (side) => ({
    kind: 'stripline',
    x: (side * length) / 2,
    direction: side > 0 ? -1 : 1,
    y: 0,
    width,
    level,
    impedance: IMPEDANCE,
  }));
  const strip = span(model.outline.x0, model.outline.x1, width);
  return { ...model, shapes: [...model.shapes, { kind: 'sheet', name: 'strip', part: 'feed', level, ...strip }] };
}

/** A two-pole combline filter near 10 GHz. */
export function smallFilter(gap: number): Model {
  const patch = { width: 1.6e-3, before: 0.2e-3, after: 0.2e-3 };
  const resonator: Resonator = { ground: 'floor', level: 8, length: 0.6e-3, width: 0.6e-3, patch };
  const feed: Feed = {
    kind: 'feed',
    level: 6,
    width: 0.3e-3,
    length: 0.7e-3,
    setback: 0.2e-3,
    lineWidth: 0.17e-3,
    slotWidth: 1.2e-3,
    impedance: IMPEDANCE,
  };
  const resonators = [resonator, resonator];
  return chainModel({
    stack: stackOf(10),
    width: 2.8e-3,
    resonators,
    links: [{ gap }],
    ends: [feed, feed],
    mirrored: true,
  });
}
