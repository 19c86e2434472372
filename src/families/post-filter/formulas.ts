import type { Matrix } from 'ml-matrix';
import { EPSILON_0, MU_0, wavelength } from '../../../geometry/constants.ts';
import { heightOf, type Rect } from '../../../geometry/model.ts';
import {
  type Feed,
  facingLevel,
  type PostFilter,
  patchOf,
  postLevels,
  turnOf,
} from '../../../geometry/post-filter/filter.ts';
import { add, type Complex, complex, div, scale } from '../../numeric/complex.ts';
import type { Circuit } from '../../synthesis/circuit.ts';
import { stripImpedance } from '../common/cross-section.ts';
import { circuitOfNodes, lumpedElements, type NodalAdmittance, SLOPE_STEP } from './admittance.ts';
import { crossSectionOf, inverse } from './posts.ts';
import { cavityHeight, facing, isStacked, stackedPatches } from './stacked-patches.ts';

/**
 * The circuit of a chain from quasi-static formulas. The posts are a bundle of short lines along z, whose cross-section
 * gives their inductances and their own capacitance. The patches are plates with fringes. It is good to about a tenth.
 */
export const estimateCircuit = (filter: PostFilter, center: number): Circuit => estimateFilter(filter, center).circuit;

export interface FilterEstimate {
  circuit: Circuit;
  /**
   * For each resonator: the ceramic between its patch and the ground, and the share of its capacitance that lies there.
   * For a stacked patch, also its length of edge over its area, openings included.
   */
  plates: { gap: number; share: number; edgePerArea: number }[];
}

export function estimateFilter(filter: PostFilter, center: number): FilterEstimate {
  const { section, perLength } = crossSectionOf(filter);
  const nodes: NodalAdmittance = {
    capacitance: postCapacitance(filter, section),
    inverseInductance: inverse(postInductance(filter, perLength)).to2DArray(),
    conductance: [0, 0],
  };
  const epsilon = EPSILON_0 * filter.stack.permittivity;
  const stacked = isStacked(filter) ? stackedPatches(filter) : undefined;
  if (!stacked) addPatches(nodes.capacitance, filter);
  for (const [i, row] of stacked?.matrix.entries() ?? [])
    for (const [j, value] of row.entries()) nodes.capacitance[i][j] += epsilon * value;
  for (const [side, end] of filter.ports.entries()) {
    if (end.kind === 'feed') addFeed(nodes, filter, end, side, center);
  }
  const plates = (stacked?.gaps ?? gapsOf(filter)).map((gap, i) => {
    const { x0, x1, y0, y1 } = patchOf(filter.resonators[i]);
    const own = stacked?.matrix[i][i] ?? ((x1 - x0) * (y1 - y0)) / gap;
    return { gap, share: (epsilon * own) / nodes.capacitance[i][i], edgePerArea: stacked?.edgePerArea[i] ?? 0 };
  });
  const live = (_: unknown, i: number): boolean => !filter.resonators[i].isShorted;
  const [capacitance, inverseInductance] = [nodes.capacitance, nodes.inverseInductance].map((rows) =>
    rows.filter(live).map((row) => row.filter(live)),
  );
  return { circuit: circuitOfNodes({ ...nodes, capacitance, inverseInductance }, center), plates };
}

const gapsOf = (filter: PostFilter): number[] =>
  extentsOf(filter).map(({ tip, facing }) => Math.abs(facing - tip) - filter.stack.metalThickness);

interface Extent {
  /** Heights of a post's foot, its open end and the ground that it faces. */
  foot: number;
  tip: number;
  facing: number;
}

function extentsOf(filter: PostFilter): Extent[] {
  if (isStacked(filter)) {
    // Among the patches a post's current falls evenly to nothing, so that part of it counts a third.
    const [roof, lid] = [cavityHeight(filter), heightOf(filter.stack, filter.stack.thicknesses.length)];
    const tip = roof + (lid - roof) / 3;
    return filter.resonators.map(() => ({ foot: 0, tip, facing: tip }));
  }
  return filter.resonators.map((resonator) => {
    const { from, to } = postLevels(filter, resonator);
    const [foot, tip, facing] = [
      resonator.ground === 'floor' ? from : to,
      resonator.level,
      facingLevel(filter, resonator),
    ];
    return {
      foot: heightOf(filter.stack, foot),
      tip: heightOf(filter.stack, tip),
      facing: heightOf(filter.stack, facing),
    };
  });
}

