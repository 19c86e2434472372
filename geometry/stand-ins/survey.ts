import { isOpen } from '../boundaries.ts';
import { wavelength } from '../constants.ts';
import { type Artwork, artworkOf } from '../layout/artwork.ts';
import { boundsOf, NANOMETRE, type Polygon, type Ring } from '../layout/polygons.ts';
import { highestPermittivity, type Model, type Rect } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { type Space, spaceOf } from './space.ts';
import { shieldedArea, widestGap } from './walls.ts';

/** What the checks on one model share. */
export interface Survey {
  model: Model;
  rules: DesignRules;
  /** In the ceramic, at the highest frequency. */
  lambda: number;
  /** Between the vias of a row that still acts as a wall. */
  gap: number;
  artwork: Artwork;
  space: Space;
  /** Where walls keep the field out, seen from above. */
  shielded: Ring[];
}

export function surveyOf(model: Model, rules: DesignRules, topFrequency: number): Survey {
  const lambda = wavelength(topFrequency, highestPermittivity(model.stack));
  const gap = widestGap(rules, lambda);
  const shielded = isOpen(model) ? [] : shieldedArea(model, rules, gap);
  return { model, rules, lambda, gap, artwork: artworkOf(model), space: spaceOf(model), shielded };
}

/** The rectangle round a polygon, in metres. */
export function extentOf([outer]: Polygon): Rect {
  const { x0, x1, y0, y1 } = boundsOf(outer);
  return { x0: x0 * NANOMETRE, x1: x1 * NANOMETRE, y0: y0 * NANOMETRE, y1: y1 * NANOMETRE };
}

export const micrometres = (length: number): number => Math.round(length * 1e6) + 0;

/** Such as `x = -500 to 500 µm, y = 0 µm`. */
export function placeOf({ x0, x1, y0, y1 }: Rect): string {
  const range = (...ends: number[]): string => [...new Set(ends.map(micrometres))].join(' to ');
  return `x = ${range(x0, x1)} µm, y = ${range(y0, y1)} µm`;
}
