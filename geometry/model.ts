/**
 * The solver-neutral description of a structure. Lengths are in metres. x runs along the signal path,
 * y across it and z up. Level 0 is the underside of the stack and level k is the top of layer k.
 */
export interface Model {
  stack: Stack;
  /** The fired part, seen from above. */
  outline: Rect;
  /** Its edge and its cut-outs, where it does not fill that rectangle. */
  profile?: Contour;
  /** What each face of the part meets. Those of a part on a board lie round the board too. */
  boundaries: Boundaries;
  /** Of the vias and straps that a solid model's walls become, where those lie in its resonators' field. Absent: low. */
  wallPriority?: Exclude<Priority, 'low'>;
  /** Set where a solid model's side walls get a second row of vias, this far behind the first. */
  outerFence?: number;
  /** Every conductor of the part, the outer ground planes included. Shapes that touch are connected. */
  shapes: Shape[];
  /** The ceramic of each layer, bottom first, where it does not fill the outline. */
  layerOutlines?: Rect[][];
  /** Things that are simulated but not co-fired: a connector, a metal housing, air. A later body replaces an earlier one. */
  bodies?: Body[];
  /** What a part with solder pads is mounted on. */
  board?: Board;
  ports: Port[];
  /** Whether the solver may use the planes x = 0 and y = 0 as mirrors. `withMirrors` finds them, and the solver checks. */
  mirror: { x: boolean; y: boolean };
}

export type Side = keyof Rect | keyof ZRange;
export type Boundaries = Record<Side, 'metal' | 'open-circuit' | 'air'>;

export interface Dielectric {
  permittivity: number;
  lossTangent: number;
  /** In S/m, of a layer that conducts, as silicon does. */
  bulkConductivity?: number;
}

/** Its own permittivity and loss tangent are the tape's, which sizing formulas use. A solver uses `materialsOf`. */
export interface Stack extends Dielectric {
  /** Fired thickness of each layer, bottom first. */
  thicknesses: number[];
  /** Of each layer, where they are not all of that tape. */
  materials?: Dielectric[];
  /** Of the printed metal, in S/m. */
  conductivity: number;
  /** Of its surface, as a root mean square. Absent: smooth. */
  roughness?: number;
  /** Printed metal is this thick, and centred on its level. */
  metalThickness: number;
  /** The share of that thickness, 0 to 1, which displaces ceramic. The rest adds to each layer. Absent: 1. */
  metalSinking?: number;
  /** The levels that have no print, and so add nothing. Absent: all have one, as they do within a fence. */
  bareLevels?: number[];
}

export interface Rect {
  x0: number;
  x1: number;
  y0: number;
  y1: number;
}

/** The most room that a part may take, along x and y. */
export interface Footprint {
  length: number;
  width: number;
}

export interface Circle {
  x: number;
  y: number;
  diameter: number;
}

export interface Vertex {
  x: number;
  y: number;
}

/** An area of any outline. A ring runs anticlockwise round its material, and clockwise round a hole. */
export interface Contour {
  rings: Vertex[][];
}

export type Area = Rect | Circle | Contour;

export type Part = 'housing' | 'resonator' | 'coupling' | 'feed';

/** What a shape does, where a launch, the conversion to vias, the yield or a mesher must know. */
export type Role =
  /** The outer grounds. A launch cuts its openings in them. */
  | 'floor'
  | 'lid'
  /** A block with resonators on both sides. Its vias stand close together, and those at its ends set a coupling. */
  | 'partition'
  /** A block that is the part's own side. */
  | 'outer-wall'
  /** A block that only fills a space, and is hollow as vias. */
  | 'infill'
  /** A via that is a resonator's whole post. */
  | 'post'
  /** A print that loads a post's open end. */
  | 'patch'
  /** A print that ties vias together, and stays with them when its level is printed out of register. */
  | 'tie'
  /** Metal that was read from a layout file. It is kept exactly as it is there. */
  | 'artwork'
  /** A tie whose rim carries a return current, so that a mesh must follow the rim. */
  | 'return-strap';

/** How closely a mesh must follow a shape. Where two edges compete for a mesh line, the higher priority keeps its place. */
export type Priority = 'low' | 'normal' | 'high';

export interface Conductor {
  /** For people. Nothing that is solved or exported depends on it. */
  name: string;
  part: Part;
  role?: Role;
  /** Absent: low for the housing, where the field is weak, and normal for its partitions and all else. */
  priority?: Priority;
}

export const priorityOf = ({ part, role, priority }: Conductor): Priority =>
  priority ?? (part === 'housing' && role !== 'partition' ? 'low' : 'normal');

/** Printed metal on one level. */
export interface Sheet extends Conductor, Rect {
  kind: 'sheet';
  level: number;
  /** Round clearances, cut from this sheet alone. */
  holes?: Circle[];
}

/** A printed round pad. */
export interface Disc extends Conductor, Circle {
  kind: 'disc';
  level: number;
}

/** Solid metal between two levels. It cannot be co-fired, so a via model has none. */
export interface Block extends Conductor, Rect {
  kind: 'block';
  from: number;
  to: number;
}

/** A stack of filled vias, one in each layer between two levels. */
export interface Via extends Conductor, Circle {
  kind: 'via';
  from: number;
  to: number;
}

/** Printed metal of any outline. */
export interface Trace extends Conductor, Contour {
  kind: 'polygon';
  level: number;
}

/** Solid metal of any outline between two levels, such as a plated slot or the thick metal of a chip. */
export interface Column extends Conductor, Contour {
  kind: 'column';
  from: number;
  to: number;
  /** In S/m. Absent: that of the printed metal. */
  conductivity?: number;
}

export type Shape = Sheet | Disc | Trace | Block | Via | Column;

