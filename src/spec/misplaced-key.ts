import * as z from 'zod';
import { listOf, plainName } from '../text/suggestions.ts';
import type { SpecProblem } from './problem.ts';

const MASK = 'For a level over a band, use accept.rejection: [{ band: 4-5 GHz, level: 40 dB }].';

/** Words of datasheets, for which the nearest key by spelling would mean something else. */
const DATASHEET_WORDS: [RegExp, string][] = [
  [/^stopband$/, `${MASK} response.stopbands is for placing zeros.`],
  [/^(attenuation|stopband(attenuation|rejection)|mask)$/, MASK],
  [
    /^(above|below|over|under|upto|start|stop)$/,
    'Give both ends as a band, such as band: [DC, 4 GHz] or band: 6-12 GHz.',
  ],
  [
    /^(max)?(group)?delay(?!zeros?$|ripple$)|^groupdelay|^gd[vr]?$/,
    'For how much the group delay may vary over the passband, use accept.delayRipple. The delay itself follows from the order and the bandwidth, and cofire synth prints it.',
  ],
  [
    /^(3db(bandwidth|bw)|bw3db|halfpowerbandwidth)$/,
    'For the width between the 3 dB points, use response.bandwidth3dB.',
  ],
  [
    /^bandwidth(?!3db)[\d.]+db$/,
    'Give the equiripple width as response.bandwidth, or the 3 dB width as response.bandwidth3dB.',
  ],
];

/** The dotted paths of the sections that have a key of this name. */
function sectionsWithKey(name: string, schema: z.core.$ZodType, path: string[]): string[] {
  const section = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  if (!(section instanceof z.ZodObject)) return [];
  return Object.entries(section.shape).flatMap(([key, inner]) => [
    ...(key === name ? [path.join('.')] : []),
    ...sectionsWithKey(name, inner, [...path, key]),
  ]);
}

/** An unknown key that is right somewhere else is a mistake of indentation, so say where it goes. */
export function withRightSection(problem: SpecProblem, specSchema: z.ZodType): SpecProblem {
  if (!problem.message.startsWith('unknown key')) return problem;
  const hint = DATASHEET_WORDS.find(([word]) => word.test(plainName(String(problem.path.at(-1)))))?.[1];
  if (hint) return { ...problem, message: `unknown key. ${hint}` };
  // A stray width or height under structure is more likely a dimension than the size of a guide.
  const isDimension = (home: string): boolean => problem.path[0] === 'structure' && home.startsWith('structure.');
  const sections = sectionsWithKey(String(problem.path.at(-1)), specSchema, []).filter((home) => !isDimension(home));
  if (sections.length === 0) return problem;
  const place = sections.includes('') ? 'to the top level' : `under ${listOf(sections, 'or')}`;
  return { ...problem, message: `unknown key here. Move it ${place}.` };
}
