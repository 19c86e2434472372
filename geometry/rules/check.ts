import { groups } from 'd3-array';
import { hasMetalSides } from '../boundaries.ts';
import { levelsOf } from '../extent.ts';
import { type Artwork, artworkOf, isSolid, mapAlike, metalName, perEntry, viaName } from '../layout/artwork.ts';
import { nm, nmCircle, nmRect, nmRings, type Polygon, rectRing } from '../layout/polygons.ts';
import type { Circle, Model, Rect, Shape, Vertex } from '../model.ts';
import { type Footprint, hasArtwork, runsOn } from '../model.ts';
import type { DesignRules, Process } from '../process.ts';
import { standInsOf } from '../stand-ins/check.ts';
import { metalToEdgeFaults, viaToLineFaults } from './distances.ts';
import { between, Edges } from './edges.ts';
import { narrowFaults } from './narrows.ts';
import { landingFaults, punchFaults } from './vias.ts';
import { type Fault, inMicrometres, type Violation } from './violation.ts';

/** The faults of one layer. */
type Finding = [layer: string, faults: Fault[]];

/**
 * Every design rule that the model breaks, judged on the merged polygons that are exported. With the highest frequency that it
 * was solved at, also each place where that solve is not of the exported part.
 */
export function checkRules(model: Model, process: Process, footprint?: Footprint, topFrequency?: number): Violation[] {
  const rules = { ...process.rules };
  for (const name of Object.keys(rules) as (keyof DesignRules)[]) rules[name] = nm(rules[name] ?? 0);
  const layout = artworkOf(model);
  const findings = [
    ...modelFindings(model, hasArtwork(model) ? 0 : rules.grid),
    ...layoutFindings(model, layout, rules),
  ];
  const standIns = topFrequency ? standInsOf(model, process.rules, topFrequency) : [];
  return [
    ...standIns.map((message): Violation => ({ rule: 'standIn', message })),
    ...stackViolations(model, process),
    ...footprintViolations(layout, footprint),
    ...gather(findings),
  ];
}

function footprintViolations({ outline: { x0, x1, y0, y1 } }: Artwork, footprint?: Footprint): Violation[] {
  if (!footprint) return [];
  const [size, room] = [[x1 - x0, y1 - y0], [footprint.length, footprint.width].map(nm)];
  if (size.every((side, axis) => side <= room[axis])) return [];
  const [is, allowed] = [size, room].map((sides) => sides.map((side) => inMicrometres(side)).join(' by '));
  const message = `footprint on OUTLINE: the part is ${is} µm, and structure.footprint allows ${allowed} µm.`;
  return [{ rule: 'footprint', message }];
}

function stackViolations({ stack }: Model, { maxLayers }: Process): Violation[] {
  const count = stack.thicknesses.length;
  if (count <= maxLayers) return [];
  const layers = stack.thicknesses.map((_, k) => viaName(k + 1)).slice(maxLayers);
  const message = `maxLayers on ${listLayers(layers)}: the stack has ${count} layers, and the rule allows ${maxLayers}.`;
  return [{ rule: 'maxLayers', message }];
}

/** Most layers are like another, and then have its faults. */
function eachLayer<T extends object>(all: T[], name: (k: number) => string, check: (one: T) => Fault[]): Finding[] {
  return mapAlike(all, check).map((faults, k) => [name(k), faults]);
}

function layoutFindings(model: Model, { metal, vias, ceramic, outline }: Artwork, rules: DesignRules): Finding[] {
  const { minLine, minSpace, metalToEdge = 0, viaToLine = 0 } = rules;
  const edgesOf = perEntry((polygons: Polygon[]) => new Edges(polygons));
  const printed = perEntry((polygons: Polygon[]) => narrowFaults(edgesOf(polygons), minLine, minSpace));
  const diced: [number, number] = [
    runsOn(model, 1) ? outline.x0 + metalToEdge : -Infinity,
    runsOn(model, -1) ? outline.x1 - metalToEdge : Infinity,
  ];
  const levels = metal.map((own, k) => ({
    own,
    below: vias[k - 1] ?? [],
    above: vias[k] ?? [],
    cover: k > 0 && ceramic[k],
  }));
  const tapes = vias.map((own, k) => ({ own, tape: ceramic[k] }));
  const viaNameOf = (k: number): string => viaName(k + 1);
  // Solid blocks and metal sides stand for vias that are not drawn yet, so their distances are not judged.
  const isDrawn = !isSolid(model) && !hasMetalSides(model);
  return [
    ...eachLayer(levels, metalName, ({ own, below, above }) => [
      ...printed(own),
      ...landingFaults(below, above, edgesOf(own), rules),
    ]),
    ...eachLayer(tapes, viaNameOf, ({ own, tape }) => punchFaults(own, edgesOf(tape), rules)),
    ...eachLayer(isDrawn ? levels : [], metalName, ({ own, below, above, cover }) => [
      ...viaToLineFaults([...below, ...above], own, viaToLine),
      ...(cover ? metalToEdgeFaults(own, edgesOf(cover), diced, metalToEdge) : []),
    ]),
  ];
}

