import { Clipper, EndType, JoinType } from 'clipper2-ts';
import { signedArea } from '../../../geometry/contour.ts';
import { merge, type Polygon, type Ring, subtract } from '../../../geometry/layout/polygons.ts';
import type { Circle, Vertex } from '../../../geometry/model.ts';
import { checkpoint, InputError } from '../../../src/errors.ts';

// What the readers of all layout formats draw on. Lengths are in nanometres.

/** Past these a file is refused. A whole board of many parts has more corners, and could not be solved anyway. */
export const LAYOUT_BOUNDS = { bytes: 20e6, corners: 500_000, reach: 2e9 } as const;

/** How far a chord may lie inside its arc: a share of the radius, and at most a length. */
const SAG = { share: 0.004, most: 2000 };

const sagOf = (radius: number): number => Math.max(1, Math.min(SAG.share * radius, SAG.most));

/** The points of an arc after its first. The angles are in radians. */
export function arcPoints({ x, y }: Vertex, radius: number, from: number, sweep: number): Vertex[] {
  const step = 2 * Math.acos(Math.max(0, 1 - sagOf(radius) / radius));
  // Whole quarters keep a circle exactly as wide as it is high.
  const count = Math.ceil((Math.abs(sweep) / (Math.PI / 2)) * Math.ceil(Math.PI / 2 / step) - 1e-6);
  return Array.from({ length: Math.min(Math.max(count, 1), LAYOUT_BOUNDS.corners) || 1 }, (_, n) => {
    const angle = from + (sweep * (n + 1)) / Math.max(count, 1);
    return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
  });
}

export const discOf = ({ x, y, diameter }: Circle): Ring => arcPoints({ x, y }, diameter / 2, 0, 2 * Math.PI);

const whole = (ring: Ring): Ring => ring.map(({ x, y }) => ({ x: Math.round(x) + 0, y: Math.round(y) + 0 }));

const ENDS = { round: EndType.Round, flush: EndType.Butt, square: EndType.Square, closed: EndType.Joined };

/** A bend is pointed unless its point would reach this many half widths. */
const MITRE = 4;

/** The area that a pen leaves along some points. */
export const strokeOf = (points: Vertex[], width: number, ends: keyof typeof ENDS): Ring[] =>
  width < 1
    ? []
    : Clipper.inflatePaths(
        [whole(points)],
        width / 2,
        ends === 'round' ? JoinType.Round : JoinType.Miter,
        ENDS[ends],
        MITRE,
        sagOf(width / 2),
      );

/** The area within one outline, whichever way it runs and however it touches itself. */
export const fillOf = (outline: Ring): Ring[] =>
  outline.length <= 4 ? [signedArea(outline) < 0 ? outline.toReversed() : outline] : merge([whole(outline)]).flat();

interface Coat {
  dark: Ring[];
  clear: Ring[];
}

/** One coat that leaves what several do in turn. Halving keeps the time in proportion where a file changes polarity often. */
function together(coats: Coat[]): Coat {
  checkpoint();
  if (coats.length <= 1) return coats[0] ?? { dark: [], clear: [] };
  const [under, over] = [coats.slice(0, coats.length >> 1), coats.slice(coats.length >> 1)].map(together);
  return { dark: [...subtract(under.dark, over.clear).flat(), ...over.dark], clear: [...under.clear, ...over.clear] };
}

export class Canvas {
  /** Lines of no width, which may join up into outlines. */
  readonly lines: Vertex[][] = [];
  /** The centres of round pads, and drilled holes. */
  readonly pads: Vertex[] = [];
  readonly holes: Circle[] = [];
  private readonly coats: Coat[] = [];
  private corners = 0;

  /** Counts work toward the limit. */
  spend(corners: number): void {
    this.corners += corners;
    if (!(this.corners <= LAYOUT_BOUNDS.corners))
      throw new InputError(
        `it has more than ${LAYOUT_BOUNDS.corners} corners, which is the limit. Export only the part to be solved.`,
      );
  }

  checked(points: Vertex[]): Vertex[] {
    this.spend(points.length);
    if (points.every(({ x, y }) => Math.abs(x) < LAYOUT_BOUNDS.reach && Math.abs(y) < LAYOUT_BOUNDS.reach))
      return whole(points);
    throw new InputError(
      `it has a coordinate that is no number, or lies over ${LAYOUT_BOUNDS.reach / 1e9} m out. Check its units and its format.`,
    );
  }

  /** Adds metal, or takes it away from all that is there so far. */
  paint(rings: Ring[], isClear = false): void {
    const last = this.coats.at(-1);
    if (!last || (isClear && last.dark.length > 0)) this.coats.push({ dark: [], clear: [] });
    const coat = this.coats[this.coats.length - 1];
    for (const ring of rings) coat[isClear ? 'clear' : 'dark'].push(this.checked(ring));
  }

  /** All the metal, with slits up to `hairline` closed. */
  polygons(hairline = 0): Polygon[] {
    const merged = merge(together(this.coats).dark);
    if (hairline === 0) return merged;
    const grown = (rings: Ring[], by: number): Ring[] =>
      Clipper.inflatePaths(rings, by, JoinType.Miter, EndType.Polygon, MITRE);
    const closed = grown(grown(merged.flat(), hairline / 2), -hairline / 2);
    // Where pieces have met, a corner may be left a nanometre off a straight side.
    return merge(Clipper.simplifyPaths(closed, 2));
  }
}
