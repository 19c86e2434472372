import { greatest } from 'd3-array';
import { nm, nmRings } from '../../../../geometry/layout/polygons.ts';
import type { Circle, Vertex } from '../../../../geometry/model.ts';
import { Edges } from '../../../../geometry/rules/edges.ts';
import type { Layout } from '../../../spec/layout-file.ts';

/** In metres. A hole is in the middle of its pad within this, which allows for a drill file's coarser rounding. */
const CENTRED = 30e-6;

/** A shift is sought from so many holes, and judged on so many. */
const TRIED = { from: 4, on: 24 };

/** Fewer holes than this could meet pads by chance. */
const FEWEST = 3;

const spreadOver = <T>(all: T[], count: number): T[] => all.filter((_, n) => n % Math.ceil(all.length / count) === 0);

/** Why some holes cannot belong to the prints that they pass, if they cannot. CAD tools often count a drill file from another origin. */
export function misplacement(holes: Circle[], prints: Layout[], [right, up]: number[] = [0, 0]): string | undefined {
  if (holes.length === 0 || prints.length === 0) return undefined;
  const pads = prints.flatMap((print) => print.pads);
  const keyOf = (x: number, y: number): string => `${Math.round(x / CENTRED)} ${Math.round(y / CENTRED)}`;
  const steps = [-CENTRED / 2, 0, CENTRED / 2];
  const places = new Set(pads.flatMap(({ x, y }) => steps.flatMap((dx) => steps.map((dy) => keyOf(x + dx, y + dy)))));
  const sample = spreadOver(holes, TRIED.on);
  const shareOnPads = (shift: Vertex): number =>
    sample.filter(({ x, y }) => places.has(keyOf(x + shift.x, y + shift.y))).length / sample.length;
  if (shareOnPads({ x: 0, y: 0 }) >= 0.5) return undefined;

  const metal = prints.map(({ polygons }) => new Edges(polygons.map(nmRings)));
  const joins = ({ x, y }: Circle): boolean =>
    metal.filter((edges) => edges.depthAt({ x: nm(x), y: nm(y) }, 1) > 0).length >= Math.min(2, metal.length);
  const isLoose = sample.filter(joins).length < sample.length / 2;
  const shifts = spreadOver(sample, TRIED.from).flatMap((hole) =>
    pads.map(({ x, y }) => ({ x: x - hole.x, y: y - hole.y })),
  );
  const best = greatest(shifts, shareOnPads);
  const isFound = best && shareOnPads(best) >= 0.8 && (isLoose || sample.length >= FEWEST);
  if (!isFound)
    return isLoose
      ? 'most of its holes join no two layers of metal. Export it with the origin and the units of the other files, or give it an offset: [x, y].'
      : undefined;
  const offset = [right + best.x, up + best.y].map((length) => `${Number((length * 1e3).toFixed(2))} mm`);
  return `its holes miss their pads, so it counts from another origin than the other files. Add offset: [${offset.join(', ')}], which puts them on the pads.`;
}
