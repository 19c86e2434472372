import { endOf, striplinesOf } from '../../geometry/launch/riser.ts';
import { type Artwork, metalName } from '../../geometry/layout/artwork.ts';
import { metalCoverage, tallestViaStack } from '../../geometry/layout/density.ts';
import type { Model } from '../../geometry/model.ts';
import type { OtherSinking, YieldSummary } from '../../src/design/outcome.ts';
import { plural } from '../../src/text/suggestions.ts';
import { inFoundryWords } from '../../src/yield/remedies.ts';
import { micrometres } from './tables.ts';

/* What the report, the terminal and the export say of a design. */

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function describeYield({ share, interval, mostHarmful }: YieldSummary): string {
  return `Yield: ${percent(share)} (${interval.map(percent).join(' to ')}). ${mostHarmful === 'metalSinking' ? 'Not knowing' : 'The tolerance on'} ${inFoundryWords(mostHarmful)} costs the most.`;
}

export function describeOtherSinking({ metalSinking, edgeShifts, returnLossDb }: OtherSinking): string {
  const moves = edgeShifts.flatMap((shift, side) =>
    shift === null
      ? []
      : [`the ${side ? 'upper' : 'lower'} 3 dB edge would move by ${shift > 0 ? '+' : ''}${(100 * shift).toFixed(1)}%`],
  );
  const effects = [...moves, `the return loss would be about ${returnLossDb.toFixed(1)} dB`].join(', ');
  return `If ${percent(metalSinking)} of the metal's thickness sinks into the tape, ${effects}. Ask the foundry how far its metal sinks.`;
}

export function describeOddModes(gigahertz: number[]): string {
  if (gigahertz.length === 0) return 'No mode that is odd across the part lies in the passband or a mask.';
  return `Modes that are odd across the part lie at ${gigahertz.map((mode) => mode.toPrecision(3)).join(', ')} GHz. Any in the passband or a mask has a check of its own.`;
}

/** Such as `3.00 × 1.56 × 0.88 mm`. */
export const describeSize = (millimetres: number[]): string =>
  `${millimetres.map((side) => side.toFixed(2)).join(' × ')} mm`;

/** What a part whose strips end at its faces is for. Empty for any other. */
export function describeEmbedding(model: Model): string[] {
  const strips = striplinesOf(model).map((port) => {
    const place = `x = ${micrometres(model.outline[endOf(port)])}, y = ${micrometres(port.y)} µm`;
    return `Port ${model.ports.indexOf(port) + 1} continues from ${place} on ${metalName(port.level)}, as a strip ${micrometres(port.width)} µm wide.`;
  });
  if (strips.length === 0) return [];
  const remedy =
    model.ports.length === strips.length ? ['For a part to solder, design it with structure.launch: smd.'] : [];
  return [
    'A block to embed in a module: its buried strips have no terminals.',
    ...strips,
    'Do not dice there. Carry the strips, both grounds and the via fences on into the module.',
    ...remedy,
  ];
}

/** The board that a part with solder pads was tuned on. Empty for any other. */
export function describeBoard({ board }: Model): string[] {
  if (!board) return [];
  return [
    `Simulated on a board of permittivity ${board.permittivity}, ${micrometres(board.thickness)} µm down to its ground plane.`,
    'Pins 1 and 2 are the ports, and pin 3 is the ground. Fill and cap the vias under the part.',
  ];
}

export function describeDensity(artwork: Artwork): string {
  const buried = metalCoverage(artwork).slice(1, -1);
  const most = Math.max(0, ...buried);
  const coverage =
    most > 0
      ? `Buried metal covers up to ${percent(most)} of a layer, on ${metalName(1 + buried.indexOf(most))}. `
      : '';
  return `${coverage}The tallest via stack is ${plural(tallestViaStack(artwork), 'layer')}. Ask the foundry for its limits on both.`;
}
