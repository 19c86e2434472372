import { clamp } from '../../../src/numeric/linear.ts';
import { type Face, faceCoordinate, outward, overreach, solidOfFace } from './faces.ts';
import { cellBeside, cellsBetween, gradedPoint, type Key, keepApart, smoothSizes } from './grading.ts';
import { groupFaces, type Owner, stillHolds } from './groups.ts';
import type { Solid } from './solids.ts';

export interface AxisSettings {
  axis: number;
  /** Cell size at sheet edges, and far from any edge, before refinement. */
  cell: number;
  largest: number;
  refine: number;
  /** Whether each end is a magnetic wall. The solver puts one half a cell inside the last line. */
  magnetic: [boolean, boolean];
  /** Whether the lines may be warped to the faces on them. */
  isWarped: boolean;
  /** The wanted cell size at each face, before refinement. */
  sizeAt(face: number): number;
  /** The cell height at a sheet. */
  heightAt(solid: number): number;
}

/** The whole-number choices of one axis: which faces share a line, and how many cells lie between. With those fixed, the lines move smoothly with the metal. */
export interface AxisPlan {
  settings: AxisSettings;
  faces: Face[];
  /** The faces that share each key line, in rising order. */
  groups: number[][];
  /** The lines from each key line up to the next. */
  counts: number[];
}

export interface AxisMesh {
  lines: number[];
  /** The index of each face's line. */
  lineOf: number[];
  /** Where a face would have its line if it had it to itself. */
  placeOf(face: number): number;
}

/** A key line is one that has a face on it. Two of them stay this fraction of a cell apart, which costs the time step about a third. */
export const CLOSEST = 1 / 5;

/** The line of a terminal's edge stays this fraction of a cell from the next, where there is room, and then costs it little. */
const ROOMY = 0.6;

/** Between that of a soft face and that of a feed. */
const TERMINAL_WEIGHT = 1e-2;

/** Plans an axis. Where the intervals still suit them, it keeps the cell counts of an earlier plan. */
export function planAxis(solids: Solid[], faces: Face[], settings: AxisSettings, earlier?: AxisPlan): AxisPlan {
  const owners = ownersOf(solids, faces, settings);
  const cell = settings.cell / settings.refine;
  const passing = settings.axis === 2 ? 'never' : settings.isWarped ? 'warped' : 'pushed';
  const groups =
    earlier && stillHolds(earlier.groups, owners, cell, passing) ? earlier.groups : groupFaces(owners, cell);
  const keys = keysOf(solids, { settings, faces, groups, counts: [] }, nominalCell(settings));
  const counts = keys.slice(1).map((key, i) => {
    const wanted =
      cellsBetween(keys[i], key, settings.largest) * settings.refine + halfCells(settings, i, keys.length) / 2;
    // The solver needs three lines on an axis.
    const fresh = Math.max(keys.length === 2 ? 2 : 1, Math.ceil(wanted - 0.3));
    const kept = (earlier && keptCount(earlier, groups, i)) ?? fresh;
    // Any change of a count is a jump in the response, so a count is only renewed once it is about three times too high or too low.
    return kept > 3 * wanted + 0.5 || kept < 0.35 * wanted ? fresh : kept;
  });
  return { settings, faces, groups, counts };
}

/** The count of an interval in an earlier plan, where that has one like it. */
function keptCount({ groups: before, counts }: AxisPlan, groups: number[][], interval: number): number | undefined {
  if (before === groups) return counts[interval];
  const [from, to] = [interval, interval + 1].map((n) => before.findIndex((group) => group.includes(groups[n][0])));
  if (from >= 0 && to === from + 1) return counts[from];
  return before.length === groups.length ? counts[interval] : undefined;
}

/** Places the lines twice, because how far an edge is inset depends on the cells that end up beside it. */
export function placeAxis(solids: Solid[], plan: AxisPlan): AxisMesh {
  const { settings, faces, groups, counts } = plan;
  const lineOfOwner = new Map<number, number>();
  let line = 0;
  for (const [i, group] of groups.entries()) {
    for (const face of group) lineOfOwner.set(face, line);
    line += counts[i];
  }
  const lineOf = faces.map((face) => lineOfOwner.get(face.owner) ?? 0);
  const draft = linesOf(keysOf(solids, plan, nominalCell(settings)), plan);
  const actualCell = (face: number): number => {
    // The inset depends on the cells outside the metal, where the field is.
    const outer = cellBeside(draft, lineOf[face], outward(face), nominalCell(settings)(face));
    const [from, to] = [lineOf[face], lineOf[face ^ 1]];
    if (solids[solidOfFace(face)].kind !== 'via' || from === to) return outer;
    // A via is all corners, and the cells along its sides resolve those as much as the cells outside it do.
    return Math.hypot(outer, (draft[to] - draft[from]) / (to - from)) / Math.SQRT2;
  };
  const placeOf = (face: number): number => corrected(solids, faces, settings, face, actualCell(face));
  return { lines: linesOf(keysOf(solids, plan, actualCell), plan), lineOf, placeOf };
}

