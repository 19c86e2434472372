import { heightOf, type LumpedPort, type Model, type Rect, type Shape, type StriplinePort } from './model.ts';
import type { DesignRules } from './process.ts';
import { span, withOpenings } from './rect.ts';
import { upToGrid } from './vias/rows.ts';

export interface ProbeLaunch {
  /** From the probe's signal tip to each ground tip. */
  pitch: number;
  /** From each port's plane to the wall that closes its slot. */
  backshort: number;
}

/** The signal pad, and the gap from it to the top ground, on which the ground tips land. */
export function probePad(pitch: number, rules: DesignRules): { pad: number; gap: number } {
  const pad = 2 * upToGrid(Math.max(rules.catchPad, rules.minLine, 0.4 * pitch) / 2, rules);
  return { pad, gap: upToGrid(Math.max(rules.minSpace, 0.3 * pitch), rules) };
}

/**
 * Ends each stripline of a solid model at its port's plane, and brings it up a via to a ground-signal-ground pad in
 * the lid. The port is the gap at the pad's outer end, in the open air above the part.
 */
export function withProbeLaunches(model: Model, { pitch, backshort }: ProbeLaunch, rules: DesignRules): Model {
  const lines = model.ports.filter((port) => port.kind === 'stripline');
  const top = model.stack.thicknesses.length;
  const z = heightOf(model.stack, top);
  const { pad, gap } = probePad(pitch, rules);
  const landing = 2 * upToGrid(Math.max(rules.catchPad, rules.minLine) / 2, rules);
  const outline = { ...model.outline };
  for (const { x, direction } of lines) outline[direction > 0 ? 'x0' : 'x1'] = x - direction * backshort;
  const clip = <T extends Rect>(rect: T, bounds: Rect): T => ({
    ...rect,
    x0: Math.max(rect.x0, bounds.x0),
    x1: Math.min(rect.x1, bounds.x1),
  });
  const feedBounds = { ...outline };
  for (const { x, direction } of lines) feedBounds[direction > 0 ? 'x0' : 'x1'] = x;

  // The pad is twice as long as it is wide, so that the tips have room to skate.
  const padOf = ({ x, direction }: StriplinePort, by: number): Rect =>
    span(x - direction * (pad / 2 + by), x + direction * (1.5 * pad + by), pad + 2 * by);
  const launches = lines.flatMap((line, n): Shape[] => {
    const named = { name: `launch${n + 1}`, part: 'feed' } as const;
    const foot = span(line.x - landing / 2, line.x + landing / 2, Math.max(landing, line.width));
    return [
      { kind: 'sheet', ...named, level: line.level, ...foot },
      { kind: 'via', ...named, x: line.x, y: 0, diameter: rules.viaDiameter, from: line.level, to: top },
      { kind: 'sheet', ...named, level: top, ...padOf(line, 0) },
    ];
  });
  const shapes = model.shapes.flatMap((shape): Shape[] => {
    if (!('x0' in shape)) return [shape];
    if (shape.name !== 'lid') return [clip(shape, shape.part === 'feed' ? feedBounds : outline)];
    const pieces = withOpenings(
      outline,
      lines.map((line) => padOf(line, gap)),
    );
    return pieces.map((piece) => ({ ...shape, part: 'feed', ...piece }));
  });
  const portOf = ({ x, direction, impedance }: StriplinePort): LumpedPort => {
    const tip = x - (direction * pad) / 2;
    return { kind: 'lumped', signal: [tip, 0, z], ground: [tip - direction * gap, 0, z], width: pad, impedance };
  };
  const air = { kind: 'box', ...outline, z0: z, z1: z + 4 * pitch } as const;
  return {
    ...model,
    outline,
    shapes: [...shapes, ...launches],
    bodies: [...(model.bodies ?? []), { name: 'air', material: { permittivity: 1 }, solid: air }],
    ports: model.ports.map((port) => (port.kind === 'stripline' ? portOf(port) : port)),
  };
}
