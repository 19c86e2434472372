import { hasMetalSides, isOpen } from '../../../../geometry/boundaries.ts';
import { wavelength } from '../../../../geometry/constants.ts';
import type { CustomGeometry } from '../../../../geometry/custom/geometry.ts';
import { type CustomSetting, customModel, isStripOf, portsOf } from '../../../../geometry/custom/model.ts';
import { rectOf } from '../../../../geometry/extent.ts';
import type { CoaxPort, LumpedPort, Model, Port, StriplinePort, WaveguidePort } from '../../../../geometry/model.ts';
import { SAME_LENGTH, same } from '../../../../geometry/rect.ts';
import { spareFading } from '../../../../geometry/stand-ins/fading.ts';
import { planarFault } from '../../../../geometry/stand-ins/planar.ts';
import { isOnMetal } from '../../../../geometry/stand-ins/ports.ts';
import type { Complain } from '../../../spec/problem.ts';
import { formatFrequency, formatLength } from '../../../text/units.ts';

/** What the spec asks of the ports. `lowest` is the passband's lower edge, and `top` the highest frequency that is judged. */
export interface PortUse {
  launch: string;
  hasVias: boolean;
  /** A filter has two ports. */
  isNetwork: boolean;
  lowest: number;
  top: number;
}

export function checkPorts(geometry: CustomGeometry, setting: CustomSetting, use: PortUse, complain: Complain): void {
  const model = customModel(geometry, setting);
  const miscounted = countFault(model.ports, use);
  if (miscounted) {
    complain('structure.ports', miscounted);
    return;
  }
  const { launch, hasVias, lowest, top } = use;
  const faultOf = (port: Port): string | undefined => {
    if (launch !== 'stripline' && !(port.kind === 'stripline' && same(port.y, 0) && hasMetalSides(model)))
      return `launch: ${launch} needs stripline ports on y = 0, and metal sides. Move the port, or remove the launch.`;
    if (port.kind === 'lumped') return lumpedFault(port, model);
    if ('toward' in port)
      return isOpen(model) ? planarFault(port, model) : `a ${port.kind} port is for an open part. Add enclosure: open.`;
    if (isOpen(model))
      return `a ${port.kind} port needs a housing. Make it microstrip, coplanar or lumped, or remove enclosure: open.`;
    if (port.kind === 'coax') return coaxFault(port, model);
    if (port.kind === 'waveguide') return guideFault(port, model, lowest);
    if (port.kind === 'board') return 'a board comes from launch: smd. Make it a stripline port.';
    const isOpenEnded = launch === 'stripline' && (hasVias || !hasMetalSides(model));
    const fault = striplineFault(port, model);
    if (fault || !isOpenEnded || spareFading(port, model, setting.rules, top) >= 0) return fault;
    return `at ${formatFrequency(top)} the housing's own field reaches the open end where this line leaves. Lengthen the line, or lead it between two blocks with part: housing.`;
  };
  for (const [n, entry] of geometry.ports.entries()) {
    const fault = portsOf(entry, model.outline, setting).map(faultOf).find(Boolean);
    if (fault) complain(['structure', 'ports', n], fault);
    if (entry.name && (entry.mirror || geometry.ports.findIndex(({ name }) => name === entry.name) < n))
      complain(['structure', 'ports', n, 'name'], 'would name two ports. List each port, with a name of its own.');
  }
  const [first, second] = model.ports;
  if (first.kind === 'stripline' && second?.kind === 'stripline' && first.direction === second.direction)
    complain('structure.ports', 'both lines leave through the same end. Lead one to each end of x.');
}

/** Each port takes a solver process of its own. */
const MOST_PORTS = 8;

