import { InputError } from '../../src/errors.ts';

export const FAB_FORMATS = ['dxf', 'gdsii', 'gerber', 'csv', 'svg', 'step', 'stl', 'kicad'] as const;
export type FabFormat = (typeof FAB_FORMATS)[number];

/** Every export has one, which says what it is of. */
export const README = 'README.txt';
export const exportIdIn = (readme: string): string | undefined => /^Export id: (\w+)/m.exec(readme)?.[1];

const OTHER_NAMES = new Map([
  ['gds', 'gdsii'],
  ['excellon', 'gerber'],
  ['stp', 'step'],
  ['kicad_mod', 'kicad'],
  ['footprint', 'kicad'],
]);

/** Reads names as people type them: in either case, and several to an entry with commas between. */
export function parseFormats(entries: readonly string[]): FabFormat[] {
  const names = entries
    .flatMap((entry) => entry.split(','))
    .map((name) => name.trim())
    .filter(Boolean);
  const choices = `Choose from ${FAB_FORMATS.join(', ')}.`;
  if (names.length === 0) throw new InputError(`No format is named. ${choices}`);
  const formats = names.map((name) => {
    const format = FAB_FORMATS.find((known) => known === (OTHER_NAMES.get(name.toLowerCase()) ?? name.toLowerCase()));
    if (!format) throw new InputError(`"${name}" is not a format. ${choices}`);
    return format;
  });
  return [...new Set(formats)];
}
