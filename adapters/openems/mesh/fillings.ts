import { perEntry } from '../../../geometry/layout/artwork.ts';
import type { Point } from '../../../geometry/model.ts';
import { overLines } from './slow-air.ts';
import type { Mesh, MeshedSolid } from './types.ts';

/**
 * What a cell holds. Metal that lies across part of its height leaves a shorter gap for the vertical electric field and
 * less room for the horizontal magnetic one. Dividing the one permittivity by 1 − metalShare, and multiplying the two
 * permeabilities by it, gives the cell the capacitance and the inductances of that gap.
 */
export interface Filling {
  permittivity: number;
  lossTangent: number;
  bulkConductivity?: number;
  /** Whether it is the part's own dielectric, whose permittivity the process varies. */
  isCeramic: boolean;
  /** The share of its height that is printed metal. */
  metalShare: number;
  /** In a notch of a staircase: the share of its floor that the vertical magnetic field can pass. */
  openShare?: number;
  /** It acts as a cell this many times as long along each axis. See warp.ts and slow-air.ts. */
  stretch: number[];
}

export interface Fillings {
  /** The first is the background. */
  kinds: Filling[];
  /** For each cell, with x running fastest, an index into `kinds`. */
  cells: Uint16Array;
  counts: Point;
  /** Of the cell whose lowest corner is given. One beyond the mesh is background. */
  at(cell: Point): Filling;
}

/** A sliver of a cell beside a sheet may be thinner than the metal. It keeps this share of its height. */
const LEAST_GAP = 0.3;

/**
 * A current zigzags along a staircase, which makes a slanted line too slow. The true edge cuts each notch in half, and so
 * does this, as in Dey and Mittra's conformal scheme.
 */
export const NOTCH_SHARE = 1 / 2;

/** Cells whose stretch agrees to so many decimals are one material. */
const STRETCH_DIGITS = 3;

/** The conductors whose thickness the mesh lines do not show. */
function unresolved({ solids }: Mesh): { sheets: MeshedSolid[]; laminates: MeshedSolid[] } {
  const prints = solids.filter(({ solid }) => solid.material === 'metal' && solid.thickness);
  return {
    sheets: prints.filter(({ min, max }) => min[2] === max[2]),
    laminates: prints.filter(({ solid }) => solid.kind === 'laminate'),
  };
}

/** An upper bound on the share of any cell that is metal. */
export function metalShareBound(mesh: Mesh): number {
  const { sheets, laminates } = unresolved(mesh);
  if (sheets.length + laminates.length === 0) return 0;
  const [z, half] = [mesh.lines[2], mesh.scene.model.stack.metalThickness / 2];
  const printed = new Set(sheets.map(({ min }) => min[2]));
  const beside = z
    .slice(1)
    .map((line, k) => (half * (Number(printed.has(k)) + Number(printed.has(k + 1)))) / (line - z[k]));
  const within = laminates.map(({ solid: { pitch = Infinity } }) => (2 * half) / pitch);
  return Math.min(Math.max(...beside, ...within), 1 - LEAST_GAP);
}

