import { heightOf, type Point, type StriplinePort } from '../../../geometry/model.ts';
import { SAME } from '../../../geometry/rect.ts';
import { add } from '../../../src/numeric/complex.ts';
import type { Solid } from '../mesh/solids.ts';
import { currentProbe, resistor, source, voltageProbe } from '../xml/elements.ts';
import { type PortAdapter, wavesOf } from './port.ts';

/**
 * Measures the voltage and current of the TEM wave on the strip itself. A resistor from the strip's end to the wall
 * drives and loads the line. It need not match, because the scattering matrix is solved from all the waves.
 */
export function striplineAdapter(port: StriplinePort, name: string): PortAdapter {
  const [load, plane] = [`${name} load`, `${name} plane`];
  return {
    impedance: port.impedance,
    probes: ['u_below', 'u_above', 'i_before', 'i_after'].map((probe) => `${name}_${probe}`),

    prepare(solids, domain, model) {
      const z = heightOf(model.stack, port.level);
      const side = port.direction > 0 ? 'min' : 'max';
      const wall = domain[side][0];
      const end = wall + port.direction * Math.min(port.width, Math.abs(port.x - wall) / 4);
      const across = (x0: number, x1: number): Pick<Solid, 'min' | 'max'> => ({
        min: [Math.min(x0, x1), port.y - port.width / 2, z],
        max: [Math.max(x0, x1), port.y + port.width / 2, z],
      });
      const isStrip = ({ kind, min, max, ...solid }: Solid): boolean =>
        kind === 'sheet' &&
        solid.material === 'metal' &&
        Math.abs(min[2] - z) < SAME &&
        min[1] < port.y &&
        max[1] > port.y &&
        Math.abs((side === 'min' ? min : max)[0] - wall) < SAME;
      const line: Point = [port.x, domain.max[1], z];
      return [
        ...solids.map((solid) => (isStrip(solid) ? { ...solid, [side]: solid[side].with(0, end) } : solid)),
        { name: load, kind: 'sheet', material: 'load', soft: true, ...across(wall, end) },
        { name: plane, kind: 'plain', material: 'none', soft: true, min: line, max: [...line] },
      ];
    },

    properties(grid, driven) {
      const { min, max } = grid.find(load);
      const i = grid.find(plane).min[0];
      const [j, k] = [Math.max(Math.floor((min[1] + max[1]) / 2), grid.mirrorY ? 1 : 0), min[2]];
      const [x, , z] = grid.lines;
      const [floor, lid] = [grid.find('ceramic').min[2], grid.find('ceramic').max[2]];
      // These weights cancel a uniform vertical field, which is what the housing's lowest mode would add.
      const below = (z[lid] - z[k]) / (z[lid] - z[floor]);
      // The current loops lie half a cell to each side of the voltage plane.
      const before = (x[i + 1] - x[i]) / (x[i + 1] - x[i - 1]);
      const copies = grid.mirrorY ? 2 : 1;
      const loop = (at: number, share: number, probe: string): string =>
        currentProbe(`${name}_${probe}`, 0, port.direction * copies * share, grid.loop(0, at, min, max));
      const gap = grid.box(grid.mirrorY ? [min[0], 1, k] : min, max);
      return [
        resistor(`${name}_load`, 0, copies * port.impedance, gap),
        ...(driven ? [source(`${name}_source`, 0, -port.direction, gap)] : []),
        voltageProbe(`${name}_u_below`, -below, grid.box([i, j, floor], [i, j, k])),
        voltageProbe(`${name}_u_above`, 1 - below, grid.box([i, j, k], [i, j, lid])),
        loop(i - 0.5, before, 'i_before'),
        loop(i + 0.5, 1 - before, 'i_after'),
      ];
    },

    waves: (_, [below, above, before, after]) => wavesOf(add(below, above), add(before, after), port.impedance),

    bound(grid, device) {
      device[port.direction > 0 ? 'min' : 'max'][0] = grid.find(plane).min[0];
    },
  };
}
