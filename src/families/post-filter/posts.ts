import { LuDecomposition, Matrix } from 'ml-matrix';
import { heightOf, type Rect } from '../../../geometry/model.ts';
import { isInChannel, type PostFilter } from '../../../geometry/post-filter/filter.ts';
import { same, span } from '../../../geometry/rect.ts';
import { recentValues } from '../../numeric/recent.ts';
import { capacitanceMatrix, faceWires, rectWires, type Wire } from '../common/cross-section.ts';
import { fenceSpacing } from './channel-formulas.ts';

/** Not a number when the search has pushed a post into a wall, which sizing takes as a very poor design. */
export function inverse(rows: number[][]): Matrix {
  const [factors, unit] = [new LuDecomposition(rows), Matrix.eye(rows.length)];
  return factors.isSingular() ? unit.fill(Number.NaN) : factors.solve(unit);
}

interface CrossSection {
  /** The posts' capacitance matrix per unit length and permittivity, and its inverse, which gives their inductances. */
  section: number[][];
  perLength: Matrix;
}

/** Most dimensions leave the cross-section alone, and solving it is most of the work. */
const recent = recentValues<CrossSection>();

/** The posts and walls of a filter, seen from above. A wall with a sill counts as closed. */
export function crossSectionOf(filter: PostFilter): CrossSection {
  const { resonators, cavity, viaPad, couplings, partition } = filter;
  const posts = resonators.map(({ post }) => post);
  const walls = couplings.map(({ wall }) => wall && (wall.sill > 0 || wall.window));
  const ridges = couplings.map(({ ridge }) => ridge && [ridge, filter.stack.thicknesses]);
  return recent(JSON.stringify([posts, cavity, viaPad, isInChannel(filter), walls, partition, ridges]), () => {
    const section = capacitanceMatrix(
      posts.map((post) => postWires(filter, post)),
      isInChannel(filter) ? channelOf(filter) : cavity,
      [...wallWires(filter), ...partitionWires(filter)],
      !partition && [cavity, ...posts].every(({ y0, y1 }) => same(y0, -y1)),
    );
    return { section, perLength: inverse(withRidges(filter, section)) };
  });
}

/** A channel has no end walls. */
function channelOf(filter: PostFilter): Rect {
  const width = fenceSpacing(filter);
  return span(filter.cavity.x0 - width, filter.cavity.x1 + width, width);
}

/**
 * The inverse of the posts' inductance matrix, with any joining ridges. The flux that passes between two posts must squeeze
 * over a ridge, which adds reluctance to that path, for the ridge's width and a fringe of about its height.
 */
function withRidges({ stack, couplings, resonators }: PostFilter, section: number[][]): number[][] {
  const reluctance = section.map((row) => [...row]);
  for (const { between, ridge } of couplings) {
    if (!ridge) continue;
    const [i, j] = between;
    const [height, lid] = [ridge.level, stack.thicknesses.length].map((level) => heightOf(stack, level));
    const added =
      ((ridge.width + height) / (resonators[j].post.x0 - resonators[i].post.x1)) * (height / (lid - height));
    for (const a of between) for (const b of between) reluctance[a][b] += a === b ? added : -added;
  }
  return reluctance;
}

/** A post that is one via is a single wire. */
export const postWires = ({ viaPad }: PostFilter, post: Rect): Wire[] =>
  viaPad ? [{ x: (post.x0 + post.x1) / 2, y: 0, radius: post.y1 }] : rectWires(post, 2);

/** As a share of the housing. It leaves a wall's wires some length, however far a search opens its window. */
const WIDEST_WINDOW = 0.98;

/** Those across a line of posts. */
function wallWires({ couplings, resonators, cavity }: PostFilter): Wire[] {
  const width = cavity.y1 - cavity.y0;
  return couplings.flatMap(({ between: [i, j], wall }) => {
    const x = (resonators[i].post.x1 + resonators[j].post.x0) / 2;
    if (!wall) return [];
    if (wall.sill > 0) return faceWires([x, -width / 2], [x, width / 2], 9);
    const edge = Math.min(wall.window ?? width, WIDEST_WINDOW * width) / 2;
    return [-1, 1].flatMap((side) => faceWires([x, side * edge], [x, (side * width) / 2], 4));
  });
}

/** With this many wires for each pair of posts, what leaks between them is under a thousandth in k. */
const PARTITION_WIRES = 7;

function partitionWires({ partition = [], resonators, stack }: PostFilter): Wire[] {
  const runs: [number, number][] = [];
  for (const [n, { y0, y1, to }] of partition.entries()) {
    const isJoined = n > 0 && Math.min(to, partition[n - 1].to) < stack.thicknesses.length;
    if (isJoined) runs[runs.length - 1][1] = y1;
    else runs.push([y0, y1]);
  }
  const count = Math.ceil((PARTITION_WIRES * resonators.length) / 2 / runs.length);
  return runs.flatMap(([y0, y1]) => faceWires([0, y0], [0, y1], count));
}
