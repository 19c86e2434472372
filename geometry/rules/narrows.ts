import type { Vertex } from '../model.ts';
import { between, cross, distance, dotProduct, type Edge, type Edges, minus, nearestAlong } from './edges.ts';
import { type Fault, SLACK, tooSmall } from './violation.ts';

/** A sharper corner tapers to nothing over more than the rule's own length, as where two pads barely overlap. */
const SHARPEST_DEGREES = 45;
/** An edge shorter than this many nanometres is a remnant of rounding, and its direction means nothing. */
const REMNANT = 50;

/**
 * Where metal is narrower than `minLine`, or a gap or notch narrower than `minSpace`. Only a true narrow counts: a
 * place from which the two edges move no closer. So the chords of a pad and the two sides of a corner do not.
 */
export function narrowFaults(edges: Edges, minLine: number, minSpace: number): Fault[] {
  const faults: Fault[] = [];
  const reach = Math.max(minLine, minSpace);
  const add = (fault: Fault): void => {
    if (!faults.some((old) => old.problem === fault.problem && distance(old, fault) < reach / 2)) faults.push(fault);
  };
  edges.all.forEach((a, i) => {
    const wedge = wedgeAt(a);
    if (wedge) add(wedge);
    for (const j of edges.near(a.start, a.end, reach)) {
      const b = edges.all[j];
      if (j <= i || a.end === b.start || b.end === a.start) continue;
      const narrow = narrowBetween(a, b);
      if (!narrow || narrow.size >= (narrow.inMetal ? minLine : minSpace) - SLACK) continue;
      if (narrow.inMetal) add(tooSmall('minLine', narrow.at, 'the width of the metal', narrow.size, minLine));
      else add(tooSmall('minSpace', narrow.at, 'the gap', narrow.size, minSpace));
    }
  });
  return faults;
}

/** For each edge, the least width of the metal behind it and of the gap in front of it. Either is infinite beyond `reach`. */
export function narrowsOf(edges: Edges, reach: number): [width: number, gap: number][] {
  const least = edges.all.map((): [number, number] => [Infinity, Infinity]);
  edges.all.forEach((a, i) => {
    for (const j of edges.near(a.start, a.end, reach)) {
      const b = edges.all[j];
      const narrow = j > i && a.end !== b.start && b.end !== a.start && narrowBetween(a, b);
      if (!narrow || narrow.size > reach) continue;
      const side = narrow.inMetal ? 0 : 1;
      for (const own of [least[i], least[j]]) own[side] = Math.min(own[side], narrow.size);
    }
  });
  return least;
}

function wedgeAt({ before, start, end }: Edge): Fault | undefined {
  const [back, ahead] = [minus(before, start), minus(end, start)];
  const degrees = (Math.atan2(cross(ahead, back), dotProduct(ahead, back)) * 180) / Math.PI;
  if (Math.abs(degrees) >= SHARPEST_DEGREES) return undefined;
  if (Math.min(distance(before, start), distance(end, start)) < REMNANT) return undefined;
  const problem = `the ${degrees > 0 ? 'metal' : 'gap'} tapers to a point of ${Math.abs(degrees).toFixed(0)}°`;
  return { rule: degrees > 0 ? 'minLine' : 'minSpace', x: start.x, y: start.y, problem };
}

function narrowBetween(a: Edge, b: Edge): { at: Vertex; size: number; inMetal: boolean } | undefined {
  if (dotProduct(minus(a.end, a.start), minus(b.end, b.start)) > 0) return undefined;
  const [s, t] = closestApproach(a, b);
  const [p, q] = [between(a.start, a.end, s), between(b.start, b.end, t)];
  const size = distance(p, q);
  // Shapes that meet at a point are joined by a neck of no width.
  if (size < 1) return { at: p, size: 0, inMetal: true };
  const side = sideFacing(a, s, minus(q, p));
  if (side === 0 || side !== sideFacing(b, t, minus(p, q))) return undefined;
  // A parallel run is reported once, at its middle, and not again at the corners that end it.
  const [runsA, runsB] = [runsFrom(a, s, minus(q, p)), runsFrom(b, t, minus(q, p))];
  const atCorner = cornerAt(a, s) || cornerAt(b, t);
  if (atCorner && runsA.some((u) => runsB.some((v) => cross(u, v) === 0 && dotProduct(u, v) > 0))) return undefined;
  return { at: between(p, q, 0.5), size, inMetal: side > 0 };
}

/** The fractions along each edge at which they are closest: for parallel edges, the middle of their common run. */
function closestApproach(a: Edge, b: Edge): [number, number] {
  const onA = [nearestAlong(a, b.start), nearestAlong(a, b.end)];
  if (cross(minus(a.end, a.start), minus(b.end, b.start)) === 0) {
    const s = (onA[0] + onA[1]) / 2;
    return [s, nearestAlong(b, between(a.start, a.end, s))];
  }
  const candidates: [number, number][] = [
    [onA[0], 0],
    [onA[1], 1],
    [0, nearestAlong(b, a.start)],
    [1, nearestAlong(b, a.end)],
  ];
  const apart = ([s, t]: [number, number]): number => distance(between(a.start, a.end, s), between(b.start, b.end, t));
  return candidates.reduce((best, next) => (apart(next) < apart(best) ? next : best));
}

/** The corner at an end of the edge, between its two neighbours. */
function cornerAt({ before, start, end, after }: Edge, fraction: number): Vertex[] | undefined {
  if (fraction === 0) return [before, start, end];
  return fraction === 1 ? [start, end, after] : undefined;
}

/** +1 when `toward` leads from the edge into the metal and −1 out of it; 0 when the next edge gets closer still. */
function sideFacing(edge: Edge, fraction: number, toward: Vertex): number {
  const bend = cornerAt(edge, fraction);
  if (!bend) return Math.sign(cross(minus(edge.end, edge.start), toward));
  const [previous, corner, next] = bend;
  const gainsOn = (neighbour: Vertex): boolean =>
    dotProduct(minus(neighbour, corner), toward) > distance(neighbour, corner);
  if (gainsOn(previous) || gainsOn(next)) return 0;
  return -Math.sign(cross(minus(corner, previous), minus(next, corner)));
}

/** The directions, square to `across`, in which the outline leaves a corner, or a point within an edge. */
function runsFrom(edge: Edge, fraction: number, across: Vertex): Vertex[] {
  const bend = cornerAt(edge, fraction);
  if (!bend) return [minus(edge.start, edge.end), minus(edge.end, edge.start)];
  return [minus(bend[0], bend[1]), minus(bend[2], bend[1])].filter((side) => Math.abs(dotProduct(side, across)) < 1);
}