function nominalCell(settings: AxisSettings): (face: number) => number {
  return (face) => Math.min(settings.sizeAt(face), settings.largest) / settings.refine;
}

/** Where a face gets its line: inset from its true place, if the field is singular there. */
function corrected(solids: Solid[], faces: Face[], settings: AxisSettings, face: number, cell: number): number {
  const at = faceCoordinate(solids, settings.axis, face);
  if (!faces[face].free) return at;
  const index = solidOfFace(face);
  return at - outward(face) * overreach(solids[index], settings.axis, cell, settings.heightAt(index));
}

function ownersOf(solids: Solid[], faces: Face[], settings: AxisSettings): Owner[] {
  const { axis, cell, refine } = settings;
  return faces.flatMap(({ owner }, face) => {
    if (owner !== face) return [];
    const inset = corrected(solids, faces, settings, face, cell / refine);
    // Heights are whole layers, and the domain's ends are where they are.
    const { min, max, soft, keepsRim } = solids[solidOfFace(face)];
    const isInnerRim = keepsRim && axis === 1 && outward(face) * (min[1] + max[1]) < 0;
    const yields = axis < 2 && face >= 2 && soft && !isInnerRim;
    const solid = settings.isWarped && axis === 1 && face >= 2 ? solids[solidOfFace(face)] : undefined;
    return [{ face, at: faceCoordinate(solids, axis, face), inset, yields, solid }];
  });
}

/** The weight of a face where two compete for a line. Each class outweighs the next so far that it hardly moves. */
export function firmnessOf(solids: Solid[], face: number): number {
  const { soft, isPost, isFirm, isFeed, isGuide, isTerminal } = solids[solidOfFace(face)];
  const own = soft ? 1e-3 : isTerminal ? TERMINAL_WEIGHT : isFeed ? 0.5 : 1;
  return face < 2 ? 1e9 : isGuide ? 1e6 : isPost ? 1e4 : isFirm ? 1e2 : own;
}

/** The key lines: one for each group of faces, with the cell size wanted beside it. */
function keysOf(solids: Solid[], plan: AxisPlan, cellAt: (face: number) => number): Key[] {
  const { settings, faces, groups } = plan;
  const weightOf = (face: number): number => firmnessOf(solids, face);
  const weights = groups.map((group) => Math.max(...group.map(weightOf)));
  const points = groups.map((group, i) => {
    const leading = group.filter((face) => weightOf(face) === weights[i]);
    return (
      leading.reduce((sum, face) => sum + corrected(solids, faces, settings, face, cellAt(face)), 0) / leading.length
    );
  });
  // Heights are whole layers and are never moved.
  const isLoose = groups.map(
    (group, i) => weights[i] <= TERMINAL_WEIGHT && group.some((face) => solids[solidOfFace(face)].isTerminal),
  );
  const packed = packedOf(points, isLoose, settings.cell / settings.refine);
  const spread = settings.axis === 2 ? points : keepApart(points, weights, packed);
  const keys = groups.map((group, i) => ({ at: spread[i], size: Math.min(...group.map(settings.sizeAt)) }));
  return smoothSizes(keys, settings.largest);
}

/** The key lines as close together as they may lie. Loose ones share out the room between two firm ones, and so never part those. */
function packedOf(points: number[], isLoose: boolean[], cell: number): number[] {
  const packed = [0];
  for (let from = 0, to = 1; to < points.length; to++) {
    if (isLoose[to]) continue;
    const share = to - from > 1 ? (points[to] - points[from]) / (to - from) : 0;
    for (; from < to; from++) packed.push(packed[from] + clamp(share, CLOSEST * cell, ROOMY * cell));
  }
  return packed;
}

function halfCells({ magnetic }: AxisSettings, interval: number, keyCount: number): number {
  return Number(magnetic[0] && interval === 0) + Number(magnetic[1] && interval === keyCount - 2);
}

function linesOf(keys: Key[], { settings, counts }: AxisPlan): number[] {
  const lines: number[] = [];
  for (const [i, count] of counts.entries()) {
    const offset = settings.magnetic[0] && i === 0 ? 0.5 : 0;
    const cells = count - halfCells(settings, i, keys.length) / 2;
    lines.push(keys[i].at);
    for (let n = 1; n < count; n++)
      lines.push(gradedPoint(keys[i], keys[i + 1], settings.largest, (n - offset) / cells));
  }
  const last = lines.push(keys[keys.length - 1].at) - 1;
  if (settings.magnetic[0]) lines[0] = 2 * lines[0] - lines[1];
  if (settings.magnetic[1]) lines[last] = 2 * lines[last] - lines[last - 1];
  return lines;
}
