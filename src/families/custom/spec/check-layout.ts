import { covers, signedArea } from '../../../../geometry/contour.ts';
import type { CustomGeometry, CustomShape } from '../../../../geometry/custom/geometry.ts';
import type { CustomSetting } from '../../../../geometry/custom/model.ts';
import { rectOf } from '../../../../geometry/extent.ts';
import { merge, NANOMETRE, nmRings } from '../../../../geometry/layout/polygons.ts';
import type { Vertex } from '../../../../geometry/model.ts';
import { around, SAME_LENGTH } from '../../../../geometry/rect.ts';
import { distance, dotProduct, minus } from '../../../../geometry/rules/edges.ts';
import type { Complain } from '../../../spec/problem.ts';
import { quoted } from '../../../text/suggestions.ts';
import { describeRect } from './artwork.ts';
import type { PortUse } from './check-ports.ts';
import type { CustomSpec } from './custom.ts';

/** What does not go with an open part, or with a shielded one, and artwork that misses the outline. */
export function checkEnclosure(
  custom: CustomSpec,
  geometry: CustomGeometry,
  { stack }: CustomSetting,
  { launch }: PortUse,
  complain: Complain,
): void {
  const { enclosure, artwork = [], outline, profile } = geometry;
  for (const name of new Set(custom.artwork?.map((shape) => shape.name))) {
    const own = custom.artwork?.filter((shape) => shape.name === name) ?? [];
    // A slice of a board may well have no via.
    if (artwork.some((shape) => shape.name === name) || own.every(({ kind }) => kind === 'via')) continue;
    const extent = own.map(rectOf).reduce((a, b) => around([a, b]));
    complain(
      'structure.outline',
      `has ${describeRect(outline)}, and all of ${quoted(name)} lies outside it, at ${describeRect(extent)}. Move the outline, or give that file an offset.`,
    );
  }
  if (enclosure === 'open') {
    for (const key of ['sides', 'bodies', 'layerOutlines'] as const)
      if (geometry[key])
        complain(['structure', key], 'is for a part in a housing. Remove it, or enclosure: open.', true);
    if (launch !== 'stripline')
      complain('structure.launch', 'is for a shielded part. Remove it, or enclosure: open.', true);
    return;
  }
  const lost = artwork.find((shape) => 'level' in shape && shape.level % stack.thicknesses.length === 0);
  if (lost)
    complain(
      'structure.artwork',
      `${quoted(lost.name)} lies on the outside, where a shielded part has its floor and its lid. Add enclosure: open, or leave that file out.`,
    );
  if (profile) complain('structure.outline', 'a housing is a rectangle. Give one, or add enclosure: open.');
}

/** The cosine of the sharpest bend of a path. Its point is then three widths long. */
const SHARPEST = Math.cos((160 * Math.PI) / 180);

/** Why a polygon or a path has no clear inside, if it has none. */
export function outlineFault(entry: CustomShape): string | undefined {
  if (entry.kind !== 'polygon' && entry.kind !== 'path') return undefined;
  const { level, from, to, conductivity } = entry;
  if ((level === undefined) === ((from ?? to) === undefined))
    return 'needs a level, for printed metal, or else from and to, for solid metal.';
  if (level !== undefined && conductivity)
    return 'a print has process.conductivity. Remove this one, or give from and to.';
  const [outer, ...holes] = [entry.points, ...((entry.kind === 'polygon' && entry.holes) || [])].map((ring) =>
    ring.map(([x, y]): Vertex => ({ x, y })),
  );
  if (entry.kind === 'path') {
    const steps = outer
      .slice(1)
      .map((point, n) => ({ way: minus(point, outer[n]), length: distance(point, outer[n]) }));
    if (!(entry.width > 0) || steps.some(({ length }) => length < SAME_LENGTH))
      return 'needs a width, and no point twice in a row.';
    const sharp = steps.findIndex(
      ({ way, length }, n) => n > 0 && dotProduct(way, steps[n - 1].way) < SHARPEST * length * steps[n - 1].length,
    );
    return sharp < 0
      ? undefined
      : `turns back on itself at point ${sharp + 1}. Put another point there, or draw two paths.`;
  }
  const isSimple = (ring: Vertex[]): boolean => {
    const filled = merge(nmRings([ring]))
      .flat()
      .reduce((sum, own) => sum + signedArea(own) * NANOMETRE ** 2, 0);
    return filled > 0 && Math.abs(Math.abs(signedArea(ring)) / filled - 1) < 1e-3;
  };
  if (![outer, ...holes].every(isSimple))
    return 'an outline crosses itself, or has no area. List its corners in their order round it.';
  const isApart = (hole: Vertex[]): boolean =>
    hole.every((point) => covers([outer], point) && holes.every((other) => other === hole || !covers([other], point)));
  return holes.every(isApart)
    ? undefined
    : 'a hole reaches outside it, or into another hole. Keep each inside, or draw a notch with its own corners.';
}
