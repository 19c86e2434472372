import type { Complex } from '../../../src/numeric/complex.ts';
import type { Region } from '../fields/energies.ts';
import type { MeshedPort } from '../mesh/domain.ts';
import type { Grid } from '../mesh/grid.ts';
import type { XmlElement } from '../xml/elements.ts';

/** openEMS has no ports. Each kind of port is built from its sources, resistors and probes by one of these. */
export interface PortAdapter extends MeshedPort {
  /** Its XML properties. */
  properties(grid: Grid, driven: boolean): XmlElement[];
  /** The names of its probe files. */
  probes: string[];
  /** The waves into and out of the device, in √W for the unmirrored port, from the spectra of its probes. */
  waves(grid: Grid, spectra: Complex[], frequency: number): Waves;
  /** Narrows a box of line indices to the device's side of the port. */
  bound(grid: Grid, device: Region): void;
  impedance: number;
  /** What the waves are referred to, where that is not a fixed resistance. */
  note?: string;
}

export interface Waves {
  a: Complex;
  b: Complex;
}

/** The incident and reflected waves, from the voltage and the current into the device. */
export function wavesOf(u: Complex, i: Complex, impedance: number): Waves {
  const scale = 0.5 / Math.sqrt(impedance);
  const wave = (z: number): Complex => ({ re: scale * (u.re + z * i.re), im: scale * (u.im + z * i.im) });
  return { a: wave(impedance), b: wave(-impedance) };
}
