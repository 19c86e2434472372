import type { Tolerances } from '../../geometry/process.ts';
import { formatQuantity, type QuantityKind } from '../text/units.ts';

/** The yield that there would be with half of one tolerance, or with the sinking known. */
export interface Remedy {
  name: keyof Tolerances;
  /** That half, in SI units. It is 0 for the sinking. */
  halved: number;
  yield: number;
}

/** Each tolerance as a foundry would call it. */
const WORDS: Record<keyof Tolerances, [string, QuantityKind]> = {
  shrinkage: ['the x-y shrinkage', 'fraction'],
  layerThickness: ['the fired layer thickness', 'fraction'],
  permittivity: ["the tape's permittivity", 'fraction'],
  metalThickness: ['the fired print thickness', 'fraction'],
  metalSinking: ['how far the metal sinks', 'fraction'],
  lineWidth: ['the printed line width', 'length'],
  misregistration: ['the layer-to-layer registration', 'length'],
  machining: ["the housing's machined heights", 'length'],
};

export const inFoundryWords = (name: keyof Tolerances): string => WORDS[name][0];

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** A sentence for each remedy that gains a point or more. */
export function describeRemedies(share: number, remedies: Remedy[] = []): string[] {
  return remedies
    .filter((remedy) => remedy.yield >= share + 0.01)
    .map(({ name, halved, yield: raised }) => {
      const [words, kind] = WORDS[name];
      const change =
        name === 'metalSinking'
          ? `Knowing ${words} (process.${name})`
          : `Holding ${words} to ±${formatQuantity(halved, kind)} (process.tolerances.${name})`;
      return `${change} would raise the yield from ${percent(share)} to ${percent(raised)}.`;
    });
}
