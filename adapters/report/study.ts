import { extent } from 'd3-array';
import { formatCsv } from '../formats/csv.ts';
import { type Content, Markup, markup } from './markup.ts';
import { page, paragraph, section, stillFigure } from './page.ts';
import { colorOf } from './palette.ts';
import type { Axis, Series } from './plot.ts';

/** What is known of one design of a study or a batch. A figure that it has not reached is null. */
export interface StudyRow {
  name: string;
  /** The value of each key that is varied, as it was written. */
  values: Record<string, string>;
  /** Its run folder, within the study's. */
  folder: string;
  status: 'queued' | 'running' | 'interrupted' | 'met' | 'not-met' | 'failed';
  /** What qualifies the status: `as drawn` where no yield was asked for, and `(yield)` where that is all that was missed. */
  qualifier?: string;
  lengthMm: number | null;
  widthMm: number | null;
  heightMm: number | null;
  /** The worst in the passband, both. */
  insertionLossDb: number | null;
  returnLossDb: number | null;
  /** From 0 to 1. */
  yield: number | null;
  solves: number | null;
  /** The name of the design that it started from. */
  from: string | null;
  /** Why it was refused or is not met. */
  cause: string | null;
  hasReport: boolean;
  /** S21 and S11, thinned. */
  traces: Series[];
}

export interface StudyTable {
  title: string;
  keys: string[];
  rows: StudyRow[];
}

const FIGURES = {
  lengthMm: ['Length, mm', 3],
  widthMm: ['Width, mm', 3],
  heightMm: ['Height, mm', 3],
  insertionLossDb: ['Insertion loss, dB', 3],
  returnLossDb: ['Return loss, dB', 2],
  yield: ['Yield', 3],
  solves: ['Solves', 0],
} as const;

const FIGURE_KEYS = Object.keys(FIGURES) as (keyof typeof FIGURES)[];

const figuresOf = (row: StudyRow): string[] => FIGURE_KEYS.map((key) => row[key]?.toFixed(FIGURES[key][1]) ?? '');

export const statusOf = ({ status, qualifier }: Pick<StudyRow, 'status' | 'qualifier'>): string =>
  qualifier ? `${status} ${qualifier}` : status;

const volumeOf = ({ lengthMm, widthMm, heightMm }: StudyRow): number | null =>
  lengthMm && widthMm && heightMm && lengthMm * widthMm * heightMm;

/** The designs that are met, and that no other one matches in volume, loss and yield while beating them in one. */
export function unbeaten(rows: StudyRow[]): Set<StudyRow> {
  const met = rows.filter(({ status }) => status === 'met');
  const costs = met.map((row) => [volumeOf(row) ?? Infinity, row.insertionLossDb ?? Infinity, -(row.yield ?? 0)]);
  const beats = (a: number[], b: number[]): boolean =>
    a.every((cost, n) => cost <= b[n]) && a.some((cost, n) => cost < b[n]);
  return new Set(met.filter((_, n) => !costs.some((other) => beats(other, costs[n]))));
}

export function formatStudyCsv({ keys, rows }: StudyTable): string {
  const best = unbeaten(rows);
  return formatCsv([
    [...keys, 'status', ...FIGURE_KEYS, 'unbeaten', 'folder', 'from', 'cause'],
    ...rows.map((row) => [
      ...keys.map((key) => row.values[key]),
      row.status,
      ...figuresOf(row),
      best.has(row) ? 'yes' : 'no',
      row.folder,
      row.from ?? '',
      row.cause?.replace(/\s+/g, ' ') ?? '',
    ]),
  ]);
}

const AXES: Record<'size' | 'loss' | 'yield', [string, (row: StudyRow) => number | null]> = {
  size: ['Volume, mm³', volumeOf],
  loss: ['Insertion loss, dB', (row) => row.insertionLossDb],
  yield: ['Yield, %', (row) => row.yield && 100 * row.yield],
};

/** With room for a point's number beside it. */
function axisOver(label: string, values: number[]): Axis {
  const [low = 0, high = 1] = extent(values);
  const room = 0.12 * (high - low || high || 1);
  return { label, range: [low - room, high + room] };
}

