import type { FileLayer } from '../../geometry/layout/file-layers.ts';
import type { Ring } from '../../geometry/layout/polygons.ts';
import type { Circle, Vertex } from '../../geometry/model.ts';

/** Of the line that draws an outline, in nanometres. The cut runs along its middle. */
const PEN = 10_000;

const mm = (nanometres: number, digits: number): string => (nanometres / 1e6).toFixed(digits);
const at = ({ x, y }: Vertex): string => `X${x}Y${y}`;
const sizesOf = (circles: Circle[]): number[] => [...new Set(circles.map(({ diameter }) => diameter))];
const ofSize = (circles: Circle[], size: number): Circle[] => circles.filter(({ diameter }) => diameter === size);
const comment = (text: string): string => text.replace(/[^ -~]|[*%#]/g, '_');

/** RS-274X in millimetres. The X2 attributes stand in comments, which old readers pass over. */
export function formatGerber(layer: FileLayer, tapeCount: number, notes: string[]): string {
  const { kind, rings, circles } = layer;
  const sizes = sizesOf(circles);
  const trace = (ring: Ring): string[] => [
    `${at(ring[0])}D02*`,
    ...[...ring.slice(1), ring[0]].map((p) => `${at(p)}D01*`),
  ];
  const filled = kind === 'metal' || kind === 'via';
  return [
    ...notes.map((note) => `G04 ${comment(note)}*`),
    `G04 #@! TF.FileFunction,${fileFunction(layer, tapeCount)}*`,
    'G04 #@! TF.FilePolarity,Positive*',
    '%FSLAX46Y46*%',
    '%MOMM*%',
    ...[PEN, ...sizes].map((size, i) => `%ADD${10 + i}C,${mm(size, 6)}*%`),
    '%LPD*%',
    'G01*',
    'D10*',
    // Some readers take a file with no coordinate for another format, so a blank level still has one move.
    'X0Y0D02*',
    ...rings.flatMap((ring) => (filled ? ['G36*', ...trace(ring), 'G37*'] : trace(ring))),
    ...sizes.flatMap((size, i) => [`D${11 + i}*`, ...ofSize(circles, size).map((circle) => `${at(circle)}D03*`)]),
    'M02*\n',
  ].join('\n');
}

/** The Excellon drill file of one tape layer. Every number has its decimal point, so no zero rule can be misread. */
export function formatExcellon(layer: FileLayer, tapeCount: number, notes: string[]): string {
  const sizes = sizesOf(layer.circles);
  const tool = (i: number): string => `T${String(i + 1).padStart(2, '0')}`;
  const hits = (size: number): string[] => ofSize(layer.circles, size).map(({ x, y }) => `X${mm(x, 4)}Y${mm(y, 4)}`);
  return [
    'M48',
    ...notes.map((note) => `; ${comment(note)}`),
    `; #@! TF.FileFunction,${fileFunction(layer, tapeCount)}`,
    'METRIC',
    ...sizes.map((size, i) => `${tool(i)}C${mm(size, 4)}`),
    '%',
    'G90',
    'G05',
    ...sizes.flatMap((size, i) => [tool(i), ...hits(size)]),
    'M30\n',
  ].join('\n');
}

/** Gerber counts its metal from the top, starting at 1. */
function fileFunction({ kind, index, name }: FileLayer, tapeCount: number): string {
  const fromTop = tapeCount - index + 1;
  if (kind === 'outline') return 'Profile,NP';
  if (kind === 'ceramic') return `Other,Ceramic outline ${name}`;
  if (kind === 'metal') return `Copper,L${fromTop},${fromTop === 1 ? 'Top' : index === 0 ? 'Bot' : 'Inr'}`;
  const outerFaces = Number(fromTop === 1) + Number(index === 1);
  return `Plated,${fromTop},${fromTop + 1},${['Buried', 'Blind', 'PTH'][outerFaces]}`;
}