/** What only the shapes can show: the grid, solid metal, and metal that is not on the part. */
function modelFindings({ shapes, outline, layerOutlines = [], stack }: Model, grid: number): Finding[] {
  const part = nmRect(outline);
  const offGrid = (subject: string, points: Vertex[]): Fault[] =>
    points
      .filter(({ x, y }) => grid > 0 && (x % grid !== 0 || y % grid !== 0))
      .slice(0, 1)
      .map(({ x, y }) => ({ rule: 'grid', x, y, subject, problem: `is off the ${inMicrometres(grid, 3)} µm grid` }));
  const cornersOf = (rect: Rect): Vertex[] => rectRing(nmRect(rect));

  const findings: Finding[] = [
    ['OUTLINE', offGrid('the outline', [outline, ...layerOutlines.flat()].flatMap(cornersOf))],
  ];
  for (const shape of shapes) {
    const holes: Circle[] = (shape.kind === 'sheet' && shape.holes) || [];
    const points =
      'diameter' in shape ? [nmCircle(shape)] : 'rings' in shape ? nmRings(shape.rings).flat() : cornersOf(shape);
    const faults = offGrid(shape.name, [...points, ...holes.map(nmCircle)]);
    const { x, y } = between(points[0], points[points.length >> 1], 0.5);
    const radius = 'diameter' in shape ? nm(shape.diameter) / 2 : 0;
    const overhangs = (p: Vertex): boolean =>
      Math.min(p.x - part.x0, part.x1 - p.x, p.y - part.y0, part.y1 - p.y) < radius;
    const [low, high] = levelsOf(shape);
    if (points.some(overhangs) || low < 0 || high > stack.thicknesses.length) {
      faults.push({ rule: 'outline', x, y, subject: shape.name, problem: 'reaches outside the part' });
    }
    if (shape.kind === 'block' || shape.kind === 'column') {
      faults.push({ rule: 'solid', x, y, subject: shape.name, problem: 'is solid metal, which cannot be co-fired' });
    }
    if (faults.length > 0) findings.push(...layersOf(shape).map((layer): Finding => [layer, faults]));
  }
  return findings;
}

function layersOf(shape: Shape): string[] {
  if ('level' in shape) return [metalName(shape.level)];
  return Array.from({ length: shape.to - shape.from }, (_, i) => viaName(shape.from + i + 1));
}

function gather(findings: Finding[]): Violation[] {
  const all = findings.flatMap(([layer, faults]) => faults.map((fault) => ({ ...fault, layer })));
  const keyOf = ({ rule, x, y, problem }: Fault): string => `${rule} ${Math.round(x)} ${Math.round(y)} ${problem}`;
  return groups(all, keyOf).map(([, alike]) => {
    const { rule, x, y, subject, problem } = alike[0];
    const layers = [...new Set(alike.map(({ layer }) => layer))];
    const [atX, atY] = [x, y].map((length) => inMicrometres(length, rule === 'grid' ? 3 : 1));
    const message = `${rule} on ${listLayers(layers)} at x = ${atX} µm, y = ${atY} µm: ${subject ? `${subject} ` : ''}${problem}.`;
    return { rule, message };
  });
}

/** Such as `M01 to M03, M07`. */
function listLayers(layers: string[]): string {
  const follows = (a?: string, b?: string): boolean =>
    a?.[0] === b?.[0] && Number(a?.slice(1)) + 1 === Number(b?.slice(1));
  const runs: string[][] = [];
  layers.forEach((layer, i) => {
    if (follows(layers[i - 1], layer)) runs[runs.length - 1][1] = layer;
    else runs.push([layer]);
  });
  return runs.map((run) => run.join(' to ')).join(', ');
}
