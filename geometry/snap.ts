import type { Circle, Model, Port, Rect, Shape } from './model.ts';

/** Puts every coordinate of the part on the manufacturing grid. Mirror images stay mirror images. */
export function snapToGrid(model: Model, grid: number): Model {
  const snap = (at: number): number => Math.sign(at) * Math.round(Math.abs(at) / grid + 1e-6) * grid + 0;
  const rect = <T extends Rect>(r: T): T => ({ ...r, x0: snap(r.x0), x1: snap(r.x1), y0: snap(r.y0), y1: snap(r.y1) });
  const circle = <T extends Circle>(c: T): T => ({ ...c, x: snap(c.x), y: snap(c.y) });
  const shape = (s: Shape): Shape => {
    if (s.kind === 'via' || s.kind === 'disc') return circle(s);
    return s.kind === 'sheet' && s.holes ? { ...rect(s), holes: s.holes.map(circle) } : rect(s);
  };
  const port = (p: Port): Port => {
    if (p.kind === 'stripline') return { ...p, y: snap(p.y), width: 2 * snap(p.width / 2) };
    if (p.kind === 'coax') return { ...p, x: snap(p.x), y: snap(p.y) };
    if (p.kind === 'waveguide') return { ...p, x: snap(p.x), width: 2 * snap(p.width / 2) };
    const [signal, ground] = [p.signal, p.ground].map(([x, y, z]): typeof p.signal => [snap(x), snap(y), z]);
    return { ...p, signal, ground, width: 2 * snap(p.width / 2) };
  };
  const snapped: Model = {
    ...model,
    outline: rect(model.outline),
    shapes: model.shapes.map(shape),
    ports: model.ports.map(port),
  };
  if (model.layerOutlines) snapped.layerOutlines = model.layerOutlines.map((rects) => rects.map(rect));
  if (model.bodies) {
    snapped.bodies = model.bodies.map((body) => ({
      ...body,
      solid: body.solid.kind === 'box' ? rect(body.solid) : circle(body.solid),
    }));
  }
  return snapped;
}
