import { stretchesAcross, TOUCHING } from '../contour.ts';
import { levelsOf, ringsOf } from '../extent.ts';
import { intersect, nmRect, nmRings, rectRing, subtract } from '../layout/polygons.ts';
import { leadOf, pointAt } from '../lead.ts';
import type { Model, PlanarPort, Rect } from '../model.ts';
import { grown, isWithin } from '../rect.ts';
import { extentOf, placeOf } from './survey.ts';

/** A line may differ from its port's width, gap or middle by this share of the width. The step then reflects under 1%. */
const SAME_LINE = 0.03;

const inUm = (length: number): string => `${Number((length * 1e6).toFixed(1))} µm`;

/** Why the line at a port's plane is not the one that the port describes, and that its lead continues. */
export function planarFault(port: PlanarPort, model: Model): string | undefined {
  const { shapes, stack, outline } = model;
  const { level, ground, gap, width } = port;
  const top = stack.thicknesses.length;
  if (Math.max(level, ground ?? 0) > top || level === ground)
    return `its level and its ground must be two of the levels from 0 to ${top}.`;
  if (!(width > 0 && (gap ?? 1) > 0)) return 'its width and its gap must be more than 0.';
  const lead = leadOf(port, stack);
  if (!isWithin(lead.plane, grown(outline, TOUCHING)))
    return `it lies outside the outline, which has ${placeOf(outline)}. Move it onto its line.`;
  const front = pointAt(port, 2 * TOUCHING);
  const [at, middle, across] = lead.axis === 0 ? [front.x, front.y, 'y'] : [front.y, front.x, 'x'];
  const on = (own: number, among = shapes) =>
    among.filter((shape) => 'level' in shape && levelsOf(shape)[0] === own).flatMap(ringsOf);
  const stretchesOn = (own: number): [number, number][] => stretchesAcross(on(own), lead.axis, at);
  const stretches = stretchesOn(level);
  const strip = stretches.findIndex(([low, high]) => low < middle && middle < high);
  if (strip < 0)
    return `it touches nothing: level ${level} has no metal just toward ${port.toward} of it. Move it onto its line, or turn it round.`;
  const [low, high] = stretches[strip];
  if (Math.max(Math.abs(low - middle + width / 2), Math.abs(high - middle - width / 2)) > (SAME_LINE * width) / 2)
    return `its line is ${inUm(high - low)} wide there, about ${across} = ${inUm((low + high) / 2)}. Give the port that width and that ${across}, or move it to where the line is plain.`;
  if (ground !== undefined && !stretchesOn(ground).some(([from, to]) => from < low + TOUCHING && to > high - TOUCHING))
    return `level ${ground} has no ground under it. Draw one, or move the port in to where there is one.`;
  const gaps = [low - (stretches[strip - 1]?.[1] ?? -Infinity), (stretches[strip + 1]?.[0] ?? Infinity) - high];
  if (gap !== undefined && gaps.some((own) => Math.abs(own - gap) > SAME_LINE * width))
    return gaps.every(Number.isFinite)
      ? `its gaps are ${gaps.map(inUm).join(' and ')} there. Give the port that gap, or move it to where both are alike.`
      : 'it has no ground on one side. Draw one, or make it a microstrip port.';
  // What a file has behind a plane, such as a connector's pads, is meant to be left out.
  const drawn = on(
    level,
    shapes.filter(({ role }) => role !== 'artwork'),
  );
  const ringOf = (rect: Rect, by: number) => [rectRing(nmRect(grown(rect, by * SAME_LINE * width)))];
  const [lost] = subtract(
    intersect(nmRings(drawn), ringOf(lead.cleared, -1)).flat(),
    ringOf({ ...lead.strip }, 1).concat(ringOf(lead.resistor, 1)),
  );
  return (
    lost &&
    `metal at ${placeOf(extentOf(lost))} lies behind its plane, where the solver assumes a plain line. Move the plane further out, or keep the line plain from there on.`
  );
}
