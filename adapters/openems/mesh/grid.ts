import type { Point } from '../../../geometry/model.ts';
import type { LineEnd, Wall } from './domain.ts';
import { type Fillings, fillingsOf } from './fillings.ts';
import { isCeramic } from './solids.ts';
import type { Mesh, MeshedSolid, MeshLines, Triple } from './types.ts';

/** Which problem a solver process is given: a mirrored model's half, or the whole model. */
export type Half = 'even' | 'odd' | 'whole';

/** A mesh as one solver process sees it. Positions are line indices; halves fall midway between lines. */
export interface Grid extends MeshLines {
  walls: [Wall, Wall][];
  /** Of the lines that have a wall to themselves. */
  ends: LineEnd[];
  isInAir: boolean;
  slowing: number;
  dampedSides: Mesh['scene']['dampedSides'];
  solids: MeshedSolid[];
  mirrorY: boolean;
  metalThickness: number;
  /** The z lines of the inner faces of the floor and the lid. */
  grounds: [number, number];
  find(name: string): MeshedSolid;
  box(min: Point, max: Point): [Point, Point];
  /** The loop half a cell outside a conductor's cross-section, at a position along its axis. */
  loop(axis: number, at: number, min: Point, max: Point): [Point, Point];
  fillings: Fillings;
}

/** The odd half ends on the mirror plane itself, where the even half's last cell straddles it. */
export function linesOfHalf([x, y, z]: Triple<number[]>, half: Half): Triple<number[]> {
  return [half === 'odd' ? x.with(-1, 0) : x, y, z];
}

export function gridOf(mesh: Mesh, half: Half): Grid {
  const { model, walls, ends, isInAir, dampedSides } = mesh.scene;
  const lines = linesOfHalf(mesh.lines, half);
  const coordinate = (position: number, axis: number): number => {
    const index = Math.min(Math.max(position, 0), lines[axis].length - 1);
    const [low, high] = [lines[axis][Math.floor(index)], lines[axis][Math.ceil(index)]];
    return low === high ? low : (low + high) / 2;
  };
  const box = (min: number[], max: number[]): [Point, Point] => [
    min.map(coordinate) as Point,
    max.map(coordinate) as Point,
  ];
  return {
    lines,
    warp: mesh.warp,
    walls: half === 'odd' ? walls.with(0, [walls[0][0], 'electric']) : walls,
    ends: isInAir ? [] : ends,
    isInAir,
    slowing: mesh.slowing,
    dampedSides,
    solids: mesh.solids,
    mirrorY: model.mirror.y,
    metalThickness: model.stack.metalThickness,
    grounds: groundsOf(mesh),
    box,
    find(name) {
      const found = mesh.solids.find(({ solid }) => solid.name === name);
      if (!found) throw new Error(`${name} lies outside the simulated part of the model.`);
      return found;
    },
    loop: (axis, at, min, max) =>
      box(
        min.map((index, a) => (a === axis ? at : Math.max(index - 0.5, 0.5))),
        max.map((index, a) => (a === axis ? at : index + 0.5)),
      ),
    fillings: fillingsOf(mesh),
  };
}

function groundsOf({ solids }: Mesh): [number, number] {
  const ceramic = solids.filter(({ solid }) => isCeramic(solid));
  const [bottom, top] = [Math.min(...ceramic.map(({ min }) => min[2])), Math.max(...ceramic.map(({ max }) => max[2]))];
  const printsOn = (line: number): MeshedSolid[] =>
    solids.filter(({ solid, min, max }) => solid.kind === 'sheet' && min[2] <= line && line <= max[2]);
  return [
    Math.max(bottom, ...printsOn(bottom).map(({ max }) => max[2])),
    Math.min(top, ...printsOn(top).map(({ min }) => min[2])),
  ];
}
