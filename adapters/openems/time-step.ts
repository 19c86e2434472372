import { LIGHT_SPEED } from '../../geometry/constants.ts';
import { bisect } from '../../src/numeric/bisect.ts';
import { metalShareBound } from './mesh/fillings.ts';
import type { Mesh } from './mesh/mesh.ts';

/** The share of the stability limit that is used. */
const SAFETY = 0.97;

/**
 * The longest stable time step, from the mesh's highest resonance. The solver's own rule judges each cell alone, and
 * beside one thin cell takes steps about half this long.
 */
export function timeStep(mesh: Mesh): number {
  const {
    lines,
    solids,
    scene: { model, background },
  } = mesh;
  const fillings = solids.flatMap(({ solid: { material } }) =>
    typeof material === 'object' ? [material.permittivity] : [],
  );
  const speed = LIGHT_SPEED / Math.sqrt(Math.min(background, ...fillings));
  // The odd half of a mirrored model ends on the plane that the even half's last cell straddles.
  const x = model.mirror.x ? lines[0].with(-1, 0) : lines[0];
  // A cell beside a sheet acts as only the gap that the metal leaves of it.
  const vertical = stiffness(lines[2]) / (1 - metalShareBound(mesh));
  const columns = [...new Set(mesh.across)];
  const sideways = Math.max(...columns.map((own) => stiffness(own)));
  // Along a row of warped cells, the impedance steps up for one polarisation and down for the other.
  const rows = lines[1].slice(1).map((_, j) => mesh.across.map((own) => own[j + 1] - own[j]));
  const stepped = rows.filter((widths) => Math.max(...widths) > 1.001 * Math.min(...widths));
  const weights = stepped.flatMap((widths) => [widths, widths.map((width) => 1 / width)]);
  const lengthwise = Math.max(stiffness(x), ...weights.map((each) => stiffness(x, each)));
  return (SAFETY * 2) / (speed * Math.sqrt(lengthwise + sideways + vertical));
}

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
