import { range } from './vectors.ts';

export type LinkType = 'L' | 'C' | 'LC';

/** A coupling before it has a value. Nodes are counted from 0, and `from` is the lower. */
export interface Link {
  from: number;
  to: number;
  type: LinkType;
  /** λ at which a composite coupling must vanish. Absent where its two elements are free. */
  zero?: number;
}

export interface Topology {
  order: number;
  links: Link[];
}

export const isCross = ({ from, to }: Link): boolean => to - from > 1;

export const linkBetween = ({ links }: Topology, a: number, b: number): Link | undefined =>
  links.find(({ from, to }) => from === Math.min(a, b) && to === Math.max(a, b));

/**
 * How many zeros a topology puts at DC, and how many pairs at finite s. The path from port to port with the fewest
 * pure capacitors rules near DC, and the one with the fewest pure inductors near infinity.
 */
export function zeroCounts(topology: Topology): { dc: number; finite: number } {
  const [capacitors, inductors] = [fewestOnPath(topology, 'C'), fewestOnPath(topology, 'L')];
  return { dc: 1 + 2 * capacitors, finite: topology.order - 1 - capacitors - inductors };
}

function fewestOnPath({ order, links }: Topology, counted: LinkType): number {
  const fewest = range(order).map((node): number => (node === 0 ? 0 : order));
  for (let pass = 0; pass < order; pass++) {
    for (const { from, to, type } of links) {
      const cost = type === counted ? 1 : 0;
      fewest[to] = Math.min(fewest[to], fewest[from] + cost);
      fewest[from] = Math.min(fewest[from], fewest[to] + cost);
    }
  }
  return fewest[order - 1];
}

/** Whether to work next from port 2, with nodes `first` to `last` left, so that both ports advance evenly. */
export const lastGoesNext = (order: number, first: number, last: number): boolean => first >= order - 1 - last;
