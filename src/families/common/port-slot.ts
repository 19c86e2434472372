import type { Casing } from '../../../geometry/casing.ts';
import { probePad } from '../../../geometry/launch/probe.ts';
import { wallAndMargin } from '../../../geometry/launch/smd.ts';
import { edgeMargin, rimOf, upToGrid, viaClearance } from '../../../geometry/margins.ts';
import { type Footprint, heightOf, type Stack } from '../../../geometry/model.ts';
import type { DesignRules } from '../../../geometry/process.ts';
import type { StructureSpec } from '../../spec/spec.ts';
import type { SizingRequest } from '../../structure/family.ts';
import { type StripSection, stripImpedance, stripWidth } from './cross-section.ts';
import { leastMouth, padReach, smdTail } from './launch.ts';

/** The slot through which a port's line leaves the housing. */
export interface Slot {
  width: number;
  /** The levels on which a line of the port's impedance is wide enough to print. */
  levels: number[];
  lineWidth(level: number, casing?: Casing): number;
  /** The stack that lines on these levels need, where it may be taller than the cavity's. */
  casingFor?(levels: number[]): Casing;
}

/** The cross-section of a line on one level of a slot. A fence acts as a wall along its via centres. */
export const slotSection = (
  stack: Stack,
  level: number,
  width: number,
  rules: DesignRules,
  { conductors }: StructureSpec,
): StripSection => ({
  housingWidth: width + (conductors === 'vias' ? rules.viaDiameter : 0),
  housingHeight: heightOf(stack, stack.thicknesses.length),
  height: heightOf(stack, level),
  permittivity: stack.permittivity,
  metalThickness: stack.metalThickness,
});

/** Whether a line of the ports' impedance is wide enough to print there. */
export const holdsLine = (section: StripSection, rules: DesignRules, { portImpedance }: StructureSpec): boolean =>
  stripImpedance(rules.minLine + 2 * rules.grid, section) > portImpedance;

/** The narrowest slot that holds the line, so that the ports can lie close to the filter. Undefined when none does. */
export function slotOf(
  stack: Stack,
  rules: DesignRules,
  structure: StructureSpec,
  housingWidth: number,
): Slot | undefined {
  const layers = stack.thicknesses.length;
  const space = viaClearance(rules);
  const { pad, gap } = probePad(structure.probePitch, rules);
  const forLaunch = {
    // Its two slot widths hold the margin, and a row of vias.
    stripline: (edgeMargin(rules) + rules.viaDiameter + 1.2 * rules.viaPitch) / 2,
    probe: pad + 2 * gap + 2 * space,
    smd: leastMouth(rules),
  };
  // A cavity's slot must stay cut off at millimetre waves, and its long lead has room for the fence's vias.
  const forVias = structure.family === 'cavity' && structure.launch === 'stripline' ? 0 : 2.2 * rules.viaPitch;
  const least = Math.max(forVias, housingWidth / 10, forLaunch[structure.launch]);
  // A slot that a strip runs right through sets the part's length, so that one has no more room than the rules ask.
  const beside = structure.launch === 'smd' ? 3 * space : Math.max(2 * space, 3 * (rules.minSpace + rimOf(rules)));
  const even = { ...rules, grid: 2 * rules.grid };
  const { min = 0, max = Infinity } = structure.limits['slot.width'] ?? {};
  const first = Math.min(max, Math.max(min, upToGrid(least, even)));
  const widest = Math.min(max, Math.max(1.1 * first, 0.6 * housingWidth));
  for (let width = first; width <= widest; width = upToGrid(1.25 * width, even)) {
    const levels = [...Array(layers).keys()].filter(
      (level) => level > 0 && holdsLine(slotSection(stack, level, width, rules, structure), rules, structure),
    );
    const lineWidth = (level: number): number =>
      stripWidth(structure.portImpedance, slotSection(stack, level, width, rules, structure));
    if (levels.length > 0 && lineWidth(layers >> 1) + beside < width) return { width, levels, lineWidth };
  }
  return undefined;
}

/** What a footprint leaves for the cavity, once the walls, the margins and the launches have theirs. */
export function cavityRoom(request: SizingRequest, slotWidth: number): Footprint | undefined {
  const { footprint, launch } = request.constraints;
  const { rules } = request.process;
  const side = wallAndMargin(rules);
  const end = { stripline: 2 * slotWidth, probe: 1.5 * slotWidth + side, smd: padReach(rules) + smdTail(request) }[
    launch
  ];
  return footprint && { length: footprint.length - 2 * end, width: footprint.width - 2 * side };
}