function postInductance(filter: PostFilter, perLength: Matrix): number[][] {
  // The current goes on across the gap as displacement current, spread over the patch, which counts about half.
  const paths = extentsOf(filter).map(({ foot, tip, facing }) => [foot, (tip + facing) / 2]);
  return paths.map((a, i) =>
    paths.map((b, j) => {
      const shared = Math.min(Math.max(...a), Math.max(...b)) - Math.max(Math.min(...a), Math.min(...b));
      return Math.sign((a[1] - a[0]) * (b[1] - b[0])) * MU_0 * perLength.get(i, j) * Math.max(shared, 0);
    }),
  );
}

/** The voltage on a short post rises evenly from its foot. */
function postCapacitance(filter: PostFilter, section: number[][]): number[][] {
  const extents = extentsOf(filter);
  const voltage = ({ foot, tip }: Extent, z: number): number => (z - foot) / (tip - foot);
  return extents.map((a, i) =>
    extents.map((b, j) => {
      const low = Math.max(Math.min(a.foot, a.tip), Math.min(b.foot, b.tip));
      const high = Math.max(low, Math.min(Math.max(a.foot, a.tip), Math.max(b.foot, b.tip)));
      const product = (z: number): number => voltage(a, z) * voltage(b, z);
      const integral = ((high - low) * (product(low) + 4 * product((low + high) / 2) + product(high))) / 6;
      return EPSILON_0 * filter.stack.permittivity * section[i][j] * integral;
    }),
  );
}

/** A plate over a ground plane, for unit permittivity. Each pair of edges adds the fringe of a microstrip. */
function plate({ x0, x1, y0, y1 }: Rect, distance: number): number {
  const fringe = (across: number): number => 1.393 + 0.667 * Math.log(across / distance + 1.444);
  const [length, width] = [x1 - x0, y1 - y0];
  // The post takes the place of the field behind the plate, which is about a third of that fringe.
  return (length * width) / distance + (2 / 3) * (length * fringe(width) + width * fringe(length));
}

function addPatches(capacitance: number[][], filter: PostFilter): void {
  const { stack, resonators } = filter;
  const epsilon = EPSILON_0 * stack.permittivity;
  const extents = extentsOf(filter);
  const gaps = gapsOf(filter);
  const { metalThickness } = stack;
  const put = (i: number, j: number, value: number): void => {
    capacitance[i][j] += epsilon * value;
    if (i !== j) capacitance[j][i] += epsilon * value;
  };
  for (const [i, resonator] of resonators.entries()) put(i, i, plate(patchOf(resonator), gaps[i]));
  for (const coupling of filter.couplings) {
    const turned = turnOf(filter, coupling);
    const pair = coupling.between.toSorted((a, b) => turned(resonators[a].post).x0 - turned(resonators[b].post).x0);
    const [i, j] = pair;
    const [left, right] = pair.map((n) => turned(patchOf(resonators[n])));
    const overlap = left.x1 - right.x0;
    const width = Math.max(0, Math.min(left.y1, right.y1) - Math.max(left.y0, right.y0));
    const isSameWay = resonators[i].ground === resonators[j].ground;
    if (resonators[i].level === resonators[j].level && isSameWay) {
      // Cohn's edge coupling, in a guide about as high as the fringe reaches.
      const apart = Math.max(-overlap, 1e-3 * gaps[i]);
      const open = width * openShare(filter, patchOf(resonators[i]), patchOf(resonators[j]));
      put(i, j, (open * Math.log(Math.tanh((Math.PI * apart) / (8 * gaps[i])))) / Math.PI);
    } else {
      const apart = Math.abs(extents[i].tip - extents[j].tip);
      const distance = Math.max(apart - metalThickness, Math.min(...stack.thicknesses) / 2);
      const area = facing(overlap, distance) * (width + distance);
      put(i, j, -area / distance);
      for (const n of pair) put(n, n, area / distance);
      // The patch that lies behind the other is hidden from its ground there.
      const behind = gaps[i] > gaps[j] ? i : j;
      if (isSameWay) put(behind, behind, -area / gaps[behind]);
    }
    if (!coupling.plate) continue;
    const middle = (turned(resonators[i].post).x1 + turned(resonators[j].post).x0) / 2;
    const { length, width: across, level } = coupling.plate;
    const distance = Math.abs(heightOf(stack, level) - extents[i].tip) - metalThickness;
    const covers = [left.x1 - middle + length / 2, middle + length / 2 - right.x0];
    const areas = covers.map((cover) => facing(cover, distance) * (across + distance));
    const toGround = plate(
      { x0: 0, x1: length, y0: 0, y1: across },
      Math.max(gaps[i] - distance - metalThickness, distance / 4),
    );
    const total = (areas[0] + areas[1]) / distance + toGround;
    put(i, j, -(areas[0] * areas[1]) / distance ** 2 / total);
    for (const [n, node] of pair.entries())
      put(node, node, (areas[n] / distance) * (1 - areas[n] / distance / total) - areas[n] / gaps[node]);
  }
}

