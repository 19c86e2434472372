import type { Process } from '../../geometry/process.ts';
import { lossDb } from '../network/network.ts';
import type { Outcome } from './outcome.ts';
import type { Structure } from './structure.ts';

/** Says which checks failed, and which dimensions had run out of room. */
export function explainShortfall({ checks, design }: Outcome, { dimensions }: Structure, { rules }: Process): string[] {
  const failed = checks
    .filter((check) => !check.passed)
    .map(({ name, value, limit, unit }) =>
      unit === 'violations'
        ? `${name}: ${value} broken.`
        : `${name}: ${value.toFixed(2)} ${unit}, against a limit of ${limit} ${unit}.`,
    );
  const pressed = dimensions.flatMap(({ name, min, max, scale }) => {
    const value = design?.dimensions[name];
    if (value === undefined || !scale) return [];
    if (min === max) return [`${name} is pinned`];
    if (value - min < 3 * rules.grid) return [`${name} is at its least`];
    return max - value < 3 * rules.grid ? [`${name} is at its most`] : [];
  });
  if (pressed.length === 0) return failed;
  return [
    ...failed,
    `The tuner had no room where ${pressed.join(', ')}. Free these under structure, or allow finer rules or more layers.`,
  ];
}

/** In dB: a skirt that rejects this much less than the circuit's is worth a word, unless it is this deep anyway. */
const SOFTER = 6;
const DEEP = 40;

/** Stray couplings can soften a skirt without failing any check. */
export function explainSkirts({ target, design }: Outcome): string[] {
  if (!target?.circuit || !design) return [];
  const { frequencies, s } = design.response;
  return [0, frequencies.length - 1].flatMap((f) => {
    const [found, wanted] = [s[f], target.response.s[f]].map(({ s21 }) => lossDb(s21));
    if (found > Math.min(DEEP, wanted - SOFTER)) return [];
    const where = `At ${(frequencies[f] / 1e9).toPrecision(3)} GHz`;
    return `${where} it rejects ${found.toFixed(0)} dB, and its circuit ${wanted.toFixed(0)} dB. If that matters, add a mask under accept.rejection.`;
  });
}
