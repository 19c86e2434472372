import { isTraced } from '../../../geometry/boundaries.ts';
import { wavelength } from '../../../geometry/constants.ts';
import { highestPermittivity, type Model, type Point } from '../../../geometry/model.ts';
import type { Accuracy } from '../../../src/structure/solver.ts';
import { type AxisMesh, type AxisPlan, type AxisSettings, placeAxis, planAxis } from './axis.ts';
import { airRound, type Detail, type Domain, domainOf, edgeResonates } from './domain.ts';
import { contacts, type Face, facesOf, isHidden, solidOfFace } from './faces.ts';
import { cellBeside } from './grading.ts';
import { extensionOf } from './line-ends.ts';
import { slowingOf } from './slow-air.ts';
import type { Solid } from './solids.ts';
import { needsResolving } from './thickness.ts';
import { tracedMesh } from './traced/mesh.ts';
import type { Mesh, MeshLines, Triple } from './types.ts';
import { placeWarp, planWarp } from './warp.ts';

/** The longest cell before refinement, in shortest wavelengths. A wave then runs 0.5% too slow at most. */
const LARGEST_CELL = 1 / 18;

/** In sides of a via that is a whole post. With one cell across, its size would hang on the cells that happen to lie round it. */
const POST_CELL = 0.45;

/** The counts of lines, which `like` keeps from one model to the next. */
interface Plan {
  scene: Domain;
  /** The scene's solids that are meshed. */
  kept: number[];
  axes: Triple<AxisPlan>;
}

/** The rectilinear mesh of a model. Every face of metal gets a line, and the cells grow away from those. */
export function meshOf(
  model: Model,
  request: Accuracy & Pick<Detail, 'odd'>,
  topFrequency: number,
  portOf: Detail['portOf'],
): Mesh {
  const largest = LARGEST_CELL * wavelength(topFrequency, highestPermittivity(model.stack));
  const cell = Math.min(request.cell, largest);
  const { like, grade, odd } = request;
  const literal = grade === 'literal' || grade === 'literal-no-air' ? grade : undefined;
  const isWarped = grade !== 'sizing' && !literal;
  const sizes = { cell, largest, refine: request.refine, isWarped };
  const anchor = like ?? model;
  const resolved =
    anchor.stack.metalThickness > 0 && (Boolean(literal) || needsResolving(anchor, cell / request.refine));
  const slowing = literal || isTraced(model) ? 1 : slowingOf(anchor, topFrequency);
  const detail = {
    literal,
    resolved,
    odd,
    isWarped,
    portOf,
    hasSmallTerminals: slowing > 1,
    absorbs: edgeResonates(anchor, topFrequency),
    air: airRound(anchor, topFrequency),
  };
  if (isTraced(model)) return tracedMesh(model, like, { ...sizes, topFrequency }, detail);
  const { scene, kept, axes } = planMesh(model, sizes, detail, like && planMesh(like, sizes, detail));
  const meshedIn = ({ solids }: Domain): Solid[] => kept.map((index) => solids[index]);
  const place = (domain: Domain): Triple<AxisMesh> => {
    const meshed = meshedIn(domain);
    const z = placeAxis(meshed, axes[2]);
    const heightAt = heightsOn(z, sizes);
    const [x, y] = [axes[0], axes[1]].map((plan) =>
      placeAxis(meshed, { ...plan, settings: { ...plan.settings, heightAt } }),
    );
    return [x, y, z];
  };
  const placed = place(scene);
  const plans = isWarped ? [0, 1].map((axis) => planWarp(meshedIn(scene), axes[axis], placed)) : undefined;
  const extension = extensionOf(scene.ends, placed[2].lines, topFrequency);
  const linesOf = (own: Triple<AxisMesh>): MeshLines => {
    const [x, y, z] = own.map(({ lines }) => lines);
    const rowsAlong = (axis: number): number[][][] =>
      plans
        ? placeWarp(plans[axis], axes[axis], own[axis])
        : z.slice(1).map(() => own[1 - axis].lines.slice(1).map(() => own[axis].lines));
    return {
      lines: [x, y, extension.linesOf(z)],
      warp: [extension.layersOf(rowsAlong(0)), extension.layersOf(rowsAlong(1))],
    };
  };
  const corner = (face: number): Point => [placed[0].lineOf[face], placed[1].lineOf[face], placed[2].lineOf[face]];
  return {
    scene,
    slowing,
    ...linesOf(placed),
    solids: kept.map((index, n) => ({
      solid: scene.solids[index],
      ...extension.spanOf(corner(2 * n), corner(2 * n + 1)),
    })),
    linesFor: (variant) => linesOf(place(domainOf(variant, detail))),
  };
}

type Sizes = Pick<AxisSettings, 'cell' | 'largest' | 'refine' | 'isWarped'>;

function planMesh(model: Model, sizes: Sizes, detail: Detail, earlier?: Plan): Plan {
  const scene = domainOf(model, detail);
  const inside = scene.solids.map((_, index) => index).filter((index) => scene.includes(scene.solids[index]));
  const candidates = inside.map((index) => scene.solids[index]);
  const allContacts = contacts(candidates);
  const kept = inside.filter((_, n) => !isHidden(candidates, allContacts, n));
  const solids = kept.map((index) => scene.solids[index]);
  const touching = kept.length === inside.length ? allContacts : contacts(solids);
  const faces = [0, 1, 2].map((axis) =>
    facesOf(solids, touching, axis, sizes.cell / sizes.refine, Boolean(detail.literal)),
  );

  const plan = (axis: number, heightAt: AxisSettings['heightAt']): AxisPlan => {
    const sizeAt = (face: number): number => wantedSize(solids, faces, axis, face, sizes);
    const magnetic: [boolean, boolean] = [scene.walls[axis][0] === 'magnetic', scene.walls[axis][1] === 'magnetic'];
    return planAxis(solids, faces[axis], { ...sizes, axis, magnetic, sizeAt, heightAt }, earlier?.axes[axis]);
  };
  const z = plan(2, () => 0);
  const heightAt = heightsOn(placeAxis(solids, z), sizes);
  return { scene, kept, axes: [plan(0, heightAt), plan(1, heightAt), z] };
}

/** The height of the cells at each solid. */
function heightsOn({ lines, lineOf }: AxisMesh, { cell, refine }: Sizes): AxisSettings['heightAt'] {
  const beside = (solid: number, direction: 1 | -1): number =>
    cellBeside(lines, lineOf[2 * solid + Number(direction > 0)], direction, cell / refine);
  return (solid) => Math.hypot(beside(solid, 1), beside(solid, -1)) / Math.SQRT2;
}

/** Cells are smallest at the free edges of sheets, where the field is most singular. */
function wantedSize(solids: Solid[], faces: Face[][], axis: number, face: number, { cell, largest }: Sizes): number {
  if (face < 2) return largest;
  const index = solidOfFace(face);
  const solid = solids[index];
  if (solid.kind === 'via' && axis < 2) {
    const side = solid.max[axis] - solid.min[axis];
    if (solid.isPost) return POST_CELL * side;
    return solid.soft ? 2.5 * side : Math.min(1.5 * side, 1.5 * cell);
  }
  if (solid.soft) return 3 * cell;
  if (solid.kind === 'ridge') return cell;
  if (solid.kind !== 'sheet') return 1.5 * cell;
  const hasFreeEdge = [0, 1].some((across) => faces[across][2 * index].free || faces[across][2 * index + 1].free);
  return hasFreeEdge ? cell : 3 * cell;
}
