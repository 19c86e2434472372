import { max, min } from 'd3-array';
import { TOUCHING } from '../../../../geometry/contour.ts';
import { highestPermittivity, type Model, type Point } from '../../../../geometry/model.ts';
import { gapBetween } from '../../../../geometry/rect.ts';
import { distance } from '../../../../geometry/rules/edges.ts';
import { SolverError } from '../../../../src/errors.ts';
import { type Detail, type Domain, domainOf } from '../domain.ts';
import { cellBeside } from '../grading.ts';
import { extensionOf } from '../line-ends.ts';
import type { Solid } from '../solids.ts';
import type { Mesh, MeshedSolid, MeshLines, Triple } from '../types.ts';
import { checkFaithful } from './faithful.ts';
import { type Island, isFlatOrTraced, type Rim, rectOfSolid, type Sheaf, sharesHeight, sheavesOf } from './islands.ts';
import { nearestLine, type TracedAxis, tracedAxis } from './lines.ts';
import { AXES, boxMarks, facing, insetOf, type Mark, tracedMarks } from './marks.ts';
import { cellsOf, cornersOf, notchesOf, Plane } from './raster.ts';

/*
 * The mesh of a model with polygons. The metal of each level is merged. Its straight edges get lines, as a box's do, and the
 * rest becomes a staircase of cells. All else is a box on the nearest lines.
 */

export interface TracedSizes {
  /** At an edge, and far from any, before refinement. */
  cell: number;
  largest: number;
  refine: number;
  topFrequency: number;
}

/** Past this many, no machine has the memory, and finding the cells alone would take minutes. */
const MOST_CELLS = 1e8;

/**
 * How far from all live metal the field is strong: in cells at an edge, which go by the height over the ground, and with no ground
 * as a share of that metal's size. With less, the inductance of a loop is 1% too low.
 */
const NEAR = { cells: 4, ofSize: 1 / 3 };

type Span = Omit<MeshedSolid, 'solid'>;

interface Plan {
  axes: Triple<TracedAxis>;
  /** Where each of the domain's solids lies. The first of a sheaf has the cells of all. */
  spans: Span[][];
  notches: Span[];
}

export function tracedMesh(model: Model, like: Model | undefined, given: TracedSizes, detail: Detail): Mesh {
  // A coarser mesh than the usual still needs its cells across each narrow place.
  const coarser = Math.min(given.refine, 1);
  const sizes = {
    ...given,
    cell: given.cell / coarser,
    largest: given.largest / coarser,
    refine: given.refine / coarser,
  };
  const scene = domainOf(model, detail);
  const movedTo = ({ axes }: Plan, { solids }: Domain): Triple<number[]> | undefined => {
    const lines = axes.map((axis) => axis.linesFor(solids));
    return lines.includes(undefined) ? undefined : (lines as Triple<number[]>);
  };
  const other = like && domainOf(like, detail);
  const earlier = other?.solids.length === scene.solids.length ? planOf(other, sizes) : undefined;
  const kept = earlier && movedTo(earlier, scene);
  const plan = kept ? earlier : planOf(scene, sizes);
  const lines = kept ?? (plan.axes.map((axis) => axis.lines) as Triple<number[]>);
  const extension = extensionOf(scene.ends, lines[2], sizes.topFrequency);
  const unwarped = ([x, y, inner]: Triple<number[]>): MeshLines => {
    const z = extension.linesOf(inner);
    const [alongX, alongY] = [y.slice(1).map(() => x), x.slice(1).map(() => y)];
    return { lines: [x, y, z], warp: [z.slice(1).map(() => alongX), z.slice(1).map(() => alongY)] };
  };
  return {
    scene,
    slowing: 1,
    notches: plan.notches.map(({ min, max }) => extension.spanOf(min, max)),
    ...unwarped(lines),
    solids: plan.spans.flatMap((spans, n) =>
      spans.map((span) => ({ ...span, solid: scene.solids[n], ...extension.spanOf(span.min, span.max) })),
    ),
    linesFor: (variant) => unwarped(movedTo(plan, domainOf(variant, detail)) ?? lines),
  };
}

