import type { Point } from '../../../geometry/model.ts';

/** Drawing units, in metres. */
export const UNIT = 1e-6;

/**
 * The solver's innermost loop runs along its z axis, and is about twice as fast when that is long. So the model is turned:
 * its x, y and z are the solver's z, x and y. Nothing outside the XML and the field dump sees this.
 */
export const solverAxis = (axis: number): number => (axis + 2) % 3;

export const turned = <T>([x, y, z]: T[]): T[] => [y, z, x];

type Corners = [Point, Point];

/** Flat metal vanishes unless its coordinate is printed exactly as its mesh line is, so every length passes through here. */
export const xmlLength = (metres: number): string => String(Math.round((metres / UNIT) * 1e5) / 1e5);

export function element(tag: string, attributes: Record<string, string | number>, children = ''): string {
  const printed = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return children ? `<${tag}${printed.join('')}>${children}</${tag}>` : `<${tag}${printed.join('')}/>`;
}

function point(tag: string, at: Point): string {
  const [X, Y, Z] = turned(at).map(xmlLength);
  return element(tag, { X, Y, Z });
}

export function boxPrimitive([low, high]: Corners, priority = 0): string {
  return element('Box', { Priority: priority }, point('P1', low) + point('P2', high));
}

export function property(
  tag: string,
  attributes: Record<string, string | number>,
  primitives: string,
  extra = '',
): string {
  return element(tag, attributes, `${extra}<Primitives>${primitives}</Primitives>`);
}

export function resistor(name: string, axis: number, ohms: number, corners: Corners): string {
  return property(
    'LumpedElement',
    { Name: name, Direction: solverAxis(axis), Caps: 1, R: ohms },
    boxPrimitive(corners),
  );
}

export function source(name: string, axis: number, sign: number, corners: Corners): string {
  const field = [0, 0, 0].with(solverAxis(axis), sign).join(',');
  return property('Excitation', { Name: name, Type: 0, Excite: field }, boxPrimitive(corners));
}

/** A soft source with a profile. Each component is a formula in x, y and z, which are in drawing units. */
export function profiledSource(name: string, formulas: [string, string, string], corners: Corners): string {
  const [X, Y, Z] = turned(formulas).map((formula) =>
    formula.replace(/\b[xyz]\b/g, (axis) => 'xyz'[solverAxis('xyz'.indexOf(axis))]),
  );
  const field = [X, Y, Z].map((formula) => Number(formula !== '0')).join(',');
  const profile = element('Weight', { X, Y, Z });
  return property('Excitation', { Name: name, Type: 0, Excite: field }, boxPrimitive(corners), profile);
}

/** ∫E·dl from the low corner to the high one. */
export function voltageProbe(name: string, weight: number, corners: Corners): string {
  return property('ProbeBox', { Name: name, Type: 0, Weight: weight }, boxPrimitive(corners));
}

/** The three components of the electric field at a point. */
export function fieldProbe(name: string, corners: Corners): string {
  return property('ProbeBox', { Name: name, Type: 2 }, boxPrimitive(corners));
}

/** The current through a loop, positive along the axis. */
export function currentProbe(name: string, axis: number, weight: number, [low, high]: Corners): string {
  // The solver grows a loop outward to the next cell centres, so rounding must not put it just past the ones meant.
  const inset = (corner: Point, by: number): Point => corner.map((at, a) => (a === axis ? at : at + by)) as Point;
  const corners: Corners = [inset(low, 1e-9), inset(high, -1e-9)];
  return property(
    'ProbeBox',
    { Name: name, Type: 1, Weight: weight, NormDir: solverAxis(axis) },
    boxPrimitive(corners),
  );
}

/** The raw electric field on every cell edge, at the probes' sampling times, in HDF5. */
export function fieldDump(name: string, corners: Corners): string {
  return property('DumpBox', { Name: name, DumpType: 0, DumpMode: 0, FileType: 1 }, boxPrimitive(corners));
}
