import XmlBuilder from 'fast-xml-builder';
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

/** An element, in the ordered notation of fast-xml-builder. */
export type XmlElement = Record<string, object>;

export function element(
  tag: string,
  attributes: Record<string, string | number>,
  children: (XmlElement | string)[] = [],
): XmlElement {
  return { [tag]: children.map((child) => (typeof child === 'string' ? { '#text': child } : child)), ':@': attributes };
}

const builder = new XmlBuilder({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  suppressEmptyNode: true,
});

export const printed = (root: XmlElement): string => builder.build([root]);

function point(tag: string, at: Point): XmlElement {
  const [X, Y, Z] = turned(at).map(xmlLength);
  return element(tag, { X, Y, Z });
}

export const boxPrimitive = ([low, high]: Corners, priority = 0): XmlElement =>
  element('Box', { Priority: priority }, [point('P1', low), point('P2', high)]);

export const property = (
  tag: string,
  attributes: Record<string, string | number>,
  boxes: XmlElement[],
  ...extra: XmlElement[]
): XmlElement => element(tag, attributes, [...extra, element('Primitives', {}, boxes)]);

export const resistor = (Name: string, axis: number, R: number, corners: Corners, hasCaps = true): XmlElement =>
  property('LumpedElement', { Name, Direction: solverAxis(axis), Caps: Number(hasCaps), R }, [boxPrimitive(corners)]);

export function source(name: string, axis: number, sign: number, corners: Corners): XmlElement {
  const field = [0, 0, 0].with(solverAxis(axis), sign).join(',');
  return property('Excitation', { Name: name, Type: 0, Excite: field }, [boxPrimitive(corners)]);
}

/** A soft source with a profile. Each component is a formula in x, y and z, which are in drawing units. */
export function profiledSource(name: string, formulas: [string, string, string], corners: Corners): XmlElement {
  const [X, Y, Z] = turned(formulas).map((formula) =>
    formula.replace(/\b[xyz]\b/g, (axis) => 'xyz'[solverAxis('xyz'.indexOf(axis))]),
  );
  const field = [X, Y, Z].map((formula) => Number(formula !== '0')).join(',');
  const profile = element('Weight', { X, Y, Z });
  return property('Excitation', { Name: name, Type: 0, Excite: field }, [boxPrimitive(corners)], profile);
}

/** ∫E·dl from the low corner to the high one. */
export function voltageProbe(name: string, weight: number, corners: Corners): XmlElement {
  return property('ProbeBox', { Name: name, Type: 0, Weight: weight }, [boxPrimitive(corners)]);
}

/** The three components of the electric field at a point. */
export function fieldProbe(name: string, corners: Corners): XmlElement {
  return property('ProbeBox', { Name: name, Type: 2 }, [boxPrimitive(corners)]);
}

/** The current through a loop, positive along the axis. */
export function currentProbe(name: string, axis: number, weight: number, [low, high]: Corners): XmlElement {
  // The solver grows a loop outward to the next cell centres, so rounding must not put it just past the ones meant.
  const inset = (corner: Point, by: number): Point => corner.map((at, a) => (a === axis ? at : at + by)) as Point;
  const probe = { Name: name, Type: 1, Weight: weight, NormDir: solverAxis(axis) };
  return property('ProbeBox', probe, [boxPrimitive([inset(low, 1e-9), inset(high, -1e-9)])]);
}

/** The raw electric field on every cell edge, at the probes' sampling times, in HDF5. */
export function fieldDump(name: string, corners: Corners): XmlElement {
  return property('DumpBox', { Name: name, DumpType: 0, DumpMode: 0, FileType: 1 }, [boxPrimitive(corners)]);
}
