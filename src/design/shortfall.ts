import type { Process } from '../../geometry/process.ts';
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
