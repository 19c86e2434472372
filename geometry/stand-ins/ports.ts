import { hasMetalSides } from '../boundaries.ts';
import { covers } from '../contour.ts';
import { levelsOf, rectOf } from '../extent.ts';
import {
  type CoaxPort,
  heightOf,
  isCeramicGuide,
  type Model,
  materialsOf,
  type Point,
  type Port,
  type Rect,
  topOf,
  type WaveguidePort,
} from '../model.ts';
import { around, gapBetween, grown, SAME_LENGTH, same, span } from '../rect.ts';
import { openingsIn } from './boundaries.ts';
import { planarFault } from './planar.ts';
import type { Box } from './space.ts';
import { lineFault } from './stripline.ts';
import { micrometres, placeOf, type Survey } from './survey.ts';
import { HAIR, isInner, isWall } from './walls.ts';

/** A guide's height and permittivity are the part's own to within this share, which reflects under 0.5%. */
const SAME_GUIDE = 0.01;

/** Whatever a port replaces must be the plain line that it assumes. */
export function portFaults(survey: Survey): string[] {
  return survey.model.ports.flatMap((port, n) => {
    const fault = faultOf(port, survey);
    return fault ? `Port ${n + 1}: ${fault}` : [];
  });
}

function faultOf(port: Port, survey: Survey): string | undefined {
  const unseen = (fault?: string): string | undefined =>
    fault &&
    `${fault}, behind its plane, where the solver assumes a plain line. Move the plane further out, or keep the line plain from there on.`;
  switch (port.kind) {
    case 'stripline':
      return unseen(lineFault(port, survey));
    case 'coax':
      return unseen(boreFault(port, survey));
    case 'waveguide':
      return (isCeramicGuide(port) ? mouthFault(port, survey) : undefined) ?? unseen(guideFault(port, survey));
    case 'lumped': {
      const loose = [port.signal, port.ground].find((point) => !isOnMetal(point, survey.model));
      return (
        loose && `it ends at [${loose.map(micrometres).join(', ')}] µm, where the part has no metal. Put it on a sheet.`
      );
    }
    case 'microstrip':
    case 'coplanar':
      return planarFault(port, survey.model);
    // The board is drawn with its lines.
    case 'board':
      return undefined;
  }
}

export function isOnMetal([x, y, z]: Point, { shapes, stack, bodies = [], outline, boundaries }: Model): boolean {
  const holds = (rect: Rect, [z0, z1]: number[]): boolean =>
    gapBetween(rect, { x0: x, x1: x, y0: y, y1: y }) < SAME_LENGTH && z > z0 - SAME_LENGTH && z < z1 + SAME_LENGTH;
  return (
    (hasMetalSides({ boundaries }) && (same(x, outline.x0) || same(x, outline.x1))) ||
    shapes.some((shape) => {
      const holes = (shape.kind === 'sheet' && shape.holes) || [];
      const heights = levelsOf(shape).map((level) => heightOf(stack, level));
      const isInHole = holes.some((hole) => Math.hypot(x - hole.x, y - hole.y) < hole.diameter / 2 - SAME_LENGTH);
      return holds(rectOf(shape), heights) && !isInHole && !('rings' in shape && !covers(shape.rings, { x, y }));
    }) ||
    bodies.some(({ material, solid }) => material === 'metal' && holds(rectOf(solid), [solid.z0, solid.z1]))
  );
}

/** The bodies that make a coaxial line at its plane must run on to the end of the model, and no other may join them. */
function boreFault(port: CoaxPort, { space }: Survey): string | undefined {
  const bore = rectOf({ ...port, diameter: port.outerDiameter });
  const [z0, z1] = port.direction > 0 ? [space.domain.z0, port.z] : [port.z, space.domain.z1];
  const fillings = [...space.within({ ...bore, z0, z1 })];
  const isPlain = fillings.every((own) => own?.body && own.box.z0 < z0 + SAME_LENGTH && own.box.z1 > z1 - SAME_LENGTH);
  return isPlain ? undefined : `its bore changes between z = ${micrometres(z0)} and ${micrometres(z1)} µm`;
}

/** A guide of ceramic is the part's own, which runs on into a module. The ideal one must be of the same size. */
function mouthFault(port: WaveguidePort, { model, rules, gap, space }: Survey): string | undefined {
  const { stack, outline, shapes } = model;
  const shares = [port.height / topOf(model), ...materialsOf(stack).map((own) => port.permittivity / own.permittivity)];
  if (shares.some((share) => Math.abs(share - 1) > SAME_GUIDE))
    return `a filled guide is the part's own ceramic. Give it a permittivity of ${stack.permittivity} and height(${stack.thicknesses.length}).`;
  const hasWallAt = (y: number): boolean => {
    const front = { ...span(port.x, port.x + port.direction * gap, 0), y0: y, y1: y };
    // A row of vias acts as a wall within a diameter of their rims.
    const near = { ...grown(front, rules.viaDiameter), x0: front.x0, x1: front.x1 };
    return (
      (hasMetalSides(model) && [outline.y0, outline.y1].some((side) => near.y0 < side && side < near.y1)) ||
      shapes.some((shape) => isWall(shape, model) && gapBetween(rectOf(shape), near) < 0) ||
      [...space.within({ ...near, z0: 0, z1: port.height })].some((filling) => filling?.material === 'metal')
    );
  };
  if (hasWallAt(port.width / 2) && hasWallAt(-port.width / 2)) return undefined;
  return `the part has no walls ${micrometres(port.width)} µm apart at its plane, so the solver would supply them. Give the port the width between the part's own walls, or draw them.`;
}

/** From its plane outward a guide is empty but for its filling, and an air guide has left the part behind. */
function guideFault(port: WaveguidePort, survey: Survey): string | undefined {
  const { model, rules, space } = survey;
  const isFilled = isCeramicGuide(port);
  const extent = around(space.fillings.filter(({ body }) => !(isFilled && body)).map(({ box }) => box));
  const end = extent[port.direction > 0 ? 'x0' : 'x1'];
  if (port.direction * (port.x - end) < HAIR) return undefined;
  // Its walls' vias and straps stand a little inside.
  const inside = span(end, port.x, port.width - (isFilled ? 2 * rules.viaDiameter + rules.catchPad : 0));
  const guide: Box = { ...inside, z0: 0, z1: isFilled ? topOf(model) : port.height };
  for (const filling of space.within(guide)) {
    const { material = { permittivity: 1 }, body } = filling ?? {};
    if (material === 'metal' || Math.abs(material.permittivity / port.permittivity - 1) > SAME_GUIDE)
      return `${body ? JSON.stringify(body.name) : filling ? 'ceramic' : 'air'} lies in its guide`;
  }
  if (!isFilled) return undefined;
  const stray = model.shapes.find(
    (shape) => (isInner(shape, model) || isWall(shape, model)) && gapBetween(rectOf(shape), inside) < 0,
  );
  if (stray) return `${JSON.stringify(stray.name)} lies in its guide at ${placeOf(rectOf(stray))}`;
  const [opening] = [0, model.stack.thicknesses.length].flatMap((level) => openingsIn([inside], level, survey));
  return opening && `its guide is open at ${placeOf(opening)}`;
}
