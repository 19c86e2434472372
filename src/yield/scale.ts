import { mapArea, mapModel, scaling } from '../../geometry/map-plane.ts';
import { isCeramicGuide, type Model } from '../../geometry/model.ts';
import { same } from '../../geometry/rect.ts';

/** The model stretched across its layers, with its connectors and its board. A machined housing is fitted to the part, but keeps its air guide. */
export function scaledModel(model: Model, by: number): Model {
  const map = scaling((length) => by * length);
  const scaled = mapModel(model, map);
  const across = (y: number): number => (!model.layerOutlines || same(Math.abs(y), model.outline.y1) ? by * y : y);
  const bodies = model.bodies?.map(({ solid, ...body }) => ({
    ...body,
    solid: mapArea(solid, solid.kind === 'box' ? { ...map, y: across } : map),
  }));
  const ports = scaled.ports.map((port) =>
    port.kind === 'coax' || (port.kind === 'waveguide' && !isCeramicGuide(port))
      ? port
      : { ...port, width: by * port.width, ...('gap' in port && port.gap && { gap: by * port.gap }) },
  );
  return { ...scaled, ports, ...(bodies && { bodies }) };
}
