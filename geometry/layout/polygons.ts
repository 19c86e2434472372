import { Clipper, ClipType, FillRule, type PolyPath64, PolyTree64 } from 'clipper2-ts';
import type { Circle, Rect, Vertex } from '../model.ts';

/** Layout lengths are whole nanometres, so that shapes which touch in the model touch exactly. */
export const NANOMETRE = 1e-9;
/** How far the sides of a polygon may fall inside the circle it stands for, in nanometres. */
export const SAGITTA = 200;

/** A closed outline with its material on the left: anticlockwise, or clockwise round a hole. */
export type Ring = Vertex[];
/** An outer ring, then its holes. */
export type Polygon = Ring[];

// Adding 0 turns −0 into 0; rounding the size keeps mirror images exact.
export const nm = (metres: number): number => Math.sign(metres) * Math.round(Math.abs(metres) / NANOMETRE) + 0;
export const nmRect = ({ x0, x1, y0, y1 }: Rect): Rect => ({ x0: nm(x0), x1: nm(x1), y0: nm(y0), y1: nm(y1) });
export const nmCircle = ({ x, y, diameter }: Circle): Circle => ({ x: nm(x), y: nm(y), diameter: nm(diameter) });

export const nmRings = (rings: Ring[]): Ring[] => rings.map((ring) => ring.map(({ x, y }) => ({ x: nm(x), y: nm(y) })));
export const inMetres = (rings: Ring[]): Ring[] =>
  rings.map((ring) => ring.map(({ x, y }) => ({ x: x * NANOMETRE, y: y * NANOMETRE })));

export function rectRing({ x0, x1, y0, y1 }: Rect): Ring {
  return [
    { x: x0, y: y0 },
    { x: x1, y: y0 },
    { x: x1, y: y1 },
    { x: x0, y: y1 },
  ];
}

/** The sides of the polygon for a circle: a multiple of four, so that it is exactly as wide and as high. */
function sidesOf(diameter: number): number {
  return 4 * Math.max(4, Math.ceil(Math.PI / Math.acos(Math.max(0, 1 - (2 * SAGITTA) / diameter)) / 4));
}

export function circleRing({ x, y, diameter }: Circle, sides: number = sidesOf(diameter)): Ring {
  const reach = (cosine: number): number => Math.sign(cosine) * Math.round((Math.abs(cosine) * diameter) / 2);
  return Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * i) / sides;
    return { x: x + reach(Math.cos(angle)), y: y + reach(Math.sin(angle)) };
  });
}

export function boundsOf(points: Vertex[]): Rect {
  const { left, right, top, bottom } = Clipper.getBounds(points);
  return { x0: left, x1: right, y0: top, y1: bottom };
}

/** The circle that a ring stands for, when merging has left it whole. */
export function asCircle(ring: Ring): Circle | undefined {
  const { x0, x1, y0, y1 } = boundsOf(ring);
  const circle = { x: (x0 + x1) / 2, y: (y0 + y1) / 2, diameter: x1 - x0 };
  const onRim = ({ x, y }: Vertex): boolean =>
    Math.abs(Math.hypot(x - circle.x, y - circle.y) - circle.diameter / 2) < 2;
  return ring.length === sidesOf(circle.diameter) && ring.every(onRim) ? circle : undefined;
}

function clip(operation: ClipType, subject: Ring[], other: Ring[]): Polygon[] {
  const tree = new PolyTree64();
  Clipper.booleanOpWithPolyTree(operation, subject, other, tree, FillRule.NonZero);
  const children = (node: PolyPath64): PolyPath64[] => Array.from({ length: node.count }, (_, i) => node.child(i));
  const polygonsIn = (node: PolyPath64): Polygon[] =>
    children(node).flatMap((outer) => [
      [outer, ...children(outer)].map((each) => Clipper.trimCollinear(each.poly ?? [])),
      ...children(outer).flatMap(polygonsIn),
    ]);
  return polygonsIn(tree).filter(([outer]) => outer.length > 2);
}

export const merge = (rings: Ring[]): Polygon[] => clip(ClipType.Union, rings, []);
export const subtract = (rings: Ring[], cuts: Ring[]): Polygon[] => clip(ClipType.Difference, rings, cuts);
export const intersect = (rings: Ring[], others: Ring[]): Polygon[] => clip(ClipType.Intersection, rings, others);

/** Cuts a polygon into abutting pieces with no holes and few corners, which every layout reader fills alike. */
export function fracture(polygon: Polygon, maxCorners: number): Ring[] {
  const [outer, ...holes] = polygon;
  if (holes.length === 0 && outer.length <= maxCorners) return [outer];
  const whole = boundsOf(outer);
  const target = holes.length > 0 ? boundsOf(holes[holes.length >> 1]) : whole;
  const x = Math.round((target.x0 + target.x1) / 2);
  const y = Math.round((target.y0 + target.y1) / 2);
  const isWide = target.x1 - target.x0 >= target.y1 - target.y0;
  const halves = (isWide ? [{ x1: x }, { x0: x }] : [{ y1: y }, { y0: y }]).map((cut) => ({ ...whole, ...cut }));
  // A hole too small to cut through is rounding noise.
  if (Math.max(target.x1 - target.x0, target.y1 - target.y0) < 2) {
    return fracture([outer, ...holes.toSpliced(holes.length >> 1, 1)], maxCorners);
  }
  return halves.flatMap((half) => intersect(polygon, [rectRing(half)])).flatMap((piece) => fracture(piece, maxCorners));
}
