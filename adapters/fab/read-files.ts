import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { artworkOf, isSolid, metalName, viaName } from '../../geometry/layout/artwork.ts';
import { nmCircle, nmRings, type Polygon, rectRing, subtract } from '../../geometry/layout/polygons.ts';
import { mapArea, scaling } from '../../geometry/map-plane.ts';
import type { Model } from '../../geometry/model.ts';
import type { Process } from '../../geometry/process.ts';
import { beyondRounding, type FileArtwork } from '../../geometry/read-back.ts';
import { InputError } from '../../src/errors.ts';
import { fileError } from '../formats/file-error.ts';
import { layoutReader } from '../formats/layout/read.ts';

function filesIn(directory: string): string[] {
  try {
    const names = readdirSync(directory);
    return names.includes('gerber')
      ? readdirSync(join(directory, 'gerber')).map((name) => join('gerber', name))
      : names;
  } catch (error) {
    throw fileError('read', directory, error);
  }
}

/** The Gerber and drill files of a part, at fired size. Each is found by the layer's name at the end of its own. */
export function readFabFiles(directory: string, model: Model, { shrinkage }: Process): FileArtwork {
  if (isSolid(model))
    throw new InputError('This part has solid conductors, which no drill file holds. Design it with conductors: vias.');
  const [names, readLayout, drawn] = [filesIn(directory), layoutReader('.'), artworkOf(model)];
  const layerIn = (
    layer: string,
    extension: string,
    isNeeded: boolean,
  ): { polygons: Polygon[]; holes: FileArtwork['vias'][number] } | undefined => {
    const ending = `${layer}.${extension}`;
    const found = names.filter((name) => name.toLowerCase().endsWith(ending.toLowerCase()));
    if (found.length === 0 && !isNeeded) return undefined;
    if (found.length !== 1)
      throw new InputError(
        `${directory} has ${found.length} files whose names end in ${ending}, and must have one. Keep the names that cofire export gives.`,
      );
    const isGreen = /-green-[^-]*$/i.test(found[0]);
    if (isGreen && !shrinkage)
      throw new InputError(`${found[0]} is at green size, and this run has no shrinkage. Name its own files.`);
    const fired = scaling((length) => length * (isGreen ? 1 - Number(shrinkage?.xy) : 1));
    const { polygons, holes } = readLayout({ file: join(directory, found[0]), isOutline: layer === 'OUTLINE' });
    if (extension === 'drl' && polygons.length > 0)
      throw new InputError(`${found[0]} has slots, which are not read back. Punch round holes in their place.`);
    return {
      polygons: polygons.map((rings) => nmRings(mapArea({ rings }, fired).rings)),
      holes: holes.map((hole) => nmCircle(mapArea(hole, fired))),
    };
  };
  const [edge, own] = [
    layerIn('OUTLINE', 'gbr', false)?.polygons.flat(),
    model.profile ? drawn.ceramic[0].flat() : [rectRing(drawn.outline)],
  ];
  if (edge && beyondRounding([...subtract(edge, own), ...subtract(own, edge)]).length > 0)
    throw new InputError(
      `The outline in ${directory} is not this run's. Name its own files, at their own size and origin. Files at green size keep -green- in their names.`,
    );
  return {
    metal: drawn.metal.map((_, level) => layerIn(metalName(level), 'gbr', true)?.polygons ?? []),
    vias: drawn.vias.map((vias, k) => layerIn(viaName(k + 1), 'drl', vias.length > 0)?.holes ?? []),
  };
}
