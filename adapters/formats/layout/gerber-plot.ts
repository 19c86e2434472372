import parser from 'gerber-parser';
import plotter from 'gerber-plotter';
import { InputError } from '../../../src/errors.ts';
import { quoted } from '../../../src/text/suggestions.ts';
import { LAYOUT_BOUNDS } from './canvas.ts';

// Runs tracespace's parser and plotter over a Gerber or an Excellon file. They carry on past what they do not know, so all of
// that is refused here, unless it is known to change nothing.

export type Pair = [number, number];

export type Segment =
  | { type: 'line'; start: Pair; end: Pair }
  | {
      type: 'arc';
      start: [...Pair, number];
      end: Pair;
      center: Pair;
      radius: number;
      sweep: number;
      dir: 'cw' | 'ccw';
    };

export type Primitive =
  | { type: 'circle'; cx: number; cy: number; r: number }
  | { type: 'rect'; cx: number; cy: number; r: number; width: number; height: number }
  | { type: 'poly'; points: Pair[] }
  | { type: 'ring'; cx: number; cy: number; r: number; width: number }
  | { type: 'clip'; shape: Primitive[]; clip: Primitive }
  | { type: 'layer'; polarity: 'dark' | 'clear' };

export type Plotted =
  | { type: 'shape'; tool: string; shape: Primitive[] }
  | { type: 'pad'; tool: string; x: number; y: number }
  | { type: 'stroke'; width: number; path: Segment[] }
  | { type: 'fill'; path: Segment[] }
  | { type: 'polarity'; polarity: 'dark' | 'clear' }
  | { type: 'repeat'; offsets: Pair[] };

interface Command {
  type: string;
  line: number;
  prop?: string;
  code?: string;
  name?: string;
  level?: string;
  value?: string | { x: number; y: number };
  tool?: { shape: string; params: number[] };
  blocks?: ({ type: string } | undefined)[];
}

const HARMLESS = [
  /deprecated|^no interpolation mode|^quadrant mode|^notation not set|^zero suppression missing|^places format|hyphens in macro|^unknown characters|^ignoring extra|already defined|^tool 0+ is not defined/,
  /^block "(%(T[FAD]|LN|IN|IPPOS|ICAS|ASAXBY|LMN|IJ|PF)[^%]*|%(OF|MI|IR|LR)([AB]?[+-]?0*\.?0*)*|%(SF|LS)([AB]?1\.?0*)*|G5[45]|M0[01]|)" was not/,
];

/** What a file may say that would be read wrongly, with the fix. */
const REFUSED: [RegExp, string][] = [
  [/TF\.FilePolarity,Negative|%IPNEG/, 'it is a negative image. Export it as a positive one'],
  [/TF\.FileFunction,NonPlated/, 'its holes are not plated, and join nothing. Leave it out'],
  [/%FS[LT]?I|^(G91|ICI(,ON)?)\*?$/m, 'its coordinates are incremental. Export it with absolute ones'],
  [
    /^(R\d+[XY]|G93(?!X0*\.?0*Y0*\.?0*$)|M25)/m,
    'it repeats or moves holes by codes of the machine. Export every hole with its own coordinates',
  ],
];

const SHAPES = ['circle', 'rect', 'obround', 'poly'];

export function plotOf(text: string): { plotted: Plotted[]; nanometres: number; isDrill: boolean } {
  const [, refusal] = REFUSED.find(([form]) => form.test(text)) ?? [];
  if (refusal) throw new InputError(`${refusal}.`);
  const [reader, writer] = [parser({}), plotter()];
  const onWarning = ({ message, line }: { message: string; line: number }): void => {
    if (!HARMLESS.some((form) => form.test(message)))
      throw new InputError(
        `near line ${line + 1}, ${quoted(message.replace(/ and was ignored|; (ignoring|using).*/, ''))}. Export it again as plain RS-274X or Excellon.`,
      );
  };
  for (const stream of [reader, writer]) stream.on('warning', onWarning);
  // A comment may hold a percent sign, and the first line tells the two formats apart.
  const bare = text
    .replace(/(?<=^|[*%])\s*G04[^*\n]*\*/gm, (comment) => comment.replace(/[^\n]/g, ''))
    .replace(/^\s+/, (lead) => (/^(M48|;|%\n)/.test(text.trimStart()) ? '' : `*${lead}`));
  const commands = (reader as typeof reader & { parseSync(file: string): Command[] }).parseSync(`${bare}\n`);
  if (!commands.some(({ type }) => type === 'done') && !/M02\*\s*$/.test(text))
    throw new InputError('it has no M02 or M30 at its end. Check that it is a whole Gerber or drill file.');
  const plotted: Plotted[] = [];
  const [macros, unplated] = [new Set(SHAPES), new Set<unknown>()];
  let [plating, tool]: unknown[] = [];
  // A change of polarity ends the last line.
  for (const command of [
    ...commands.filter(({ type }) => type !== 'done'),
    { type: 'level', level: 'polarity', value: 'D', line: 0 },
  ] as Command[]) {
    const { type, prop, value, name = '', code } = command;
    if (type === 'macro') macros.add(name);
    if (command.tool && !macros.has(command.tool.shape))
      throw new InputError(`aperture D${code} uses a macro that it does not define. Export it again.`);
    const count =
      typeof value === 'object' ? value.x * value.y : command.tool?.shape === 'poly' ? command.tool.params[1] : 0;
    if (count > LAYOUT_BOUNDS.corners)
      throw new InputError(
        `near line ${command.line + 1} it has ${count} copies or corners. Export only the part to be solved.`,
      );
    if (prop === 'holePlating') plating = value;
    if (type === 'tool' && plating === 'npth') unplated.add(code);
    if (prop === 'tool') tool = value;
    if (type === 'op' && unplated.has(tool)) continue;
    writer.write(command);
    for (let next = writer.read(); next; next = writer.read()) plotted.push(next);
  }
  return {
    plotted,
    nanometres: writer.format.units === 'mm' ? 1e6 : 25.4e6,
    isDrill: reader.format.filetype === 'drill',
  };
}
