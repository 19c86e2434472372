import { SAME_LENGTH } from '../../../geometry/rect.ts';
import { recessOf } from './laminates.ts';
import { conducts, type Solid } from './solids.ts';
import { resolvedOverreach, sheetOverreach } from './thickness.ts';

/** One side of a solid, across a given axis. Face 2n is the low side of solid n and face 2n + 1 its high side. */
export interface Face {
  /** The face whose mesh line this one uses: itself, when it needs a line of its own. */
  owner: number;
  /** Whether metal ends here with a singular field, so that the line is inset. */
  free: boolean;
}

export const solidOfFace = (face: number): number => face >> 1;
export const outward = (face: number): 1 | -1 => (face & 1 ? 1 : -1);

export function faceCoordinate(solids: Solid[], axis: number, face: number): number {
  const solid = solids[solidOfFace(face)];
  return (face & 1 ? solid.max : solid.min)[axis];
}

/** In cells: how much too fat, on each side, a rod of one cell acts. It follows from the Green function of a square lattice. */
export const ROD_OVERREACH = 0.108;

/** The most that a face is inset, as a share of its solid's extent. Under a half, two opposite faces never cross. */
const MOST_INSET = { sheet: 0.42, rod: 0.35 };

/** Metal that stands out from a via by more than this share of the via's side is a patch, and not a catch pad. */
const WIDEST_RIM = 0.45;

/**
 * The field is singular at a conductor's edge, so on a mesh the conductor acts larger than it is drawn. This is by how
 * much, with `cell` across the edge and `height` along z, and the mesher insets the face by as much. A rod is singular
 * only at its corners, where the excess goes as cell^(4/3). The bare end of a ridge lies about a cell from a ground plane,
 * and so counts as a rod half a cell wide.
 */
export function overreach(solid: Solid, axis: number, cell: number, height: number): number {
  const { pitch, thickness = 0 } = solid;
  const extent = solid.max[axis] - solid.min[axis];
  if (solid.kind === 'sheet') {
    const reach = solid.max[2] > solid.min[2] ? resolvedOverreach : sheetOverreach;
    return Math.min(reach(cell, height, thickness), MOST_INSET.sheet * extent);
  }
  const width = solid.kind === 'ridge' ? cell / 2 : solid.max[1 - axis] - solid.min[1 - axis];
  return Math.min(
    ROD_OVERREACH * cell * Math.cbrt(cell / width) + (pitch ? recessOf(pitch, thickness) : 0),
    MOST_INSET.rod * extent,
  );
}

function covers(outer: Solid, inner: Solid, axis: number): boolean {
  return outer.min[axis] <= inner.min[axis] + SAME_LENGTH && outer.max[axis] >= inner.max[axis] - SAME_LENGTH;
}

/** Whether a conductor that holds another hides it. A laminate carries no vertical current, so it hides only plates. */
const canBury = (outer: Solid, inner: Solid): boolean =>
  outer.kind !== 'laminate' ||
  inner.kind === 'laminate' ||
  (inner.kind === 'sheet' && inner.min[2] > outer.min[2] + SAME_LENGTH && inner.min[2] < outer.max[2] - SAME_LENGTH);

export function touches(a: Solid, b: Solid): boolean {
  for (let axis = 2; axis >= 0; axis--) {
    if (a.min[axis] > b.max[axis] + SAME_LENGTH || b.min[axis] > a.max[axis] + SAME_LENGTH) return false;
  }
  return true;
}

/** For each conductor, the conductors it touches. */
export function contacts(solids: Solid[]): number[][] {
  const found: number[][] = solids.map(() => []);
  const conductors = solids.map((_, i) => i).filter((i) => conducts(solids[i]) && !solids[i].rank);
  for (const [position, i] of conductors.entries()) {
    for (let other = 0; other < position; other++) {
      const j = conductors[other];
      if (!touches(solids[i], solids[j])) continue;
      found[i].push(j);
      found[j].push(i);
    }
  }
  return found;
}

/** Whether a flat print lies against a machined housing. It has no edge there, but half its thickness stands out. */
function linesHousing(solids: Solid[], touching: number[][], index: number): boolean {
  const print = solids[index];
  const holds = (other: Solid): boolean => [0, 1, 2].every((axis) => covers(other, print, axis));
  return Boolean(print.thickness) && touching[index].some((other) => solids[other].enclosure && holds(solids[other]));
}

