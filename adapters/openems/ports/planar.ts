import { headingOf, leadOf, wallsOf } from '../../../geometry/lead.ts';
import { heightOf, type PlanarPort, type Point, type Rect } from '../../../geometry/model.ts';
import { isWithin, outsides } from '../../../geometry/rect.ts';
import { add } from '../../../src/numeric/complex.ts';
import type { Grid } from '../mesh/grid.ts';
import { box, isCeramic, type Solid } from '../mesh/solids.ts';
import { currentProbe, resistor, source, voltageProbe, type XmlElement } from '../xml/elements.ts';
import { type PortAdapter, wavesOf } from './port.ts';

/**
 * Measures the voltage and the current of a microstrip or a coplanar line at its plane, and drives it through a lead. The lead's
 * end need not match, because the scattering matrix is solved from all the waves.
 */
export function planarAdapter(port: PlanarPort, name: string): PortAdapter {
  const [load, plane, whole] = [`${name} load`, `${name} plane`, `${name} lead`];
  const { axis, direction } = headingOf(port);
  const across = 1 - axis;
  const { level, ground = level } = port;

  /** Two halves of the voltage from the ground to the strip: across each gap, or straight down at the lines nearest its middle. */
  function voltages(grid: Grid): XmlElement[] {
    const [{ min, max }, strip] = [grid.find(plane), grid.find(load)];
    const middle = (strip.min[across] + strip.max[across]) / 2;
    const paths =
      port.kind === 'coplanar'
        ? [
            { sign: -1, from: min, to: min.with(across, strip.min[across]) },
            { sign: 1, from: min.with(across, strip.max[across]), to: min.with(across, max[across]) },
          ]
        : [Math.floor(middle), Math.ceil(middle)].map((line) => ({
            sign: Math.sign(ground - level),
            from: min.with(across, line),
            to: max.with(across, line),
          }));
    return paths.map(({ sign, from, to }, n) =>
      voltageProbe(`${name}_u${n}`, sign / 2, grid.box(from as Point, to as Point)),
    );
  }

  return {
    impedance: port.impedance,
    probes: ['u0', 'u1', 'i_before', 'i_after'].map((probe) => `${name}_${probe}`),

    prepare(solids, domain, { stack, shapes, outline, profile }) {
      const lead = leadOf(port, stack);
      const [z, zGround] = [heightOf(stack, level), heightOf(stack, ground)];
      const upright = (rect: Rect): Pick<Solid, 'min' | 'max'> => box(rect, Math.min(z, zGround), Math.max(z, zGround));
      const print = (rect: Rect, at: number, soft = true): Solid => ({
        kind: 'sheet',
        material: 'metal',
        ofLead: 'metal',
        thickness: stack.metalThickness,
        soft,
        ...box(rect, at, at),
      });
      const marker = { kind: 'plain', material: 'none', soft: true } as const;
      const beside = outsides(lead.whole, lead.cleared).slice(2 * across, 2 * across + 2);
      const slabs = solids.filter(
        (solid) => isCeramic(solid) && solid.name && (profile || !isWithin(lead.whole, outline)),
      );
      for (const side of [0, 1]) {
        domain.min[side] = Math.min(domain.min[side], upright(lead.whole).min[side]);
        domain.max[side] = Math.max(domain.max[side], upright(lead.whole).max[side]);
      }
      return [
        ...solids,
        ...slabs.map(({ material, min, max }): Solid => ({ ...marker, material, ...box(lead.whole, min[2], max[2]) })),
        print(lead.strip, z, false),
        print(lead.bar, z),
        ...(port.kind === 'coplanar' ? beside.map((rect) => print(rect, z)) : []),
        ...(ground === level
          ? []
          : [
              print(lead.whole, zGround),
              ...[lead.bar, ...wallsOf(port, { stack, shapes })].map(
                (rect): Solid => ({ ...marker, material: 'metal', ofLead: 'metal', ...upright(rect) }),
              ),
            ]),
        { ...print(lead.resistor, z), name: load, material: 'load' },
        { ...marker, ofLead: 'clearing', ...box(lead.cleared, z, z) },
        { ...marker, name: whole, ...box(lead.whole, z, z) },
        port.kind === 'coplanar'
          ? { ...marker, name: plane, ofLead: 'plane', ...box(lead.opening, z, z) }
          : { ...marker, name: plane, ofLead: 'plane', isGap: true, ...upright(lead.plane) },
      ];
    },

    properties(grid, driven) {
      const { min, max } = grid.find(load);
      const [at, lines] = [grid.find(plane).min[axis], grid.lines[axis]];
      // The current loops lie half a cell to each side of the voltage plane.
      const before = (lines[at + 1] - lines[at]) / (lines[at + 1] - lines[at - 1]);
      const loop = (place: number, share: number, probe: string): XmlElement =>
        currentProbe(`${name}_${probe}`, axis, direction * share, grid.loop(axis, place, min, max));
      return [
        resistor(`${name}_load`, axis, port.impedance, grid.box(min, max)),
        ...(driven ? [source(`${name}_source`, axis, -direction, grid.box(min, max))] : []),
        ...voltages(grid),
        loop(at - 0.5, before, 'i_before'),
        loop(at + 0.5, 1 - before, 'i_after'),
      ];
    },

    waves: (_, [first, second, before, after]) => wavesOf(add(first, second), add(before, after), port.impedance),

    bound(grid, device) {
      device.without?.push(grid.find(whole));
    },
  };
}
