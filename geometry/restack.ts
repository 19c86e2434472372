import { rectOf } from './extent.ts';
import { mapPort } from './map-plane.ts';
import { type Body, heightOf, isCeramicGuide, type Model, type Port, type Rect, type Stack } from './model.ts';
import { gapBetween, SAME_LENGTH } from './rect.ts';

/**
 * The same artwork on another stack of as many layers. What stands on the part rides up with its top. A machined
 * housing keeps its heights, except where it clamps the part.
 */
export function restacked(model: Model, other: Stack): Model {
  const { bareLevels } = model.stack;
  const stack = bareLevels ? { ...other, bareLevels } : other;
  const layers = stack.thicknesses.length;
  const [before, after] = [model.stack, stack].map((each) =>
    Array.from({ length: layers + 1 }, (_, level) => heightOf(each, level)),
  );
  const moved = (z: number): number => {
    if (z <= 0 || (model.layerOutlines && Math.abs(z - before[layers]) > SAME_LENGTH)) return z;
    const above = before.findIndex((height) => height >= z);
    if (above < 0) return z + after[layers] - before[layers];
    const share = (before[above] - z) / (before[above] - before[above - 1]);
    return after[above] - share * (after[above] - after[above - 1]);
  };
  const port = (old: Port): Port =>
    old.kind === 'waveguide' && isCeramicGuide(old)
      ? { ...old, height: moved(old.height), permittivity: stack.permittivity }
      : mapPort(old, { z: moved });
  const bodies = model.bodies?.map(({ solid, ...body }) => ({
    ...body,
    solid: { ...solid, z0: moved(solid.z0), z1: moved(solid.z1) },
  }));
  return { ...model, stack, ports: model.ports.map(port), ...(bodies && { bodies }) };
}

/** The piece of a machined housing that the part's layers run into, if there is one. */
export function obstacleTo({ bodies = [], layerOutlines = [], stack }: Model): Body | undefined {
  const cuts = ({ solid }: Body, rects: Rect[], layer: number): boolean =>
    solid.z0 < heightOf(stack, layer + 1) - SAME_LENGTH &&
    solid.z1 > heightOf(stack, layer) + SAME_LENGTH &&
    rects.some((rect) => gapBetween(rect, rectOf(solid)) < -SAME_LENGTH);
  return bodies.find(
    (body) => body.material === 'metal' && layerOutlines.some((rects, layer) => cuts(body, rects, layer)),
  );
}