function scatter(rows: StudyRow[], best: Set<StudyRow>, across: keyof typeof AXES, up: keyof typeof AXES): Content {
  const series = rows.flatMap((row, n): Series[] => {
    const [x, y] = [across, up].map((axis) => AXES[axis][1](row));
    const style = best.has(row) ? 'dots' : 'rings';
    return x === null || y === null
      ? []
      : [{ label: '', tag: `${n + 1}`, points: [[x, y]], style, color: row.status === 'met' ? 0 : 1 }];
  });
  const [x, y] = [across, up].map((axis, n) =>
    axisOver(
      AXES[axis][0],
      series.map(({ points }) => points[0][n]),
    ),
  );
  const title = `${up[0].toUpperCase()}${up.slice(1)} against ${across}`;
  return series.length > 0 && stillFigure({ title, x, y, series, width: 316, height: 290, hasNoLegend: true });
}

/** As many as there are colours. */
const MOST_SHOWN = 7;

const STYLE = `.trade{display:flex;flex-wrap:wrap}.study{font-size:13px}.study td,.study th{padding:3px 6px}.study th{white-space:normal;vertical-align:bottom}
.study td:first-child{white-space:nowrap}.study .cause{text-align:left;white-space:normal;color:#5a6574;padding-left:24px}.study .best{font-weight:bold}`;

export function renderStudy({ title, keys, rows }: StudyTable): string {
  const best = unbeaten(rows);
  const solved = rows.filter(({ traces }) => traces.length > 0);
  const shown = (best.size > 0 ? [...best] : solved).slice(0, MOST_SHOWN);
  const colours = new Map([...new Set([...shown, ...solved])].map((row, n) => [row, n]));
  const lineOf = (row: StudyRow, n: number): Markup => {
    const colour = colours.get(row);
    const pick =
      colour !== undefined &&
      markup`<input type="checkbox" id="pick${n}" aria-label="Show the response of design ${n + 1}" style="accent-color:${colorOf(colour)}" ${shown.includes(row) && 'checked'}>`;
    const link = row.hasReport && markup`<a href="./${encodeURIComponent(row.folder)}/report.html">report</a>`;
    const cells = [
      ...keys.map((key) => row.values[key]),
      `${statusOf(row)}${best.has(row) ? ' ★' : ''}`,
      ...figuresOf(row),
      link,
    ];
    return markup`<tr class="${best.has(row) && 'best'}"><td>${n + 1} ${pick}</td>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>${
      row.cause !== null && markup`<tr><td class="cause" colspan="${cells.length + 1}">${row.cause}</td></tr>`
    }`;
  };
  const headings = ['Design', ...keys, 'Status', ...FIGURE_KEYS.map((key) => FIGURES[key][0]), ''];
  const series = rows.flatMap((row, n) =>
    row.traces.map((trace) => ({ ...trace, color: colours.get(row), group: `design${n}` })),
  );
  const overlay = {
    title: 'S21, and S11 dashed, with loss',
    x: { label: 'Frequency, GHz' },
    y: { label: 'dB', range: [-50, 2] as [number, number] },
  };
  const hiding = rows.map((_, n) => `body:has(#pick${n}:not(:checked)) .design${n}`).join(',');
  const count = (status: StudyRow['status']): number => rows.filter((row) => row.status === status).length;
  const tally = (['met', 'not-met', 'failed', 'running', 'interrupted', 'queued'] as const).filter(count);
  return page(title, [
    markup`<style>${new Markup(`${STYLE}${hiding}{display:none}`)}</style><h1>${title}</h1>`,
    paragraph(`Of ${rows.length} designs: ${tally.map((status) => `${count(status)} ${status}`).join(', ')}.`),
    solved.length > 0 &&
      section(
        'Size, loss and yield',
        paragraph(
          'A full dot, and a star in the table, is a design that is met and that no other beats. A red ring is not met.',
        ),
        markup`<div class="trade">${[scatter(rows, best, 'size', 'loss'), scatter(rows, best, 'size', 'yield'), scatter(rows, best, 'loss', 'yield')]}</div>`,
      ),
    section(
      'Designs',
      markup`<div class="scroll"><table class="study"><tr>${headings.map((text) => markup`<th>${text}</th>`)}</tr>${rows.map(lineOf)}</table></div>`,
    ),
    solved.length > 0 &&
      section(
        'Responses',
        paragraph('Tick a design in the table to show it here, in the colour of its tick.'),
        stillFigure({ ...overlay, series, hasNoLegend: true }),
      ),
  ]);
}
