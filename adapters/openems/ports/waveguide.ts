import { MU_0, wavelength } from '../../../geometry/constants.ts';
import { isCeramicGuide, type WaveguidePort } from '../../../geometry/model.ts';
import { span } from '../../../geometry/rect.ts';
import { add, type Complex, complex, div, mul, polar, scale, sub } from '../../../src/numeric/complex.ts';
import type { Grid } from '../mesh/grid.ts';
import { pierced } from '../mesh/openings.ts';
import { box, type Solid } from '../mesh/solids.ts';
import type { MeshedSolid } from '../mesh/types.ts';
import { profiledSource, voltageProbe, type XmlElement, xmlLength } from '../xml/elements.ts';
import type { PortAdapter } from './port.ts';

/** In guide widths outward from the port: the two planes that are measured, and the absorbing end. */
const NEAR = 0.35;
const FAR = 0.5;
const END = 0.6;

/** The guide's walls reach this far, in metres, and are cut off at the domain. */
const THICK = 1;

/**
 * Separates the two TE10 waves by their voltages on two planes. A voltage from floor to lid holds no mode that varies
 * with height, and is blended from two places across the guide so that it holds no TE30. The solver's own mode probes
 * are not used, because their amplitude depends on the mesh and so differs between unequal guides.
 */
export function waveguideAdapter(port: WaveguidePort, name: string): PortAdapter {
  const { direction, width, height, permittivity } = port;
  const [inner, outer] = direction > 0 ? (['max', 'min'] as const) : (['min', 'max'] as const);
  const outward = (widths: number): number => port.x - direction * widths * width;
  const columnsOf = (grid: Grid): number[] => {
    const before = Math.max(grid.lines[1].findIndex((y) => y > width / 6) - 1, 1);
    return [before, before + 1];
  };
  const filling = permittivity === 1 ? 'air' : `permittivity ${permittivity}`;
  const size = [width, height].map((side) => Number((side * 1e3).toPrecision(5))).join(' by ');
  return {
    impedance: 1,
    note: `the TE10 mode of a guide ${size} mm, filled with ${filling}, in waves of unit power`,
    probes: ['near_0', 'near_1', 'far_0', 'far_1'].map((probe) => `${name}_${probe}`),

    prepare(solids, domain, model) {
      const guide = box(span(outward(END), port.x, width), 0, height);
      domain[outer][0] = guide[outer][0];
      for (const axis of [1, 2]) {
        domain.min[axis] = Math.min(domain.min[axis], guide.min[axis]);
        domain.max[axis] = Math.max(domain.max[axis], guide.max[axis]);
      }
      const plain = { kind: 'plain', soft: false, isGuide: true } as const;
      const round = box(span(outward(END), port.x, THICK), -THICK, THICK);
      const walls: Solid = { ...plain, name: `${name} walls`, material: 'metal', enclosure: true, ...round };
      const { metalThickness: thickness } = model.stack;
      const prints = (isCeramicGuide(port) ? [0, height] : []).map(
        (z): Solid => ({
          name: `${name} print`,
          kind: 'sheet',
          material: 'metal',
          soft: true,
          thickness,
          ...box(span(outward(END), port.x, width), z, z),
        }),
      );
      return [
        ...solids,
        ...prints,
        ...pierced(walls, [guide]),
        { ...plain, name: `${name} filling`, material: { permittivity }, rank: 1, ...guide },
        { ...plain, name, material: 'none', ...box(span(outward(NEAR), outward(FAR), width), 0, height) },
      ];
    },

    endAmong: () => ({ axis: 0, side: direction > 0 ? 0 : 1, permittivity }),

    setWalls(walls) {
      walls[1] = ['electric', 'electric'];
    },

    properties(grid, driven) {
      const planes = grid.find(name);
      const [floor, lid] = [planes.min[2], planes.max[2]];
      const [near, far] = [planes[inner][0], planes[outer][0]];
      const voltages = (i: number, plane: string): XmlElement[] =>
        columnsOf(grid).map((j, n) => voltageProbe(`${name}_${plane}_${n}`, 1, grid.box([i, j, floor], [i, j, lid])));
      const sheet = grid.box([far, grid.mirrorY ? 0 : planes.min[1] + 1, floor], [far, planes.max[1] - 1, lid]);
      return [
        ...(driven ? [profiledSource(`${name}_source`, ['0', '0', `cos(pi*y/${xmlLength(width)})`], sheet)] : []),
        ...voltages(near, 'near'),
        ...voltages(far, 'far'),
      ];
    },

    waves(grid, spectra, frequency) {
      const planes = grid.find(name);
      // The mesher may have moved a wall a little, and these are the waves of the guide that it made.
      const meshedWidth = 2 * grid.lines[1][planes.max[1]];
      const [first, second] = columnsOf(grid).map((j) => (Math.PI * grid.lines[1][j]) / meshedWidth);
      const gain = Math.cos(first) * Math.cos(3 * second) - Math.cos(second) * Math.cos(3 * first);
      const { beta, impedance } = modeOf(port, grid, planes, frequency);
      const voltage = (one: Complex, two: Complex): Complex =>
        scale(add(scale(one, Math.cos(3 * second)), scale(two, -Math.cos(3 * first))), 1 / gain / Math.sqrt(impedance));
      const [near, far] = [voltage(spectra[0], spectra[1]), voltage(spectra[2], spectra[3])];
      const [toNear, toFar] = [inner, outer].map((side) => beta * Math.abs(grid.lines[0][planes[side][0]] - port.x));
      const wave = (sign: number): Complex =>
        div(
          sub(mul(far, polar(1, -sign * toNear)), mul(near, polar(1, -sign * toFar))),
          complex(0, 2 * sign * Math.sin(toFar - toNear)),
        );
      return { a: wave(1), b: wave(-1) };
    },

    bound(grid, device) {
      device[outer][0] = grid.find(name)[inner][0];
    },
  };
}

/** The phase constant and the power-voltage impedance of TE10, with the dispersion that the mesh adds between the planes. */
function modeOf(
  port: WaveguidePort,
  { lines: [x, y], metalThickness }: Grid,
  { min, max }: MeshedSolid,
  frequency: number,
): { beta: number; impedance: number } {
  const { height, permittivity } = port;
  const width = 2 * y[max[1]];
  const centre = y.findIndex((line) => line > 0);
  const clearHeight = height - (isCeramicGuide(port) ? metalThickness : 0);
  const [along, across] = [(x[max[0]] - x[min[0]]) / (max[0] - min[0]), y[centre + 1] - y[centre]];
  const cutoff = (2 / across) * Math.sin((Math.PI * across) / (2 * width));
  const exact = Math.sqrt(((2 * Math.PI) / wavelength(frequency, permittivity)) ** 2 - cutoff ** 2);
  const halfCell = Math.asin((exact * along) / 2);
  const waveImpedance = (2 * Math.PI * frequency * MU_0) / (exact * Math.cos(halfCell));
  return { beta: (2 * halfCell) / along, impedance: ((2 * clearHeight) / width) * waveImpedance };
}
