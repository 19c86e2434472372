import { mapModel } from './map-plane.ts';
import { hasArtwork, type Model } from './model.ts';

/** Puts every coordinate of the part on the manufacturing grid. Mirror images stay mirror images. Artwork has a grid of its own, and stays with all that touches it. */
export function snapToGrid(model: Model, grid: number): Model {
  if (hasArtwork(model)) return model;
  const snap = (at: number): number => Math.sign(at) * Math.round(Math.abs(at) / grid + 1e-6) * grid + 0;
  const snapped = mapModel(model, { x: snap, y: snap });
  const ports = snapped.ports.map((port) => ('width' in port ? { ...port, width: 2 * snap(port.width / 2) } : port));
  return { ...snapped, ports };
}