function nearOf({ solids, isInAir }: Domain, axis: number, cell: number): [number, number] {
  const metal = solids.filter(({ material }) => material === 'metal');
  const live = metal.filter(({ soft }) => !soft);
  if (!isInAir || live.length === 0) return [-Infinity, Infinity];
  const spans = [0, 1, 2].map((own) => [
    min(live, (solid) => solid.min[own]) ?? 0,
    max(live, (solid) => solid.max[own]) ?? 0,
  ]);
  const size = live.length < metal.length ? 0 : Math.max(...spans.map(([low, high]) => high - low));
  const reach = Math.max(NEAR.cells * cell, NEAR.ofSize * size);
  return [spans[axis][0] - reach, spans[axis][1] + reach];
}

function planOf(scene: Domain, { cell, largest, refine }: TracedSizes): Plan {
  const { solids, walls, model } = scene;
  const sheaves = sheavesOf(solids, cell);
  const clearings = solids.filter(({ ofLead }) => ofLead === 'clearing');
  const isCleared = (solid: Solid): boolean =>
    solid.kind === 'via' &&
    clearings.some((each) => sharesHeight(each, solid) && gapBetween(rectOfSolid(each), rectOfSolid(solid)) < 0);
  const isKept = solids.map((solid) => scene.includes(solid) && !isCleared(solid));
  const axisWith = (
    axis: number,
    faces: (Mark | undefined)[],
    traced: ReturnType<typeof tracedMarks>[],
  ): TracedAxis => {
    const dense = solids.filter(({ material }) => typeof material === 'object');
    const stretches = [
      ...traced.flatMap((each) => each.stretches),
      ...dense.map(({ min, max }) => ({ from: min[axis], to: max[axis], size: largest })),
    ];
    const marks = [
      ...faces.flatMap((mark, face) => (mark && isKept[face >> 1] ? mark : [])),
      ...traced.flatMap((each) => each.marks),
    ];
    const inAir = largest * Math.sqrt(highestPermittivity(model.stack) / scene.background);
    const near = nearOf(scene, axis, cell);
    return tracedAxis({ marks, stretches, near, largest: inAir, refine, walls: walls[axis] }, solids);
  };

  const faces = [0, 1, 2].map((axis) => boxMarks(solids, axis, cell));
  // An edge is inset by the cells over and under it too, so those follow its narrowest line.
  for (const { members, islands } of sheaves) {
    const long = islands.flatMap(({ rims, soft }) =>
      rims.filter((rim) => !soft && distance(rim.start, rim.end) > 2 * rim.size),
    );
    const size = min(long, (rim) => rim.size) ?? Infinity;
    for (const mark of faces[2].slice(2 * members[0], 2 * members[0] + 2))
      if (mark) mark.size = Math.min(mark.size, size);
  }
  const z = axisWith(2, faces[2], []);
  const heights = sheaves.map(({ members: [first] }) => {
    const [below, above] = [solids[first].min[2], solids[first].max[2]].map((at, side) =>
      cellBeside(z.lines, nearestLine(z.lines, at), side ? 1 : -1, cell / refine),
    );
    return Math.hypot(below, above) / Math.SQRT2;
  });
  const rimsUnder = (solid: Solid, axis: number, at: number): { rim: Rim; sheaf: number }[] =>
    sheaves.flatMap((sheaf, n) =>
      touchedRims(solids, sheaf, solid, axis, at, refine).map((rim) => ({ rim, sheaf: n })),
    );
  /** A port that ends on the edge of a conductor goes with that edge, and needs no line of its own. */
  const onRims = [0, 1].map((axis) =>
    faces[axis].map((mark, face) => {
      const solid = solids[face >> 1];
      const isPort = mark?.rank === 'port' || (mark?.rank === 'weak' && solid.ofLead === 'plane');
      const [found] = mark && isPort ? rimsUnder(solid, axis, mark.at) : [];
      if (!found) return undefined;
      const { rim, sheaf } = found;
      const inset = insetOf(rim, solids[sheaves[sheaf].members[0]], rim.size / refine, heights[sheaf]);
      return rim.start[AXES[axis]] - rim.outward[AXES[axis]] * inset;
    }),
  );
  const [x, y] = [0, 1].map((axis) =>
    axisWith(
      axis,
      faces[axis].map((mark, face) => (onRims[axis][face] === undefined ? mark : undefined)),
      sheaves.map((sheaf, n) => tracedMarks(solids, sheaf, axis, { refine, height: heights[n] })),
    ),
  );
  const axes: Plan['axes'] = [x, y, z];
  const count = x.lines.length * y.lines.length * z.lines.length;
  if (count > MOST_CELLS)
    throw new SolverError(
      'too-large',
      `The model needs ${count} cells, and the limit is ${MOST_CELLS}. Give structure.outline a smaller rectangle, which crops the artwork, or give a larger structure.cell.`,
    );

  const lineOf = (axis: number, face: number): number => {
    const mark = faces[axis][face];
    const at = onRims[axis]?.[face] ?? mark?.placeWith(Math.min(mark.size, largest) / refine) ?? 0;
    return nearestLine(axes[axis].lines, at);
  };
  const plane = new Plane(x.lines, y.lines);
  const boxesIn = (cells: Set<number>, n: number): Span[] =>
    plane.boxesOf(cells).map(({ min, max }) => ({
      min: [min[0], min[1], lineOf(2, 2 * n)],
      max: [max[0], max[1], lineOf(2, 2 * n + 1)],
    }));
  const spans = solids.map((solid, n): Span[] => {
    if (!isKept[n] || isFlatOrTraced(solid) || solid.ofLead === 'clearing') return [];
    if (solid.rings) return boxesIn(plane.inside(solid.rings), n);
    const [min, max] = [0, 1].map((side) => [0, 1, 2].map((axis) => lineOf(axis, 2 * n + side)) as Point);
    return [{ min, max }];
  });
  const standing = spans.flatMap(([span], n) => {
    const solid = solids[n];
    const isPort = solid.material === 'load' || (solid.isGap && solid.material === 'none');
    return span && (solid.kind === 'via' || isPort) ? { solid, ...span } : [];
  });
  const notches: Span[][] = [];
  for (const [n, { members, islands }] of sheaves.entries()) {
    const first = solids[members[0]];
    const rasters = islands.map((island) => ({
      island,
      cells: cellsOf(plane, island, (rim, size) => insetOf(rim, first, size, heights[n]), refine),
    }));
    checkFaithful(
      plane,
      rasters,
      standing.filter(({ solid }) => sharesHeight(solid, first)),
    );
    const slantedOf = ({ rims }: Island): Rim[] => rims.filter((rim) => facing(rim, refine) === undefined);
    const steps = rasters.flatMap(({ island, cells }) => notchesOf(plane, slantedOf(island), cells, refine));
    notches.push(boxesIn(new Set(steps), members[0]));
    spans[members[0]] = rasters.flatMap(({ island, cells }) => {
      if (first.kind === 'sheet' || slantedOf(island).length === 0) return boxesIn(cells, members[0]);
      const { corners, density } = cornersOf(plane, island, cells);
      const rest = new Set([...cells].filter((cell) => !corners.has(cell)));
      return [...boxesIn(rest, members[0]), ...boxesIn(corners, members[0]).map((span) => ({ ...span, density }))];
    });
  }
  return { axes, spans, notches: notches.flat() };
}

/** The straight rims of a sheaf that a face of a box lies on, or so little inside that an inset would leave it behind. */
function touchedRims(
  solids: Solid[],
  { members, islands }: Sheaf,
  solid: Solid,
  axis: number,
  at: number,
  refine: number,
): Rim[] {
  if (!sharesHeight(solids[members[0]], solid)) return [];
  const [key, other] = [AXES[axis], AXES[1 - axis]];
  return islands.flatMap(({ rims }) =>
    rims.filter((rim) => {
      const depth = (rim.start[key] - at) * rim.outward[key];
      const [low, high] = [Math.min(rim.start[other], rim.end[other]), Math.max(rim.start[other], rim.end[other])];
      const isBeside = low < solid.max[1 - axis] + TOUCHING && high > solid.min[1 - axis] - TOUCHING;
      return isBeside && facing(rim, refine) === axis && depth > -TOUCHING && depth < rim.size / refine / 2;
    }),
  );
}
