import type { Vertex } from '../../../geometry/model.ts';
import { InputError } from '../../../src/errors.ts';
import { quoted } from '../../../src/text/suggestions.ts';
import type { Canvas } from './canvas.ts';

// GDSII's cells and DXF's blocks: things that are drawn once, and placed many times.

export type Placing = (point: Vertex) => Vertex;

/** Stretches along x and y, turns by some degrees anticlockwise, and moves to a point. */
export function placingOf(scale: Vertex, degrees: number, to: Vertex): Placing {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  return ({ x, y }) => ({
    x: to.x + cos * scale.x * x - sin * scale.y * y,
    y: to.y + sin * scale.x * x + cos * scale.y * y,
  });
}

export interface Cell<Item> {
  items: Item[];
  /** Each may be an array of copies. */
  uses: { name: string; count: number; placing(copy: number): Placing }[];
}

const DEEPEST = 64;

/** Calls `draw` for each item under a cell, wherever it is placed. */
export function flatten<Item>(
  cells: (name: string) => Cell<Item> | undefined,
  top: string,
  canvas: Canvas,
  draw: (item: Item, placing: Placing) => void,
): void {
  const known = new Map<string, { cell: Cell<Item>; items: number }>();
  const counted = (name: string, depth: number): { cell: Cell<Item>; items: number } => {
    const found = known.get(name);
    if (found) return found;
    const cell = cells(name);
    if (!cell)
      throw new InputError(
        `it places ${quoted(name)}, which it does not hold. Export it with all its cells or blocks.`,
      );
    if (depth > DEEPEST)
      throw new InputError(`${quoted(name)} holds itself, or lies over ${DEEPEST} levels deep. Flatten it.`);
    const items = cell.uses.reduce(
      (sum, use) => sum + use.count * counted(use.name, depth + 1).items,
      cell.items.length,
    );
    known.set(name, { cell, items });
    return { cell, items };
  };
  const walk = (name: string, placing: Placing): void => {
    const { cell } = counted(name, 0);
    for (const item of cell.items) draw(item, placing);
    for (const use of cell.uses.filter((each) => counted(each.name, 0).items > 0)) {
      for (let copy = 0; copy < use.count; copy++) {
        const inner = use.placing(copy);
        walk(use.name, (point) => placing(inner(point)));
      }
    }
  };
  canvas.spend(counted(top, 0).items);
  walk(top, (point) => point);
}