export interface Body {
  name: string;
  /** A roof's underside is machined to a height over the part, which has a tolerance. */
  role?: 'roof';
  material: 'metal' | { permittivity: number };
  solid: ({ kind: 'box' } & Rect & ZRange) | ({ kind: 'cylinder' } & Circle & ZRange);
}

/**
 * A circuit board under the part, in the open air. Its top copper lies on level 0, where it is one with the part's pads,
 * and its underside is a ground plane.
 */
export interface Board {
  permittivity: number;
  thickness: number;
  outline: Rect;
  /** The top copper, in pieces that touch. */
  ground: Rect[];
  /** Of each port: from the board's end toward the part, and the land that goes on from there under it. */
  lines: { line: Rect; land: Rect }[];
  /** They join the two grounds. */
  vias: Circle[];
}

export interface ZRange {
  z0: number;
  z1: number;
}

/** A strip that runs along x to the edge of the outline. The waves are measured on it at the plane `x`. */
export interface StriplinePort {
  kind: 'stripline';
  x: number;
  /** +1 when the device lies toward higher x. */
  direction: 1 | -1;
  y: number;
  width: number;
  level: number;
  /** The reference impedance, in ohm. */
  impedance: number;
}

/** A line on the board, which runs along x to the board's end. The waves are measured on it at the plane `x`. */
export interface BoardPort extends Omit<StriplinePort, 'kind' | 'level'> {
  kind: 'board';
}

export const HEADINGS = ['+x', '-x', '+y', '-y'] as const;

/** A line of an open part. The waves are measured where it crosses the point (x, y), and lead.ts says what lies behind that. */
export interface PlanarPort extends Vertex {
  kind: 'microstrip' | 'coplanar';
  /** The way into the part. */
  toward: (typeof HEADINGS)[number];
  width: number;
  level: number;
  /** The level of its ground plane. A coplanar line may have none. */
  ground?: number;
  /** From a coplanar line to the ground on each side. */
  gap?: number;
  impedance: number;
}

export type Point = [number, number, number];

/** A source across a gap between two conductors, along x, y or z. */
export interface LumpedPort {
  kind: 'lumped';
  signal: Point;
  ground: Point;
  /** Along y, or along x where the gap is along y. 0 for a line. */
  width: number;
  impedance: number;
}

/** An upright coaxial line, made of bodies that run to the end of the model. The waves are measured at the plane `z`. */
export interface CoaxPort {
  kind: 'coax';
  x: number;
  y: number;
  z: number;
  /** +1 when the device lies toward higher z. */
  direction: 1 | -1;
  pinDiameter: number;
  outerDiameter: number;
  impedance: number;
}

/**
 * From the plane `x` outward, an ideal filled guide takes the place of the model. It is centred on y = 0 and stands on
 * z = 0. The waves are those of its TE10 mode at that plane.
 */
export interface WaveguidePort {
  kind: 'waveguide';
  x: number;
  /** +1 when the device lies toward higher x. */
  direction: 1 | -1;
  width: number;
  height: number;
  permittivity: number;
}

/** A guide that is not air is the part's own ceramic, with its floor and lid running on inside. */
export const isCeramicGuide = ({ permittivity }: WaveguidePort): boolean => permittivity > 1;

/** Whether the end where the device lies toward `direction` is not diced: a strip or a ceramic guide runs on there. */
export const runsOn = ({ ports }: Pick<Model, 'ports'>, direction: 1 | -1): boolean =>
  ports.some(
    (port) =>
      (port.kind === 'stripline' || (port.kind === 'waveguide' && isCeramicGuide(port))) &&
      port.direction === direction,
  );

export type Port = { name?: string } & (StriplinePort | BoardPort | PlanarPort | LumpedPort | CoaxPort | WaveguidePort);

/** Along x (0), y (1) or z (2): the way that a port's line runs, or that its gap is crossed. */
export function axisOf(port: Port): number {
  if ('toward' in port) return port.toward[1] === 'x' ? 0 : 1;
  if (port.kind !== 'lumped') return port.kind === 'coax' ? 2 : 0;
  const gaps = port.signal.map((at, axis) => Math.abs(at - port.ground[axis]));
  return gaps.indexOf(Math.max(...gaps));
}

/** The dielectric of each layer, bottom first. */
export const materialsOf = ({ thicknesses, materials, permittivity, lossTangent }: Stack): Dielectric[] =>
  materials ?? thicknesses.map(() => ({ permittivity, lossTangent }));

/** Of the layer in which waves are shortest. */
export const highestPermittivity = (stack: Stack): number =>
  Math.max(...materialsOf(stack).map(({ permittivity }) => permittivity));

/** Lamination presses the print into the tape, unless the stack says otherwise. */
export const sinkingOf = ({ metalSinking = 1 }: Pick<Stack, 'metalSinking'>): number => metalSinking;

/** Height of a level above the underside. A level between two whole ones is interpolated. */
export function heightOf(stack: Stack, level: number): number {
  const raised = (1 - sinkingOf(stack)) * stack.metalThickness;
  let z = 0;
  for (let layer = 0; layer < level; layer++) {
    const bare = stack.bareLevels
      ? Number(stack.bareLevels.includes(layer)) + Number(stack.bareLevels.includes(layer + 1))
      : 0;
    z += (stack.thicknesses[layer] + (1 - bare / 2) * raised) * Math.min(1, level - layer);
  }
  return z;
}

export const topOf = ({ stack }: Pick<Model, 'stack'>): number => heightOf(stack, stack.thicknesses.length);

export const hasArtwork = ({ shapes }: Pick<Model, 'shapes'>): boolean => shapes.some(({ role }) => role === 'artwork');
