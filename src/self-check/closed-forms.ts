import { EPSILON_0, LIGHT_SPEED, MU_0, skinDepth, wavelength } from '../../geometry/constants.ts';
import { bisect } from '../numeric/bisect.ts';

/** The lowest mode of a flat, filled box. */
export function cavityResonance(length: number, width: number, permittivity: number): number {
  return (LIGHT_SPEED / (2 * Math.sqrt(permittivity))) * Math.hypot(1 / length, 1 / width);
}

/** The complete elliptic integral K of the modulus whose complement is given, by the arithmetic-geometric mean. */
function ellipticK(complement: number): number {
  let [a, b] = [1, complement];
  while (a - b > 1e-14) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return Math.PI / (2 * a);
}

/** Cohn's conformal map of a thin strip midway between two planes. */
export function striplineImpedance(width: number, spacing: number, permittivity: number): number {
  const angle = (Math.PI * width) / (2 * spacing);
  const ratio = ellipticK(Math.tanh(angle)) / ellipticK(1 / Math.cosh(angle));
  return (MU_0 * LIGHT_SPEED * ratio) / (4 * Math.sqrt(permittivity));
}

export function striplineWidth(impedance: number, spacing: number, permittivity: number): number {
  return bisect((width) => impedance - striplineImpedance(width, spacing, permittivity), spacing / 1e3, 10 * spacing);
}

/** A wide strip midway between two planes. `spacing` is from the face of one plane to the face of the other. */
export interface ThickStrip {
  width: number;
  thickness: number;
  spacing: number;
}

/** Cohn's conformal map of one corner of a thick plate between two planes: its capacitance per length and permittivity. */
export function cornerCapacitance(thickness: number, spacing: number): number {
  const x = 1 / (1 - thickness / spacing);
  return (2 * x * Math.log(x + 1) - (x > 1 ? (x - 1) * Math.log(x * x - 1) : 0)) / Math.PI;
}

/** In F/m. It is exact once the strip is about as wide as the spacing, so that its two edges do not feel each other. */
export function thickStripCapacitance({ width, thickness, spacing }: ThickStrip, permittivity: number): number {
  return 4 * EPSILON_0 * permittivity * (width / (spacing - thickness) + cornerCapacitance(thickness, spacing));
}

export const thickStripImpedance = (strip: ThickStrip, permittivity: number): number =>
  Math.sqrt(permittivity) / (LIGHT_SPEED * thickStripCapacitance(strip, permittivity));

/** In nepers per metre, by Wheeler's rule: the resistance is the reactance gained when every face recedes half a skin depth. */
export function conductorAttenuation(
  strip: ThickStrip,
  permittivity: number,
  frequency: number,
  conductivity: number,
): number {
  const step = 1e-4 * strip.thickness;
  const receded = {
    width: strip.width - 2 * step,
    thickness: strip.thickness - 2 * step,
    spacing: strip.spacing + 2 * step,
  };
  const growth = Math.log(thickStripImpedance(receded, 1) / thickStripImpedance(strip, 1)) / step;
  return dielectricAttenuation(frequency, permittivity, (growth * skinDepth(frequency, conductivity)) / 2);
}

/** The dielectric loss of any TEM line, in nepers per metre. */
export function dielectricAttenuation(frequency: number, permittivity: number, lossTangent: number): number {
  return (Math.PI * lossTangent) / wavelength(frequency, permittivity);
}

/**
 * The diameter of the round post that, standing from floor to lid in the middle of a square cavity, makes it resonate at
 * this frequency. The post's surface is where the cavity's Green function is zero; its modal series is summed with the
 * static logarithm taken out. The error is of order (k·radius)⁴.
 */
export function postDiameter(frequency: number, side: number, permittivity: number): number {
  const k = (2 * Math.PI * side) / wavelength(frequency, permittivity);
  let regular = 0;
  for (let m = 1; m < 2000; m += 2) {
    const squared = (m * Math.PI) ** 2 - k ** 2;
    const gamma = Math.sqrt(Math.abs(squared));
    regular += (squared > 0 ? Math.tanh(gamma / 2) : Math.tan(gamma / 2)) / gamma - 1 / (m * Math.PI);
  }
  const thinRadius = (2 / Math.PI) * Math.exp(2 * Math.PI * regular);
  return 2 * side * thinRadius * Math.exp(-((k * thinRadius) ** 2) / 4);
}

/** The inverse of `postDiameter`. A post raises the lowest mode, but not as far as the next. */
export function postCavityResonance(diameter: number, side: number, permittivity: number): number {
  const [empty, next] = [side, side / 2].map((length) => cavityResonance(length, side, permittivity));
  return bisect((frequency) => postDiameter(frequency, side, permittivity) - diameter, 1.001 * empty, next);
}

/** The shares of that cavity's 1/Q, by Wheeler's rule: each is the share by which the resonance moves when that metal recedes a skin depth. */
export function postCavityDamping(
  { diameter, side, height, depth }: Record<'diameter' | 'side' | 'height' | 'depth', number>,
  permittivity: number,
): Record<'post' | 'sides' | 'floorAndLid', number> {
  const moved = (post: number, walls: number): number =>
    Math.log(
      postCavityResonance(diameter + post, side - walls, permittivity) /
        postCavityResonance(diameter - post, side + walls, permittivity),
    );
  // The field is uniform in height, so the floor and the lid lose by their share of the volume alone.
  return { post: moved(depth, 0), sides: moved(0, depth), floorAndLid: depth / height };
}
