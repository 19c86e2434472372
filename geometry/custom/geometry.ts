import type {
  Body,
  Circle,
  CoaxPort,
  Contour,
  LumpedPort,
  Part,
  PlanarPort,
  Rect,
  Shape,
  StriplinePort,
  WaveguidePort,
} from '../model.ts';

/** A user's own part, in metres and in the words of a model. The stack comes from the spec. */
export interface CustomGeometry {
  /** The inside of the housing, or with `sides: 'open'` the diced part. */
  outline: Rect;
  /** Default `metal`, which a part of vias gets as a fence. */
  sides?: 'metal' | 'open';
  /** Default `shielded`. An open part has air all round, and no metal but what is drawn. */
  enclosure?: 'shielded' | 'open';
  /** What was read from files: metal, which comes after the shapes, and the edge of a board that is no rectangle. */
  artwork?: Shape[];
  profile?: Contour;
  /** The floor and the lid are added, unless a sheet has that name. */
  shapes: CustomShape[];
  /** Two, once they are mirrored. With `kind: network`, one to eight. */
  ports: CustomPort[];
  bodies?: (Body & Pick<Copies, 'mirror'>)[];
  layerOutlines?: Rect[][];
}

export interface Copies {
  /** A row of `count`, each moved by x and y from the one before. */
  repeat?: { count: number; x?: number; y?: number };
  /** Adds the image in the plane x = 0, in y = 0, or in both. */
  mirror?: 'x' | 'y' | 'xy';
}

/** By default from the floor to the lid. */
interface Levels {
  from?: number;
  to?: number;
}

interface Sides {
  length: number;
  width: number;
}

type Corner = [x: number, y: number];

/** A print on a `level`, or else solid metal between two. */
type Laid = { level?: number; conductivity?: number } & Levels;

export type CustomShape = { name?: string; part?: Part } & Copies &
  (
    | ({ kind: 'sheet'; level: number; holes?: Circle[] } & Rect)
    | ({ kind: 'disc'; level: number } & Circle)
    | ({ kind: 'polygon'; points: Corner[]; holes?: Corner[][] } & Laid)
    /** A track along some points, with pointed bends. */
    | ({ kind: 'path'; points: Corner[]; width: number } & Laid)
    | ({ kind: 'block' } & Rect & Levels)
    | ({ kind: 'via'; x: number; y: number; diameter?: number } & Levels)
    /** A block about a centre, with a patch on its open end. */
    | ({ kind: 'post'; x: number; y: number; patch?: Sides } & Sides & Levels)
    /** A close row of vias along x or y, between the centres of its first and last. */
    | ({ kind: 'wall' } & Rect & Levels)
  );

type WithDefaults<T, K extends keyof T> = Omit<T, K> & Partial<Pick<T, K>>;

/** By default a port faces the middle of the part, lies on y = 0, and has the spec's impedance. */
export type CustomPort = { name?: string; mirror?: 'x' } & (
  | WithDefaults<StriplinePort, 'direction' | 'y' | 'impedance'>
  | WithDefaults<LumpedPort, 'width' | 'impedance'>
  | WithDefaults<PlanarPort, 'impedance'>
  | WithDefaults<CoaxPort, 'direction' | 'y' | 'impedance'>
  | WithDefaults<WaveguidePort, 'direction'>
);
