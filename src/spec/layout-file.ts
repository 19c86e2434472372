import type { Circle, Vertex } from '../../geometry/model.ts';

/** A file that a spec names, and which part of it. */
export interface LayoutFile {
  file: string;
  /** Of a DXF or a GDSII file, and the cell of the latter. */
  layer?: string;
  cell?: string;
  /** Of a DXF file: its unit in metres, and what an outline within another is. */
  unit?: number;
  inner?: 'hole' | 'metal';
  /** Set where its lines are the edge of a board. */
  isOutline?: boolean;
}

/** What a file holds, in metres. */
export interface Layout {
  /** Merged. Each is an outline, and then its holes. */
  polygons: Vertex[][][];
  holes: Circle[];
  /** The centres of its round pads. */
  pads: Vertex[];
}

/** It throws an InputError that names the file. */
export type ReadLayout = (request: LayoutFile) => Layout;
