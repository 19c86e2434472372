import { LIGHT_SPEED } from '../../geometry/constants.ts';
import { bisect } from '../../src/numeric/bisect.ts';
import { metalShareBound, NOTCH_SHARE } from './mesh/fillings.ts';
import { overLines } from './mesh/slow-air.ts';
import type { Mesh } from './mesh/types.ts';

/** The share of the stability limit that is used. */
const SAFETY = 0.97;

/**
 * The longest stable time step, from the mesh's highest resonance. The solver's own rule judges each cell alone, and
 * beside one thin cell takes steps about half this long.
 */
export function timeStep(mesh: Mesh): number {
  const { lines, warp, solids, slowing } = mesh;
  const { model, background } = mesh.scene;
  const fillings = solids.flatMap(({ solid: { material } }) =>
    typeof material === 'object' ? [material.permittivity] : [],
  );
  const speed = LIGHT_SPEED / Math.sqrt(Math.min(background * slowing ** 2, ...fillings));
  // The odd half of a mirrored model ends on the plane that the even half's last cell straddles.
  const halved = (own: number[], axis: number): number[] => (axis === 0 && model.mirror.x ? own.with(-1, 0) : own);
  const [lengthwise, sideways] = [0, 1].map((axis) => {
    const ofRows = distinct([...new Set(warp[axis])].flat()).map((own) => stiffness(halved(own, axis)));
    // Where the cells of a row are warped across it, the impedance steps up for one polarisation and down for the other.
    const widths = [...new Set(warp[1 - axis])].flatMap((rows) =>
      lines[1 - axis].slice(1).map((_, n) => rows.map((own) => own[n + 1] - own[n])),
    );
    const stepped = distinct(widths.filter((own) => Math.max(...own) > 1.001 * Math.min(...own)));
    const weights = stepped.flatMap((own) => [own, own.map((width) => 1 / width)]);
    return Math.max(...ofRows, ...weights.map((each) => stiffness(halved(lines[axis], axis), each)));
  });
  // A cell beside a sheet acts as only the gap that the metal leaves of it.
  const vertical = stiffness(lines[2]) / (1 - metalShareBound(mesh));
  // The air over a board's lines is not slowed along them. Each run of it takes in the two cells that follow.
  const isOver = overLines(lines[0], model);
  const leads = [lines[0].slice(0, isOver.indexOf(false) + 3), lines[0].slice(isOver.lastIndexOf(false) - 1)];
  const overLine =
    slowing > 1 ? slowing ** 2 * Math.max(...leads.slice(0, model.mirror.x ? 1 : 2).map((own) => stiffness(own))) : 0;
  // The face over a notch's cell lies half in it.
  const notched = mesh.notches?.length ? (1 + 1 / NOTCH_SHARE) / 2 : 1;
  return (SAFETY * 2) / (speed * Math.sqrt(notched * (Math.max(lengthwise, overLine) + sideways) + vertical));
}

const distinct = (rows: number[][]): number[][] => [
  ...new Map([...new Set(rows)].map((row) => [row.join(), row])).values(),
];

/** The largest eigenvalue of the second difference on one axis, by bisection on the pivots of its tridiagonal matrix. `weights` are the cells' admittances. */
export function stiffness(lines: number[], weights?: number[]): number {
  const cells = lines.slice(1).map((line, n) => line - lines[n]);
  const isAbove = (trial: number): boolean => {
    let pivot = Infinity;
    for (let n = 1; n < cells.length; n++) {
      const before = cells[n - 1];
      const after = cells[n];
      const a = weights?.[n - 1] ?? 1;
      const b = weights?.[n] ?? 1;
      pivot = (trial * (a * before + b * after)) / 2 - a / before - b / after - (a * a) / (before ** 2 * pivot);
      if (pivot <= 0) return false;
    }
    return true;
  };
  return bisect((trial) => (isAbove(trial) ? 1 : -1), 0, 4 / Math.min(...cells) ** 2);
}