/** How much of two patches' edges the partition leaves facing each other. A window passes about the square of its share. */
function openShare({ partition = [], stack }: PostFilter, one: Rect, other: Rect): number {
  if (one.x1 > 0 === other.x1 > 0 || one.y0 !== other.y0) return 1;
  const hidden = partition
    .filter(({ to }) => to === stack.thicknesses.length)
    .reduce((sum, { y0, y1 }) => sum + Math.max(0, Math.min(y1, one.y1) - Math.max(y0, one.y0)), 0);
  return (1 - hidden / (one.y1 - one.y0)) ** 2;
}

/** A strip on a post acts as an autotransformer of these `turns`, behind a `leakage` inductance. */
export function tapOf(
  filter: PostFilter,
  index: number,
  level: number,
): { turns: number; inductance: number; leakage: number } {
  const { foot, tip, facing } = extentsOf(filter)[index];
  const height = heightOf(filter.stack, level);
  const inductance = 1 / inverse(postInductance(filter, crossSectionOf(filter).perLength)).get(index, index);
  const turns = Math.min(1, (height - foot) / ((tip + facing) / 2 - foot) + (facing - tip) / (2 * (facing - foot)));
  return { turns, inductance, leakage: turns * (1 - turns) * inductance };
}

/** The impedance of a strip that crosses a filter's cavity, which is `housingWidth` wide there. */
export function stripIn(
  filter: PostFilter,
  { width, level }: Pick<Feed, 'width' | 'level'>,
  housingWidth: number,
): number {
  const { stack } = filter;
  const { permittivity, metalThickness } = stack;
  const section = {
    housingWidth,
    housingHeight: cavityHeight(filter),
    height: heightOf(stack, level),
    permittivity,
    metalThickness,
  };
  return stripImpedance(Math.min(width, 0.9 * housingWidth), section);
}

/** A feed's strip, from its step to its post. */
export function feedLine(filter: PostFilter, feed: Feed, side: number): { line: number; length: number } {
  const { resonators, cavity, ports } = filter;
  const { post } = resonators[ports[side].resonator];
  const length = (side ? cavity.x1 - post.x1 : post.x0 - cavity.x0) - feed.setback;
  return { line: stripIn(filter, feed, cavity.y1 - cavity.y0), length };
}

/** The feed is a line from the port to a tap on the post. */
function addFeed(nodes: NodalAdmittance, filter: PostFilter, feed: Feed, side: number, center: number): void {
  const i = filter.ports[side].resonator;
  const { permittivity } = filter.stack;
  const { line, length } = feedLine(filter, feed, side);
  const { turns, leakage } = tapOf(filter, i, feed.level);
  const admittance = (frequency: number): Complex => {
    const angle = (2 * Math.PI * length) / wavelength(frequency, permittivity);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const seen = scale(div(complex(feed.impedance * cos, line * sin), complex(line * cos, feed.impedance * sin)), line);
    return div(complex(turns ** 2), add(seen, complex(0, 2 * Math.PI * frequency * leakage)));
  };
  const [below, at, above] = [1 - SLOPE_STEP, 1, 1 + SLOPE_STEP].map((ratio) => admittance(ratio * center));
  const { capacitance, inverseInductance } = lumpedElements(below.im, at.im, above.im, center);
  nodes.capacitance[i][i] += capacitance;
  nodes.inverseInductance[i][i] += inverseInductance;
  nodes.conductance[side] = at.re;
}
