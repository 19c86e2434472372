import type { Rect, Stack } from '../model.ts';
import { span } from '../rect.ts';

/** Resonators in a line inside a shielded block, with a coupling structure between each two. */
export interface Chain {
  stack: Stack;
  /** Inside the housing. */
  width: number;
  resonators: Resonator[];
  links: Link[];
  ends: [End, End];
  /** Ground planes within the stack, which each post passes through with this clearance. */
  innerGrounds?: { levels: number[]; clearance: number };
  /** Whether the second half is the mirror image of the first. */
  mirrored: boolean;
}

/** A post, shorted at one ground plane and open toward the other. With no patch it is a section of ridge. */
export interface Resonator {
  ground: 'floor' | 'lid';
  /** Of the open end. */
  level: number;
  length: number;
  width: number;
  /** `before` and `after` are its overhangs along the axis. */
  patch?: { width: number; before: number; after: number };
}

/**
 * What lies between two posts. The gap alone couples them magnetically: positively when they share a ground, negatively
 * when they do not. Patches on different levels that overhang far enough overlap, and couple electrically.
 */
export interface Link {
  /** Between the posts' faces. */
  gap: number;
  /** A wall across the middle of the gap, which holds back the magnetic field. Its window is open from `sill` to the lid. */
  wall?: { thickness: number; window: number; sill: number };
  /** A floating patch, centred on the gap, which couples the two patches electrically. */
  plate?: { level: number; length: number; width: number };
  /** A low ridge that joins the posts' feet, and adds to the magnetic coupling. */
  ridge?: { level: number; width: number };
}

export type End = Feed | BlankEnd;

/** A strip tapped onto the end post. It steps to the port's width, and leaves through a slot in the end wall. */
export interface Feed {
  kind: 'feed';
  level: number;
  width: number;
  /** From the patch's edge to the step. */
  length: number;
  /** From the step to the end wall. */
  setback: number;
  lineWidth: number;
  slotWidth: number;
  impedance: number;
}

/** A plain wall, `length` from the patch's edge. A lumped port across the resonator's open end measures it. */
export interface BlankEnd {
  kind: 'blank';
  length: number;
  impedance: number;
}

/** Where a chain's pieces lie, seen from above. The cavity is centred on x = 0. */
export interface Plan {
  posts: Rect[];
  /** A resonator with no patch has its post's top here. */
  patches: Rect[];
  cavity: Rect;
}

export function planOf({ resonators, links, ends, width }: Chain): Plan {
  const reach = (end: End): number => end.length + (end.kind === 'feed' ? end.setback : 0);
  const lead = reach(ends[0]) + (resonators[0].patch?.before ?? 0);
  const tail = reach(ends[1]) + (resonators[resonators.length - 1].patch?.after ?? 0);
  const pitches = resonators.map((resonator, i) => resonator.length + (links[i]?.gap ?? 0));
  const length = pitches.reduce((sum, pitch) => sum + pitch, lead + tail);
  let x = lead - length / 2;
  const posts = resonators.map((resonator, i) => {
    const post = span(x, x + resonator.length, resonator.width);
    x += pitches[i];
    return post;
  });
  const patches = resonators.map(({ patch }, i) =>
    patch ? span(posts[i].x0 - patch.before, posts[i].x1 + patch.after, patch.width) : posts[i],
  );
  return { posts, patches, cavity: span(-length / 2, length / 2, width) };
}

/** The level of the ground plane that a resonator's open end faces. */
export function facingLevel({ stack, innerGrounds }: Chain, { ground, level }: Resonator): number {
  const levels = [0, ...(innerGrounds?.levels ?? []), stack.thicknesses.length];
  return ground === 'floor'
    ? Math.min(...levels.filter((other) => other > level))
    : Math.max(...levels.filter((other) => other < level));
}

/** The levels between which a post stands. */
export function postLevels({ stack }: Chain, { ground, level }: Resonator): { from: number; to: number } {
  return ground === 'floor' ? { from: 0, to: level } : { from: level, to: stack.thicknesses.length };
}

/** Some neighbouring resonators on their own, with a blank end wherever the chain was cut. */
export function excerpt(chain: Chain, first: number, last: number, ends: [End, End]): Chain {
  const resonators = chain.resonators.slice(first, last + 1);
  return { ...chain, resonators, links: chain.links.slice(first, last), ends, mirrored: false };
}
