import type { Body, Circle, Model, Point, Port, Rect, Shape } from '../../geometry/model.ts';

/** The whole model, its connectors and housing included, stretched by one factor across the layers and another through them. */
export function scaled(model: Model, xy: number, z: number): Model {
  const rect = <T extends Rect>(r: T): T => ({ ...r, x0: xy * r.x0, x1: xy * r.x1, y0: xy * r.y0, y1: xy * r.y1 });
  const circle = <T extends Circle>(c: T): T => ({ ...c, x: xy * c.x, y: xy * c.y, diameter: xy * c.diameter });
  const point = ([x, y, height]: Point): Point => [xy * x, xy * y, z * height];
  const shape = (s: Shape): Shape => {
    if (s.kind === 'via' || s.kind === 'disc') return circle(s);
    return s.kind === 'sheet' && s.holes ? { ...rect(s), holes: s.holes.map(circle) } : rect(s);
  };
  const body = ({ solid, ...rest }: Body): Body => ({
    ...rest,
    solid: { ...(solid.kind === 'box' ? rect(solid) : circle(solid)), z0: z * solid.z0, z1: z * solid.z1 },
  });
  const port = (p: Port): Port => {
    switch (p.kind) {
      case 'stripline':
        return { ...p, x: xy * p.x, y: xy * p.y, width: xy * p.width };
      case 'lumped':
        return { ...p, signal: point(p.signal), ground: point(p.ground), width: xy * p.width };
      case 'coax': {
        const [pinDiameter, outerDiameter] = [xy * p.pinDiameter, xy * p.outerDiameter];
        return { ...p, x: xy * p.x, y: xy * p.y, z: z * p.z, pinDiameter, outerDiameter };
      }
      case 'waveguide':
        return { ...p, x: xy * p.x, width: xy * p.width, height: z * p.height };
    }
  };
  return {
    ...model,
    stack: { ...model.stack, thicknesses: model.stack.thicknesses.map((thickness) => z * thickness) },
    outline: rect(model.outline),
    shapes: model.shapes.map(shape),
    ports: model.ports.map(port),
    ...(model.layerOutlines && { layerOutlines: model.layerOutlines.map((rects) => rects.map(rect)) }),
    ...(model.bodies && { bodies: model.bodies.map(body) }),
  };
}