export function fillingsOf(mesh: Mesh): Fillings {
  const { lines, solids } = mesh;
  const { model, background } = mesh.scene;
  const counts = lines.map(({ length }) => length - 1) as Point;
  const [nx, ny, nz] = counts;
  const cells = new Uint16Array(nx * ny * nz);
  const kinds: Filling[] = [];
  const indices = new Map<string, number>();
  const indexOf = (filling: Filling): number => {
    const key = `${filling.permittivity} ${filling.lossTangent} ${filling.bulkConductivity} ${filling.isCeramic} ${filling.metalShare.toFixed(9)} ${filling.stretch} ${filling.openShare}`;
    if (!indices.has(key)) indices.set(key, kinds.push(filling) - 1);
    return indices.get(key) ?? 0;
  };
  const unchanged = { lossTangent: 0, metalShare: 0, stretch: [1, 1, 1] };
  const { permittivity, lossTangent } = model.stack;
  const isTape = background === permittivity && !mesh.scene.isInAir;
  indexOf({ ...unchanged, permittivity: background, isCeramic: isTape, ...(isTape && { lossTangent }) });
  const eachCell = ({ min, max }: Pick<MeshedSolid, 'min' | 'max'>, k: number, visit: (cell: number) => void): void => {
    for (let j = min[1]; j < max[1]; j++) for (let i = min[0]; i < max[0]; i++) visit((k * ny + j) * nx + i);
  };
  const { sheets, laminates } = unresolved(mesh);

  for (let k = 0; k < nz; k++) {
    const spans = ({ min, max }: MeshedSolid): boolean => min[2] <= k && k < max[2];
    for (const meshed of solids.filter(spans)) {
      const { material, rank } = meshed.solid;
      if (typeof material !== 'object') continue;
      const index = indexOf({ ...unchanged, ...material, isCeramic: !rank });
      eachCell(meshed, k, (cell) => {
        cells[cell] = index;
      });
    }
    const first = k * ny * nx;
    const shares = new Float64Array(nx * ny);
    // Sheets on one line may overlap, and are then one piece of metal.
    for (const line of [k, k + 1]) {
      const before = shares.slice();
      for (const sheet of sheets.filter(({ min }) => min[2] === line)) {
        const share = (sheet.solid.thickness ?? 0) / 2 / (lines[2][k + 1] - lines[2][k]);
        eachCell(sheet, k, (cell) => {
          shares[cell - first] = before[cell - first] + share;
        });
      }
    }
    for (const laminate of laminates.filter(spans)) {
      const { thickness = 0, pitch = Infinity } = laminate.solid;
      eachCell(laminate, k, (cell) => {
        shares[cell - first] = thickness / pitch;
      });
    }
    let last = { plain: -1, share: 0, index: 0 };
    for (const [n, share] of shares.entries()) {
      if (share === 0) continue;
      const plain = cells[first + n];
      if (plain !== last.plain || share !== last.share)
        last = { plain, share, index: indexOf({ ...kinds[plain], metalShare: Math.min(share, 1 - LEAST_GAP) }) };
      cells[first + n] = last.index;
    }
  }
  const opened = perEntry((plain: Filling) => indexOf({ ...plain, openShare: NOTCH_SHARE }));
  for (const notch of mesh.notches ?? []) {
    for (let k = Math.max(notch.min[2] - 1, 0); k <= Math.min(notch.max[2], nz - 1); k++) {
      eachCell(notch, k, (cell) => {
        cells[cell] = opened(kinds[cells[cell]]);
      });
    }
  }
  const stretchesAlong = [0, 1].map((axis) =>
    perEntry((own: number[]) =>
      own
        .slice(1)
        .map((line, n) => Number(((line - own[n]) / (lines[axis][n + 1] - lines[axis][n])).toFixed(STRETCH_DIGITS))),
    ),
  );
  const overLine = overLines(lines[0], model);
  let last = { plain: -1, x: 1, y: 1, z: 1, index: 0 };
  for (let k = 0; k < nz; k++) {
    const [alongX, alongY] = mesh.warp.map((rows, axis) => rows[k].map(stretchesAlong[axis]));
    for (let cell = k * ny * nx, j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, cell++) {
        const z = kinds[cells[cell]].permittivity === background ? mesh.slowing : 1;
        const [x, y] = [alongX[j][i] * (overLine[i] ? 1 : z), alongY[i][j] * z];
        if (x === 1 && y === 1 && z === 1) continue;
        // Neighbours are mostly alike, and a key is slow to make.
        if (cells[cell] !== last.plain || x !== last.x || y !== last.y || z !== last.z)
          last = { plain: cells[cell], x, y, z, index: indexOf({ ...kinds[cells[cell]], stretch: [x, y, z] }) };
        cells[cell] = last.index;
      }
    }
  }
  return { kinds, cells, counts, at: ([i, j, k]) => kinds[cells[(k * ny + j) * nx + i] ?? 0] };
}

/** Boxes of line indices that do not overlap, and cover every cell that is not background. */
export function boxesOf({ cells, counts: [nx, ny, nz] }: Fillings): { kind: number; min: Point; max: Point }[] {
  const left = cells.slice();
  const rowOf = (j: number, k: number): number => (k * ny + j) * nx;
  const boxes: ReturnType<typeof boxesOf> = [];
  for (let cell = 0; cell < left.length; cell++) {
    const kind = left[cell];
    if (kind === 0) continue;
    const min: Point = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
    const max: Point = [min[0] + 1, min[1] + 1, min[2] + 1];
    const row = (j: number, k: number): Uint16Array => left.subarray(rowOf(j, k) + min[0], rowOf(j, k) + max[0]);
    const rows = (k: number): Uint16Array[] => Array.from({ length: max[1] - min[1] }, (_, n) => row(min[1] + n, k));
    const isAlike = (run: Uint16Array): boolean => run.every((other) => other === kind);
    while (max[0] < nx && left[rowOf(min[1], min[2]) + max[0]] === kind) max[0]++;
    while (max[1] < ny && isAlike(row(max[1], min[2]))) max[1]++;
    while (max[2] < nz && rows(max[2]).every(isAlike)) max[2]++;
    for (let k = min[2]; k < max[2]; k++) for (const run of rows(k)) run.fill(0);
    boxes.push({ kind, min, max });
  }
  return boxes;
}
