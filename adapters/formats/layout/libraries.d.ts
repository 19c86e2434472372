// What cofire uses of two libraries that have no types of their own.

declare module 'gerber-plotter' {
  import type { Transform } from 'node:stream';
  export default function plotter(): Transform & { format: { units: 'in' | 'mm' } };
}

declare module 'dxf' {
  export interface Entity {
    type: string;
    layer?: string;
    paperSpace?: number;
    closed?: boolean;
    thickness?: number;
    extrusionZ?: number;
    corners?: { x: number; y: number }[];
    block?: string;
    x?: number;
    y?: number;
    scaleX?: number;
    scaleY?: number;
    rotation?: number;
    columnCount?: number;
    rowCount?: number;
    columnSpacing?: number;
    rowSpacing?: number;
  }
  export interface Drawing {
    header?: { insUnits?: number };
    blocks: { name: string; x?: number; y?: number; entities: Entity[] }[];
    entities: Entity[];
    tables: { layers: object };
  }
  const library: {
    parseString(text: string): Drawing;
    toPolylines(drawing: Drawing): { polylines: { vertices: [number, number][] }[] };
  };
  export default library;
}
