import type { Dielectric, Stack } from './model.ts';

/** What the foundry can print and punch. Lengths are in metres. */
export interface DesignRules {
  minLine: number;
  minSpace: number;
  /** The smallest via. */
  viaDiameter: number;
  /** The smallest distance between via centres. */
  viaPitch: number;
  /** Wherever a via ends, or meets printed metal, that metal covers a circle of this diameter about it. */
  catchPad: number;
  /** From the rim of a via to the edge of the part. */
  viaToEdge: number;
  /** From buried metal to a diced edge. Absent: not checked. */
  metalToEdge?: number;
  /** From the rim of a via to any other conductor. Absent: not checked. */
  viaToLine?: number;
  /** Every exported coordinate is a multiple of this. */
  grid: number;
}

/** A tolerance is read as so many standard deviations. */
export const SIGMAS = 3;

/** Half-widths of the process spread. */
export interface Tolerances {
  /** Of the x-y shrinkage, as a fraction of the green size. */
  shrinkage: number;
  /** As a fraction of the fired thickness. */
  layerThickness: number;
  /** As a fraction of the permittivity. */
  permittivity: number;
  /** As a fraction of the printed metal's thickness. */
  metalThickness: number;
  /** In metres. */
  lineWidth: number;
  /** Between one layer and the next, in metres. */
  misregistration: number;
  /** Of each height in a machined housing, in metres. */
  machining: number;
  /** Set where the sinking is not known. It is then as likely to lie anywhere within this of its value. */
  metalSinking?: number;
}

/** A tape and the foundry that fires it, in SI units. */
export interface Process extends Omit<Stack, 'thicknesses' | 'materials' | 'bareLevels'> {
  /** The preset's name, when the spec names one. */
  tape?: string;
  /** Fired thickness of a layer. */
  layerThickness: number;
  /** Layers of other thicknesses: the first ones from the bottom up, and the last ones from the top down. */
  bottomLayers: number[];
  topLayers: number[];
  /** The whole stack from the bottom up, where it is not of one tape. */
  layers?: (Dielectric & { thickness: number })[];
  maxLayers: number;
  /** Fired size = green size × (1 − shrinkage). Absent when neither a preset nor the spec gives it. */
  shrinkage?: { xy: number; z: number };
  /** The shares by which its size and its permittivity rise for each kelvin. Set where the spec gives them, or a temperature. */
  expansion?: number;
  permittivityDrift?: number;
  rules: DesignRules;
  tolerances: Tolerances;
  /** The spec keys, such as `rules.minLine`, whose values are typical ones and not the user's. */
  typical: string[];
}