/** Whether a conductor lies wholly inside another, and so adds nothing. Of two equal ones the first stays. */
export function isHidden(solids: Solid[], touching: number[][], index: number): boolean {
  const inside = (inner: number, outer: number): boolean =>
    canBury(solids[outer], solids[inner]) && [0, 1, 2].every((axis) => covers(solids[outer], solids[inner], axis));
  if (solids[index].material !== 'metal' || linesHousing(solids, touching, index)) return false;
  return touching[index].some((other) => inside(index, other) && (other < index || !inside(other, index)));
}

/**
 * Decides which faces across one axis get mesh lines. Solid 0 is the domain, and faces beyond it are cut off there.
 * A face buried in another conductor follows that conductor's surface, so that correcting edges never opens a joint.
 */
export function facesOf(solids: Solid[], touching: number[][], axis: number, cell: number, literal: boolean): Face[] {
  const at = (face: number): number => faceCoordinate(solids, axis, face);
  const describe = (face: number): Face => {
    if (at(face) <= at(0) + SAME_LENGTH) return { owner: 0, free: false };
    if (at(face) >= at(1) - SAME_LENGTH) return { owner: 1, free: false };
    const solid = solids[solidOfFace(face)];
    if (axis === 2 || solid.kind === 'plain' || linesHousing(solids, touching, solidOfFace(face)))
      return { owner: face, free: false };
    const sign = outward(face);
    let rim: number | undefined;
    let joined = false;
    const mayShareRim = (solid.kind === 'sheet' || solid.kind === 'laminate') && !literal && !solid.keepsRim;
    for (const index of touching[solidOfFace(face)]) {
      const other = solids[index];
      const [near, far] = sign > 0 ? [2 * index, 2 * index + 1] : [2 * index + 1, 2 * index];
      const beyond = sign * (at(far) - at(face));
      if (beyond > SAME_LENGTH && canBury(other, solid) && covers(other, solid, 1 - axis) && covers(other, solid, 2)) {
        if (covers(solid, other, 1 - axis) && covers(solid, other, 2)) joined = true;
        else return { owner: near, free: false };
      }
      if (beyond > SAME_LENGTH && isStaggered(solid, other, axis, sign * (at(face) - at(near)), cell)) joined = true;
      if (mayShareRim && other.kind === 'via' && isNarrowRim(solid, other, axis, -beyond, cell)) rim = far;
    }
    if (joined) return { owner: face, free: false };
    const vias = touching[solidOfFace(face)].map((index) => solids[index]).filter(({ kind }) => kind === 'via');
    return rim === undefined || runsOn(solid, vias, 1 - axis)
      ? { owner: face, free: true }
      : { owner: rim, free: false };
  };
  const faces = Array.from({ length: 2 * solids.length }, (_, face) => describe(face));
  return faces.map((face) => {
    let { owner } = face;
    for (let hops = 0; faces[owner].owner !== owner && hops < faces.length; hops++) owner = faces[owner].owner;
    return { ...face, owner };
  });
}

/** Whether two prints or two blocks meet end to end, with neither covering the other, so that insets would part them. */
function isStaggered(solid: Solid, other: Solid, axis: number, overlap: number, cell: number): boolean {
  const across = 1 - axis;
  const isWithin = (a: Solid, b: Solid): boolean => covers(a, b, across) && covers(a, b, 2);
  const shared = Math.min(solid.max[across], other.max[across]) - Math.max(solid.min[across], other.min[across]);
  const areAlike = [solid, other].every(({ kind }) =>
    solid.kind === 'sheet' ? kind === 'sheet' : kind === 'rod' || kind === 'ridge',
  );
  return areAlike && overlap < cell && shared > SAME_LENGTH && !isWithin(solid, other) && !isWithin(other, solid);
}

/** Whether a sheet is a catch pad that stands out too little for the mesh to show. It then shares its via's line. */
function isNarrowRim(sheet: Solid, via: Solid, axis: number, overhang: number, cell: number): boolean {
  if (overhang < -SAME_LENGTH || overhang > WIDEST_RIM * (via.max[axis] - via.min[axis])) return false;
  return sheet.soft || overhang - overreach(sheet, axis, cell, cell) < cell / 2;
}

/** Whether a print runs on past its vias along an axis, as a feed or a patch does. Its whole edge cannot move for them. */
function runsOn(sheet: Solid, vias: Solid[], along: number): boolean {
  const reach = (via: Solid): number => WIDEST_RIM * (via.max[along] - via.min[along]);
  return (
    !sheet.soft &&
    sheet.kind === 'sheet' &&
    (vias.every((via) => via.min[along] - sheet.min[along] > reach(via)) ||
      vias.every((via) => sheet.max[along] - via.max[along] > reach(via)))
  );
}
