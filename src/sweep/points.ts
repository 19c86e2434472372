import { InputError } from '../errors.ts';
import { linspace } from '../network/network.ts';
import { listOf, nearestName, quoted } from '../text/suggestions.ts';
import { formatLength } from '../text/units.ts';
import { isLevel, type SweptPair } from './swept-pair.ts';

export interface SweepRange {
  from?: number;
  to?: number;
  points?: number;
}

const USUAL_POINTS = 7;
const MOST_POINTS = 101;

/** Without limits from the user, a length runs from the sized one divided by this to the sized one times this. */
const REACH = 2;

/** The dimensions that change something in the cut. */
export function sweepableDimensions({ values, build }: SweptPair): string[] {
  const sized = JSON.stringify(build(values));
  const changed = (name: string): number => (isLevel(name) ? values[name] - 0.5 : 1.01 * values[name]);
  return Object.keys(values).filter((name) => JSON.stringify(build({ ...values, [name]: changed(name) })) !== sized);
}

/** The dimension that was named, or else the one that chiefly sets the coupling. */
export function sweptDimension(swept: SweptPair, name?: string): string {
  const known = sweepableDimensions(swept);
  const usual = ['ridgeLevel', 'overlap', 'plateLength', 'gap'].map((own) => `${swept.coupling}.${own}`);
  const found = (name === undefined ? usual : [name]).find((each) => known.includes(each));
  if (found) return found;
  const close = nearestName(name ?? '', Object.keys(swept.values).concat(known));
  const hint = close && close !== name ? ` Did you mean "${close}"?` : '';
  const elsewhere = Object.keys(swept.values).filter((each) => !known.includes(each));
  throw new InputError(
    `${quoted(name ?? '')} is not a dimension of the structure at resonators ${swept.first} and ${swept.first + 1}.${hint}\n` +
      `Its dimensions are ${listOf(known, 'and')}.` +
      (elsewhere.length > 0 ? `\nThe rest of the filter has ${listOf(elsewhere, 'and')}.` : ''),
  );
}

export function pointCount({ points = USUAL_POINTS }: SweepRange): number {
  if (Number.isInteger(points) && points >= 2 && points <= MOST_POINTS) return points;
  throw new InputError(`points must be a whole number from 2 to ${MOST_POINTS}, not ${points}.`);
}

/** The values to solve at. They may break a design rule when the user asks for that, but may not make parts touch. */
export function sweepValues(swept: SweptPair, name: string, range: SweepRange): number[] {
  const [{ from, to }, points] = [range, pointCount(range)];
  const whole = isLevel(name);
  const show = (value: number): string => (whole ? String(value) : formatLength(Number(value.toPrecision(3))));
  for (const limit of [from, to]) {
    if (limit !== undefined && !(limit > 0 && (!whole || Number.isInteger(limit))))
      throw new InputError(`${name} must be ${whole ? 'a whole number of layers' : 'a length'} above 0, not ${limit}.`);
  }
  const { minSpace, grid } = swept.process.rules;
  const slackAt = (value: number): number => Math.min(...swept.slack({ ...swept.values, [name]: value }));
  const sized = swept.values[name];
  const tried = whole
    ? Array.from({ length: swept.build(swept.values).pair.stack.thicknesses.length }, (_, level) => level)
    : linspace(sized / REACH, sized * REACH, 151);
  const least = Math.min(0, slackAt(sized));
  const allowed = tried.filter((value) => slackAt(value) >= least && slackAt(value) > -minSpace);
  if (allowed.length === 0)
    throw new InputError(`The parts of this structure touch at every ${name}. Free the dimensions that the spec pins.`);
  const [low, high] = [from ?? allowed[0], to ?? allowed[allowed.length - 1]];
  if (!(low < high))
    throw new InputError(`The sweep of ${name} runs from ${show(low)} to ${show(high)}. Give a rising range.`);
  const step = whole ? 1 : 2 * grid;
  const values = [...new Set(linspace(low, high, points).map((value) => Math.round(value / step)))].map(
    (n) => n * step,
  );
  const touching = values.find((value) => slackAt(value) <= -minSpace);
  if (touching === undefined) return values;
  throw new InputError(
    `With ${name} at ${show(touching)}, parts of the structure touch or do not fit. ` +
      `They do fit from ${show(allowed[0])} to ${show(allowed[allowed.length - 1])}.`,
  );
}
