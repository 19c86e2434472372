import { type Body, heightOf, type Model, materialsOf, type Stack, type ZRange } from '../model.ts';
import { artworkOf, metalName, nmArea, polygonOf } from './artwork.ts';
import { nm, type Polygon, subtract } from './polygons.ts';

/** A polygon drawn out along z, in nanometres. */
export interface Prism extends ZRange {
  name: string;
  polygon: Polygon;
}

/** The solids of one material. */
export interface Piece {
  name: string;
  material: Body['material'];
  prisms: Prism[];
}

/** The model as solids: its conductors, its ceramic, and each body, less whatever later bodies replace. */
export function piecesOf(model: Model): Piece[] {
  const { stack } = model;
  const permittivities = materialsOf(stack).map(({ permittivity }) => permittivity);
  const { ceramic } = artworkOf(model, []);
  const tapes = [...new Set(permittivities)].map((permittivity) => ({
    name: 'ceramic',
    material: { permittivity },
    prisms: ceramic.flatMap((polygons, k) =>
      permittivities[k] === permittivity
        ? polygons.map((polygon) => ({ name: 'ceramic', polygon, z0: levelZ(stack, k), z1: levelZ(stack, k + 1) }))
        : [],
    ),
  }));
  const bodies = (model.bodies ?? []).map(({ name, material, solid }) => {
    const polygon = polygonOf(nmArea(solid));
    return { name, material, prisms: [{ name, polygon, z0: nm(solid.z0), z1: nm(solid.z1) }] };
  });
  const ordered = [...tapes, ...bodies];
  const carved = ordered.map((piece, i) => {
    const later = ordered.slice(i + 1).flatMap(({ prisms }) => prisms);
    return { ...piece, prisms: carve(piece, later) };
  });
  const conductors: Piece = { name: 'conductors', material: 'metal', prisms: conductorsOf(model) };
  return [conductors, ...carved].filter(({ prisms }) => prisms.length > 0);
}

const levelZ = (stack: Stack, level: number): number => nm(heightOf(stack, level));

/** A solid needs some thickness, so printed metal is given this many nanometres at least. */
const THINNEST = 1000;

function conductorsOf(model: Model): Prism[] {
  const { stack, shapes } = model;
  const half = Math.round(Math.max(THINNEST, nm(stack.metalThickness)) / 2);
  const prints = shapes.filter((shape) => 'level' in shape);
  const printed = artworkOf(model, prints).metal.flatMap((polygons, level) => {
    const z = levelZ(stack, level);
    return polygons.map((polygon) => ({ name: metalName(level), polygon, z0: z - half, z1: z + half }));
  });
  const standing = new Map<string, Prism>();
  for (const shape of shapes.filter((each) => 'from' in each)) {
    const area = nmArea(shape);
    const [z0, z1] = [levelZ(stack, shape.from), levelZ(stack, shape.to)];
    if (z1 > z0) standing.set(JSON.stringify([area, z0, z1]), { name: shape.name, polygon: polygonOf(area), z0, z1 });
  }
  return [...printed, ...standing.values()];
}

/** Slices at every height where something starts or ends, cuts each slice flat, and joins the slices that are alike. */
function carve({ name, prisms }: Piece, cuts: Prism[]): Prism[] {
  const heights = [...new Set([...prisms, ...cuts].flatMap(({ z0, z1 }) => [z0, z1]))].sort((a, b) => a - b);
  const carved: Prism[] = [];
  heights.slice(1).forEach((z1, i) => {
    const z0 = heights[i];
    const slice = (all: Prism[]): Polygon =>
      all.flatMap((each) => (each.z0 <= z0 && each.z1 >= z1 ? each.polygon : []));
    for (const polygon of subtract(slice(prisms), slice(cuts))) {
      const under = carved.find((old) => old.z1 === z0 && JSON.stringify(old.polygon) === JSON.stringify(polygon));
      if (under) under.z1 = z1;
      else carved.push({ name, polygon, z0, z1 });
    }
  });
  return carved;
}
