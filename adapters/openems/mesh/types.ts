import type { Model, Point } from '../../../geometry/model.ts';
import type { Domain } from './domain.ts';
import type { Solid } from './solids.ts';
import type { Warp } from './warp.ts';

export type Triple<T> = [T, T, T];

/** A solid, as the indices of the lines that bound it. */
export interface MeshedSolid {
  solid: Solid;
  min: Point;
  max: Point;
  /** Of the corners of a staircase: how many times their own metal they stand for. */
  density?: number;
}

export interface MeshLines {
  lines: Triple<number[]>;
  warp: Warp;
}

export interface Mesh extends MeshLines {
  scene: Domain;
  solids: MeshedSolid[];
  /** How many times slower than it is the air acts. See slow-air.ts. */
  slowing: number;
  /** The cells in the notches of each staircase, which its metal would half cover. */
  notches?: Pick<MeshedSolid, 'min' | 'max'>[];
  /** The lines of a model a very small change away, cell for cell. */
  linesFor(variant: Model): MeshLines;
}