function countFault(ports: Port[], { isNetwork }: PortUse): string | undefined {
  const count = `there are ${ports.length}.`;
  if (ports.length === 1 && isNetwork && ports[0].kind !== 'stripline') return undefined;
  if (ports.length < 2) return `${count} List two, or one with mirror: x.`;
  if (ports.length === 2) return undefined;
  if (!isNetwork) return `${count} A filter has two. List two, or set kind: network.`;
  if (ports.length > MOST_PORTS) return `${count} List at most ${MOST_PORTS}.`;
  return ports.every((port) => port.kind === 'lumped' || 'toward' in port)
    ? undefined
    : `${count} Past two, every port must be lumped, microstrip or coplanar. Give each such a kind.`;
}

function striplineFault(port: StriplinePort, { shapes, outline, stack }: Model): string | undefined {
  const { x, y, level, width, direction } = port;
  if (!(level > 0 && level < stack.thicknesses.length))
    return `a stripline lies between the floor and the lid. Give a level from 1 to ${stack.thicknesses.length - 1}.`;
  const end = formatLength(direction > 0 ? outline.x0 : outline.x1);
  const strips = shapes.filter((shape) => isStripOf(port, shape, outline)).map(rectOf);
  const strip = strips.find(({ x0, x1 }) => x0 < x && x < x1) ?? strips[0];
  if (!strip)
    return `touches nothing: no sheet on level ${level} runs along y = ${formatLength(y)} to the end of the outline, at x = ${end}. Add that line, or move the port onto it.`;
  if (!(x > strip.x0 + SAME_LENGTH && x < strip.x1 - SAME_LENGTH))
    return `its plane is off its line. Give an x between ${formatLength(strip.x0)} and ${formatLength(strip.x1)}, or draw the line as one sheet from beyond the plane to the end.`;
  if (same(strip.y0, y - width / 2) && same(strip.y1, y + width / 2)) return undefined;
  const [wide, centre] = [strip.y1 - strip.y0, (strip.y0 + strip.y1) / 2].map(formatLength);
  return `its line is ${wide} wide, about y = ${centre}. Give the port that width and that y.`;
}

function lumpedFault({ signal, ground, width }: LumpedPort, model: Model): string | undefined {
  const differs = signal.map((at, axis) => !same(at, ground[axis]));
  if (differs.filter(Boolean).length !== 1 || width < 0)
    return 'it must run along x, y or z. Let signal and ground differ in just one of those, and give no negative width.';
  const loose = [signal, ground].findIndex((point) => !isOnMetal(point, model));
  if (loose < 0) return undefined;
  const place = [signal, ground][loose].map(formatLength).join(', ');
  return `its ${loose ? 'ground' : 'signal'} touches nothing at [${place}]. Put it on metal; height(k) is the z of level k.`;
}

function coaxFault({ x, y, z, pinDiameter, outerDiameter }: CoaxPort, { bodies = [] }: Model): string | undefined {
  const has = (diameter: number, isMetal: boolean): boolean =>
    bodies.some(
      ({ material, solid }) =>
        solid.kind === 'cylinder' &&
        (material === 'metal') === isMetal &&
        [solid.x - x, solid.y - y, solid.diameter - diameter].every((offset) => same(offset, 0)) &&
        solid.z0 < z &&
        z < solid.z1,
    );
  if (has(pinDiameter, true) && has(outerDiameter, false)) return undefined;
  return 'touches nothing. Under structure.bodies, run a dielectric cylinder of outerDiameter and then a metal one of pinDiameter through its plane.';
}

function guideFault(port: WaveguidePort, { outline, bodies = [] }: Model, lowest: number): string | undefined {
  if (!(port.height > 0 && 2 * port.width > wavelength(lowest, port.permittivity)))
    return `this guide carries nothing at ${formatFrequency(lowest)}. Make it wider, and give it a height.`;
  const isMet = [outline, ...bodies.map(({ solid }) => rectOf(solid))].some(
    ({ x0, x1 }) => port.x > x0 - SAME_LENGTH && port.x < x1 + SAME_LENGTH,
  );
  return isMet ? undefined : 'touches nothing. Put its plane within the outline, or within a body.';
}
