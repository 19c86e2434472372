import { wavelength } from '../constants.ts';
import type { Model } from '../model.ts';
import type { DesignRules } from '../process.ts';
import { lengthOf, viaPatternOf } from './rows.ts';

/** The wave that gets through a fence, as a fraction of one that meets it head on: 30 dB down. */
const LEAKAGE = 0.0316;

/** Vias are set this far above the least pitch where there is room, so that tuning can shorten their row. */
const PITCH_MARGIN = 1.3;

/** How far behind its rims a fence of close vias acts as a wall. By Cassivi's formula that is a little short of their centres. */
export const closeFenceRecess = ({ viaDiameter, viaPitch }: DesignRules): number =>
  viaDiameter / 2 - viaDiameter ** 2 / (1.9 * PITCH_MARGIN * viaPitch);

/** A row of thin posts passes 2·(p/λ)·ln(p/πd) of a wave. This is the widest pitch that keeps that small. */
export function fencePitch(rules: DesignRules, topFrequency: number, permittivity: number): number {
  const lambda = wavelength(topFrequency, permittivity);
  const leakage = (pitch: number): number => ((2 * pitch) / lambda) * Math.log(pitch / (Math.PI * rules.viaDiameter));
  let pitch = PITCH_MARGIN * rules.viaPitch;
  while (leakage(1.01 * pitch) < LEAKAGE && 1.01 * pitch < lambda / 12) pitch *= 1.01;
  return pitch;
}

/** How many pitches each row of a model has. They are chosen once and kept while its dimensions are tuned. */
export function pitchCounts(model: Model, rules: DesignRules, topFrequency: number): number[] {
  const fence = fencePitch(rules, topFrequency, model.stack.permittivity);
  return viaPatternOf(model, rules).rows.map((row) => {
    const length = lengthOf(row);
    const close = (row.isDense ? 1 : 1.5) * PITCH_MARGIN * rules.viaPitch;
    const wanted = Math.ceil(length / (row.part === 'housing' && !row.isDense ? fence : close));
    return Math.max(1, Math.min(wanted, Math.floor(length / (1.12 * rules.viaPitch))));
  });
}

/** By how much each row's pitch exceeds the rule. */
export function pitchSlack(model: Model, rules: DesignRules, counts: number[]): number[] {
  const { rows } = viaPatternOf(model, rules);
  return counts.map((count, n) => (rows[n] ? lengthOf(rows[n]) / count - rules.viaPitch : -rules.viaPitch));
}
