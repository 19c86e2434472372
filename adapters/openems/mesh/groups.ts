import { SAME_LENGTH } from '../../../geometry/rect.ts';
import type { Solid } from './solids.ts';

/** A face that needs a mesh line. */
export interface Owner {
  face: number;
  /** Its true coordinate, and where its line goes once it is inset. */
  at: number;
  inset: number;
  /** Whether it lies in a weak field, and may use a nearby line to spare the mesh a sliver. */
  yields: boolean;
  /** On a warped axis, for a face that keeps its place. */
  solid?: Solid;
}

/** In cells: how far apart the lines of one true coordinate may be and still merge, and how far a soft face gives way. */
const MERGE_WITHIN = 0.3;
const YIELD_WITHIN = 0.4;

/** In cells: two faces this far apart along the other axis can each have the line warped to them. */
const APART = 2;

/**
 * Whether a line can be warped to the faces of two solids in turn. A feed also gives way to a via, and to its own next width.
 * A via gives way to a guide's port beside it. Two such ports never share, as neither is warped.
 */
function canShare(a: Solid, b: Solid, cell: number): boolean {
  const gap = Math.max(a.min[0] - b.max[0], b.min[0] - a.max[0]);
  const [feed, other] = a.isFeed ? [a, b] : [b, a];
  if (a.isGuide && b.isGuide) return false;
  if (gap > APART * cell) return true;
  if (a.isGuide || b.isGuide) return gap > 0 && (a.kind === 'via' || b.kind === 'via');
  return Boolean(feed.isFeed && (other.kind === 'via' || (other.isFeed && gap > -SAME_LENGTH)));
}

/** Whether every face of one group can keep its place beside those of another, whatever their lines. */
function areApart(group: Owner[], other: Owner[], cell: number): boolean {
  const [own, others] = [group, other].map((owners) => owners.filter(({ yields }) => !yields));
  return own.every(({ solid: a }) => others.every(({ solid: b }) => a && b && canShare(a, b, cell)));
}

const isFirm = (group: Owner[]): boolean => group.some((owner) => !owner.yields);
const leaderOf = (group: Owner[]): Owner => group.find((owner) => !owner.yields) ?? group[0];

/**
 * Faces that nearly coincide would make a very thin cell, which shortens the time step. This sorts them into groups
 * that share one mesh line, in rising order.
 */
export function groupFaces(owners: Owner[], cell: number): number[][] {
  const tied: Owner[][] = [];
  for (const owner of owners.toSorted((a, b) => a.inset - b.inset)) {
    const group = tied.findLast(
      ([first]) => Math.abs(first.at - owner.at) < SAME_LENGTH && owner.inset - first.inset < MERGE_WITHIN * cell,
    );
    if (group) group.push(owner);
    else tied.push([owner]);
  }
  const groups: Owner[][] = [];
  for (const group of tied.filter(isFirm)) {
    const last = groups.at(-1);
    const isNear = last && leaderOf(group).inset - leaderOf(last).inset < YIELD_WITHIN * cell;
    if (isNear && areApart(group, last, cell)) last.push(...group);
    else groups.push(group);
  }
  for (const group of tied.filter((group) => !isFirm(group))) {
    const distance = (other: Owner[]): number => Math.abs(leaderOf(other).inset - group[0].inset);
    // The two sides of one via keep a line each, and nothing is moved onto a wall.
    const hosts = groups.filter(
      (other) =>
        distance(other) < YIELD_WITHIN * cell &&
        !other.some(({ face }) => face < 2 || group.some((own) => own.face === (face ^ 1))),
    );
    const host = hosts.sort((a, b) => distance(a) - distance(b))[0];
    if (host) host.push(...group);
    else groups.push(group);
  }
  return groups.sort((a, b) => leaderOf(a).inset - leaderOf(b).inset).map((group) => group.map((owner) => owner.face));
}

/** Whether the groups of a like model still describe these faces. Faces may pass each other only where their lines are kept apart. */
export function stillHolds(groups: number[][], owners: Owner[], cell: number, mayPass: boolean): boolean {
  const byFace = new Map(owners.map((owner) => [owner.face, owner]));
  const members = groups.map((group) => group.flatMap((face) => byFace.get(face) ?? []));
  if (members.flat().length !== owners.length || groups.flat().length !== owners.length) return false;
  return members.every((group, n) => {
    const leader = leaderOf(group);
    const staysWith = (owner: Owner): boolean => {
      const others = owner.yields
        ? [leader]
        : group.filter(({ at, yields }) => !yields && Math.abs(at - owner.at) >= SAME_LENGTH);
      const isNear = Math.abs(owner.inset - leader.inset) < 2 * YIELD_WITHIN * cell;
      return others.length === 0 || (isNear && areApart([owner], others, cell / 2));
    };
    const before = members[n - 1];
    const lead = before ? leader.inset - leaderOf(before).inset : Infinity;
    // Two lines that trade places make the response jump, so they keep their order until their faces are well past each other.
    return group.every(staysWith) && lead > (mayPass ? -YIELD_WITHIN * cell : SAME_LENGTH);
  });
}
